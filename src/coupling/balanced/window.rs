//! Values on the faces of a box of cells round one drop, and the filter that sharpens them:
//!
//!   v ← v + β Δx² ∇×∇×v
//!
//! The faces' basis functions blur the layer of vorticity at the front, and the filter undoes that.
//! It is its own transpose, adds no divergence and leaves a uniform field alone, so force and
//! velocity can both pass through it.

use crate::Vector;
use crate::geometry::triangle::cell_of;
use crate::grid::Block;
use std::ops::Range;

/// A box of cells, not wrapped, laid out like a field without ghosts.
#[derive(Debug, Default)]
pub(super) struct Window {
    first: [i32; 3],
    size: [usize; 3],
    /// The value on the low face of each cell, along each axis.
    pub faces: [Vec<f64>; 3],
    /// The curl on the low edge of each cell, along each axis.
    curls: [Vec<f64>; 3],
}

impl Window {
    /// Covers the cells from `first` to `last`, and all that the filter reaches from them.
    pub fn place(&mut self, [first, last]: [[i32; 3]; 2]) {
        self.first = first.map(|cell| cell - 1);
        self.size = [0, 1, 2].map(|axis| (last[axis] - first[axis] + 4) as usize);
    }

    /// Like [`Self::place`], and sets every face to zero.
    pub fn reset(&mut self, cells: [[i32; 3]; 2]) {
        self.place(cells);
        self.faces.iter_mut().for_each(|faces| clear_box(faces, self.size));
    }

    pub fn size(&self) -> [usize; 3] {
        self.size
    }

    #[inline]
    pub fn strides(&self) -> [usize; 3] {
        [1, self.size[0], self.size[0] * self.size[1]]
    }

    #[inline]
    pub fn index(&self, cell: [i32; 3]) -> usize {
        let [i, j, k] = [0, 1, 2].map(|axis| (cell[axis] - self.first[axis]) as usize);
        i + self.size[0] * (j + self.size[1] * k)
    }

    /// The field at `point`, in cells: each component is linear between its own two faces.
    #[inline]
    pub fn at(&self, point: &Vector) -> Vector {
        let cell = [0, 1, 2].map(|axis| cell_of(point[axis]));
        let (index, strides) = (self.index(cell), self.strides());
        Vector::from_fn(|axis, _| {
            let (low, high) = (self.faces[axis][index], self.faces[axis][index + strides[axis]]);
            low + (high - low) * (point[axis] - f64::from(cell[axis]))
        })
    }

    /// The first cell and the places of each row.
    pub fn rows(&self) -> impl Iterator<Item = ([isize; 3], Range<usize>)> + use<> {
        let ([x, y, z], [nx, ny, nz]) = (self.first.map(|cell| cell as isize), self.size);
        let row = move |j: usize, k: usize| {
            let start = nx * (j + ny * k);
            ([x, y + j as isize, z + k as isize], start..start + nx)
        };
        (0..nz).flat_map(move |k| (0..ny).map(move |j| row(j, k)))
    }

    /// Copies in the `faces` of `block`. Past a side that is not periodic, the last ones repeat.
    pub fn read(&mut self, block: &Block, faces: [&[f64]; 3]) {
        for ([x, y, z], places) in self.rows() {
            let start = block.index([0, nearest(block, 1, y), nearest(block, 2, z)]);
            let is_inside = x >= 0 && x as usize + places.len() <= block.cells[0];
            for (values, source) in self.faces.iter_mut().zip(faces) {
                let (values, source) = (&mut values[places.clone()], &source[start..]);
                if is_inside {
                    values.copy_from_slice(&source[x as usize..][..values.len()]);
                } else {
                    (x..).zip(values).for_each(|(i, v)| *v = source[nearest(block, 0, i) as usize]);
                }
            }
        }
    }

    /// Lists the values that are not zero, times `scale`, except on and past the sides of `block`.
    pub fn write(&self, block: &Block, scale: f64, lists: &mut [Vec<(u32, f64)>; 3]) {
        for ([x, y, z], places) in self.rows() {
            let Some([_, j, k]) = block.wrap([0, y, z]) else { continue };
            let start = block.index([0, j, k]);
            for (axis, (values, list)) in self.faces.iter().zip(&mut *lists).enumerate() {
                for (i, &value) in (x..).zip(&values[places.clone()]) {
                    if value != 0.0
                        && let Some([i, ..]) = block.wrap([i, 0, 0])
                        && ([i, j, k][axis] > 0 || block.is_periodic(axis))
                    {
                        list.push(((start + i as usize) as u32, scale * value));
                    }
                }
            }
        }
    }

    /// Applies the filter with β = `strength`. Edges on the sides of `block` take no part, so
    /// nothing crosses a wall.
    pub fn sharpen(&mut self, block: &Block, strength: f64) {
        if strength == 0.0 {
            return;
        }
        let (strides, len) = (self.strides(), self.faces[0].len());
        let open = [0, 1, 2].map(|axis| self.open_edges(block, axis));
        for (axis, curl) in self.curls.iter_mut().enumerate() {
            let (b, c) = ((axis + 1) % 3, (axis + 2) % 3);
            clear_box(curl, self.size);
            let along = |a: usize| if a == axis { 0..self.size[a] } else { open[a].clone() };
            for (j, k) in along(2).flat_map(|k| along(1).map(move |j| (j, k))) {
                let start = along(0).start + j * strides[1] + k * strides[2];
                let curl = &mut curl[start..][..along(0).len()];
                let rise = |of: usize, to: usize| {
                    let values = &self.faces[of];
                    values[start..].iter().zip(&values[start - strides[to]..]).map(|(p, q)| p - q)
                };
                for (curl, (first, second)) in curl.iter_mut().zip(rise(c, b).zip(rise(b, c))) {
                    *curl = strength * (first - second);
                }
            }
        }
        for (axis, faces) in self.faces.iter_mut().enumerate() {
            let (b, c) = ((axis + 1) % 3, (axis + 2) % 3);
            let rise = |of: usize, to: usize| {
                let curl = &self.curls[of];
                curl[strides[to]..len].iter().zip(curl).map(|(p, q)| p - q)
            };
            for (face, (first, second)) in faces.iter_mut().zip(rise(c, b).zip(rise(b, c))) {
                *face += first - second;
            }
        }
    }

    /// The layers of edges across `axis` that have a cell of the window and of `block` on each side.
    fn open_edges(&self, block: &Block, axis: usize) -> Range<usize> {
        let size = self.size[axis];
        let place = |cell: i32| (cell - self.first[axis]).clamp(1, size as i32) as usize;
        if block.is_periodic(axis) { 1..size } else { place(1)..place(block.cells[axis] as i32) }
    }
}

/// Makes `values` a box of zeros, with room to grow by two cells each way as a drop moves.
pub(super) fn clear_box<T: Clone + Default>(values: &mut Vec<T>, size: [usize; 3]) {
    let len = size.iter().product();
    values.clear();
    if values.capacity() < len {
        values.reserve_exact(size.iter().map(|count| count + 2).product());
    }
    values.resize(len, T::default());
}

/// The layer of faces in `block` that stands for layer `place` along `axis`.
#[inline]
fn nearest(block: &Block, axis: usize, place: isize) -> isize {
    let count = block.cells[axis] as isize;
    match place {
        _ if (0..count).contains(&place) => place,
        _ if block.is_periodic(axis) => place.rem_euclid(count),
        _ => place.clamp(0, count),
    }
}
