//! The seven-point operator on one block, and the sweeps over it.

use crate::grid::{Block, OCTET, Run};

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

mod uniform;
mod varying;

pub use uniform::Uniform;
pub use varying::Stencil;
