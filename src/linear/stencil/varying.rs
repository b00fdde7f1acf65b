//! The operator of a mixture.

use super::{Octets, Plane, Relax, Sweep, Uniform, Weights, neighbours};
use crate::grid::{Block, OCTET, Octet, Region, Run, Singles, larger};
use wide::CmpGt;

/// The operator with a mass in each cell and a conductance on each face.
#[derive(Debug, Clone)]
pub struct Stencil {
    pub mass: Vec<f32>,
    pub conductance: [Vec<f32>; 3],
    inverse_diagonal: Vec<f32>,
    /// A region outside which it is uniform, if one is known. Sweeps there read half as much.
    pub(in crate::linear) surroundings: Option<(Region, Uniform)>,
}

impl Stencil {
    pub fn new(block: &Block) -> Self {
        let conductance = [(); 3].map(|()| block.field());
        Self {
            mass: block.field(),
            conductance,
            inverse_diagonal: block.field(),
            surroundings: None,
        }
    }

    /// The conductances towards the six neighbours, in the order of [`neighbours`].
    #[inline(always)]
    fn faces((run, [_, row, plane]): Sweep, [x, y, z]: &[Vec<f32>; 3]) -> [Octets<'_>; 6] {
        [
            run.octets(x),
            run.ahead(1).octets(x),
            run.octets(y),
            run.ahead(row).octets(y),
            run.octets(z),
            run.ahead(plane).octets(z),
        ]
    }

    /// Takes in new coefficients in `region`. Returns the largest share of a diagonal there that
    /// comes from the faces.
    pub fn prepare(&mut self, block: &Block, region: Region) -> f32 {
        let Self { mass, conductance, inverse_diagonal, .. } = self;
        let kernel = |cells: Run, (inverse, mass): (&mut [f32], &mut [f32])| {
            let run = Run { start: cells.start % mass.len(), ..cells };
            block.clear_rim(mass);
            invert(
                (cells, block.strides()),
                run.octets(mass),
                conductance,
                run.octets_mut(inverse),
            );
            block.clear_void(inverse);
            let mut largest = Singles::ZERO;
            for (inverse, mass) in run.octets(inverse).iter().zip(run.octets(mass)) {
                let (inverse, mass) = (inverse.lanes(), mass.lanes());
                largest = largest.fast_max((1.0 - inverse * mass) & inverse.cmp_gt(Singles::ZERO));
            }
            largest.to_array().into_iter().fold(0.0, larger)
        };
        region.cells(block).fold(block, (&mut inverse_diagonal[..], &mut mass[..]), kernel, larger)
    }

    /// Calls `kernel(run, the operator there if it is uniform, that run of out)` over a plane.
    #[inline(always)]
    fn in_parts(
        &self,
        (block, k): Plane,
        out: &mut [[f32; OCTET]],
        mut kernel: impl FnMut(Sweep, Option<&Uniform>, &mut [[f32; OCTET]]),
    ) {
        let (count, uniform) = (out.len(), self.surroundings.as_ref().map(|(_, uniform)| uniform));
        let [first, end] =
            self.surroundings.map_or([0, count], |(region, _)| region.octets(block, k));
        for (from, to, uniform) in [(0, first, uniform), (first, end, None), (end, count, uniform)]
        {
            if from < to {
                let run = Run {
                    start: block.plane_run(k).start + from * OCTET,
                    len: (to - from) * OCTET,
                };
                kernel((run, block.strides()), uniform, &mut out[from..to]);
            }
        }
    }

    /// out = A x. It is summed from differences, so a large constant in `x` costs no precision.
    pub fn apply(&self, at: Plane, x: &[f32], out: &mut [[f32; OCTET]]) {
        self.in_parts(at, out, |at, uniform, out| match uniform {
            Some(uniform) => uniform.apply_run(at, x, out),
            None => self.apply_run(at, x, out),
        });
    }

    #[inline(never)]
    fn apply_run(&self, at: Sweep, x: &[f32], out: &mut [[f32; OCTET]]) {
        let (run, around, faces) = (at.0, neighbours(at, x), Self::faces(at, &self.conductance));
        let (mass, x, out) = (run.octets(&self.mass), run.octets(x), &mut out[..run.octet_count()]);
        for i in 0..out.len() {
            let own = x[i].lanes();
            let outflow = sum6!(|n| faces[n][i].lanes() * (own - around[n][i].lanes()));
            out[i] = (mass[i].lanes() * own + outflow).into();
        }
    }

    #[inline(never)]
    fn start_run(&self, run: Run, source: &[f32], weight: f32, out: &mut [[f32; OCTET]]) {
        let terms = run.octets(source).iter().zip(run.octets(&self.inverse_diagonal));
        for (out, (source, inverse)) in out.iter_mut().zip(terms) {
            *out = (weight * inverse.lanes() * source.lanes()).into();
        }
    }

    #[inline(never)]
    fn relax_run(
        &self,
        at: Sweep,
        source: &[f32],
        x: &[f32],
        weights: Weights,
        out: &mut [[f32; OCTET]],
    ) {
        let (run, around, faces) = (at.0, neighbours(at, x), Self::faces(at, &self.conductance));
        let (source, x, out) = (run.octets(source), run.octets(x), &mut out[..run.octet_count()]);
        let inverse = run.octets(&self.inverse_diagonal);
        for i in 0..out.len() {
            let inflow = sum6!(|n| faces[n][i].lanes() * around[n][i].lanes());
            let jacobi = inverse[i].lanes() * (source[i].lanes() + inflow);
            let memory = x[i].lanes() * weights.current + out[i].lanes() * weights.previous;
            out[i] = (memory + jacobi * weights.jacobi).into();
        }
    }
}

#[inline(never)]
fn invert(at: Sweep, mass: Octets, conductance: &[Vec<f32>; 3], out: &mut [[f32; OCTET]]) {
    let (faces, count) = (Stencil::faces(at, conductance), at.0.octet_count());
    let (mass, out) = (&mass[..count], &mut out[..count]);
    for i in 0..count {
        out[i] = (1.0 / (mass[i].lanes() + sum6!(|n| faces[n][i].lanes()))).into();
    }
}

impl Relax for Stencil {
    fn start(&self, at: Plane, source: &[f32], weight: f32, out: &mut [[f32; OCTET]]) {
        self.in_parts(at, out, |at, uniform, out| match uniform {
            Some(uniform) => uniform.start_run(at.0, source, weight, out),
            None => self.start_run(at.0, source, weight, out),
        });
    }

    fn relax(
        &self,
        at: Plane,
        source: &[f32],
        x: &[f32],
        weights: Weights,
        out: &mut [[f32; OCTET]],
    ) {
        self.in_parts(at, out, |at, uniform, out| match uniform {
            Some(uniform) => uniform.relax_run(at, source, x, weights, out),
            None => self.relax_run(at, source, x, weights, out),
        });
    }
}
