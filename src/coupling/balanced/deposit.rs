//! From the pieces of one drop to the grid. Across the face f from cell P to cell Q,
//!
//!   α_P − α_Q = Σᵢ Cᵢf / Δx²        force per volume = −σ Σᵢ Cᵢf κᵢ / Δx³
//!
//! so a constant curvature gives exactly σκ∇α, which the pressure σκα balances.

use super::cut::Cut;
use crate::coupling::Imprint;
use crate::grid::Block;

/// Marks a cell that the front does not cut.
const UNCUT: u32 = u32::MAX;

/// Integrals over the front inside one cell, with ξ the height above the cell's low face.
#[derive(Debug, Clone, Copy, Default)]
struct CutCell {
    cell: [i32; 3],
    /// ∫ nₓ dS and ∫ ξₓ nₓ dS.
    shadow: [f64; 2],
    /// ∫ κ n dS and ∫ κ ξ n dS along each axis.
    pull: [[f64; 2]; 3],
}

/// Work space for one drop at a time.
#[derive(Debug, Default)]
pub(super) struct Deposit {
    /// For each cell of the box round the drop, its place in `cells`.
    places: Vec<u32>,
    cells: Vec<CutCell>,
}

impl Deposit {
    /// Integrates over the pieces of `drop`, whose vertices have `curvature`.
    pub fn gather(&mut self, cut: &Cut, drop: usize, curvature: &[f64]) {
        let [first, last] = cut.boxes[drop];
        let size = [0, 1, 2].map(|axis| (last[axis] - first[axis] + 1) as usize);
        self.places.clear();
        self.places.resize(size.iter().product(), UNCUT);
        self.cells.clear();
        for (facet, pieces) in cut.facets(drop) {
            let curvature = facet.vertices.map(|vertex| curvature[vertex as usize]);
            for piece in pieces {
                let [i, j, k] = [0, 1, 2].map(|axis| (piece.cell[axis] - first[axis]) as usize);
                let place = &mut self.places[i + size[0] * (j + size[1] * k)];
                if *place == UNCUT {
                    *place = self.cells.len() as u32;
                    self.cells.push(CutCell { cell: piece.cell, ..CutCell::default() });
                }
                let sums = &mut self.cells[*place as usize];
                let add = |sums: &mut [f64; 2], [a, b, c]: [f64; 3], axis: usize| {
                    let heights = facet.heights(piece, axis);
                    sums[0] += facet.normal[axis] * (a + b + c);
                    sums[1] +=
                        facet.normal[axis] * (a * heights[0] + b * heights[1] + c * heights[2]);
                };
                add(&mut sums.shadow, piece.products.weigh([1.0; 3]), 0);
                let weighted = piece.products.weigh(curvature);
                for (axis, pull) in sums.pull.iter_mut().enumerate() {
                    add(pull, weighted, axis);
                }
            }
        }
    }

    /// Adds the drop's volume fraction, and `pressure` times it, by summing along each row.
    pub fn add_fraction(
        &self,
        bounds: [[i32; 3]; 2],
        block: &Block,
        pressure: f64,
        imprint: &mut Imprint,
    ) {
        let [first, last] = bounds.map(|cell| cell.map(|c| c as isize));
        let rows = (first[2]..=last[2]).flat_map(|k| (first[1]..=last[1]).map(move |j| (j, k)));
        for ((j, k), places) in rows.zip(self.places.chunks((last[0] - first[0] + 1) as usize)) {
            // The share of the next face that lies inside the drop.
            let mut aperture = 0.0;
            for (i, &place) in (first[0]..).zip(places) {
                let fraction = if place == UNCUT {
                    aperture = if aperture > 0.5 { 1.0 } else { 0.0 };
                    aperture
                } else {
                    let [shadow, moment] = self.cells[place as usize].shadow;
                    aperture -= shadow;
                    (aperture + moment).clamp(0.0, 1.0)
                };
                if fraction > 0.0
                    && let Some(cell) = block.wrap([i, j, k])
                {
                    let index = block.index(cell);
                    imprint.fraction[index] = (imprint.fraction[index] + fraction).min(1.0);
                    imprint.capillary_pressure[index] += pressure * fraction;
                }
            }
        }
    }

    /// Adds the force of `surface_tension` on the faces of the cut cells, except at the block's sides.
    pub fn add_force(&self, block: &Block, surface_tension: f64, imprint: &mut Imprint) {
        let scale = -surface_tension / block.spacing;
        for CutCell { cell, pull, .. } in &self.cells {
            let Some(cell) = block.wrap(cell.map(|c| c as isize)) else { continue };
            for (axis, [total, high]) in pull.iter().copied().enumerate() {
                if cell[axis] > 0 || block.is_periodic(axis) {
                    imprint.force[axis].push((block.index(cell) as u32, scale * (total - high)));
                }
                let mut next = cell;
                next[axis] += 1;
                if let Some(next) = block.wrap(next) {
                    imprint.force[axis].push((block.index(next) as u32, scale * high));
                }
            }
        }
    }
}
