//! How a block lies within one of twice its cell size.
//!
//! The same relation serves refinement, where the child covers part of its parent, and multigrid,
//! where it covers all of it. Only in the second may the child have an odd number of cells.

mod transfers;

use super::{Block, GHOSTS, Side, across};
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
}
