//! The face velocity before projection, as in `Faces::predict`, and its divergence.
//!
//! It is the sum of a part that the old state decides and the mean of the two cells' change.

use super::Step;
use super::span::{Ring, Span};
use crate::flow::boundary;
use crate::flow::medium::Mixture;
use crate::grid::{Block, Doubles, OCTET, Octet, Singles};

/// The first part, on the faces across one axis.
pub struct Prediction<'a> {
    pub step: &'a Step<'a>,
    pub axis: usize,
    pub velocity: &'a Ring,
}

impl Prediction<'_> {
    /// Sets the whole plane `k`.
    pub fn set(&self, k: usize, plane: &mut [f32]) {
        let Self { step, axis, .. } = *self;
        let faces = Span::cells(step.block, k).faces(axis);
        let out = faces.in_plane().octets_mut(plane);
        match step.mixture {
            Some(mixture) => self.of_mixture(mixture, faces, out),
            None => self.of_one_fluid(faces, out),
        }
        let closed = boundary::closed(step.block, axis, step.setting.inflow[axis]);
        let in_units = |speed: f64| ((speed - step.frame[axis]) * step.unit) as f32;
        step.block.close_plane((axis, k), closed.map(|speed| speed.map(in_units)), plane);
    }

    /// The acceleration of the face before, of the face itself and of the one after.
    #[inline(always)]
    fn accelerations(&self, faces: Span) -> [&[[f64; OCTET]]; 3] {
        let acceleration = &self.step.fields.acceleration[self.axis][0];
        let [before, own] = faces.sides(self.axis, acceleration);
        [before, own, faces.moved(self.axis, 1).of(acceleration)]
    }

    #[inline(never)]
    fn of_one_fluid(&self, faces: Span, out: &mut [[f32; OCTET]]) {
        let Self { step, axis, velocity } = *self;
        let ([low, high], [before, own, after]) =
            (velocity.sides(faces, axis), self.accelerations(faces));
        let (p, out) = (faces.sides(axis, &step.fields.pressure[0]), &mut out[..faces.count()]);
        let kept = 0.5 / (step.resistance() * step.setting.medium.ambient_viscosity()).max(1.0);
        let weight = Doubles::splat((1.0 - step.setting.buoyed(axis)) * step.setting.gravity[axis]);
        let (per_length, factor) = (1.0 / step.block.spacing, step.dt * step.unit);
        for i in 0..faces.count() {
            let own = own[i].lanes();
            let excess = own - (before[i].lanes() + after[i].lanes()) * 0.5;
            let fresh = weight - (p[1][i].lanes() - p[0][i].lanes()) * per_length;
            let pushed = ((excess * kept + (fresh - own)) * factor).narrow();
            out[i] = ((low[i].lanes() + high[i].lanes()) * 0.5 + pushed).into();
        }
    }

    /// Forces are summed in double precision, and only then divided by the density.
    #[inline(never)]
    fn of_mixture(&self, mixture: &Mixture, faces: Span, out: &mut [[f32; OCTET]]) {
        let Self { step, axis, velocity } = *self;
        let (u, [before, own, after]) = (velocity.sides(faces, axis), self.accelerations(faces));
        let (p, out) = (faces.sides(axis, &step.fields.pressure[0]), &mut out[..faces.count()]);
        let (density, viscosity) =
            (faces.sides(axis, &mixture.density), faces.of(&mixture.face_viscosity[axis]));
        let resistance = (2.0 * step.resistance() * step.setting.medium.viscosity) as f32;
        let (buoyed, gravity) = (2.0 * step.setting.buoyed(axis), step.setting.gravity[axis]);
        let (per_length, factor) = (2.0 / step.block.spacing, step.dt * step.unit);
        for i in 0..faces.count() {
            let (low, high) = (density[0][i].lanes(), density[1][i].lanes());
            let own = (low + high) * own[i].lanes();
            let excess = own - (low * before[i].lanes() + high * after[i].lanes());
            let fresh =
                (low + high - buoyed) * gravity - (p[1][i].lanes() - p[0][i].lanes()) * per_length;
            let (excess, fresh) = ((excess * factor).narrow(), ((fresh - own) * factor).narrow());
            let (low, high) = (low.narrow(), high.narrow());
            let inverse = 1.0 / (low + high);
            let kept = 0.5 / (viscosity[i].lanes() * inverse * resistance).fast_max(Singles::ONE);
            let momentum = low * u[0][i].lanes() + high * u[1][i].lanes();
            out[i] = ((momentum + (kept * excess + fresh)) * inverse).into();
        }
    }
}

/// Adds the second part to the whole `plane` k of a mixture, where cells count by their mass.
#[inline(never)]
pub fn add_change(
    block: &Block,
    (axis, k): (usize, usize),
    density: &[f64],
    change: &[f32],
    plane: &mut [f32],
) {
    let faces = Span::cells(block, k).faces(axis);
    let (density, change) = (faces.sides(axis, density), faces.sides(axis, change));
    let out = faces.in_plane().octets_mut(plane);
    for i in 0..faces.count() {
        let (low, high) = (density[0][i].lanes().narrow(), density[1][i].lanes().narrow());
        let mean = (low * change[0][i].lanes() + high * change[1][i].lanes()) / (low + high);
        out[i] = (out[i].lanes() + mean).into();
    }
}

/// The predicted velocity on a run of faces. A mixture has both parts in one field by now.
pub struct Predicted<'a, const MIXED: bool> {
    first: &'a [[f32; OCTET]],
    change: [&'a [[f32; OCTET]]; 2],
}

impl<'a, const MIXED: bool> Predicted<'a, MIXED> {
    #[inline(always)]
    pub fn new((faces, axis): (Span, usize), first: &'a [f32], change: &'a [f32]) -> Self {
        Self { first: faces.of(first), change: faces.sides(axis, change) }
    }

    #[inline(always)]
    pub fn at(&self, i: usize) -> Singles {
        let (first, [low, high]) = (self.first[i].lanes(), self.change);
        if MIXED { first } else { first + (low[i].lanes() + high[i].lanes()) * 0.5 }
    }
}

/// Sets `out` to the net inflow of `cells` at the predicted velocity.
#[inline(never)]
pub fn net_inflow<const MIXED: bool>(
    cells: Span,
    first: &[Vec<f32>; 3],
    change: &[Vec<f32>; 3],
    out: &mut [[f32; OCTET]],
) {
    let out = &mut out[..cells.count()];
    for axis in 0..3 {
        let low = Predicted::<MIXED>::new((cells, axis), &first[axis], &change[axis]);
        let high =
            Predicted::<MIXED>::new((cells.moved(axis, 1), axis), &first[axis], &change[axis]);
        for (i, out) in out.iter_mut().enumerate() {
            let sum = if axis == 0 { Singles::ZERO } else { out.lanes() };
            *out = (sum + (low.at(i) - high.at(i))).into();
        }
    }
}
