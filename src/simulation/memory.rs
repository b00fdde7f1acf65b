//! How much memory a case needs, known before anything is allocated.

use super::Simulation;
use super::refinement::WAKE;
use crate::case::{Case, Solver};
use crate::flow::Flow;
use crate::grid::GHOSTS;

/// The front, its copy, and the work space of upkeep and coupling.
const BYTES_PER_TRIANGLE: f64 = 1000.0;
/// The imprint, and the coupling's window round the drops.
const BYTES_PER_IMPRINTED_CELL: f64 = 24.0;

impl Simulation {
    /// About how many bytes a run of `case` needs. The case need not be valid.
    pub fn memory_needed(case: &Case) -> f64 {
        let levels = case.numerics.levels.clamp(1, 32);
        let stored = |level: usize| {
            let spacing = libm::ldexp(case.spacing(), -(level as i32));
            let along = |axis: usize| {
                let ends = case.drops.iter().flat_map(|drop| {
                    [-0.5, 0.5].map(|side| drop.center[axis] + side * drop.diameter)
                });
                let span = ends.clone().fold(f64::MIN, f64::max) - ends.fold(f64::MAX, f64::min);
                let all = libm::ldexp(case.domain.cells[axis] as f64, level as i32);
                let refined = span.max(0.0) / spacing + 2.0 * WAKE as f64;
                (if level == 0 { all } else { all.min(refined) }) + 2.0 * GHOSTS as f64
            };
            (0..3).map(along).product::<f64>()
        };
        let plain = levels == 1 && case.fluids.ambient == case.fluids.drop;
        let per_cell = Flow::bytes_per_cell(plain, case.numerics.solver == Solver::Coupled);
        // Regridding holds the old flow and the new one at once.
        let copies = if levels > 1 { 2.0 } else { 1.0 };
        copies * per_cell * (0..levels).map(stored).sum::<f64>()
            + BYTES_PER_IMPRINTED_CELL * stored(levels - 1)
            + BYTES_PER_TRIANGLE * case.expected_triangles()
    }
}
