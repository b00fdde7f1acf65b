//! The fields at points, on slices and on whole levels.

use super::Simulation;
use crate::Vector;
use crate::grid::{Block, across};

/// A slice has at most this many values along a side; a finer grid is sampled more sparsely.
const WIDEST: usize = 1024;

/// What a slice can show.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Quantity {
    /// The physical pressure.
    Pressure,
    /// The speed relative to the domain's velocity.
    Speed,
    /// The share of the cell that lies in a drop.
    Fraction,
    /// The velocity along x.
    VelocityX,
    /// The velocity along y.
    VelocityY,
    /// The velocity along z.
    VelocityZ,
    /// The number of the finest grid level there, from zero.
    Level,
}

/// Cell values on a plane, at the finest spacing.
#[derive(Debug, Clone, PartialEq)]
pub struct Slice {
    /// The count along the first of the two other axes.
    pub width: usize,
    /// The count along the second.
    pub height: usize,
    /// Row by row.
    pub values: Vec<f64>,
}

/// The cells of one grid level, with x running fastest.
#[derive(Debug, Clone, PartialEq)]
pub struct LevelFields {
    /// Where they lie.
    pub block: Block,
    /// The physical pressure.
    pub pressure: Vec<f64>,
    /// The components of the velocity.
    pub velocity: [Vec<f64>; 3],
    /// The share of each cell that lies in a drop; zero on all but the finest level.
    pub fraction: Vec<f64>,
}

impl Simulation {
    /// The plane across `axis`, 0 to 2, at `fraction` of the box.
    pub fn slice(&self, quantity: Quantity, axis: usize, fraction: f64) -> Slice {
        let (domain, [first, second]) = (&self.case.domain, across(axis));
        let longest = domain.cells[first].max(domain.cells[second]);
        let level =
            self.flow.grid().levels().rfind(|level| longest << level <= WIDEST).unwrap_or(0);
        let (width, height) = (domain.cells[first] << level, domain.cells[second] << level);
        // The middle of a finest cell, so that rounding cannot choose between two.
        let layers = (domain.cells[axis] << self.flow.grid().top()) as f64;
        let depth = ((fraction * layers).floor().clamp(0.0, layers - 1.0) + 0.5) / layers;
        let value = |n: usize| {
            let mut place = Vector::repeat(depth);
            place[first] = ((n % width) as f64 + 0.5) / width as f64;
            place[second] = ((n / width) as f64 + 0.5) / height as f64;
            self.value_at(quantity, place.component_mul(&Vector::from(domain.size)))
        };
        Slice { width, height, values: (0..width * height).map(value).collect() }
    }

    /// The velocity at a point, interpolated between cell centres.
    pub fn velocity_at(&self, point: Vector) -> Vector {
        self.flow.velocity_at(&point)
    }

    /// The physical pressure in the cell that holds a point.
    pub fn pressure_at(&self, point: Vector) -> f64 {
        self.value_at(Quantity::Pressure, point)
    }

    /// The fields on every level, coarsest first.
    pub fn levels(&self) -> Vec<LevelFields> {
        let level = |(level, block): (usize, &Block)| {
            let values = |quantity| {
                block
                    .interior()
                    .map(|cell| self.value(quantity, level, block.index(cell)))
                    .collect()
            };
            LevelFields {
                block: *block,
                pressure: values(Quantity::Pressure),
                velocity: [Quantity::VelocityX, Quantity::VelocityY, Quantity::VelocityZ]
                    .map(values),
                fraction: values(Quantity::Fraction),
            }
        };
        self.blocks().iter().enumerate().map(level).collect()
    }

    fn value_at(&self, quantity: Quantity, point: Vector) -> f64 {
        let (level, place) = self.flow.grid().locate(&point);
        self.value(quantity, level, self.blocks()[level].index(place.map(|c| c as isize).into()))
    }

    fn value(&self, quantity: Quantity, level: usize, index: usize) -> f64 {
        let velocity = Vector::from_fn(|axis, _| self.flow.fields().velocity[axis][level][index]);
        match quantity {
            Quantity::Pressure => self.flow.pressure(&self.imprint, level, index),
            Quantity::Speed => (velocity - Vector::from(self.case.domain.velocity)).norm(),
            Quantity::Fraction if level == self.flow.grid().top() => self.imprint.fraction[index],
            Quantity::Fraction => 0.0,
            Quantity::VelocityX => velocity.x,
            Quantity::VelocityY => velocity.y,
            Quantity::VelocityZ => velocity.z,
            Quantity::Level => level as f64,
        }
    }
}
