//! The seven-point operator on one block, and the sweeps over it.

use crate::grid::{Block, Run, larger, reduce};

/// One step of a Jacobi iteration with memory:  new = current·x + previous·old + jacobi·D⁻¹(f + N x),
/// where D is the operator's diagonal and N the rest of it, negated.
#[derive(Debug, Clone, Copy)]
pub struct Weights {
    pub current: f32,
    pub previous: f32,
    pub jacobi: f32,
}

/// An operator that a Jacobi iteration can use.
pub trait Relax: Sync {
    /// The first step, from zero:  out = weight · D⁻¹ f.
    fn start(&self, run: Run, source: &[f32], weight: f32, out: &mut [f32]);

    /// A later step. `out` holds the iterate before `x`.
    fn relax(&self, at: Sweep, source: &[f32], x: &[f32], weights: Weights, out: &mut [f32]);
}

/// A run of cells, and the distances to their neighbours along each axis.
pub type Sweep = (Run, [usize; 3]);

/// The values in the six neighbours: low then high along x, y and z.
#[inline(always)]
fn neighbours((run, [_, row, plane]): Sweep, x: &[f32]) -> [&[f32]; 6] {
    [
        run.back(1).of(x),
        run.ahead(1).of(x),
        run.back(row).of(x),
        run.ahead(row).of(x),
        run.back(plane).of(x),
        run.ahead(plane).of(x),
    ]
}

/// Σ term(0..6), in an order with a short chain of dependent additions.
#[inline(always)]
fn sum6(term: impl Fn(usize) -> f32) -> f32 {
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
    fn start(&self, run: Run, source: &[f32], weight: f32, out: &mut [f32]) {
        let weight = weight * self.inverse_diagonal();
        out.iter_mut().zip(run.of(source)).for_each(|(out, source)| *out = weight * source);
    }

    #[inline(never)]
    fn relax(&self, at: Sweep, source: &[f32], x: &[f32], weights: Weights, out: &mut [f32]) {
        let (run, around) = (at.0, neighbours(at, x));
        let (source, x, out) = (run.of(source), run.of(x), &mut out[..run.len]);
        let own = weights.jacobi * self.inverse_diagonal();
        let other = own * self.conductance;
        for i in 0..run.len {
            let memory = weights.current * x[i] + weights.previous * out[i];
            out[i] = memory + own * source[i] + other * sum6(|n| around[n][i]);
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
    fn faces((run, [_, row, plane]): Sweep, [x, y, z]: &[Vec<f32>; 3]) -> [&[f32]; 6] {
        [
            run.of(x),
            run.ahead(1).of(x),
            run.of(y),
            run.ahead(row).of(y),
            run.of(z),
            run.ahead(plane).of(z),
        ]
    }

    /// Takes in new coefficients. Returns the largest share of a diagonal that comes from the faces.
    pub fn prepare(&mut self, block: &Block) -> f32 {
        let Self { mass, conductance, inverse_diagonal } = self;
        let kernel = |k, (inverse, mass): (&mut [f32], &mut [f32])| {
            let run = block.plane_run(k);
            let faces = Self::faces((run, block.strides()), conductance);
            block.clear_rim(mass);
            let mass = block.plane_part(mass);
            invert(mass, faces, block.plane_part(&mut *inverse));
            block.clear_rim(inverse);
            let inverse = block.plane_part(inverse);
            let rows = inverse.chunks(block.strides()[1]).zip(mass.chunks(block.strides()[1]));
            let mut shares = [0.0; 64];
            let mut largest = 0.0;
            for (inverse, mass) in rows {
                for (inverse, mass) in inverse[..block.cells[0]].chunks(64).zip(mass.chunks(64)) {
                    let terms = shares.iter_mut().zip(inverse).zip(mass);
                    terms.for_each(|((share, inverse), mass)| *share = 1.0 - inverse * mass);
                    largest = larger(largest, reduce(&shares[..inverse.len()], |s| s, larger));
                }
            }
            largest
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
    pub fn apply(&self, at: Sweep, x: &[f32], out: &mut [f32]) {
        let (run, around, faces) = (at.0, neighbours(at, x), Self::faces(at, &self.conductance));
        let (mass, x, out) = (run.of(&self.mass), run.of(x), &mut out[..run.len]);
        for i in 0..run.len {
            out[i] = mass[i] * x[i] + sum6(|n| faces[n][i] * (x[i] - around[n][i]));
        }
    }
}

#[inline(never)]
fn invert(mass: &[f32], faces: [&[f32]; 6], out: &mut [f32]) {
    let len = out.len();
    let (mass, [a, b, c, d, e, f]) = (&mass[..len], faces);
    let faces = [&a[..len], &b[..len], &c[..len], &d[..len], &e[..len], &f[..len]];
    for i in 0..len {
        out[i] = 1.0 / (mass[i] + sum6(|n| faces[n][i]));
    }
}

impl Relax for Stencil {
    fn start(&self, run: Run, source: &[f32], weight: f32, out: &mut [f32]) {
        let terms = run.of(source).iter().zip(run.of(&self.inverse_diagonal));
        out.iter_mut().zip(terms).for_each(|(out, (f, inverse))| *out = weight * inverse * f);
    }

    #[inline(never)]
    fn relax(&self, at: Sweep, source: &[f32], x: &[f32], weights: Weights, out: &mut [f32]) {
        let (run, around, faces) = (at.0, neighbours(at, x), Self::faces(at, &self.conductance));
        let (source, x, out) = (run.of(source), run.of(x), &mut out[..run.len]);
        let inverse = run.of(&self.inverse_diagonal);
        for i in 0..run.len {
            let jacobi = inverse[i] * (source[i] + sum6(|n| faces[n][i] * around[n][i]));
            out[i] = weights.current * x[i] + weights.previous * out[i] + weights.jacobi * jacobi;
        }
    }
}
