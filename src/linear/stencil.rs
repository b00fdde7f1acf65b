//! The seven-point operator on one block, and the sweeps over it.

use crate::grid::{Block, OCTET, Octet, Run, Singles, larger};
use wide::CmpGt;

/// Consecutive values of a field.
type Octets<'a> = &'a [[f32; OCTET]];

/// One step of a Jacobi iteration with memory:  new = current·x + previous·old + jacobi·D⁻¹(f + N x),
/// where D is the operator's diagonal and N the rest of it, negated.
#[derive(Debug, Clone, Copy)]
pub struct Weights {
    pub current: f32,
    pub previous: f32,
    pub jacobi: f32,
}

/// An operator that a Jacobi iteration can use. `out` has the octets of the run.
pub trait Relax: Sync {
    /// The first step, from zero:  out = weight · D⁻¹ f.
    fn start(&self, run: Run, source: &[f32], weight: f32, out: &mut [[f32; OCTET]]);

    /// A later step. `out` holds the iterate before `x`.
    fn relax(
        &self,
        at: Sweep,
        source: &[f32],
        x: &[f32],
        weights: Weights,
        out: &mut [[f32; OCTET]],
    );
}

/// A run of cells, and the distances to their neighbours along each axis.
pub type Sweep = (Run, [usize; 3]);

/// The values in the six neighbours: low then high along x, y and z.
#[inline(always)]
fn neighbours((run, [_, row, plane]): Sweep, x: &[f32]) -> [Octets<'_>; 6] {
    [
        run.back(1).octets(x),
        run.ahead(1).octets(x),
        run.back(row).octets(x),
        run.ahead(row).octets(x),
        run.back(plane).octets(x),
        run.ahead(plane).octets(x),
    ]
}

/// Σ term(0..6), in an order with a short chain of dependent additions.
#[inline(always)]
fn sum6(term: impl Fn(usize) -> Singles) -> Singles {
    (term(0) + term(1)) + (term(2) + term(3)) + (term(4) + term(5))
}

/// The operator with unit mass and the same conductance on every face.
#[derive(Debug, Clone, Copy)]
pub struct Uniform {
    pub conductance: f32,
}

impl Uniform {
    fn inverse_diagonal(&self) -> f32 {
        1.0 / (1.0 + 6.0 * self.conductance)
    }

    /// The share of the diagonal that comes from the faces: Jacobi's rate of convergence.
    pub fn stiffness(&self) -> f32 {
        6.0 * self.conductance * self.inverse_diagonal()
    }
}

impl Relax for Uniform {
    fn start(&self, run: Run, source: &[f32], weight: f32, out: &mut [[f32; OCTET]]) {
        let weight = weight * self.inverse_diagonal();
        for (out, source) in out.iter_mut().zip(run.octets(source)) {
            *out = (source.lanes() * weight).into();
        }
    }

    #[inline(never)]
    fn relax(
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
            let around = sum6(
                #[inline(always)]
                |n| around[n][i].lanes(),
            );
            out[i] = (memory + source[i].lanes() * own + around * other).into();
        }
    }
}

/// The operator with a mass in each cell and a conductance on each face.
#[derive(Debug, Clone)]
pub struct Stencil {
    pub mass: Vec<f32>,
    pub conductance: [Vec<f32>; 3],
    inverse_diagonal: Vec<f32>,
}

impl Stencil {
    pub fn new(block: &Block) -> Self {
        let conductance = [(); 3].map(|()| block.field());
        Self { mass: block.field(), conductance, inverse_diagonal: block.field() }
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

    /// Takes in new coefficients. Returns the largest share of a diagonal that comes from the faces.
    pub fn prepare(&mut self, block: &Block) -> f32 {
        let Self { mass, conductance, inverse_diagonal } = self;
        let run = block.run_in_plane();
        let kernel = |k, (inverse, mass): (&mut [f32], &mut [f32])| {
            let at = (block.plane_run(k), block.strides());
            block.clear_rim(mass);
            invert(at, run.octets(mass), conductance, run.octets_mut(inverse));
            block.clear_void(inverse);
            let mut largest = Singles::ZERO;
            for (inverse, mass) in run.octets(inverse).iter().zip(run.octets(mass)) {
                let (inverse, mass) = (inverse.lanes(), mass.lanes());
                largest = largest.fast_max((1.0 - inverse * mass) & inverse.cmp_gt(Singles::ZERO));
            }
            largest.to_array().into_iter().fold(0.0, larger)
        };
        block.fold_planes(
            block.cells[2],
            (&mut inverse_diagonal[..], &mut mass[..]),
            kernel,
            larger,
        )
    }

    /// out = A x. It is summed from differences, so a large constant in `x` costs no precision.
    #[inline(never)]
    pub fn apply(&self, at: Sweep, x: &[f32], out: &mut [[f32; OCTET]]) {
        let (run, around, faces) = (at.0, neighbours(at, x), Self::faces(at, &self.conductance));
        let (mass, x, out) = (run.octets(&self.mass), run.octets(x), &mut out[..run.octet_count()]);
        for i in 0..out.len() {
            let own = x[i].lanes();
            let outflow = sum6(
                #[inline(always)]
                |n| faces[n][i].lanes() * (own - around[n][i].lanes()),
            );
            out[i] = (mass[i].lanes() * own + outflow).into();
        }
    }
}

#[inline(never)]
fn invert(at: Sweep, mass: Octets, conductance: &[Vec<f32>; 3], out: &mut [[f32; OCTET]]) {
    let (faces, count) = (Stencil::faces(at, conductance), at.0.octet_count());
    let (mass, out) = (&mass[..count], &mut out[..count]);
    for i in 0..count {
        out[i] = (1.0
            / (mass[i].lanes()
                + sum6(
                    #[inline(always)]
                    |n| faces[n][i].lanes(),
                )))
        .into();
    }
}

impl Relax for Stencil {
    fn start(&self, run: Run, source: &[f32], weight: f32, out: &mut [[f32; OCTET]]) {
        let terms = run.octets(source).iter().zip(run.octets(&self.inverse_diagonal));
        for (out, (source, inverse)) in out.iter_mut().zip(terms) {
            *out = (weight * inverse.lanes() * source.lanes()).into();
        }
    }

    #[inline(never)]
    fn relax(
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
            let inflow = sum6(
                #[inline(always)]
                |n| faces[n][i].lanes() * around[n][i].lanes(),
            );
            let jacobi = inverse[i].lanes() * (source[i].lanes() + inflow);
            let memory = x[i].lanes() * weights.current + out[i].lanes() * weights.previous;
            out[i] = (memory + jacobi * weights.jacobi).into();
        }
    }
}
