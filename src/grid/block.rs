//! A box of cubic cells, and how its fields are laid out in memory.
//!
//! A field is a flat array over the cells and [`GHOSTS`] layers round them, with x fastest.
//! A face field uses the same layout: each cell holds the face on its low side, so the last
//! face of a row belongs to the first ghost cell.

use crate::Vector;
use serde::{Deserialize, Serialize};

/// Layers of ghost cells on each side of a block.
pub const GHOSTS: usize = 2;

/// What a side of the domain does to the flow.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Boundary {
    /// A wall without friction.
    #[default]
    Slip,
    /// A wall at rest that the fluid sticks to.
    NoSlip,
    /// Joined to the opposite side.
    Periodic,
    /// Open, at the hydrostatic pressure of the ambient fluid.
    Outlet,
    /// The fluid has the domain's velocity here.
    Inflow,
}

/// What lies beyond a side of a block.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Side {
    /// The side of the domain.
    Domain(Boundary),
    /// Cells of the next coarser level.
    Coarser,
}

/// A box of cubic cells.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Block {
    /// Cell counts, without ghosts.
    pub cells: [usize; 3],
    /// Position of the low corner, in cells from the domain's origin.
    pub offset: [isize; 3],
    /// Edge length of a cell.
    pub spacing: f64,
    /// The low and the high side along each axis.
    pub sides: [[Side; 2]; 3],
}

impl Block {
    /// A block that fills the domain.
    pub fn new(cells: [usize; 3], spacing: f64, boundaries: [[Boundary; 2]; 3]) -> Self {
        let sides = boundaries.map(|pair| pair.map(Side::Domain));
        Self { cells, offset: [0; 3], spacing, sides }
    }

    /// Length of a field, ghosts included.
    pub fn field_len(&self) -> usize {
        self.cells.iter().map(|n| n + 2 * GHOSTS).product()
    }

    /// A field of zeros.
    pub fn field<T: Clone + Default>(&self) -> Vec<T> {
        vec![T::default(); self.field_len()]
    }

    /// Number of cells, without ghosts.
    pub fn cell_count(&self) -> usize {
        self.cells.iter().product()
    }

    /// Distance in a field between neighbours along each axis.
    #[inline]
    pub fn strides(&self) -> [usize; 3] {
        let row = self.cells[0] + 2 * GHOSTS;
        [1, row, row * (self.cells[1] + 2 * GHOSTS)]
    }

    /// Place of a cell in a field. Ghost cells have coordinates below zero or past the last cell.
    #[inline]
    pub fn index(&self, cell: [isize; 3]) -> usize {
        let [_, row, plane] = self.strides();
        let place = |axis: usize| (cell[axis] + GHOSTS as isize) as usize;
        place(0) + place(1) * row + place(2) * plane
    }

    /// The cell at a place in a field: the inverse of [`Self::index`].
    #[inline]
    pub fn cell(&self, index: usize) -> [isize; 3] {
        let [_, row, plane] = self.strides();
        [index % row, index % plane / row, index / plane].map(|c| c as isize - GHOSTS as isize)
    }

    /// Whether the block wraps round on itself along `axis`.
    #[inline]
    pub fn is_periodic(&self, axis: usize) -> bool {
        self.sides[axis][0] == Side::Domain(Boundary::Periodic)
    }

    /// The cell that `cell` stands for once periodic axes are wrapped, if it is in the block.
    #[inline]
    pub fn wrap(&self, mut cell: [isize; 3]) -> Option<[isize; 3]> {
        for (axis, c) in cell.iter_mut().enumerate() {
            let count = self.cells[axis] as isize;
            if !(0..count).contains(c) {
                if !self.is_periodic(axis) {
                    return None;
                }
                *c = c.rem_euclid(count);
            }
        }
        Some(cell)
    }

    /// Position of the low corner.
    #[inline]
    pub fn origin(&self) -> Vector {
        Vector::from(self.offset.map(|c| c as f64 * self.spacing))
    }

    /// A point measured in cells from the low corner, not wrapped: cell i spans i to i + 1.
    #[inline]
    pub fn to_cells(&self, point: &Vector) -> Vector {
        point / self.spacing - Vector::from(self.offset.map(|c| c as f64))
    }

    /// Position of a cell's centre.
    #[inline]
    pub fn center(&self, cell: [isize; 3]) -> Vector {
        Vector::from_fn(|axis, _| ((self.offset[axis] + cell[axis]) as f64 + 0.5) * self.spacing)
    }

    /// Every cell, without ghosts, in the order of a field.
    pub fn interior(&self) -> impl Iterator<Item = [isize; 3]> + use<> {
        let [nx, ny, nz] = self.cells.map(|n| n as isize);
        (0..nz).flat_map(move |k| (0..ny).flat_map(move |j| (0..nx).map(move |i| [i, j, k])))
    }
}
