//! What the sides of the domain, and the seams between levels, do to each kind of field.

use crate::grid::{Block, Boundary, Field, Ghost, Ghosts, Grid, Real, Side, with_finer};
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
    grid.restrict(field);
    for (level, block) in grid.blocks.iter().enumerate() {
        if let Some(below) = level.checked_sub(1) {
            let (coarse, fine) = with_finer(field, below);
            grid.nests[below].share_gradients(coarse, fine);
        }
        block.fill_ghosts(&mut field[level], &pressure(block));
    }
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
        for (side, layer) in block.sides[axis].into_iter().zip([0, count]) {
            let Side::Domain(boundary) = side else { continue };
            if let Some(value) = imposed(boundary, true, inflow) {
                block.fill_layer(faces, axis, layer, value);
            }
        }
        if block.is_periodic(axis) {
            block.copy_layer(faces, axis, 0, count);
        }
    }
}

/// Fills the one face beyond each side across `axis`, with no gradient unless it wraps.
pub fn extend_faces(grid: &Grid, axis: usize, field: &mut Field) {
    for (block, faces) in grid.blocks.iter().zip(field) {
        let count = block.cells[axis] as isize;
        let (low, high) = if block.is_periodic(axis) { (count - 1, 1) } else { (0, count) };
        block.copy_layer(faces, axis, low, -1);
        block.copy_layer(faces, axis, high, count + 1);
    }
}

/// Fills all ghosts of the finest level's face velocity across `axis`, for the front.
pub fn surround_faces(grid: &Grid, axis: usize, inflow: f64, field: &mut Field) {
    let (block, faces) = (grid.finest(), &mut field[grid.top()]);
    let mut rules = velocity(block, axis, inflow);
    if !block.is_periodic(axis) {
        let count = block.cells[axis] as isize;
        block.copy_layer(faces, axis, 0, -1);
        block.copy_layer(faces, axis, count, count + 1);
        rules[axis] = [Ghost::Keep; 2];
    }
    block.fill_ghosts(faces, &rules);
}
