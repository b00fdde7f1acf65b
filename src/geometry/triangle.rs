//! A triangle cut by the faces of a grid of unit cells.
//!
//! A point of the triangle is p₀ + s (p₁ − p₀) + t (p₂ − p₀), and its hat functions are
//! ψ = (1 − s − t, s, t). Each piece is a convex polygon in (s, t). Its integrals of ψᵢ ψⱼ follow
//! from Green's theorem, and give the integral of any product of two linear functions exactly.

use crate::Vector;

/// ∫ ψᵢ ψⱼ ds dt over a piece of a triangle, for ij = 00, 11, 22, 12, 20, 01.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Products([f64; 6]);

impl Products {
    /// ∫ ψᵢ g ds dt for each corner i, where g is linear and has `values` at the corners.
    #[inline]
    pub fn weigh(&self, values: [f64; 3]) -> [f64; 3] {
        let ([m00, m11, m22, m12, m20, m01], [g0, g1, g2]) = (self.0, values);
        [
            m00 * g0 + m01 * g1 + m20 * g2,
            m01 * g0 + m11 * g1 + m12 * g2,
            m20 * g0 + m12 * g1 + m22 * g2,
        ]
    }
}

/// Work space for cutting: three polygons for each axis.
#[derive(Default)]
pub struct Cutter([[Polygon; 3]; 3]);

impl Cutter {
    /// Calls `visit` with the cell and the integrals of each piece of the triangle `corners`.
    ///
    /// Cell i spans i to i + 1. The corners must be finite, and small enough for `i32`.
    #[inline]
    pub fn cut(&mut self, corners: &[Vector; 3], mut visit: impl FnMut([i32; 3], Products)) {
        let along =
            |axis: usize| Coordinate::new([corners[0][axis], corners[1][axis], corners[2][axis]]);
        let (x, y, z, [slabs, columns, cells]) = (along(0), along(1), along(2), &mut self.0);
        WHOLE.slice(&x, slabs, |i, slab| {
            slab.slice(&y, columns, |j, column| {
                column.slice(&z, cells, |k, piece| visit([i, j, k], piece.products()));
            });
        });
    }
}

/// The cell that holds `coordinate`. Unlike `floor`, this is never a library call.
#[inline]
pub fn cell_of(coordinate: f64) -> i32 {
    let truncated = coordinate as i32;
    truncated.saturating_sub(i32::from(f64::from(truncated) > coordinate))
}

/// One coordinate of space as a function of (s, t).
struct Coordinate {
    origin: f64,
    slopes: [f64; 2],
    /// The layer of cells that holds the whole triangle, if one does.
    only_layer: Option<i32>,
}

impl Coordinate {
    #[inline]
    fn new([a, b, c]: [f64; 3]) -> Self {
        let layer = cell_of(a);
        let is_thin = (layer == cell_of(b)) & (layer == cell_of(c));
        Self { origin: a, slopes: [b - a, c - a], only_layer: is_thin.then_some(layer) }
    }

    /// The first and the last layer of cells that `points` reach.
    #[inline]
    fn layers(&self, points: &[[f64; 2]]) -> [i32; 2] {
        if let Some(layer) = self.only_layer {
            return [layer; 2];
        }
        let (mut least, mut most) = (f64::INFINITY, f64::NEG_INFINITY);
        for &point in points {
            let value = self.past(0.0, point);
            least = if value < least { value } else { least };
            most = if value > most { value } else { most };
        }
        [cell_of(least), cell_of(most)]
    }

    #[inline]
    fn past(&self, plane: f64, [s, t]: [f64; 2]) -> f64 {
        (self.origin - plane) + (self.slopes[0] * s + self.slopes[1] * t)
    }
}

/// Room for a triangle cut by six planes, which has at most nine corners.
const CAPACITY: usize = 16;

/// A convex polygon in (s, t), anticlockwise.
#[derive(Clone, Copy, Default)]
struct Polygon {
    points: [[f64; 2]; CAPACITY],
    count: usize,
}

/// The triangle itself.
static WHOLE: Polygon = {
    let mut points = [[0.0; 2]; CAPACITY];
    (points[1][0], points[2][1]) = (1.0, 1.0);
    Polygon { points, count: 3 }
};

impl Polygon {
    /// Adds `point` if `keep`, without a branch: which side a corner is on cannot be predicted.
    #[inline]
    fn push(&mut self, point: [f64; 2], keep: bool) {
        self.points[self.count % CAPACITY] = point;
        self.count += usize::from(keep);
    }

    #[inline]
    fn points(&self) -> &[[f64; 2]] {
        &self.points[..self.count.min(CAPACITY)]
    }

    /// Calls `visit` with the part in each layer of cells along `coordinate`.
    #[inline]
    fn slice(
        &self,
        coordinate: &Coordinate,
        work: &mut [Self; 3],
        mut visit: impl FnMut(i32, &Self),
    ) {
        if self.count == 0 {
            return;
        }
        let [first, last] = coordinate.layers(self.points());
        let [below, rest, spare] = work;
        let (mut rest, mut spare) = (rest, spare);
        for layer in first..last + 1 {
            let source = if layer == first { self } else { &*rest };
            let part = if layer == last {
                source
            } else {
                source.split(coordinate, f64::from(layer + 1), below, spare);
                std::mem::swap(&mut rest, &mut spare);
                &*below
            };
            visit(layer, part);
        }
    }

    #[inline]
    fn split(&self, coordinate: &Coordinate, plane: f64, below: &mut Self, above: &mut Self) {
        (below.count, above.count) = (0, 0);
        let Some(&last) = self.points().last() else { return };
        let (mut from, mut start) = (last, coordinate.past(plane, last));
        for &to in self.points() {
            let end = coordinate.past(plane, to);
            let share = start / (start - end);
            let crossing = [0, 1].map(|k| from[k] + share * (to[k] - from[k]));
            let crosses = (start < 0.0) != (end < 0.0);
            below.push(crossing, crosses);
            above.push(crossing, crosses);
            below.push(to, end < 0.0);
            above.push(to, end >= 0.0);
            (from, start) = (to, end);
        }
    }

    #[inline]
    fn products(&self) -> Products {
        let [mut one, mut s, mut t, mut ss, mut tt, mut st] = [0.0; 6];
        let mut from = self.points().last().copied().unwrap_or_default();
        for &to in self.points() {
            let ([s0, t0], [s1, t1]) = (from, to);
            let (cross, sum_s, sum_t) = (s0 * t1 - s1 * t0, s0 + s1, t0 + t1);
            one += cross;
            s += cross * sum_s;
            t += cross * sum_t;
            ss += cross * (sum_s * sum_s - s0 * s1);
            tt += cross * (sum_t * sum_t - t0 * t1);
            st += cross * (sum_s * sum_t + s0 * t0 + s1 * t1);
            from = to;
        }
        let (one, s, t) = (one * 0.5, s * (1.0 / 6.0), t * (1.0 / 6.0));
        let (ss, tt, st) = (ss * (1.0 / 12.0), tt * (1.0 / 12.0), st * (1.0 / 24.0));
        let (m01, m20) = (s - ss - st, t - tt - st);
        Products([one - s - t - m01 - m20, ss, tt, st, m20, m01])
    }
}
