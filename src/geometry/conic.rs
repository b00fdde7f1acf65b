//! A quadratic q on the square [−½, ½]², and the integral of q over the part where q < 0.
//!
//! That part is a polygon plus or minus segments of the conic q = 0. Along a chord d with
//! midpoint m, and the conjugate direction e = (H d)⊥,
//!
//!   q(m + s d + t e) = A (s² − ¼ + γ t + D t²),   A = d·H d,   D = det H,
//!
//! so one closed form in A, γ and D serves ellipse, parabola, hyperbola and pairs of lines.

use nalgebra::Vector2;

/// A point or a direction in the plane of a face.
pub type Point = Vector2<f64>;

/// q(x) = value + gradient·x + x·H x.
#[derive(Debug, Clone, Copy)]
pub struct Quadratic {
    pub value: f64,
    pub gradient: Point,
    /// H₀₀, H₀₁ and H₁₁.
    pub hessian: [f64; 3],
}

/// The arc over a chord, as m + (½ (1 + β) ξ d + (1 − ξ²) bulge) / (1 + β ξ²) for ξ from −1 to 1.
#[derive(Debug, Clone, Copy)]
pub struct ArcShape {
    /// From the middle of the chord to the middle of the arc.
    pub bulge: Point,
    /// β: 1 for half an ellipse, 0 for a parabola, −1 for a corner.
    pub roundness: f64,
}

impl Quadratic {
    #[inline]
    pub fn at(&self, point: Point) -> f64 {
        self.value + (self.gradient + self.bend(point)).dot(&point)
    }

    /// H times a vector.
    #[inline]
    pub fn bend(&self, vector: Point) -> Point {
        let [uu, uv, vv] = self.hessian;
        Point::new(uu * vector.x + uv * vector.y, uv * vector.x + vv * vector.y)
    }

    #[inline]
    pub fn determinant(&self) -> f64 {
        self.hessian[0] * self.hessian[2] - self.hessian[1] * self.hessian[1]
    }

    /// The integral of q over the whole square.
    #[inline]
    pub fn square_integral(&self) -> f64 {
        self.value + (self.hessian[0] + self.hessian[2]) * (1.0 / 12.0)
    }

    /// The integral of q over the signed triangle of the origin, `from` and `to`.
    #[inline]
    pub fn fan_integral(&self, from: Point, to: Point) -> f64 {
        let sum = from + to;
        let quadratic = self.bend(from).dot(&sum) + self.bend(to).dot(&to);
        cross(from, to)
            * (6.0 * self.value + 2.0 * self.gradient.dot(&sum) + quadratic)
            * (1.0 / 12.0)
    }

    /// What the integral over q < 0 gains when the lesser arc between two points of the conic
    /// replaces their chord.
    pub fn segment_integral(&self, from: Point, to: Point) -> f64 {
        let chord = to - from;
        let depth = self.bend(chord).dot(&chord);
        let integral = depth * depth * unit_segment(self.steepness(from, to), self.determinant());
        // |q| ≤ |A|/4 in the segment, which lies in the square. The bound acts only where the
        // conic has collapsed and the closed form is 0/0.
        let bound = 0.25 * depth.abs();
        if integral < bound { -integral } else { -bound }
    }

    /// The lesser arc between two points of the conic, with q < 0 on its left.
    pub fn arc_shape(&self, from: Point, to: Point) -> ArcShape {
        /// Segments of less area are straight to any purpose, and their shape is round-off.
        const FLAT: f64 = 1e-11;
        let chord = to - from;
        let bent = self.bend(chord);
        let steepness = self.steepness(from, to);
        let determinant = self.determinant();
        let square = steepness * steepness + determinant;
        let scale = 1.0 / (steepness + if square > 0.0 { square.sqrt() } else { 0.0 });
        let bulge = Point::new(bent.y, -bent.x) * (0.5 * scale);
        if cross(chord, bulge).abs() > FLAT && bulge.norm_squared() < 4.0 {
            ArcShape { bulge, roundness: (determinant * scale * scale).clamp(-1.0, 1.0) }
        } else {
            ArcShape { bulge: Point::zeros(), roundness: 0.0 }
        }
    }

    /// |γ|: the gradient at the middle of a chord, over the chord's length.
    #[inline]
    fn steepness(&self, from: Point, to: Point) -> f64 {
        let chord = to - from;
        cross(self.gradient + self.bend(from + to), chord).abs() / chord.norm_squared()
    }
}

#[inline]
pub fn cross(a: Point, b: Point) -> f64 {
    a.x * b.y - a.y * b.x
}

/// The factors of (−D/γ²)ᵐ in γ times [`unit_segment`].
pub const SERIES: [f64; 12] = {
    let mut factors = [0.0; 12];
    let mut m = 0;
    while m < factors.len() {
        factors[m] = 0.25 / ((2 * m + 1) * (2 * m + 3) * (2 * m + 5)) as f64;
        m += 1;
    }
    factors
};

/// The integral of ¼ − s² − γ t − D t² over the cap t > 0 where it is positive.
fn unit_segment(steepness: f64, determinant: f64) -> f64 {
    /// Below this |D|/γ² the closed forms cancel and the series has converged to round-off.
    const NEAR_PARABOLA: f64 = 0.1;
    let square = steepness * steepness;
    if determinant.abs() <= NEAR_PARABOLA * square {
        let inverse = 1.0 / steepness;
        let ratio = -determinant * inverse * inverse;
        let ratio_squared = ratio * ratio;
        let pairs = SERIES.chunks_exact(2).rev();
        return inverse
            * pairs.fold(0.0, |sum, pair| sum * ratio_squared + (pair[0] + pair[1] * ratio));
    }
    let root = determinant.abs().sqrt();
    let angle = if determinant > 0.0 {
        libm::atan2(root, steepness)
    } else if root < steepness {
        libm::atanh(root / steepness)
    } else {
        return 1.0 / (48.0 * root); // Two lines that cross.
    };
    let sum = square + determinant;
    (3.0 * sum * sum * angle / root - steepness * (3.0 * square + 5.0 * determinant))
        / (96.0 * determinant * determinant)
}

/// Where a quadratic changes sign along an edge, as ascending shares of its length.
#[derive(Debug, Clone, Copy, Default)]
pub struct Roots {
    shares: [f64; 2],
    count: usize,
}

impl Roots {
    /// The roots of the quadratic with the values `ends` and the leading factor `bend`.
    ///
    /// `wet` says which ends count as negative. It alone decides whether the number of roots is
    /// odd, so round-off cannot leave an outline open.
    #[inline]
    pub fn new(ends: [f64; 2], wet: [bool; 2], bend: f64) -> Self {
        let slope = ends[1] - ends[0] - bend;
        let sign = if wet[0] { -1.0 } else { 1.0 };
        let turns_back = sign * slope < 0.0 && sign * (slope + 2.0 * bend) > 0.0;
        let discriminant = slope * slope - 4.0 * bend * ends[0];
        if wet[0] == wet[1] && !(turns_back && discriminant > 0.0) {
            return Self::default();
        }
        let root = if discriminant > 0.0 { sign * discriminant.sqrt() } else { 0.0 };
        let within = |t: f64, low: f64| {
            if t > 1.0 {
                1.0
            } else if t > low {
                t
            } else {
                low
            }
        };
        let (above, below) = if sign * slope < 0.0 {
            (2.0 * ends[0], root - slope)
        } else {
            (-slope - root, 2.0 * bend)
        };
        let first = within(above / below, 0.0);
        if wet[0] == wet[1] {
            Self { shares: [first, within((root - slope) / (2.0 * bend), first)], count: 2 }
        } else {
            Self { shares: [first; 2], count: 1 }
        }
    }

    /// The same roots, from the other end of the edge.
    #[inline]
    pub fn reversed(self) -> Self {
        Self { shares: [1.0 - self.shares[1], 1.0 - self.shares[0]], count: self.count }
    }

    #[inline]
    pub fn shares(&self) -> &[f64] {
        &self.shares[..self.count]
    }
}
