//! Making a given velocity, and the pressure, fit to start from.

use super::{Flow, SurfaceForce};
use crate::{Result, Vector};

/// Single precision gives about this much in one solve, so three solves reach round-off.
pub(super) const TOLERANCE: f64 = 1e-5;
const SOLVES: usize = 3;

impl Flow {
    /// Sets the velocity of each cell to `rule(its centre, its velocity)`, less any divergence.
    pub fn set_velocity(&mut self, rule: impl Fn(Vector, Vector) -> Vector) -> Result<()> {
        self.reclaim_work();
        let Self { setting, fields, work, .. } = self;
        for (level, block) in setting.grid.blocks.iter().enumerate() {
            for cell in block.interior() {
                let index = block.index(cell);
                let old = Vector::from_fn(|axis, _| fields.velocity[axis][level][index]);
                let new = rule(block.center(cell), old);
                (0..3).for_each(|axis| fields.previous[axis][level][index] = new[axis]);
            }
        }
        fields.last_step = 0.0;
        setting.complete_velocity(&mut fields.previous);
        setting.interpolate(&fields.previous, work);
        if let Err(error) = self.free_of_divergence() {
            self.fields.previous.clone_from(&self.fields.velocity);
            return Err(error);
        }

        // The cells follow their faces.
        let Self { setting, fields, work, .. } = self;
        setting.interpolate(&fields.previous, work);
        for (change, faces) in work.iter_mut().zip(&fields.faces) {
            setting.grid.combine(change, faces, |before, after| after - before);
        }
        setting.accelerate_cells(work, 1.0, &mut fields.previous);
        fields.velocity.clone_from(&fields.previous);
        Ok(())
    }

    /// Makes the faces those in `work`, freed of divergence to round-off.
    pub(super) fn free_of_divergence(&mut self) -> Result<()> {
        for _ in 0..SOLVES {
            self.solve_for_faces(1.0, TOLERANCE)?;
            self.work.clone_from(&self.fields.faces);
        }
        Ok(())
    }

    /// Finds the pressure that balances as much of gravity and `force` as a pressure can.
    pub fn balance(&mut self, force: &SurfaceForce) -> Result<()> {
        self.reclaim_work();
        for _ in 0..SOLVES {
            self.accelerate(force);
            let Self { setting, fields, correction, systems, .. } = self;
            if !setting.pressure_source(&fields.acceleration, 1.0, correction) {
                return Err(crate::Error::Diverged("the forces are not finite".into()));
            }
            systems.solve_pressure(&setting.grid, TOLERANCE, correction)?;
            super::boundary::complete_pressure(&setting.grid, correction);
            setting.grid.combine(&mut fields.pressure, correction, |p, change| p + change);
        }
        self.accelerate(force);
        Ok(())
    }
}
