//! A direct solver for  Σ (x − neighbour) = source  on one block.
//!
//! Along x and y the source is expanded in the operator's eigenvectors; each mode then leaves a
//! tridiagonal system along z. The expansion is a plain matrix product, which takes any cell count
//! and, at the sizes that fit in a browser, is as fast as a Fourier transform.

use super::{Pinned, magnitude, narrow};
use crate::grid::{Block, Field, GHOSTS, Grid, fold_planes};
use std::f64::consts::PI;

/// The product works on tiles of this many rows and columns, which stay in registers.
const ROWS: usize = 4;
const COLUMNS: usize = 8;

/// The orthonormal eigenvectors of the second difference along one axis, padded with zeros.
#[derive(Debug, Clone)]
struct Modes {
    /// Rows are modes.
    by_mode: Vec<f32>,
    /// Rows are cells.
    by_cell: Vec<f32>,
    eigenvalues: Vec<f64>,
}

impl Modes {
    fn new(block: &Block, axis: usize, pinned: [bool; 2]) -> Self {
        let count = block.cells[axis];
        let (size, periodic) = (count.next_multiple_of(COLUMNS), block.is_periodic(axis));
        let (mut by_mode, mut by_cell) = (vec![0.0; size * size], vec![0.0; size * size]);
        let mut eigenvalues = vec![1.0; size];
        let shift = 0.5 * pinned.iter().filter(|&&pinned| pinned).count() as f64;
        for mode in 0..count {
            let half_waves = if periodic { 2.0 * mode as f64 } else { mode as f64 + shift };
            let wavenumber = PI * half_waves / count as f64;
            let shape = |cell: usize| {
                let (sin, cos) = libm::sincos(wavenumber * (cell as f64 + 0.5));
                match (periodic, pinned[0]) {
                    (true, _) => sin + cos,
                    (false, true) => sin,
                    (false, false) => cos,
                }
            };
            let norm = (0..count).map(shape).map(|value| value * value).sum::<f64>().sqrt();
            for cell in 0..count {
                let value = (shape(cell) / norm) as f32;
                (by_mode[mode * size + cell], by_cell[cell * size + mode]) = (value, value);
            }
            eigenvalues[mode] = 2.0 - 2.0 * libm::cos(wavenumber);
        }
        Self { by_mode, by_cell, eigenvalues }
    }
}

/// out = left · right, where `right` and `out` have `width` columns.
#[inline(never)]
fn multiply(left: &[f32], right: &[f32], width: usize, out: &mut [f32]) {
    let (inner, tiles) = (right.len() / width, width / COLUMNS);
    let right = right.as_chunks::<COLUMNS>().0;
    for (left, out) in left.chunks_exact(ROWS * inner).zip(out.chunks_exact_mut(ROWS * width)) {
        let row = |n: usize| &left[n * inner..][..inner];
        let left = [row(0), row(1), row(2), row(3)];
        for tile in 0..tiles {
            let mut sums = [[0.0; COLUMNS]; ROWS];
            for n in 0..inner {
                let right = right[n * tiles + tile];
                for (sums, left) in sums.iter_mut().zip(left) {
                    for column in 0..COLUMNS {
                        sums[column] += left[n] * right[column];
                    }
                }
            }
            for (row, sums) in sums.iter().enumerate() {
                out[row * width + tile * COLUMNS..][..COLUMNS].copy_from_slice(sums);
            }
        }
    }
}

/// The factored tridiagonal systems along z, one for each entry of a plane.
///
/// If z is periodic, the last unknown is set aside: the others are solved for as if it were zero,
/// and `response` says how much of it to add to each.
#[derive(Debug, Clone)]
struct Lines {
    size: usize,
    inverse_pivots: Vec<f32>,
    response: Vec<f32>,
}

impl Lines {
    fn new(block: &Block, pinned: [bool; 2], eigenvalues: &[f64]) -> Self {
        let (count, size, periodic) = (block.cells[2], eigenvalues.len(), block.is_periodic(2));
        let chain = count - usize::from(periodic);
        let mut inverse_pivots = vec![0.0; count * size];
        let mut response = vec![0.0; if periodic { chain * size } else { 0 }];
        let (mut pivots, mut column) = (vec![0.0; count], vec![0.0; count]);
        // The constant mode has no last pivot when nothing pins it; its last value is left at zero.
        let inverse = |pivot: f64| if pivot.abs() < 1e-10 { 0.0 } else { 1.0 / pivot };
        let end = |side: usize| if pinned[side] { 1.0 } else { -1.0 };
        for (mode, eigenvalue) in eigenvalues.iter().enumerate() {
            let (mut pivot, mut carried) = (0.0, 1.0);
            for k in 0..chain {
                let (first, last) = (k == 0, k + 1 == chain);
                let ends = [(first, 0), (last, 1)].into_iter().filter(|&(at, _)| at && !periodic);
                pivot = inverse(2.0 + eigenvalue + ends.map(|e| end(e.1)).sum::<f64>() - pivot);
                carried = pivot * (carried + f64::from(last));
                (pivots[k], column[k]) = (pivot, carried);
            }
            if periodic {
                (0..chain - 1).rev().for_each(|k| column[k] += pivots[k] * column[k + 1]);
                (0..chain).for_each(|k| response[k * size + mode] = column[k] as f32);
                pivots[chain] = inverse(2.0 + eigenvalue - column[0] - column[chain - 1]);
            }
            (0..count).for_each(|k| inverse_pivots[k * size + mode] = pivots[k] as f32);
        }
        response.iter_mut().for_each(|value| *value = narrow(f64::from(*value), 1.0));
        Self { size, inverse_pivots, response }
    }

    fn solve(&self, planes: &mut [f32]) {
        let (size, periodic) = (self.size, !self.response.is_empty());
        let (chain, last) = planes.split_at_mut(planes.len() - if periodic { size } else { 0 });
        let count = chain.len() / size;
        let pivots = |k: usize| &self.inverse_pivots[k * size..][..size];
        chain.iter_mut().zip(pivots(0)).for_each(|(x, pivot)| *x *= pivot);
        for k in 1..count {
            let (done, rest) = chain[(k - 1) * size..].split_at_mut(size);
            let terms = rest.iter_mut().zip(done).zip(pivots(k));
            terms.for_each(|((x, before), pivot)| *x = (*x + *before) * pivot);
        }
        for k in (0..count - 1).rev() {
            let (plane, done) = chain[k * size..].split_at_mut(size);
            let terms = plane.iter_mut().zip(done).zip(pivots(k));
            terms.for_each(|((x, after), pivot)| *x += *after * pivot);
        }
        if periodic {
            let ends = chain.iter().zip(&chain[(count - 1) * size..]);
            let terms = last.iter_mut().zip(ends).zip(pivots(count));
            terms.for_each(|((x, (low, high)), pivot)| *x = (*x + low + high) * pivot);
            for (plane, response) in chain.chunks_mut(size).zip(self.response.chunks(size)) {
                let terms = plane.iter_mut().zip(response).zip(&*last);
                terms.for_each(|((x, response), last)| *x += response * last);
            }
        }
    }
}

/// The solver, for one block and one set of pinned sides.
#[derive(Debug, Clone)]
pub struct Transform {
    modes: [Modes; 2],
    lines: Lines,
    planes: Vec<f32>,
    spare: Vec<f32>,
}

impl Transform {
    /// Whether this is the fastest solver for a grid. Its cost per cell grows with the plane's sides.
    pub fn suits(grid: &Grid) -> bool {
        let [nx, ny, nz] = grid.finest().cells;
        grid.top() == 0 && nx + ny <= 400 && nz >= 3
    }

    pub fn new(block: &Block, pinned: &Pinned) -> Self {
        let modes = [0, 1].map(|axis| Modes::new(block, axis, pinned[axis]));
        let [along_x, along_y] = modes.each_ref().map(|modes| &modes.eigenvalues);
        let sums = along_y.iter().flat_map(|y| along_x.iter().map(move |x| x + y));
        let lines = Lines::new(block, pinned[2], &sums.collect::<Vec<f64>>());
        let planes = vec![0.0; lines.inverse_pivots.len()];
        Self { modes, lines, spare: planes.clone(), planes }
    }

    pub fn solve(&mut self, grid: &Grid, field: &mut Field) {
        let Some(magnitude) = magnitude(grid, field) else { return };
        let (block, field) = (grid.finest(), &mut field[0][..]);
        let Self { modes: [x, y], lines, planes, spare } = self;
        let ([nx, ny, nz], width, size) = (block.cells, x.eigenvalues.len(), lines.size);
        let scale = 1.0 / magnitude;

        let expand = |k: usize, (plane, spare): (&mut [f32], &mut [f32])| {
            for (j, row) in plane.chunks_exact_mut(width).take(ny).enumerate() {
                let source = &field[block.index([0, j as isize, k as isize])..][..nx];
                row.iter_mut().zip(source).for_each(|(out, &value)| *out = narrow(value, scale));
            }
            multiply(plane, &x.by_cell, width, spare);
            multiply(&y.by_mode, spare, width, plane);
        };
        fold_planes(nz, size, (&mut planes[..], &mut spare[..]), &expand, &|(), ()| ());

        lines.solve(planes);

        let assemble = |_, (plane, spare): (&mut [f32], &mut [f32])| {
            multiply(plane, &x.by_mode, width, spare);
            multiply(&y.by_cell, spare, width, plane);
        };
        fold_planes(nz, size, (&mut planes[..], &mut spare[..]), &assemble, &|(), ()| ());
        block.for_planes(field, |k, out| {
            let rows = out.chunks_exact_mut(block.strides()[1]).skip(GHOSTS);
            for (out, row) in rows.zip(planes[k * size..].chunks_exact(width).take(ny)) {
                let cells = out[GHOSTS..].iter_mut().zip(&row[..nx]);
                cells.for_each(|(out, &x)| *out = magnitude * f64::from(x));
            }
        });
    }
}
