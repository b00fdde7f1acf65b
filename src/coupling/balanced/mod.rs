//! The balanced coupling: one matrix carries force to the grid and velocity to the front.
//!
//!   Cᵢf = ∫ ψᵢ φ_f · n dS
//!
//! ψᵢ is the hat function of vertex i. φ_f points across face f, and falls linearly from one on it
//! to zero at the far sides of its two cells. A sphere on any mesh is in exact balance, and the
//! coupling makes neither volume nor energy. docs/balanced.md has the derivation.

mod cut;
mod deposit;
mod surface;

use super::{Coupling, Imprint, Velocities};
use crate::case::Case;
use crate::front::Front;
use crate::grid::Block;
use crate::{Result, Vector};
use cut::Cut;
use deposit::Deposit;
use surface::Surface;

/// Strength of the relaxation in one capillary time step.
const RELAXATION: f64 = 0.003;

/// The balanced coupling and its work space.
#[derive(Debug, Default)]
pub struct Balanced {
    surface_tension: f64,
    /// Sum of the two fluids' densities.
    density: f64,
    cut: Cut,
    surface: Surface,
    deposit: Deposit,
    /// One number for each vertex.
    values: Vec<f64>,
    start: Vec<Vector>,
    midpoint_velocities: Vec<Vector>,
}

impl Balanced {
    /// The coupling for the fluids of `case`.
    pub fn new(case: &Case) -> Self {
        let fluids = &case.fluids;
        let density = fluids.ambient.density + fluids.drop.density;
        Self { surface_tension: fluids.surface_tension, density, ..Self::default() }
    }

    fn measure(&mut self, front: &Front, block: &Block) -> Result<()> {
        rayon::join(|| self.surface.update(front), || self.cut.update(front, block)).1
    }

    /// `dt` in units of the capillary time step of Denner & van Wachem (2015), but at most one.
    fn capillary_steps(&self, dt: f64, spacing: f64) -> f64 {
        let inertia = self.density * spacing * spacing * spacing;
        (dt * (std::f64::consts::TAU * self.surface_tension / inertia).sqrt()).min(1.0)
    }
}

impl Coupling for Balanced {
    fn imprint(&mut self, front: &Front, block: &Block, imprint: &mut Imprint) -> Result<()> {
        self.measure(front, block)?;
        self.surface.load(front, &mut self.values);
        imprint.fraction.fill(0.0);
        imprint.capillary_pressure.fill(0.0);
        imprint.force.iter_mut().for_each(Vec::clear);
        for (drop, curvature) in self.surface.mean_curvature.iter().enumerate() {
            let pressure = self.surface_tension * curvature;
            self.deposit.gather(&self.cut, drop, &self.values);
            self.deposit.add_fraction(self.cut.boxes[drop], block, pressure, imprint);
            self.deposit.add_force(block, self.surface_tension, imprint);
        }
        Ok(())
    }

    fn vertex_velocities(
        &mut self,
        front: &Front,
        flow: &Velocities,
        velocities: &mut Vec<Vector>,
    ) {
        self.values.clear();
        self.values.resize(front.positions.len(), 0.0);
        self.cut.add_fluxes(flow, &mut self.values);
        self.surface.velocities(front, &mut self.values, velocities);
    }

    /// The midpoint rule, then the relaxation of what the grid cannot see.
    fn advect(&mut self, front: &mut Front, flow: &Velocities, initial: &[Vector], dt: f64) {
        self.start.clone_from(&front.positions);
        for (position, velocity) in front.positions.iter_mut().zip(initial) {
            *position += velocity * (dt / 2.0);
        }
        if self.measure(front, flow.block).is_err() {
            // The front is already beyond saving, and the next imprint says so.
            return;
        }
        let mut velocities = std::mem::take(&mut self.midpoint_velocities);
        self.vertex_velocities(front, flow, &mut velocities);
        let strength = RELAXATION * self.capillary_steps(dt, flow.block.spacing);
        for (vertex, (start, velocity)) in self.start.iter().zip(&velocities).enumerate() {
            let step = velocity * dt + self.surface.relaxation(front, vertex, strength);
            front.positions[vertex] = start + step;
        }
        self.midpoint_velocities = velocities;
    }
}
