//! The seven-point operator on one block, and the sweeps over it.

use crate::grid::{Block, OCTET, Octet, Region, Run, Singles, larger};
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

/// An operator that a Jacobi iteration can use. `out` has the octets of the cells in plane `k`.
pub trait Relax: Sync {
    /// The first step, from zero:  out = weight · D⁻¹ f.
    fn start(&self, at: Plane, source: &[f32], weight: f32, out: &mut [[f32; OCTET]]);

    /// A later step. `out` holds the iterate before `x`.
    fn relax(
        &self,
        at: Plane,
        source: &[f32],
        x: &[f32],
        weights: Weights,
        out: &mut [[f32; OCTET]],
    );
}

/// A block, and the number k of one of its planes.
pub type Plane<'a> = (&'a Block, usize);

/// A run of cells, and the distances to their neighbours along each axis.
type Sweep = (Run, [usize; 3]);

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

/// Σ term(0..6), in an order with a short chain of dependent additions. A closure would not be
/// inlined six times.
macro_rules! sum6 {
    (|$n:ident| $term:expr) => {{
        let [a, b, c, d, e, f] = sum6!(@each $n, $term, 0 1 2 3 4 5);
        (a + b) + (c + d) + (e + f)
    }};
    (@each $n:ident, $term:expr, $($value:literal)*) => {
        [$({ let $n: usize = $value; $term }),*]
    };
}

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
    fn start_run(&self, run: Run, source: &[f32], weight: f32, out: &mut [[f32; OCTET]]) {
        let weight = weight * self.inverse_diagonal();
        for (out, source) in out.iter_mut().zip(run.octets(source)) {
            *out = (source.lanes() * weight).into();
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
    fn apply_run(&self, at: Sweep, x: &[f32], out: &mut [[f32; OCTET]]) {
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

/// The operator with a mass in each cell and a conductance on each face.
#[derive(Debug, Clone)]
pub struct Stencil {
    pub mass: Vec<f32>,
    pub conductance: [Vec<f32>; 3],
    inverse_diagonal: Vec<f32>,
    /// A region outside which it is uniform, if one is known. Sweeps there read half as much.
    pub(super) surroundings: Option<(Region, Uniform)>,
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
