//! The paraboloid that best fits pieces of the front (Jibben et al. 2019).
//!
//!   minimise Σ w (∫ (P − z) dx dy)², each integral over the shadow of one triangle,
//!
//! with Wendland's weight w = (1 + 4 r) (1 − r)⁴ of the distance r from the cell's centre, in units
//! of the support. A triangle enters through its centroid, area and second moments alone, and those
//! do not depend on the cell. A vertex is the same thing with no extent.

use super::{Paraboloid, frame_around};
use crate::Vector;
use wide::f64x2;

/// A triangle or a vertex, as the fit sees it.
#[derive(Debug, Clone, Copy, Default)]
pub struct Sample {
    pub centroid: Vector,
    /// The outward normal, times the area of a triangle.
    pub area: Vector,
    /// Means of xx, yy, zz, xy, xz and yz about the centroid.
    spread: [f64; 6],
}

impl Sample {
    pub fn triangle([a, b, c]: [Vector; 3]) -> Self {
        let centroid = (a + b + c) * (1.0 / 3.0);
        let (a, b, c) = (a - centroid, b - centroid, c - centroid);
        let mean = |i: usize, j: usize| (a[i] * a[j] + b[i] * b[j] + c[i] * c[j]) * (1.0 / 12.0);
        let spread = [mean(0, 0), mean(1, 1), mean(2, 2), mean(0, 1), mean(0, 2), mean(1, 2)];
        Self { centroid, area: (b - a).cross(&(c - a)) * 0.5, spread }
    }

    pub fn vertex(position: Vector, normal: Vector) -> Self {
        Self { centroid: position, area: normal, spread: [0.0; 6] }
    }
}

/// Two samples side by side, measured from the cell's centre.
#[derive(Debug, Clone, Copy)]
struct Pair {
    offset: [f64x2; 3],
    area: [f64x2; 3],
    spread: [f64x2; 6],
    weight: f64x2,
}

/// Work space for fits.
#[derive(Debug, Clone, Default)]
pub struct Fitter {
    pairs: Vec<Pair>,
    /// For each pair, the integrals of 1, x, y, x², xy, y² and z, times the root of the weight.
    rows: Vec<[f64x2; 7]>,
}

impl Fitter {
    /// Fits the `chosen` samples, weighted within `support` of `center`, if any has weight.
    ///
    /// The frame's normal is their weighted mean, so the result is continuous in the samples.
    pub fn fit(
        &mut self,
        samples: &[Sample],
        chosen: &[u32],
        center: Vector,
        support: f64,
    ) -> Option<Paraboloid> {
        let normal = self.load(samples, chosen, center, support).try_normalize(0.0)?;
        let frame = frame_around(normal);
        self.project(&frame);
        let coefficients = solve(self.normal_equations());
        coefficients.iter().sum::<f64>().is_finite().then_some(Paraboloid { frame, coefficients })
    }

    /// The weight that each chosen sample had in the latest fit.
    pub fn weights(&self) -> impl Iterator<Item = f64> + '_ {
        self.pairs.iter().flat_map(|pair| pair.weight.to_array())
    }

    /// Gathers and weighs the samples. Returns the weighted sum of their areas.
    fn load(&mut self, samples: &[Sample], chosen: &[u32], center: Vector, support: f64) -> Vector {
        let inverse_support = 1.0 / support;
        let mut sum = [f64x2::ZERO; 3];
        self.pairs.clear();
        self.pairs.extend(chosen.chunks(2).map(|two| {
            let (a, b) = (&samples[two[0] as usize], &samples[two[two.len() - 1] as usize]);
            let lanes = |a: f64, b: f64| f64x2::from([a, b]);
            let offset: [_; 3] =
                std::array::from_fn(|i| lanes(a.centroid[i], b.centroid[i]) - center[i]);
            let area: [_; 3] = std::array::from_fn(|i| lanes(a.area[i], b.area[i]));
            let spread = std::array::from_fn(|i| lanes(a.spread[i], b.spread[i]));
            let distance = dot(&offset, &offset).sqrt() * inverse_support;
            let rest = (1.0 - distance).fast_max(f64x2::ZERO) * lanes(1.0, (two.len() - 1) as f64);
            let weight = (distance * 4.0 + 1.0) * (rest * rest) * (rest * rest);
            (0..3).for_each(|i| sum[i] += weight * area[i]);
            Pair { offset, area, spread, weight }
        }));
        Vector::from(sum.map(total))
    }

    /// Integrates the monomials over each sample's shadow. Samples that face away cast none.
    fn project(&mut self, frame: &[Vector; 3]) {
        let [u, v, n] = frame.map(|axis| [axis.x, axis.y, axis.z].map(f64x2::splat));
        let form = |a: &[f64x2; 3], b: &[f64x2; 3]| {
            let mixed = |i: usize, j: usize| a[i] * b[j] + a[j] * b[i];
            [a[0] * b[0], a[1] * b[1], a[2] * b[2], mixed(0, 1), mixed(0, 2), mixed(1, 2)]
        };
        let (uu, uv, vv) = (form(&u, &u), form(&u, &v), form(&v, &v));
        self.rows.clear();
        self.rows.extend(self.pairs.iter().map(|pair| {
            let (x, y, z) = (dot(&pair.offset, &u), dot(&pair.offset, &v), dot(&pair.offset, &n));
            let scale = dot(&pair.area, &n).fast_max(f64x2::ZERO) * pair.weight.sqrt();
            let xx = x * x + dot(&pair.spread, &uu);
            let xy = x * y + dot(&pair.spread, &uv);
            let yy = y * y + dot(&pair.spread, &vv);
            [scale, scale * x, scale * y, scale * xx, scale * xy, scale * yy, scale * z]
        }));
    }

    /// The upper triangle of the matrix, with the right-hand side as its last column.
    fn normal_equations(&self) -> [[f64; 7]; 6] {
        let mut system = [[0.0; 7]; 6];
        // Three passes of nine sums, which stay in registers.
        self.sum_products::<0, 5>(&mut system);
        self.sum_products::<1, 4>(&mut system);
        self.sum_products::<2, 3>(&mut system);
        system
    }

    #[inline]
    fn sum_products<const A: usize, const B: usize>(&self, system: &mut [[f64; 7]; 6]) {
        let mut sums = [[f64x2::ZERO; 7]; 2];
        for row in &self.rows {
            for column in A..7 {
                sums[0][column] += row[A] * row[column];
            }
            for column in B..7 {
                sums[1][column] += row[B] * row[column];
            }
        }
        for column in 0..7 {
            system[A][column] = total(sums[0][column]);
            system[B][column] = total(sums[1][column]);
        }
    }
}

/// Symmetric elimination. A monomial that the samples do not determine gets the factor zero.
#[allow(clippy::needless_range_loop, reason = "rows and columns of one matrix")]
fn solve(mut system: [[f64; 7]; 6]) -> [f64; 6] {
    const DEPENDENT: f64 = 1e-9;
    let floors: [f64; 6] = std::array::from_fn(|i| DEPENDENT * system[i][i]);
    let mut inverses = [0.0; 6];
    for pivot in 0..6 {
        if system[pivot][pivot] > floors[pivot] {
            inverses[pivot] = 1.0 / system[pivot][pivot];
        }
        for row in pivot + 1..6 {
            let factor = system[pivot][row] * inverses[pivot];
            for column in row..7 {
                system[row][column] -= factor * system[pivot][column];
            }
        }
    }
    let mut solution = [0.0; 6];
    for row in (0..6).rev() {
        let known: f64 = (row + 1..6).map(|column| system[row][column] * solution[column]).sum();
        solution[row] = (system[row][6] - known) * inverses[row];
    }
    solution
}

#[inline]
fn dot<const N: usize>(a: &[f64x2; N], b: &[f64x2; N]) -> f64x2 {
    (1..N).fold(a[0] * b[0], |sum, i| sum + a[i] * b[i])
}

#[inline]
fn total(lanes: f64x2) -> f64 {
    let [a, b] = lanes.to_array();
    a + b
}
