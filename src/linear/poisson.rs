//! Poisson's equation on one block, for the indicator function of classic front tracking.

use super::conjugate::remove_mean;
use super::{Operator, Solver, Transform};
use crate::grid::{Block, Boundary, Field, Grid};

enum Method {
    Direct(Box<Transform>),
    Multigrid(Operator, Solver),
}

/// Solves h²∇²x = source, wrapping at periodic sides and with x = 0 on all others.
pub struct Poisson {
    grid: Grid,
    method: Method,
    field: Field,
}

impl Poisson {
    pub fn new(block: &Block) -> Self {
        let side =
            |axis| if block.is_periodic(axis) { Boundary::Periodic } else { Boundary::Outlet };
        let sides = [0, 1, 2].map(|axis| [side(axis); 2]);
        let grid = Grid::new(vec![Block::new(block.cells, block.spacing, sides)]);
        let method = if Transform::suits(&grid) {
            Method::Direct(Box::new(Transform::new(grid.finest(), &pinned(block))))
        } else {
            let mut operator = Operator::new(&grid);
            operator.update(|_, stencil| stencil.conductance.iter_mut().for_each(|b| b.fill(1.0)));
            Method::Multigrid(operator, Solver::new(&grid))
        };
        Self { field: grid.field(), grid, method }
    }

    /// The solution is good to about six digits. If all sides are periodic, its mean is zero.
    pub fn solve(&mut self, source: &[f64], solution: &mut [f64]) {
        let Self { grid, method, field } = self;
        let pinned = pinned(grid.finest());
        let floating = pinned == super::Pinned::default();
        field[0].iter_mut().zip(source).for_each(|(out, source)| *out = -source);
        if floating {
            remove_mean(grid, field);
        }
        match method {
            Method::Direct(transform) => transform.solve(grid, field),
            // With constant coefficients it fails only on a source that is not finite, and then
            // the solution shows that.
            Method::Multigrid(operator, solver) => {
                if solver.solve(grid, operator, &pinned, 1e-6, field).is_err() {
                    field[0].fill(f64::NAN);
                }
            }
        }
        if floating {
            remove_mean(grid, field);
        }
        solution.copy_from_slice(&field[0]);
    }
}

fn pinned(block: &Block) -> super::Pinned {
    [0, 1, 2].map(|axis| [!block.is_periodic(axis); 2])
}
