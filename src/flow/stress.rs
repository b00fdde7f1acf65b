//! The viscous force,  ∇·μ(∇u + ∇uᵀ).
//!
//! Normal stress lives on faces and shear on edges, where a face takes the mean of its two. The
//! operator is then symmetric, never adds energy, and leaves a rigid rotation alone. With one
//! viscosity the transposed part is the gradient of a zero divergence, and is left out.

use super::fluxes::{Buffer, PIECE, add_net, fill_faces, pieces, reflux};
use super::medium::Mixture;
use super::setting::Setting;
use crate::grid::{Field, Run, level_of};

/// The momentum that viscosity gives in the time `dt`, over the ambient density.
pub struct Stress<'a> {
    pub setting: &'a Setting,
    pub velocity: &'a [Field; 3],
    pub dt: f64,
}

impl Stress<'_> {
    /// Adds it to a run of cells. Once all have had it, [`Self::reflux`] must follow.
    pub fn add(&self, level: usize, run: Run, out: [&mut [f64]; 3]) {
        let (block, medium) = (&self.setting.grid.blocks[level], &self.setting.medium);
        let (velocity, strides) = (level_of(self.velocity, level), block.strides());
        let per_viscosity = self.dt / (block.spacing * block.spacing);
        if let Some(mixture) = medium.mixture(level).filter(|_| !medium.has_one_viscosity()) {
            let factor = per_viscosity * medium.viscosity;
            return Tensor { mixture, velocity, strides, factor }.add(run, out);
        }
        let factor = per_viscosity * medium.ambient_viscosity();
        for (out, velocity) in out.into_iter().zip(velocity) {
            add_laplacian(run, strides, velocity, factor, out);
        }
    }

    /// Makes it conservative at the seams.
    pub fn reflux(&self, out: &mut [Field; 3]) {
        let Setting { grid, medium, .. } = self.setting;
        let flux = |level: usize, axis: usize, face: usize| {
            let (block, [u, v, w]) = (&grid.blocks[level], level_of(self.velocity, level));
            let fall = |u: &[f64]| (u[face - block.strides()[axis]] - u[face]) / block.spacing;
            [fall(u), fall(v), fall(w)]
        };
        let weight =
            |level: usize| self.dt * medium.ambient_viscosity() / grid.blocks[level].spacing;
        reflux(grid, flux, weight, out);
    }
}

#[inline(never)]
fn add_laplacian(run: Run, [_, row, plane]: [usize; 3], u: &[f64], factor: f64, out: &mut [f64]) {
    let pair = |stride: usize| [run.back(stride).of(u), run.ahead(stride).of(u)];
    let (x, y, z, own, out) = (pair(1), pair(row), pair(plane), run.of(u), &mut out[..run.len]);
    for i in 0..run.len {
        let around = (x[0][i] + x[1][i]) + (y[0][i] + y[1][i]) + (z[0][i] + z[1][i]);
        out[i] += factor * (around - 6.0 * own[i]);
    }
}

/// The full stress on one block. Its fluxes are those of momentum, so minus the stress.
struct Tensor<'a> {
    mixture: &'a Mixture,
    velocity: [&'a [f64]; 3],
    strides: [usize; 3],
    factor: f64,
}

impl Tensor<'_> {
    fn add(&self, run: Run, mut out: [&mut [f64]; 3]) {
        let mut fluxes: Buffer = [0.0; 2 * PIECE];
        for (at, piece) in pieces(run) {
            for (axis, stride) in self.strides.into_iter().enumerate() {
                for (component, out) in out.iter_mut().enumerate() {
                    let high = fill_faces(piece, stride, |faces, at| match component == axis {
                        true => self.normal(faces, axis, &mut fluxes[at..]),
                        false => self.shear(faces, axis, component, &mut fluxes[at..]),
                    });
                    add_net(&fluxes, high, &mut out[at..at + piece.len]);
                }
            }
        }
    }

    #[inline(never)]
    fn normal(&self, faces: Run, axis: usize, out: &mut [f64]) {
        let (u, factor) = (self.velocity[axis], 2.0 * self.factor);
        let (low, high) = (faces.back(self.strides[axis]).of(u), faces.of(u));
        let (viscosity, out) =
            (faces.of(&self.mixture.face_viscosity[axis]), &mut out[..faces.len]);
        for i in 0..faces.len {
            out[i] = factor * f64::from(viscosity[i]) * (low[i] - high[i]);
        }
    }

    #[inline(never)]
    fn shear(&self, faces: Run, axis: usize, component: usize, out: &mut [f64]) {
        let (normal, along, factor) =
            (self.strides[axis], self.strides[component], 0.25 * self.factor);
        let (u, v) = (self.velocity[component], self.velocity[axis]);
        let sides = |faces: Run, field| [faces.back(normal).of(field), faces.of(field)];
        let u = sides(faces, u);
        let (before, own, after) =
            (sides(faces.back(along), v), sides(faces, v), sides(faces.ahead(along), v));
        let edges = &self.mixture.edge_viscosity[3 - axis - component];
        let (first, second, out) =
            (faces.of(edges), faces.ahead(along).of(edges), &mut out[..faces.len]);
        for i in 0..faces.len {
            let (slide, own) = (2.0 * (u[0][i] - u[1][i]), own[0][i] + own[1][i]);
            let first = f64::from(first[i]) * (slide + (before[0][i] + before[1][i] - own));
            let second = f64::from(second[i]) * (slide + (own - (after[0][i] + after[1][i])));
            out[i] = factor * (first + second);
        }
    }
}
