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

/// Calls `visit` with the cell and the integrals of each piece of the triangle `corners`.
///
/// Cell i spans i to i + 1. The corners must be finite, and small enough for `i32`.
#[inline]
pub fn cut_triangle(corners: &[Vector; 3], mut visit: impl FnMut([i32; 3], Products)) {
    let [x, y, z] = [0, 1, 2].map(|axis| Coordinate {
        origin: corners[0][axis],
        slopes: [corners[1][axis] - corners[0][axis], corners[2][axis] - corners[0][axis]],
    });
    let mut whole = Polygon::default();
    for point in [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]] {
        whole.push(point, true);
    }
    let [mut slabs, mut columns, mut cells] = [[Polygon::default(); 3]; 3];
    whole.slice(&x, &mut slabs, |i, slab| {
        slab.slice(&y, &mut columns, |j, column| {
            column.slice(&z, &mut cells, |k, piece| visit([i, j, k], piece.products()));
        });
    });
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
}

impl Coordinate {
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
        let (mut least, mut most) = (f64::INFINITY, f64::NEG_INFINITY);
        for &point in self.points() {
            let value = coordinate.past(0.0, point);
            least = if value < least { value } else { least };
            most = if value > most { value } else { most };
        }
        if least > most {
            return;
        }
        let (first, last) = (cell_of(least), cell_of(most));
        let [below, rest, spare] = work;
        let (mut rest, mut spare) = (rest, spare);
        for layer in first..=last {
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
