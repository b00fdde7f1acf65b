//! Solvers for  m x − ∇·(b ∇x) = f,  the form of both the pressure and the viscous equation.
//!
//! On each level the discrete equation is  mass·x + Σ conductance·(x − neighbour) = source,
//! where mass and source carry the square of that level's cell size. Every solver takes the source
//! in a field and leaves the solution there.
//!
//! They work in single precision on a source scaled to one. What they find is a correction to a
//! double-precision state, so their error is relative to the step's own residual and sets no floor.

mod anderson;
mod chebyshev;
mod conjugate;
mod multigrid;
mod poisson;
mod stencil;
mod transform;

pub use anderson::{Anderson, inner};
pub use chebyshev::Chebyshev;
pub use conjugate::Solver;
pub use multigrid::Operator;
pub use poisson::Poisson;
pub use stencil::{Stencil, Uniform};
pub use transform::Transform;

use crate::grid::{Block, Boundary, Ghost, Ghosts, Grid, Side, larger, reduce};

/// For the low and high side of the domain along each axis: whether the solution is zero there.
/// Otherwise it has no gradient across that side, or is periodic.
pub type Pinned = [[bool; 2]; 3];

/// The ghost rules of a block. Towards a coarser level they stand for a zero 1.5 cells away.
fn ghost_rules(block: &Block, pinned: &Pinned) -> Ghosts<f32> {
    [0, 1, 2].map(|axis| {
        [0, 1].map(|side| match block.sides[axis][side] {
            Side::Domain(Boundary::Periodic) => Ghost::Wrap,
            Side::Domain(_) => Ghost::mirror(if pinned[axis][side] { -1.0 } else { 1.0 }),
            Side::Coarser => Ghost::mirror(1.0 - SEAM_WEIGHT),
        })
    })
}

/// A fine cell's size over the distance from its centre to that of the coarse cell next to it.
const SEAM_WEIGHT: f32 = 2.0 / 3.0;

/// The largest magnitude in `source`, or `None` if it is too near zero to divide by.
fn magnitude(grid: &Grid, source: &[Vec<f64>]) -> Option<f64> {
    let row =
        |level: usize, run: crate::grid::Run| reduce(run.of(&source[level]), f64::abs, larger);
    Some(grid.fold_uncovered(row, larger)).filter(|size| size.is_normal())
}

/// `value · scale` in single precision. What is far too small to matter becomes zero, since
/// subnormal numbers are slow.
#[inline(always)]
fn narrow(value: f64, scale: f64) -> f32 {
    let value = (value * scale) as f32;
    if value.abs() < 1e-15 { 0.0 } else { value }
}

/// Copies `source · scale` to `target`, with zeros between the rows.
fn load(block: &Block, source: &[f64], scale: f64, target: &mut [f32]) {
    block.for_planes(target, |k, plane| {
        let values = block.plane_run(k).of(source);
        let out = block.plane_part(&mut *plane);
        out.iter_mut().zip(values).for_each(|(out, &value)| *out = narrow(value, scale));
        block.clear_rim(plane);
    });
}
