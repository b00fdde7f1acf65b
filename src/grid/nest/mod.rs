//! How a block lies within one of twice its cell size, and transfers between the two.
//!
//! The same relation serves refinement, where the child covers part of its parent, and multigrid,
//! where it covers all of it. Only in the second may the child have an odd number of cells.

use super::{Block, GHOSTS, Real, Side, across};
use std::ops::Range;

/// A face of the parent on the child's outline, with one coarse cell outside and four fine inside.
#[derive(Debug, Clone, Copy)]
pub struct Seam {
    pub axis: usize,
    /// 0 on the child's low side, 1 on its high side.
    pub side: usize,
    /// The coarse cell outside the child.
    pub outside: usize,
    /// The four fine cells that touch it.
    pub inside: [usize; 4],
}

impl Seam {
    /// This face, in a face field of the parent.
    pub fn coarse_face(&self, parent: &Block) -> usize {
        self.outside + (1 - self.side) * parent.strides()[self.axis]
    }

    /// Its four quarters, in a face field of the child.
    pub fn fine_faces(&self, child: &Block) -> [usize; 4] {
        self.inside.map(|cell| cell + self.side * child.strides()[self.axis])
    }
}

/// A child block and its parent.
#[derive(Debug, Clone)]
pub struct Nest {
    pub parent: Block,
    pub child: Block,
    pub seams: Vec<Seam>,
    /// By axis and child coordinate, ghosts included: the parent's coordinate.
    up: [Vec<isize>; 3],
    /// By axis and parent coordinate, up to the last face: the first child coordinate, if covered.
    down: [Vec<Option<usize>>; 3],
    /// The covered stretches of a parent row, each with its first child coordinate. There are two
    /// where the child straddles a periodic side.
    stretches: Vec<(Range<usize>, usize)>,
}

impl Nest {
    pub fn new(parent: Block, child: Block) -> Self {
        let straddles = |axis: usize| parent.is_periodic(axis) && !child.is_periodic(axis);
        let shift = |axis: usize| child.offset[axis] / 2 - parent.offset[axis];
        let wrap = |axis: usize, coordinate: isize| match straddles(axis) {
            true => coordinate.rem_euclid(parent.cells[axis] as isize),
            false => coordinate,
        };
        let up = [0, 1, 2].map(|axis| {
            let range = -(GHOSTS as isize)..(child.cells[axis] + GHOSTS) as isize;
            range.map(|c| wrap(axis, c.div_euclid(2) + shift(axis))).collect()
        });
        let down: [Vec<Option<usize>>; 3] = [0, 1, 2].map(|axis| {
            let count = child.cells[axis];
            let first = |p: usize| usize::try_from(2 * wrap(axis, p as isize - shift(axis))).ok();
            let faces = 0..=parent.cells[axis];
            faces.map(|p| first(p).filter(|&c| c <= count + 1).map(|c| c.min(count))).collect()
        });
        let mut stretches: Vec<(Range<usize>, usize)> = Vec::new();
        for (p, c) in down[0][..parent.cells[0]].iter().enumerate() {
            let Some(c) = c.filter(|&c| c < child.cells[0]) else { continue };
            match stretches.last_mut() {
                Some((range, first)) if range.end == p && *first + 2 * range.len() == c => {
                    range.end += 1;
                }
                _ => stretches.push((p..p + 1, c)),
            }
        }
        let mut nest = Self { parent, child, seams: Vec::new(), up, down, stretches };
        nest.seams = nest.find_seams();
        nest
    }

    fn find_seams(&self) -> Vec<Seam> {
        let Block { cells, sides, .. } = self.child;
        let strides = self.child.strides();
        let mut seams = Vec::new();
        for (axis, side) in (0..6).map(|n| (n / 2, n % 2)) {
            if sides[axis][side] != Side::Coarser {
                continue;
            }
            let [near, far] = across(axis);
            for m in 0..cells[far] / 2 {
                for n in 0..cells[near] / 2 {
                    let mut cell = [0; 3];
                    (cell[near], cell[far]) = (2 * n as isize, 2 * m as isize);
                    cell[axis] = (side * (cells[axis] - 1)) as isize;
                    let first = self.child.index(cell);
                    let inside = [0, strides[near], strides[far], strides[near] + strides[far]];
                    cell[axis] += 2 * side as isize - 1;
                    let outside = self.parent.index(self.parent_of(cell));
                    seams.push(Seam { axis, side, outside, inside: inside.map(|at| first + at) });
                }
            }
        }
        seams
    }

    /// The parent's cell that holds a cell of the child, which may be a ghost.
    #[inline]
    pub fn parent_of(&self, cell: [isize; 3]) -> [isize; 3] {
        let up = |axis: usize| self.up[axis][(cell[axis] + GHOSTS as isize) as usize];
        [up(0), up(1), up(2)]
    }

    #[inline]
    fn first_child(&self, axis: usize, coordinate: usize) -> Option<isize> {
        self.down[axis][coordinate].filter(|&c| c < self.child.cells[axis]).map(|c| c as isize)
    }

    /// The stretches of the parent's row (j, k) that the child covers, in ascending order.
    pub fn covered(&self, j: usize, k: usize) -> impl Iterator<Item = Range<usize>> {
        let row = self.first_child(1, j).and(self.first_child(2, k));
        self.stretches.iter().filter(move |_| row.is_some()).map(|(range, _)| range.clone())
    }

    /// Calls `kernel(covered stretch of coarse, index of its first child cell)` for each of them.
    fn for_covered<T: Real>(&self, coarse: &mut [T], kernel: impl Fn(&mut [T], usize) + Sync) {
        let width = self.parent.strides()[1];
        self.parent.for_planes(coarse, |k, plane| {
            let Some(child_k) = self.first_child(2, k) else { return };
            for j in 0..self.parent.cells[1] {
                let Some(child_j) = self.first_child(1, j) else { continue };
                let row = &mut plane[(j + GHOSTS) * width + GHOSTS..];
                for (range, child_i) in &self.stretches {
                    let first = self.child.index([*child_i as isize, child_j, child_k]);
                    kernel(&mut row[range.clone()], first);
                }
            }
        });
    }

    /// Sets the covered cells to zero.
    pub fn clear_covered<T: Real>(&self, coarse: &mut [T]) {
        self.for_covered(coarse, |row, _| row.fill(T::default()));
    }

    /// Sets each covered cell to `weight` times the sum of its eight children. Where a count is
    /// odd the last children are ghosts, which must be zero.
    pub fn restrict<T: Real>(&self, fine: &[T], weight: T, coarse: &mut [T]) {
        let [_, row, plane] = self.child.strides();
        self.for_covered(coarse, |out, first| {
            let pairs = |at: usize| &fine[first + at..].as_chunks::<2>().0[..out.len()];
            let (a, b, c, d) = (pairs(0), pairs(row), pairs(plane), pairs(row + plane));
            for i in 0..out.len() {
                let column = |side: usize| (a[i][side] + b[i][side]) + (c[i][side] + d[i][side]);
                out[i] = weight * (column(0) + column(1));
            }
        });
    }

    /// Sets each covered face across `axis` to `weight` times the sum of its quarters.
    pub fn restrict_faces<T: Real>(&self, axis: usize, fine: &[T], weight: T, coarse: &mut [T]) {
        let (strides, width) = (self.child.strides(), self.parent.strides()[1]);
        let counts = [0, 1, 2].map(|a| self.parent.cells[a] + usize::from(a == axis));
        // The first child coordinate, and the distance to the second if there is one.
        let children = |a: usize, coordinate: usize| {
            let first =
                self.down[a][coordinate].filter(|&c| a == axis || c < self.child.cells[a])?;
            let second = a != axis && first + 1 < self.child.cells[a];
            Some(((first + GHOSTS) * strides[a], second))
        };
        let kernel = |k, plane: &mut [T]| {
            let Some(z) = children(2, k) else { return };
            for j in 0..counts[1] {
                let Some(y) = children(1, j) else { continue };
                // Most of a row has all four quarters, and is done in one loop.
                let mut done = 0..0;
                let is_whole = (axis == 1 || y.1) && (axis == 2 || z.1);
                if let Some((range, first)) = self.stretches.first().filter(|_| is_whole) {
                    done = range.start
                        ..range.start + range.len().min((self.child.cells[0] - first) / 2);
                    let out = &mut plane[(j + GHOSTS) * width + GHOSTS..][done.clone()];
                    sum_quarters(&fine[first + GHOSTS + y.0 + z.0..], (axis, strides), weight, out);
                }
                for i in (0..done.start).chain(done.end..counts[0]) {
                    let Some(x) = children(0, i) else { continue };
                    let (first, [near, far]) = (x.0 + y.0 + z.0, across(axis));
                    let second = [x.1, y.1, z.1];
                    let pair = |at: usize| match second[near] {
                        true => fine[at] + fine[at + strides[near]],
                        false => fine[at],
                    };
                    let beyond =
                        if second[far] { pair(first + strides[far]) } else { T::default() };
                    plane[(j + GHOSTS) * width + i + GHOSTS] = weight * (pair(first) + beyond);
                }
            }
        };
        self.parent.fold_planes(counts[2], coarse, kernel, |(), ()| ());
    }

    /// Adds to each cell of the child's whole plane `k` the value of its parent.
    pub fn add_parents<T: Real>(&self, coarse: &[T], k: usize, plane: &mut [T]) {
        let width = self.child.strides()[1];
        for j in 0..self.child.cells[1] {
            let [_, parent_j, parent_k] = self.parent_of([0, j as isize, k as isize]);
            let source = &coarse[self.parent.index([0, parent_j, parent_k])..];
            let row = &mut plane[(j + GHOSTS) * width + GHOSTS..];
            for (range, first) in &self.stretches {
                let pairs = row[*first..].as_chunks_mut::<2>().0.iter_mut();
                for (pair, &value) in pairs.zip(&source[range.clone()]) {
                    *pair = [pair[0] + value, pair[1] + value];
                }
            }
        }
    }

    /// The value in a child cell, from its parent and that cell's central slopes. The eight
    /// children of a cell keep its mean. With `face`, the same for the cell's low face across it.
    #[inline]
    pub fn interpolate(&self, coarse: &[f64], cell: [isize; 3], face: Option<usize>) -> f64 {
        let at = self.parent.index(self.parent_of(cell));
        let mut value = coarse[at];
        for (axis, stride) in self.parent.strides().into_iter().enumerate() {
            let upper = (cell[axis] & 1) as f64;
            value += match face == Some(axis) {
                true => 0.5 * upper * (coarse[at + stride] - coarse[at]),
                false => (0.25 * upper - 0.125) * (coarse[at + stride] - coarse[at - stride]),
            };
        }
        value
    }

    /// Fills the child's ghosts that lie over the parent's cells by [`Self::interpolate`].
    pub fn fill_outline(&self, coarse: &[f64], fine: &mut [f64]) {
        let Block { cells, sides, .. } = self.child;
        let ghosts = GHOSTS as isize;
        let reach = |axis: usize| {
            let [low, high] =
                sides[axis].map(|side| if side == Side::Coarser { ghosts } else { 0 });
            -low..cells[axis] as isize + high
        };
        let within = |axis: usize, c: isize| (0..cells[axis] as isize).contains(&c);
        let [_, width, size] = self.child.strides();
        let kernel = |k: usize, plane: &mut [f64]| {
            let k = k as isize - ghosts;
            for j in reach(1).filter(|_| reach(2).contains(&k)) {
                let skipped = if within(1, j) && within(2, k) { cells[0] as isize } else { 0 };
                for i in (reach(0).start..0).chain(skipped..reach(0).end) {
                    let at = (j + ghosts) as usize * width + (i + ghosts) as usize;
                    plane[at] = self.interpolate(coarse, [i, j, k], None);
                }
            }
        };
        super::fold_planes(cells[2] + 2 * GHOSTS, size, fine, &kernel, &|(), ()| ());
    }

    /// Fills the first ghosts at the seams so that the four quarters of a face share one gradient,
    /// from the mean of their cells to the coarse cell 1.5 fine cells away (Losasso, Fedkiw & Osher
    /// 2006). The Laplacian over all levels is then symmetric, conservative and second order.
    pub fn share_gradients(&self, coarse: &[f64], fine: &mut [f64]) {
        let strides = self.child.strides();
        for seam in &self.seams {
            let mean = 0.25 * seam.inside.iter().map(|&cell| fine[cell]).sum::<f64>();
            let step = (coarse[seam.outside] - mean) / 1.5;
            let stride = strides[seam.axis];
            for cell in seam.inside {
                fine[cell + 2 * seam.side * stride - stride] = fine[cell] + step;
            }
        }
    }
}

/// Sets a row of faces across `axis` to `weight` times the sum of their quarters, which start `fine`.
#[inline]
fn sum_quarters<T: Real>(
    fine: &[T],
    (axis, strides): (usize, [usize; 3]),
    weight: T,
    out: &mut [T],
) {
    let ([near, far], len) = (across(axis).map(|other| strides[other]), out.len());
    let pairs = |at: usize| &fine[at..].as_chunks::<2>().0[..len];
    let (a, b, c, d) = (pairs(0), pairs(near), pairs(far), pairs(near + far));
    for i in 0..len {
        out[i] = weight * ((a[i][0] + b[i][0]) + (c[i][0] + d[i][0]));
    }
}
