//! A direct solver for  Σ (x − neighbour) = source  on one block.
//!
//! Along x and y the source is expanded in the operator's eigenvectors; each mode then leaves a
//! tridiagonal system along z. Both expansions work on eight columns at a time, so the plane is
//! turned between them.

use super::lines::Lines;
use super::modes::Modes;
use super::{Pinned, magnitude, narrow_run, widen_run};
use crate::grid::{Block, Field, GHOSTS, Grid, OCTET, Octet, Outputs, Singles, Slabs, transpose};
use wide::f32x4;

/// One thread's work space.
#[derive(Debug, Clone)]
struct Scratch {
    /// A whole plane of the block.
    plane: Vec<f32>,
    /// The plane halfway, expanded along y alone.
    turned: Vec<f32>,
    /// Eight columns, before and after.
    strips: [Vec<Singles>; 2],
}

/// The solver, for one block and one set of pinned sides.
#[derive(Debug, Clone)]
pub struct Transform {
    modes: [Modes; 2],
    lines: Lines,
    /// In each, a row for each mode along x.
    planes: Vec<f32>,
    slabs: Slabs<Scratch>,
}

impl Transform {
    /// Whether this is the fastest solver for a grid. Its cost per cell grows with the plane's sides.
    pub fn suits(grid: &Grid) -> bool {
        let [nx, ny, nz] = grid.finest().cells;
        grid.top() == 0 && nx + ny <= 400 && nz >= 3
    }

    pub fn new(block: &Block, pinned: &Pinned) -> Self {
        let [x, y] = [0, 1].map(|axis| Modes::new(block, axis, pinned[axis]));
        let mut along_y = y.eigenvalues.clone();
        along_y.resize(y.padded_count(), f64::INFINITY);
        let sums = x.eigenvalues.iter().flat_map(|x| along_y.iter().map(move |y| x + y));
        let lines = Lines::new(block, pinned[2], &sums.collect::<Vec<f64>>());
        let planes = vec![0.0; block.cells[2] * lines.size];
        Self { modes: [x, y], lines, planes, slabs: Slabs::default() }
    }

    pub fn solve(&mut self, grid: &Grid, field: &mut Field) {
        let Some(magnitude) = magnitude(grid, field) else { return };
        let (block, field) = (grid.finest(), &mut field[0][..]);
        self.take_source(block, &|k, plane| {
            let source = block.plane_run(k).octets(field);
            narrow_run(source, 1.0 / magnitude, block.run_in_plane().octets_mut(plane));
        });
        self.give_solution(block, field, &|plane, out| {
            let run = block.run_in_plane();
            widen_run(run.octets(plane), magnitude, run.octets_mut(out));
            block.clear_void(out);
        });
    }

    /// Solves for the source that `fill(k, whole plane k)` writes. Returns whether it is finite.
    pub fn take_source(
        &mut self,
        block: &Block,
        fill: &(dyn Fn(usize, &mut [f32]) + Sync),
    ) -> bool {
        let Self { modes: [x, y], lines, planes, slabs } = self;
        let (row, height, size) = (block.strides()[1], y.padded_count(), lines.size);
        slabs.prepare(block.cells[2], || Scratch {
            plane: vec![0.0; block.strides()[2]],
            turned: vec![0.0; x.padded_count() * height],
            strips: [(); 2].map(|()| vec![Singles::ZERO; x.padded_count().max(height)]),
        });
        slabs.run(size, &mut planes[..], &|layers, planes, scratch| {
            let Scratch { plane, turned, strips: [cells, modes] } = scratch;
            for (k, out) in layers.zip(planes.chunks_exact_mut(size)) {
                fill(k, plane);
                for i in (0..x.count()).step_by(OCTET) {
                    gather(&plane[GHOSTS * (row + 1) + i..], row, &mut cells[..y.count()]);
                    y.expand(cells, modes);
                    scatter_turned(&modes[..height], height, &mut turned[i * height..]);
                }
                for j in (0..height).step_by(OCTET) {
                    gather(&turned[j..], height, &mut cells[..x.count()]);
                    x.expand(cells, modes);
                    scatter(&modes[..x.count()], height, &mut out[j..]);
                }
            }
        });
        lines.solve(planes);
        // Every cell has had a part in this.
        planes[0].is_finite()
    }

    /// Calls `take(whole plane of the solution, that plane of outputs)` for each plane of cells.
    pub fn give_solution<O: Outputs>(
        &mut self,
        block: &Block,
        outputs: O,
        take: &(dyn Fn(&[f32], O) + Sync),
    ) {
        let Self { modes: [x, y], lines, planes, slabs } = self;
        let ([_, row, size], width, height) = (block.strides(), x.padded_count(), y.padded_count());
        slabs.run(size, outputs.split(GHOSTS * size).1, &|layers, mut outputs, scratch| {
            let Scratch { plane, turned, strips: [cells, modes] } = scratch;
            for k in layers {
                for j in (0..height).step_by(OCTET) {
                    gather(&planes[k * lines.size + j..], height, &mut modes[..x.count()]);
                    x.assemble(modes, cells);
                    scatter_turned(&cells[..width], width, &mut turned[j * width..]);
                }
                // The last columns come first, since their padding may reach into the next row.
                for i in (0..width).step_by(OCTET).rev() {
                    gather(&turned[i..], width, &mut modes[..y.count()]);
                    y.assemble(modes, cells);
                    scatter(&cells[..y.count()], row, &mut plane[GHOSTS * (row + 1) + i..]);
                }
                let (out, rest) = outputs.split(size);
                take(plane, out);
                outputs = rest;
            }
        });
    }
}

/// Copies the first eight columns of `rows`, which lie `stride` apart.
#[inline(never)]
fn gather(rows: &[f32], stride: usize, strip: &mut [Singles]) {
    for (n, out) in strip.iter_mut().enumerate() {
        *out = rows[n * stride..n * stride + OCTET].as_chunks::<OCTET>().0[0].lanes();
    }
}

/// The inverse of [`gather`].
#[inline(never)]
fn scatter(strip: &[Singles], stride: usize, rows: &mut [f32]) {
    for (n, values) in strip.iter().enumerate() {
        rows[n * stride..n * stride + OCTET].as_chunks_mut().0[0] = values.to_array();
    }
}

/// Makes the eight columns of `strip` the first eight of `rows`, each `stride` long.
#[inline(never)]
fn scatter_turned(strip: &[Singles], stride: usize, rows: &mut [f32]) {
    let squares = strip.as_chunks::<4>().0;
    for (half, rows) in rows.chunks_exact_mut(4 * stride).take(2).enumerate() {
        let (first, rest) = rows.split_at_mut(stride);
        let (second, rest) = rest.split_at_mut(stride);
        let (third, fourth) = rest.split_at_mut(stride);
        let [first, second, third, fourth] =
            [first, second, third, fourth].map(|row| &mut row.as_chunks_mut().0[..squares.len()]);
        for (n, square) in squares.iter().enumerate() {
            let part = |m: usize| f32x4::from(square[m].as_array_ref().as_chunks::<4>().0[half]);
            let [a, b, c, d] = transpose([part(0), part(1), part(2), part(3)]);
            (first[n], second[n]) = (a.to_array(), b.to_array());
            (third[n], fourth[n]) = (c.to_array(), d.to_array());
        }
    }
}
