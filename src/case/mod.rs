//! What to simulate: the case file, its presets and its checks.

mod presets;
mod types;

pub use presets::{EXPERIMENTS, Experiment, PRESETS, Parameter, Preset, preset};
pub use types::{
    Advection, Boundaries, Boundary, Case, Domain, Drop, Fit, Fluid, Fluids, Mesh, Method,
    Numerics, Solver, Surface,
};

impl Case {
    /// Checks that the case can be run.
    pub fn validate(&self) -> crate::Result<()> {
        if self.domain.cells.iter().any(|&count| count < 8) {
            return Err(crate::Error::Input("domain.cells: use at least 8 along each axis".into()));
        }
        Ok(())
    }
}
