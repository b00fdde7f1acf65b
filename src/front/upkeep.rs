//! What is done to the front after each move.

use super::{Front, Smoother};
use crate::Result;
use crate::case::{Case, Method};
use serde::{Deserialize, Serialize};

/// Keeps the front fit for the coupling. It remembers the initial roughness, so checkpoints hold it.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Upkeep {
    smoother: Option<Smoother>,
    smoothed: Vec<bool>,
}

impl Upkeep {
    /// The upkeep that `case` asks for, with thresholds taken from its `initial` front.
    pub fn new(case: &Case, initial: &Front) -> Self {
        let numerics = &case.numerics;
        // The balanced coupling relaxes the front itself, in a way that leaves spheres exact.
        let smooths = numerics.smoothing && numerics.method != Method::Balanced;
        Self {
            smoother: smooths.then(|| Smoother::new(initial, numerics.roughness_threshold)),
            smoothed: vec![false; initial.positions.len()],
        }
    }

    /// Tends `front`, which has just moved.
    pub fn run(&mut self, front: &mut Front) -> Result<()> {
        self.smoothed.clear();
        self.smoothed.resize(front.positions.len(), false);
        if let Some(smoother) = &mut self.smoother {
            smoother.pass(front, &mut self.smoothed);
        }
        Ok(())
    }

    /// For each vertex, whether the latest [`Self::run`] smoothed it.
    pub fn smoothed(&self) -> &[bool] {
        &self.smoothed
    }

    /// The largest curvature, as one over a radius, that smoothing leaves alone, if it is on.
    pub fn unsmoothed_curvature(&self) -> Option<f64> {
        self.smoother.as_ref().map(Smoother::unsmoothed_curvature)
    }
}
