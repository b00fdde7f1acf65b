//! Sharp front tracking (Gorges, Evrard, Chiodi, van Wachem & Denner).
//!
//! In each cell near the front a paraboloid is fitted to the triangles. The volume that it cuts from
//! the cell is the volume fraction, and its mean curvature there gives the surface force. Vertices
//! move with a velocity built from the faces of their own cell.

mod band;
mod inspection;
mod reconstruction;
mod support;
mod surface;
mod tension;

pub use inspection::{Inspection, inspect};

use super::advection::Advector;
use super::interpolation::divergence_preserving;
use super::{Coupling, Imprint, Velocities};
use crate::case::{Case, Fit};
use crate::front::Front;
use crate::geometry::Cut;
use crate::grid::Block;
use crate::pool;
use crate::{Result, Vector};
use band::Band;
use reconstruction::Reconstructor;
use std::sync::{Mutex, PoisonError};
use surface::Surface;
use tension::Tension;

/// Cells that a thread takes at a time.
const CELLS_PER_TASK: usize = 32;

/// The paper's coupling.
#[derive(Debug, Default)]
pub struct Sharp {
    surface_tension: f64,
    fit: Fit,
    advector: Advector,
    surface: Surface,
    /// One for each thread.
    reconstructors: Vec<Reconstructor>,
    // The rest describes one drop at a time.
    band: Band,
    cuts: Vec<Cut>,
    /// The volume fraction in the band's window.
    fraction: Vec<f64>,
    tension: Tension,
}

impl Sharp {
    pub fn new(case: &Case) -> Self {
        Self {
            surface_tension: case.fluids.surface_tension,
            fit: case.numerics.fit,
            advector: Advector::new(case.numerics.advection),
            ..Self::default()
        }
    }
}

impl Coupling for Sharp {
    fn imprint(&mut self, front: &Front, block: &Block, imprint: &mut Imprint) -> Result<()> {
        pool::join(|| self.surface.update(front, block, self.fit), || imprint.clear(block));
        for part in &front.drops {
            self.band.find(front, &self.surface, part, block)?;
            let Self { surface, band, cuts, reconstructors, fraction, .. } = self;
            pool::join(
                || band.fill(front, surface, part, fraction),
                || cut_band(front, surface, band, reconstructors, cuts),
            );
            for (cell, cut) in self.band.cells.iter().zip(&self.cuts) {
                self.fraction[self.band.window.index(cell.cell)] = cut.volume;
            }
            self.tension.extend(&self.band, &self.cuts);
            self.tension.add_force(
                &self.band,
                &self.fraction,
                self.surface_tension,
                block,
                imprint,
            );
            let jump = self.tension.jump(self.surface_tension, block);
            self.band.window.add_drop(&self.fraction, jump, block, imprint);
        }
        Ok(())
    }

    fn vertex_velocities(
        &mut self,
        front: &Front,
        flow: &Velocities,
        velocities: &mut Vec<Vector>,
    ) {
        self.advector.velocities(front, &|point| divergence_preserving(flow, point), velocities);
    }

    fn advect(&mut self, front: &mut Front, flow: &Velocities, initial: &[Vector], dt: f64) {
        self.advector.advect(front, &|point| divergence_preserving(flow, point), initial, dt);
    }
}

/// Fits and cuts every cell of the band. No cell depends on another, nor on its thread.
fn cut_band(
    front: &Front,
    surface: &Surface,
    band: &Band,
    reconstructors: &mut Vec<Reconstructor>,
    cuts: &mut Vec<Cut>,
) {
    cuts.resize(band.cells.len(), Cut::default());
    reconstructors.resize_with(rayon::current_num_threads(), Reconstructor::default);
    let tasks = Mutex::new(band.cells.chunks(CELLS_PER_TASK).zip(cuts.chunks_mut(CELLS_PER_TASK)));
    let next = || tasks.lock().unwrap_or_else(PoisonError::into_inner).next();
    pool::for_each(reconstructors, |reconstructor| {
        while let Some((cells, cuts)) = next() {
            for (cell, cut) in cells.iter().zip(cuts) {
                *cut = reconstructor.cut(front, surface, cell);
            }
        }
    });
}
