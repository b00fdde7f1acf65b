//! Area, curvature and normal of the part of a paraboloid that lies in a cube.
//!
//! These have no closed form. Over the paraboloid's plane, for any hub x₀,
//!
//!   ∫ f dx dy = ∮ (x − x₀) × dx ∫₀¹ f(x₀ + ρ (x − x₀)) ρ dρ
//!
//! round the arcs on the cube's faces. Both integrals take Gauss rules, on as many panels as keep
//! the error below 10⁻⁶: one, where the front is resolved.

use super::Paraboloid;
use super::conic::{ArcShape, Point, Quadratic};
use crate::Vector;
use wide::f64x4;

/// Gauss's four points on [−1, 1] and their weights.
pub const ARC_POINTS: [f64; 4] = [
    -0.861_136_311_594_052_6,
    -0.339_981_043_584_856_3,
    0.339_981_043_584_856_3,
    0.861_136_311_594_052_6,
];
pub const ARC_WEIGHTS: [f64; 4] = [
    0.347_854_845_137_453_9,
    0.652_145_154_862_546_1,
    0.652_145_154_862_546_1,
    0.347_854_845_137_453_9,
];
/// Gauss's three points on [0, 1], each with its weight.
pub const SPOKE_RULE: [(f64, f64); 3] = [
    (0.112_701_665_379_258_3, 5.0 / 18.0),
    (0.5, 8.0 / 18.0),
    (0.887_298_334_620_741_7, 5.0 / 18.0),
];

/// The most that the slope may change along one panel of an arc, and of a spoke.
const ARC_SLOPE_CHANGE: f64 = 0.5;
const SPOKE_SLOPE_CHANGE: f64 = 0.25;
/// The most that one panel of an arc may differ from a parabola.
const ROUNDNESS: f64 = 0.02;
/// Limits on the work for paraboloids far sharper than a cell.
const MOST_HALVINGS: u32 = 9;
const MOST_SPOKE_PANELS: usize = 64;

/// The means over a patch.
pub struct Patch {
    pub area: f64,
    pub curvature: f64,
    pub normal: Vector,
}

/// Sums over the arcs that bound a patch.
pub struct PatchIntegrals<'a> {
    paraboloid: &'a Paraboloid,
    /// A point of the outline, so that a sliver keeps its relative accuracy.
    hub: Option<Point>,
    area: f64x4,
    /// Half the integral of the curvature.
    bending: f64x4,
    /// The integral of the normal, in the paraboloid's frame.
    normal: [f64x4; 3],
}

/// The map from a face of the cube to the paraboloid's plane.
struct Projection {
    origin: Point,
    axes: [Point; 2],
    /// 1 if the face's arcs run anticlockwise round the patch, or else −1.
    sense: f64,
}

impl Projection {
    #[inline]
    fn direction(&self, vector: Point) -> Point {
        self.axes[0] * vector.x + self.axes[1] * vector.y
    }
}

impl<'a> PatchIntegrals<'a> {
    pub fn new(paraboloid: &'a Paraboloid) -> Self {
        let zero = f64x4::ZERO;
        Self { paraboloid, hub: None, area: zero, bending: zero, normal: [zero; 3] }
    }

    /// Adds an arc of `q` on the face at `offset` along `axes[0]`.
    pub fn add_arc(
        &mut self,
        q: &Quadratic,
        axes: [usize; 3],
        offset: f64,
        from: Point,
        to: Point,
    ) {
        let [x, y, _] = &self.paraboloid.frame;
        let project = |axis: usize| Point::new(x[axis], y[axis]);
        let projection = Projection {
            origin: project(axes[0]) * offset,
            axes: [project(axes[1]), project(axes[2])],
            sense: -2.0 * offset,
        };
        self.add_halves(q, &projection, from, to, MOST_HALVINGS);
    }

    /// The patch, if the paraboloid enters the cube at all.
    pub fn finish(&self) -> Option<Patch> {
        /// The sums over a smaller patch are round-off.
        const SPECK: f64 = 1e-9;
        let hub = self.hub?;
        let area = total(self.area);
        let patch = if area > SPECK {
            let [x, y, z] = &self.paraboloid.frame;
            let normal =
                x * total(self.normal[0]) + y * total(self.normal[1]) + z * total(self.normal[2]);
            Patch { area, curvature: 2.0 * total(self.bending) / area, normal: normal.normalize() }
        } else if area > SPECK * SPECK {
            let curvature = self.paraboloid.curvature(hub.x, hub.y);
            Patch { area, curvature, normal: self.paraboloid.normal(hub.x, hub.y) }
        } else {
            return None;
        };
        (patch.area + patch.curvature + patch.normal.sum()).is_finite().then_some(patch)
    }

    /// How the slope changes over a step in the plane.
    #[inline]
    fn slope_change(&self, step: Point) -> Point {
        let c = &self.paraboloid.coefficients;
        Point::new(2.0 * c[3] * step.x + c[4] * step.y, c[4] * step.x + 2.0 * c[5] * step.y)
    }

    /// Halves an arc until each piece is gentle enough for one panel.
    fn add_halves(
        &mut self,
        q: &Quadratic,
        projection: &Projection,
        from: Point,
        to: Point,
        halvings: u32,
    ) {
        let ArcShape { bulge, roundness } = q.arc_shape(from, to);
        let middle = (from + to) * 0.5;
        let (flat_chord, flat_bulge) =
            (projection.direction(to - from), projection.direction(bulge));
        let change = self.slope_change(flat_chord).norm_squared()
            + 64.0 * self.slope_change(flat_bulge).norm_squared();
        if halvings > 0
            && (roundness.abs() > ROUNDNESS || change > ARC_SLOPE_CHANGE * ARC_SLOPE_CHANGE)
        {
            self.add_halves(q, projection, from, middle + bulge, halvings - 1);
            self.add_halves(q, projection, middle + bulge, to, halvings - 1);
        } else {
            let flat_middle = projection.origin + projection.direction(middle);
            // An arc that is still a corner after all halvings is too short to matter.
            let roundness = if roundness < -ROUNDNESS { 0.0 } else { roundness };
            self.add_panel(
                flat_middle,
                flat_chord,
                ArcShape { bulge: flat_bulge, roundness },
                projection.sense,
            );
        }
    }

    /// Adds the fan from the hub to an arc in the paraboloid's plane.
    #[inline]
    fn add_panel(&mut self, middle: Point, chord: Point, shape: ArcShape, sense: f64) {
        let hub = *self.hub.get_or_insert(middle + shape.bulge);
        let ArcShape { bulge, roundness } = shape;
        let (reach, half) = (middle - hub, chord * (0.5 + 0.5 * roundness));

        let xi = f64x4::from(ARC_POINTS);
        let inverse = f64x4::ONE / (xi * xi * roundness + 1.0);
        let (along, across) = (xi * inverse, (1.0 - xi * xi) * inverse);
        let along_rate = (1.0 - xi * xi * roundness) * inverse * inverse;
        let across_rate = along * inverse * (-2.0 - 2.0 * roundness);
        let x = along * half.x + across * bulge.x + reach.x;
        let y = along * half.y + across * bulge.y + reach.y;
        let x_rate = along_rate * half.x + across_rate * bulge.x;
        let y_rate = along_rate * half.y + across_rate * bulge.y;
        let sweep = (x * y_rate - y * x_rate) * f64x4::from(ARC_WEIGHTS) * sense;

        let [.., xx, xy, yy] = self.paraboloid.coefficients;
        let [p_hub, q_hub] = self.paraboloid.slope(hub.x, hub.y);
        let (p_change, q_change) = (x * (2.0 * xx) + y * xy, x * xy + y * (2.0 * yy));
        self.normal[0] -= sweep * (p_change * (1.0 / 3.0) + 0.5 * p_hub);
        self.normal[1] -= sweep * (q_change * (1.0 / 3.0) + 0.5 * q_hub);
        self.normal[2] += sweep * 0.5;

        let [first, .., last] = (p_change * p_change + q_change * q_change).to_array();
        let change = if first > last { first } else { last };
        let panels = if change < SPOKE_SLOPE_CHANGE * SPOKE_SLOPE_CHANGE {
            1
        } else {
            ((change.sqrt() / SPOKE_SLOPE_CHANGE) as usize).min(MOST_SPOKE_PANELS - 1) + 1
        };
        let width = 1.0 / panels as f64;
        for panel in 0..panels {
            for (point, weight) in SPOKE_RULE {
                let radius = (panel as f64 + point) * width;
                let (p, q) = (p_change * radius + p_hub, q_change * radius + q_hub);
                let (pp, qq) = (p * p + 1.0, q * q + 1.0);
                let metric = pp + q * q;
                let weight = sweep * (weight * width * radius);
                self.area += weight * metric.sqrt();
                self.bending += weight * (p * q * xy - qq * xx - pp * yy) / metric;
            }
        }
    }
}

/// The sum of the lanes, in the same order on every platform.
#[inline]
fn total(lanes: f64x4) -> f64 {
    let [a, b, c, d] = lanes.to_array();
    (a + b) + (c + d)
}
