//! A box of cells round one drop.
//!
//! A window ignores the block's sides, so walls and periodic sides matter only when a result is
//! written to the grid.

use super::imprint::Cells;
use crate::grid::{Block, larger, smaller};
use crate::{Error, Result, Vector};

/// A box of cells, counted from the block's corner and numbered with x fastest.
#[derive(Debug, Clone, Copy, Default)]
pub struct Window {
    pub low: [i32; 3],
    pub size: [usize; 3],
}

impl Window {
    /// The cells that hold `positions`, which are measured in cells, and `padding` layers more.
    pub fn around(positions: &[Vector], padding: i32, block: &Block) -> Result<Self> {
        /// Keeps cell numbers well within 32 bits.
        const FARTHEST: f64 = 1e9;
        let (mut low, mut high) = (Vector::repeat(FARTHEST), Vector::repeat(-FARTHEST));
        let mut is_near = true;
        for position in positions {
            (low, high) = (low.zip_map(position, smaller), high.zip_map(position, larger));
            is_near &= position.abs().sum() < FARTHEST;
        }
        if !is_near || (high - low).add_scalar(1.0).product() > 8.0 * block.cell_count() as f64 {
            return Err(Error::Diverged("the front has left the grid".into()));
        }
        let low = [0, 1, 2].map(|axis| floor(low[axis]) - padding);
        let size = [0, 1, 2].map(|axis| (floor(high[axis]) + padding + 1 - low[axis]) as usize);
        Ok(Self { low, size })
    }

    pub fn cell_count(&self) -> usize {
        self.size.iter().product()
    }

    #[inline]
    pub fn strides(&self) -> [usize; 3] {
        [1, self.size[0], self.size[0] * self.size[1]]
    }

    #[inline]
    pub fn index(&self, [i, j, k]: [i32; 3]) -> usize {
        let [i, j, k] = [i - self.low[0], j - self.low[1], k - self.low[2]];
        i as usize + self.size[0] * (j as usize + self.size[1] * k as usize)
    }

    /// Calls `visit` with each of `values` that is not zero, and with its cell of the block.
    #[inline]
    pub fn visit_nonzero(
        &self,
        values: &[f64],
        block: &Block,
        mut visit: impl FnMut([isize; 3], f64),
    ) {
        let [x, y, z] = self.low.map(|c| c as isize);
        for (k, plane) in (z..).zip(values.chunks_exact(self.strides()[2])) {
            for (j, row) in (y..).zip(plane.chunks_exact(self.size[0])) {
                let Some([_, j, k]) = block.wrap([0, j, k]) else { continue };
                for (i, &value) in (x..).zip(row).filter(|&(_, &value)| value != 0.0) {
                    if let Some([i, ..]) = block.wrap([i, 0, 0]) {
                        visit([i, j, k], value);
                    }
                }
            }
        }
    }

    /// Adds a drop's volume `fraction`, and the pressure `jump` that goes with it, to the block.
    pub(super) fn add_drop(&self, fraction: &[f64], jump: f64, block: &Block, cells: &mut Cells) {
        self.visit_nonzero(fraction, block, |cell, share| {
            cells.add(block.index(cell), share, jump)
        });
    }
}

/// `f64::floor` is a library call on some targets; this is a few instructions.
#[inline]
pub fn floor(x: f64) -> i32 {
    let whole = x as i32;
    whole - i32::from(f64::from(whole) > x)
}
