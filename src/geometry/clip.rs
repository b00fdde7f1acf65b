//! A unit cube cut by a paraboloid (the problem of Evrard et al. 2023).
//!
//! Below the paraboloid q = z − P(x, y) is negative. The field q e_z has divergence 1 and vanishes
//! on the paraboloid, so
//!
//!   volume = Σ over faces of (e_z·n) ∫ q dA, over the part of the face where q < 0.
//!
//! Each face integral has a closed form.

use super::conic::{Point, Quadratic, Roots};
use super::face::wet_integral;
use super::patch::{Patch, PatchIntegrals};
use super::{Paraboloid, gentle};
use crate::Vector;
use nalgebra::Matrix3;
use serde::Serialize;

/// What a paraboloid cuts from a unit cube.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize)]
pub struct Cut {
    /// Volume of the cube below the paraboloid.
    pub volume: f64,
    /// Area of the paraboloid in the cube.
    pub area: f64,
    /// Mean over that area of the sum of the principal curvatures; zero if there is no area.
    pub curvature: f64,
    /// Direction of the mean normal over that area; zero if there is no area.
    pub normal: Vector,
}

/// q(x) = value + gradient·x + x·H x, in the cube's own axes.
pub(super) struct Level {
    pub value: f64,
    pub gradient: Vector,
    pub hessian: Matrix3<f64>,
}

impl Level {
    fn new(paraboloid: &Paraboloid) -> Self {
        let [x, y, z] = paraboloid.frame;
        let c = paraboloid.coefficients;
        let (along_x, along_y) = (x * c[3] + y * (0.5 * c[4]), x * (0.5 * c[4]) + y * c[5]);
        let entry = |i: usize, j: usize| -(x[i] * along_x[j] + y[i] * along_y[j]);
        let (xy, xz, yz) = (entry(0, 1), entry(0, 2), entry(1, 2));
        let hessian = Matrix3::new(entry(0, 0), xy, xz, xy, entry(1, 1), yz, xz, yz, entry(2, 2));
        Self { value: -c[0], gradient: z - x * c[1] - y * c[2], hessian }
    }

    /// The cube, all on the side of its centre.
    fn uncut(&self) -> Cut {
        Cut { volume: f64::from(self.value < 0.0), ..Cut::default() }
    }

    /// A bound on how far q strays from its value at the centre.
    fn variation(&self) -> f64 {
        0.5 * self.gradient.abs().sum() + 0.25 * self.hessian.abs().sum()
    }

    /// q at the corners; bit i of a corner's number is set on the high side of axis i.
    fn corners(&self) -> [f64; 8] {
        let (g, h) = (self.gradient * 0.5, self.hessian * 0.5);
        let even = self.value + 0.5 * h.trace();
        let pair = |y: f64, z: f64| {
            let (middle, odd) =
                (even + y * g.y + z * g.z + y * z * h.m23, g.x + y * h.m12 + z * h.m13);
            [middle - odd, middle + odd]
        };
        let ([a, b], [c, d]) = (pair(-1.0, -1.0), pair(1.0, -1.0));
        let ([e, f], [g, h]) = (pair(-1.0, 1.0), pair(1.0, 1.0));
        [a, b, c, d, e, f, g, h]
    }

    /// q on the face at `offset` along `axis`, in the coordinates `u` and `v`.
    #[inline]
    fn on_face(&self, [axis, u, v]: [usize; 3], offset: f64) -> Quadratic {
        let (g, h) = (&self.gradient, &self.hessian);
        Quadratic {
            value: self.value + offset * g[axis] + 0.25 * h[(axis, axis)],
            gradient: Point::new(
                g[u] + 2.0 * offset * h[(axis, u)],
                g[v] + 2.0 * offset * h[(axis, v)],
            ),
            hessian: [h[(u, u)], h[(u, v)], h[(v, v)]],
        }
    }
}

/// Each axis with the two that span the faces across it, in right-handed order.
pub(super) const AXES: [[usize; 3]; 3] = [[0, 1, 2], [1, 2, 0], [2, 0, 1]];

/// Cuts the unit cube centred on the origin of the paraboloid's frame. The result is always finite.
pub fn clip(paraboloid: &Paraboloid) -> Cut {
    let level = Level::new(paraboloid);
    if level.value.abs() > level.variation() {
        return level.uncut();
    }
    let corners = level.corners();
    gentle::clip(paraboloid, &level, &corners)
        .unwrap_or_else(|| clip_any(paraboloid, &level, &corners))
}

#[inline(never)]
fn clip_any(paraboloid: &Paraboloid, level: &Level, corners: &[f64; 8]) -> Cut {
    // The two faces at an edge share its roots, so the arcs always close.
    let mut edges = [[Roots::default(); 4]; 3];
    for [axis, u, v] in AXES {
        for (edge, roots) in edges[axis].iter_mut().enumerate() {
            let low = (edge & 1) << u | (edge >> 1) << v;
            let ends = [corners[low], corners[low | 1 << axis]];
            *roots = Roots::new(ends, [ends[0] < 0.0, ends[1] < 0.0], level.hessian[(axis, axis)]);
        }
    }

    let mut volume = 0.0;
    let mut patch = PatchIntegrals::new(paraboloid);
    for axes @ [axis, u, v] in AXES {
        for (side, offset) in [-0.5, 0.5].into_iter().enumerate() {
            let q = level.on_face(axes, offset);
            let outline = [
                edges[u][2 * side],
                edges[v][side + 2],
                edges[u][2 * side + 1].reversed(),
                edges[v][side].reversed(),
            ];
            let integral = wet_integral(&q, &outline, corners[side << axis] < 0.0, |from, to| {
                patch.add_arc(&q, axes, offset, from, to);
            });
            volume += 2.0 * offset * paraboloid.frame[2][axis] * integral;
        }
    }
    match patch.finish() {
        _ if !volume.is_finite() => level.uncut(),
        Some(Patch { area, curvature, normal }) => {
            Cut { volume: volume.clamp(0.0, 1.0), area, curvature, normal }
        }
        None => Cut { volume: volume.clamp(0.0, 1.0).round(), ..Cut::default() },
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::frame_around;
    use proptest::prelude::*;
    use proptest::test_runner::{RngSeed, TestRunner};
    use std::array::from_fn;
    use std::cell::Cell;

    #[test]
    fn a_gentle_cut_is_the_general_one() {
        let shapes = (
            from_fn::<_, 3, _>(|_| -1.0..1.0),
            from_fn::<_, 3, _>(|_| -0.6..0.6),
            from_fn::<_, 3, _>(|_| -0.12..0.12),
        );
        let (cases, cut_gently) = (20_000, Cell::new(0));
        let seeded = ProptestConfig {
            cases,
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        };
        let outcome = TestRunner::new(seeded).run(&shapes, |(normal, [c, x, y], [xx, xy, yy])| {
            let frame = frame_around(Vector::from(normal).normalize());
            let coefficients = [1.5 * c, 0.5 * x, 0.5 * y, xx, xy, yy];
            let paraboloid = Paraboloid { frame, coefficients };
            let level = Level::new(&paraboloid);
            let Some(gentle) = gentle::clip(&paraboloid, &level, &level.corners()) else {
                return Ok(());
            };
            let general = clip_any(&paraboloid, &level, &level.corners());
            cut_gently.set(cut_gently.get() + u32::from(gentle.area > 0.0));
            prop_assert!((gentle.volume - general.volume).abs() < 1e-12, "{gentle:?} {general:?}");
            let errors = [
                gentle.area - general.area,
                gentle.curvature - general.curvature,
                (gentle.normal - general.normal).norm(),
            ];
            prop_assert!(errors.iter().all(|error| error.abs() < 1e-6), "{gentle:?} {general:?}");
            Ok(())
        });
        outcome.unwrap();
        assert!(cut_gently.get() > cases / 3, "only {} took the fast path", cut_gently.get());
    }
}
