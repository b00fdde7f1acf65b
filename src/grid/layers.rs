//! Setting one layer of cells or faces across an axis, such as the faces on a wall.

use super::{Block, GHOSTS, Real};

impl Block {
    /// Gives those faces across `axis` in the whole plane `k` that lie on the block's low or high
    /// side the value for that side, if it has one.
    pub fn close_plane<T: Real>(
        &self,
        (axis, k): (usize, usize),
        values: [Option<T>; 2],
        plane: &mut [T],
    ) {
        let width = self.strides()[1];
        for (value, layer) in values.into_iter().zip([0, self.cells[axis]]) {
            let Some(value) = value else { continue };
            match axis {
                0 => plane.chunks_exact_mut(width).for_each(|row| row[GHOSTS + layer] = value),
                1 => plane[(GHOSTS + layer) * width..][..width].fill(value),
                _ if layer == k => plane.fill(value),
                _ => {}
            }
        }
    }

    /// Calls `visit(first place, count, distance)` for each line of the cells, or of their low
    /// faces, at one `coordinate` along `axis`.
    #[inline(always)]
    fn for_layer(
        &self,
        axis: usize,
        coordinate: isize,
        mut visit: impl FnMut(usize, usize, usize),
    ) {
        let mut corner = [0; 3];
        corner[axis] = coordinate;
        let (first, strides, [near, far]) =
            (self.index(corner), self.strides(), super::across(axis));
        (0..self.cells[far])
            .for_each(|line| visit(first + line * strides[far], self.cells[near], strides[near]));
    }

    /// Sets the layer at `coordinate` along `axis` to `value`.
    pub fn fill_layer(&self, field: &mut [f64], axis: usize, coordinate: isize, value: f64) {
        self.for_layer(axis, coordinate, |first, count, distance| match distance {
            1 => field[first..first + count].fill(value),
            _ => (0..count).for_each(|n| field[first + n * distance] = value),
        });
    }

    /// Copies one layer across `axis` to another.
    pub fn copy_layer(&self, field: &mut [f64], axis: usize, from: isize, to: isize) {
        let shift = (to - from) * self.strides()[axis] as isize;
        self.for_layer(axis, from, |first, count, distance| {
            let target = first.wrapping_add_signed(shift);
            match distance {
                1 => field.copy_within(first..first + count, target),
                _ => (0..count)
                    .for_each(|n| field[target + n * distance] = field[first + n * distance]),
            }
        });
    }
}
