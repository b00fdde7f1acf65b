//! Threaded loops over the planes of a block.
//!
//! Planes are always split into the same binary tree, whether or not its branches run side by
//! side, so a reduction gives the same bits on any number of threads.
//!
//! Kernels that do real arithmetic are functions that are never inlined and take each output as
//! an argument of its own. That tells the compiler that nothing overlaps, and it vectorises them.

use super::{Block, GHOSTS};
use crate::pool::join;

/// Fewer cells than this are not worth handing to a second thread.
const SERIAL_CELLS: usize = 12_000;

/// Fields that a kernel writes to, which can be shared out by plane.
pub trait Outputs: Send + Sized {
    /// The entries before `at`, and the rest.
    fn split(self, at: usize) -> (Self, Self);

    /// The `len` entries from `start`.
    fn part(self, start: usize, len: usize) -> Self {
        self.split(start).1.split(len).0
    }
}

impl Outputs for () {
    fn split(self, _: usize) -> (Self, Self) {
        ((), ())
    }
}

impl<T: Send> Outputs for &mut [T] {
    fn split(self, at: usize) -> (Self, Self) {
        self.split_at_mut(at)
    }
}

impl<A: Outputs, B: Outputs> Outputs for (A, B) {
    fn split(self, at: usize) -> (Self, Self) {
        let (a, b) = (self.0.split(at), self.1.split(at));
        ((a.0, b.0), (a.1, b.1))
    }
}

impl<A: Outputs> Outputs for [A; 3] {
    fn split(self, at: usize) -> (Self, Self) {
        let [a, b, c] = self;
        let (a, b, c) = (a.split(at), b.split(at), c.split(at));
        ([a.0, b.0, c.0], [a.1, b.1, c.1])
    }
}

/// Consecutive places in a field.
#[derive(Debug, Clone, Copy)]
pub struct Run {
    pub start: usize,
    pub len: usize,
}

impl Run {
    /// The values of `field` at these places.
    #[inline(always)]
    pub fn of<T>(self, field: &[T]) -> &[T] {
        &field[self.start..][..self.len]
    }

    /// The run `distance` places earlier.
    #[inline(always)]
    pub fn back(self, distance: usize) -> Self {
        Self { start: self.start - distance, ..self }
    }

    /// The run `distance` places later.
    #[inline(always)]
    pub fn ahead(self, distance: usize) -> Self {
        Self { start: self.start + distance, ..self }
    }
}

/// Calls `kernel(k, plane k of outputs)` for `count` planes of `size` entries, and merges the results.
///
/// The closures are trait objects: a call costs nothing beside a plane, and a copy of this
/// machinery for every kernel would double the size of the program.
pub fn fold_planes<O: Outputs, R: Send>(
    count: usize,
    size: usize,
    outputs: O,
    kernel: &(dyn Fn(usize, O) -> R + Sync),
    merge: &(dyn Fn(R, R) -> R + Sync),
) -> R {
    fn branch<O: Outputs, R: Send>(
        (first, count, size, tasks): (usize, usize, usize, usize),
        outputs: O,
        kernel: &(dyn Fn(usize, O) -> R + Sync),
        merge: &(dyn Fn(R, R) -> R + Sync),
    ) -> R {
        if count == 1 {
            return kernel(first, outputs);
        }
        let half = count / 2;
        let (low, high) = outputs.split(half * size);
        let part = |first, count, outputs| {
            branch((first, count, size, tasks.div_ceil(2)), outputs, kernel, merge)
        };
        if tasks == 1 || count * size < SERIAL_CELLS {
            return merge(part(first, half, low), part(first + half, count - half, high));
        }
        let (low, high) =
            join(|| part(first, half, low), || part(first + half, count - half, high));
        merge(low, high)
    }
    // A few tasks a thread, so that one that starts late does not hold up the rest.
    let threads = rayon::current_num_threads();
    let tasks = if threads > 1 { 4 * threads } else { 1 };
    branch((0, count, size, tasks), outputs.part(0, count * size), kernel, merge)
}

impl Block {
    /// Calls `kernel(k, whole plane k of outputs)` for the first `count` planes of cells.
    pub fn fold_planes<O: Outputs, R: Send>(
        &self,
        count: usize,
        outputs: O,
        kernel: impl Fn(usize, O) -> R + Sync,
        merge: impl Fn(R, R) -> R + Sync,
    ) -> R {
        let size = self.strides()[2];
        fold_planes(count, size, outputs.split(GHOSTS * size).1, &kernel, &merge)
    }

    /// Calls `kernel(k, whole plane k of outputs)` for each plane of cells.
    pub fn for_planes<O: Outputs>(&self, outputs: O, kernel: impl Fn(usize, O) + Sync) {
        self.fold_planes(self.cells[2], outputs, kernel, |(), ()| ());
    }

    /// Plane `k` from its first cell to its last. It takes in the ghost cells between the rows,
    /// since one long loop is faster than many short ones; what a kernel writes there is void.
    #[inline]
    pub fn plane_run(&self, k: usize) -> Run {
        let len = (self.cells[1] - 1) * self.strides()[1] + self.cells[0];
        Run { start: self.index([0, 0, k as isize]), len }
    }

    /// The same cells, counted from the start of their whole plane.
    #[inline]
    pub fn run_in_plane(&self) -> Run {
        Run { start: GHOSTS * (self.strides()[1] + 1), ..self.plane_run(0) }
    }

    /// The part of a whole plane that [`Self::plane_run`] stands for.
    #[inline]
    pub fn plane_part<O: Outputs>(&self, plane: O) -> O {
        let Run { start, len } = self.run_in_plane();
        plane.part(start, len)
    }

    /// Calls `kernel(run, that run of outputs)` until every cell is covered.
    pub fn sweep<O: Outputs>(&self, outputs: O, kernel: impl Fn(Run, O) + Sync) {
        self.for_planes(outputs, |k, plane| kernel(self.plane_run(k), self.plane_part(plane)));
    }

    /// Like [`Self::sweep`], with one more cell along each axis, which covers every face and edge.
    pub fn sweep_faces<O: Outputs>(&self, outputs: O, kernel: impl Fn(Run, O) + Sync) {
        let row = self.strides()[1];
        let kernel = |k, plane: O| {
            let Run { start, len } = self.plane_run(k);
            let run = Run { start, len: len + row + 1 };
            kernel(run, plane.part(GHOSTS * (row + 1), run.len));
        };
        self.fold_planes(self.cells[2] + 1, outputs, kernel, |(), ()| ());
    }

    /// Like [`Self::sweep`], over the whole field with its ghosts.
    pub fn sweep_all<O: Outputs>(&self, outputs: O, kernel: impl Fn(Run, O) + Sync) {
        let len = self.strides()[2];
        let kernel = |k, plane| kernel(Run { start: k * len, len }, plane);
        fold_planes(self.cells[2] + 2 * GHOSTS, len, outputs, &kernel, &|(), ()| ());
    }
}

/// The larger of two numbers, or `a` if either is NaN. This compiles to one vector instruction.
#[inline(always)]
pub fn larger<T: PartialOrd>(a: T, b: T) -> T {
    if a < b { b } else { a }
}

/// The smaller of two numbers, likewise.
#[inline(always)]
pub fn smaller<T: PartialOrd>(a: T, b: T) -> T {
    if b < a { b } else { a }
}

/// Folds `term` of each value, in eight interleaved strands so that it vectorises.
#[inline(always)]
pub fn reduce<T: Copy, R: Copy + Default>(
    values: &[T],
    term: impl Fn(T) -> R,
    merge: impl Fn(R, R) -> R,
) -> R {
    let mut strands = [R::default(); 8];
    let (groups, rest) = values.as_chunks::<8>();
    for group in groups {
        for lane in 0..8 {
            strands[lane] = merge(strands[lane], term(group[lane]));
        }
    }
    let [a, b, c, d, e, f, g, h] = strands;
    let total = merge(merge(merge(a, e), merge(c, g)), merge(merge(b, f), merge(d, h)));
    rest.iter().fold(total, |total, &value| merge(total, term(value)))
}
