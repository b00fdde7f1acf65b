//! Summing fluxes over the faces of cells, a piece at a time so that they stay in the cache.

use crate::grid::{Field, Grid, Run};

/// The most cells in a piece.
pub const PIECE: usize = 384;

/// Room for the fluxes through the low and the high faces of a piece.
pub type Buffer = [f64; 2 * PIECE];

/// The pieces of `run`, each with its distance from the start.
pub fn pieces(run: Run) -> impl Iterator<Item = (usize, Run)> {
    let len = run.len.div_ceil(run.len.div_ceil(PIECE));
    (0..run.len)
        .step_by(len)
        .map(move |at| (at, Run { start: run.start + at, len: len.min(run.len - at) }))
}

/// Calls `fill(faces, place in the buffer)` for the low and the high faces of `piece`, and returns
/// the place of the first high face. Where the two overlap, they are filled once.
#[inline(always)]
pub fn fill_faces(piece: Run, stride: usize, mut fill: impl FnMut(Run, usize)) -> usize {
    if stride < piece.len {
        fill(Run { len: piece.len + stride, ..piece }, 0);
    } else {
        fill(piece, 0);
        fill(piece.ahead(stride), piece.len);
    }
    stride.min(piece.len)
}

/// Adds to `out` what enters through the low faces less what leaves through the high ones.
#[inline(never)]
pub fn add_net(fluxes: &Buffer, high: usize, out: &mut [f64]) {
    let faces = fluxes.iter().zip(&fluxes[high..]);
    out.iter_mut().zip(faces).for_each(|(out, (low, high))| *out += low - high);
}

/// Makes each coarse cell at a seam receive just what the fine cells give off.
///
/// `flux(level, axis, face)` is the flux along the axis, and `weight(level)` what a unit of net
/// inflow was worth in `out`.
pub fn reflux(
    grid: &Grid,
    flux: impl Fn(usize, usize, usize) -> [f64; 3],
    weight: impl Fn(usize) -> f64,
    out: &mut [Field; 3],
) {
    for (level, nest) in grid.nests.iter().enumerate() {
        for seam in &nest.seams {
            let coarse = flux(level, seam.axis, seam.coarse_face(&nest.parent));
            let fine = seam.fine_faces(&nest.child).map(|face| flux(level + 1, seam.axis, face));
            let weight = weight(level) * if seam.side == 0 { -1.0 } else { 1.0 };
            for (component, out) in out.iter_mut().enumerate() {
                let mean = 0.25 * fine.iter().map(|flux| flux[component]).sum::<f64>();
                out[level][seam.outside] += weight * (mean - coarse[component]);
            }
        }
    }
}
