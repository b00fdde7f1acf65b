//! The operator of one fluid, which needs no arrays of its own.

use super::{Plane, Relax, Sweep, Weights, neighbours};
use crate::grid::{OCTET, Octet, Run};

/// The operator with the same mass in every cell and the same conductance on every face.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Uniform {
    pub mass: f32,
    pub conductance: f32,
}

impl Uniform {
    fn inverse_diagonal(&self) -> f32 {
        1.0 / (self.mass + 6.0 * self.conductance)
    }

    /// The share of the diagonal that comes from the faces: Jacobi's rate of convergence.
    pub fn stiffness(&self) -> f32 {
        6.0 * self.conductance * self.inverse_diagonal()
    }

    #[inline(never)]
    pub(super) fn start_run(
        &self,
        run: Run,
        source: &[f32],
        weight: f32,
        out: &mut [[f32; OCTET]],
    ) {
        let weight = weight * self.inverse_diagonal();
        for (out, source) in out.iter_mut().zip(run.octets(source)) {
            *out = (source.lanes() * weight).into();
        }
    }

    #[inline(never)]
    pub(super) fn relax_run(
        &self,
        at: Sweep,
        source: &[f32],
        x: &[f32],
        weights: Weights,
        out: &mut [[f32; OCTET]],
    ) {
        let (run, around) = (at.0, neighbours(at, x));
        let (source, x, out) = (run.octets(source), run.octets(x), &mut out[..run.octet_count()]);
        let own = weights.jacobi * self.inverse_diagonal();
        let other = own * self.conductance;
        for i in 0..out.len() {
            let memory = x[i].lanes() * weights.current + out[i].lanes() * weights.previous;
            let around = sum6!(|n| around[n][i].lanes());
            out[i] = (memory + source[i].lanes() * own + around * other).into();
        }
    }

    #[inline(never)]
    pub(super) fn apply_run(&self, at: Sweep, x: &[f32], out: &mut [[f32; OCTET]]) {
        let (run, around, Self { mass, conductance }) = (at.0, neighbours(at, x), *self);
        let (x, out) = (run.octets(x), &mut out[..run.octet_count()]);
        for i in 0..out.len() {
            let own = x[i].lanes();
            out[i] = (own * mass + sum6!(|n| own - around[n][i].lanes()) * conductance).into();
        }
    }
}

impl Relax for Uniform {
    fn start(&self, (block, k): Plane, source: &[f32], weight: f32, out: &mut [[f32; OCTET]]) {
        self.start_run(block.plane_run(k), source, weight, out);
    }

    fn relax(
        &self,
        (block, k): Plane,
        source: &[f32],
        x: &[f32],
        weights: Weights,
        out: &mut [[f32; OCTET]],
    ) {
        self.relax_run((block.plane_run(k), block.strides()), source, x, weights, out);
    }
}
