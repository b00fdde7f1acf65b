//! Surface tension as a continuum surface force on faces (Brackbill et al. 1992),
//!
//!   f = σ ½ (κ_P + κ_Q) (α_Q − α_P) / Δx,
//!
//! the same difference as the pressure's, so a constant curvature is balanced exactly.
//!
//! A cell beside the front takes the curvature of the cut cells Q round it, weighted by |s·n_Q|/|s|,
//! where s leads to Q (Denner & van Wachem 2014). A cell that the front only grazes counts partly
//! as cut, so the force does not jump when the front enters it.

use super::band::Band;
use crate::Vector;
use crate::coupling::SurfaceForce;
use crate::geometry::Cut;
use crate::grid::Block;
use wide::f64x2;

/// The area of front, in cell faces, from which a cell counts as wholly cut.
const GRAZING: f64 = 0.1;
/// How much an uncut cell of the band counts. It decides only beside a front that lies in a face.
const UNCUT: f64 = 1e-9;

/// The curvature round one drop, in inverse cells.
#[derive(Debug, Clone, Default)]
pub struct Tension {
    /// The mean over the drop's surface.
    mean: f64,
    /// For each cell of the window, a weighted sum of departures from the mean, and of the weights.
    sums: Vec<[f64; 2]>,
}

impl Tension {
    pub fn set_mean(&mut self, cuts: &[Cut]) {
        let area: f64 = cuts.iter().map(|cut| cut.area).sum();
        let bending: f64 = cuts.iter().map(|cut| cut.area * cut.curvature).sum();
        self.mean = if area > 0.0 { bending / area } else { 0.0 };
    }

    /// Extends the curvature of the `cuts`, whose mean has been set, to the cells round the band.
    pub fn extend(&mut self, band: &Band, cuts: &[Cut]) {
        self.sums.clear();
        self.sums.resize(band.window.cell_count(), [0.0; 2]);

        // Half of the 26 neighbours; the other half lies opposite and has the same weights.
        let strides = band.window.strides();
        let neighbours: [(usize, Vector); 13] = std::array::from_fn(|n| {
            let step = [(n + 14) % 3, (n + 14) / 3 % 3, (n + 14) / 9];
            let distance = (0..3).map(|axis| step[axis] * strides[axis]).sum::<usize>()
                - strides.iter().sum::<usize>();
            (distance, Vector::from(step.map(|s| s as f64 - 1.0)).normalize())
        });
        let sums = &mut self.sums[..];
        for (cell, cut) in band.cells.iter().zip(cuts) {
            let index = band.window.index(cell.cell);
            let terms = f64x2::from([cut.curvature - self.mean, 1.0]) * cut_share(cut);
            for (distance, direction) in &neighbours {
                let weight = direction.dot(&cut.normal).abs();
                for neighbour in [index - distance, index + distance] {
                    sums[neighbour] = (f64x2::from(sums[neighbour]) + terms * weight).into();
                }
            }
        }
        for (cell, cut) in band.cells.iter().zip(cuts) {
            let (index, share) = (band.window.index(cell.cell), cut_share(cut));
            self.sums[index] =
                [share * (cut.curvature - self.mean) + (1.0 - share) * self.departure(index), 1.0];
        }
    }

    /// The pressure jump of the mean curvature.
    pub fn jump(&self, surface_tension: f64, block: &Block) -> f64 {
        surface_tension * self.mean / block.spacing
    }

    /// Adds the force of the curvature's departure from its mean.
    pub fn add_force(
        &self,
        band: &Band,
        fraction: &[f64],
        surface_tension: f64,
        block: &Block,
        forces: &mut SurfaceForce,
    ) {
        let scale = 0.5 * surface_tension / (block.spacing * block.spacing);
        for cell in &band.cells {
            let Some(own) = block.wrap(cell.cell.map(|c| c as isize)) else { continue };
            let index = band.window.index(cell.cell);
            let (own_index, own_departure) = (block.index(own), self.sums[index][0]);
            for (axis, stride) in band.window.strides().into_iter().enumerate() {
                let force = |other: usize, rise: f64| {
                    scale * (own_departure + self.departure(other)) * rise
                };
                let (low, high) = (index - stride, index + stride);
                if fraction[low] != fraction[index] && (own[axis] > 0 || block.is_periodic(axis)) {
                    forces[axis]
                        .push((own_index as u32, force(low, fraction[index] - fraction[low])));
                }
                // A neighbour in the band sees to the face between the two itself.
                if fraction[high] != fraction[index] && !band.contains(high) {
                    let mut next = own;
                    next[axis] += 1;
                    let face = block.wrap(next).map(|next| block.index(next) as u32);
                    forces[axis].extend(
                        face.map(|face| (face, force(high, fraction[high] - fraction[index]))),
                    );
                }
            }
        }
    }

    #[inline]
    fn departure(&self, index: usize) -> f64 {
        let [sum, weight] = self.sums[index];
        if weight > 0.0 { sum / weight } else { 0.0 }
    }
}

/// How far a cell counts as cut.
#[inline]
fn cut_share(cut: &Cut) -> f64 {
    (cut.area * (1.0 / GRAZING)).clamp(UNCUT, 1.0)
}
