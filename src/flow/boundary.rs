//! What the sides of the domain, and the seams between levels, do to each kind of field.

use crate::grid::{Block, Boundary, Field, Ghost, Ghosts, Grid, Nest, Real, Side, with_finer};
use crate::linear::Pinned;

/// The velocity component that a side imposes, if it does. `inflow` is that of an inflow.
fn imposed(boundary: Boundary, normal: bool, inflow: f64) -> Option<f64> {
    match boundary {
        Boundary::Slip if normal => Some(0.0),
        Boundary::NoSlip => Some(0.0),
        Boundary::Inflow => Some(inflow),
        Boundary::Slip | Boundary::Outlet | Boundary::Periodic => None,
    }
}

fn rules<T: Real>(block: &Block, rule: impl Fn(usize, Boundary) -> Ghost<T>) -> Ghosts<T> {
    [0, 1, 2].map(|axis| {
        block.sides[axis].map(|side| match side {
            Side::Domain(Boundary::Periodic) => Ghost::Wrap,
            Side::Domain(boundary) => rule(axis, boundary),
            Side::Coarser => Ghost::Keep,
        })
    })
}

fn pinned(rules: &Ghosts<f64>) -> Pinned {
    rules.map(|pair| pair.map(|rule| matches!(rule, Ghost::Mirror { factor, .. } if factor < 0.0)))
}

/// The rules for one component of the velocity, whose value at an inflow is `inflow`.
pub fn velocity(block: &Block, component: usize, inflow: f64) -> Ghosts<f64> {
    rules(block, |axis, boundary| match imposed(boundary, axis == component, inflow) {
        Some(value) => Ghost::Mirror { factor: -1.0, offset: 2.0 * value },
        None => Ghost::mirror(1.0),
    })
}

/// The rules for the face velocity across `axis`. Along that axis only a periodic side has ghosts.
pub fn faces(block: &Block, axis: usize, inflow: f64) -> Ghosts<f64> {
    let mut rules = velocity(block, axis, inflow);
    if !block.is_periodic(axis) {
        rules[axis] = [Ghost::Keep; 2];
    }
    rules
}

/// The velocity that the low and the high side across `axis` impose on their faces, if they do.
pub fn closed(block: &Block, axis: usize, inflow: f64) -> [Option<f64>; 2] {
    block.sides[axis].map(|side| match side {
        Side::Domain(boundary) => imposed(boundary, true, inflow),
        Side::Coarser => None,
    })
}

pub fn pressure(block: &Block) -> Ghosts<f64> {
    rules(block, |_, boundary| Ghost::mirror(if boundary == Boundary::Outlet { -1.0 } else { 1.0 }))
}

/// The rules for a property of the fluid, which has no gradient across any side.
pub fn property<T: Real + From<f32>>(block: &Block) -> Ghosts<T> {
    let mirror = Ghost::mirror(T::from(1.0));
    [0, 1, 2].map(|axis| [if block.is_periodic(axis) { Ghost::Wrap } else { mirror }; 2])
}

/// The sides that fix a component of the velocity.
pub fn pinned_velocity(grid: &Grid, component: usize) -> Pinned {
    pinned(&velocity(&grid.blocks[0], component, 0.0))
}

/// The sides that fix the pressure.
pub fn pinned_pressure(grid: &Grid) -> Pinned {
    pinned(&pressure(&grid.blocks[0]))
}

/// Brings the covered cells and ghosts of a pressure up to date, as its gradient needs them.
pub fn complete_pressure(grid: &Grid, field: &mut Field) {
    grid.complete(field, Nest::share_gradients, pressure);
}

/// Gives the faces across `axis` their values on closed sides and under finer levels, and makes
/// the two copies of a periodic face agree.
pub fn close_faces(grid: &Grid, axis: usize, inflow: f64, field: &mut Field) {
    for level in (0..grid.blocks.len()).rev() {
        if let Some(nest) = grid.nests.get(level) {
            let (coarse, fine) = with_finer(field, level);
            nest.restrict_faces(axis, fine, 0.25, coarse);
        }
        let (block, faces) = (&grid.blocks[level], &mut field[level]);
        let count = block.cells[axis] as isize;
        for (value, layer) in closed(block, axis, inflow).into_iter().zip([0, count]) {
            if let Some(value) = value {
                block.fill_layer(faces, axis, layer, value);
            }
        }
        if block.is_periodic(axis) {
            block.copy_layer(faces, axis, 0, count);
        }
    }
}

/// Fills the one face beyond each open side across `axis`, with no gradient unless it wraps.
pub fn extend_faces(grid: &Grid, axis: usize, field: &mut Field) {
    for (block, faces) in grid.blocks.iter().zip(field) {
        let count = block.cells[axis] as isize;
        let from = if block.is_periodic(axis) { [count - 1, 1] } else { [0, count] };
        let layers = from.into_iter().zip([-1, count + 1]).zip(closed(block, axis, 0.0));
        for ((from, to), _) in layers.filter(|(_, closed)| closed.is_none()) {
            block.copy_layer(faces, axis, from, to);
        }
    }
}
