//! From the pieces of one drop to the grid. Across the face f from cell P to cell Q,
//!
//!   α_P − α_Q = Σᵢ Cᵢf / Δx²        force per volume = −σ Σᵢ Cᵢf κᵢ / Δx³
//!
//! so a constant curvature gives exactly σκ∇α, which the pressure σκα balances.

use super::cut::Cut;
use super::window::{Window, clear_box};
use crate::grid::Block;

/// Overwrites `window` with Σᵢ Cᵢf κᵢ / Δx² for `drop`, whose vertices have `curvature`.
pub(super) fn spread(cut: &Cut, drop: usize, curvature: &[f64], window: &mut Window) {
    window.reset(cut.boxes[drop]);
    let strides = window.strides();
    for (facet, pieces) in cut.facets(drop) {
        let curvature = facet.vertices.map(|vertex| curvature[vertex as usize]);
        for piece in pieces {
            let (index, weights) = (window.index(piece.cell), piece.products.weigh(curvature));
            for (axis, faces) in window.faces.iter_mut().enumerate() {
                let [total, high] = facet.moments(piece, weights, axis);
                faces[index] += total - high;
                faces[index + strides[axis]] += high;
            }
        }
    }
}

/// Work space for the volume fraction of one drop at a time.
#[derive(Debug, Default)]
pub(super) struct Shadows {
    /// For each cut cell, ∫ nₓ dS and ∫ ξ nₓ dS, with ξ the height above its low face.
    cells: Vec<Option<[f64; 2]>>,
    /// Only its place and size are used.
    window: Window,
}

impl Shadows {
    /// Calls `add` with the index and the volume fraction of each cell of `block` in `drop`.
    pub fn fill(&mut self, cut: &Cut, drop: usize, block: &Block, mut add: impl FnMut(usize, f64)) {
        self.window.place(cut.boxes[drop]);
        clear_box(&mut self.cells, self.window.size());
        for (facet, pieces) in cut.facets(drop) {
            for piece in pieces {
                let [shadow, moment] = facet.moments(piece, piece.products.weigh([1.0; 3]), 0);
                let sums = &mut self.cells[self.window.index(piece.cell)];
                let [shadows, moments] = sums.unwrap_or_default();
                *sums = Some([shadows + shadow, moments + moment]);
            }
        }
        for ([x, y, z], places) in self.window.rows() {
            let Some(start) = block.wrap([0, y, z]).map(|cell| block.index(cell)) else { continue };
            // The share of the next face that lies inside the drop.
            let mut aperture = 0.0;
            for (i, sums) in (x..).zip(&self.cells[places]) {
                let fraction = if let Some([shadow, moment]) = sums {
                    aperture -= shadow;
                    (aperture + moment).clamp(0.0, 1.0)
                } else {
                    aperture = if aperture > 0.5 { 1.0 } else { 0.0 };
                    aperture
                };
                if fraction > 0.0
                    && let Some([i, ..]) = block.wrap([i, 0, 0])
                {
                    add(start + i as usize, fraction);
                }
            }
        }
    }
}
