//! The orthonormal eigenvectors of the second difference along one axis, and expansion in them.
//!
//! A line whose two ends are alike folds into an even and an odd half, which have modes of their
//! own and may fold again. What does not fold is expanded by a matrix product. That takes any cell
//! count, and a third of the arithmetic of one product.

use crate::grid::{Block, OCTET, Singles};
use std::f64::consts::{FRAC_1_SQRT_2, PI};
use std::ops::Range;

/// Rows that a product works on at a time, which stay in registers.
const ROWS: usize = 4;
/// A shorter line gains nothing by folding.
const SHORTEST_FOLDED: usize = 12;

#[derive(Debug, Clone, Copy, PartialEq)]
enum Ends {
    Periodic,
    /// For each end, whether the solution is zero there.
    Pinned([bool; 2]),
}

/// A part of the line that does not fold.
#[derive(Debug, Clone)]
struct Leaf {
    places: Range<usize>,
    /// From cells to modes, and back: for each group of rows, their entries in each column.
    matrices: [Vec<[f32; ROWS]>; 2],
}

#[derive(Debug, Clone, Default)]
pub struct Modes {
    /// Outermost first. Sums go to the first half, and differences to the second.
    folds: Vec<Range<usize>>,
    leaves: Vec<Leaf>,
    pub eigenvalues: Vec<f64>,
}

impl Modes {
    pub fn new(block: &Block, axis: usize, pinned: [bool; 2]) -> Self {
        let ends = if block.is_periodic(axis) { Ends::Periodic } else { Ends::Pinned(pinned) };
        let mut modes = Self::default();
        modes.add_line(0..block.cells[axis], ends, 1.0);
        modes
    }

    /// The number of cells, and of modes.
    pub fn count(&self) -> usize {
        self.eigenvalues.len()
    }

    /// The length that lines of values must have.
    pub fn padded_count(&self) -> usize {
        self.count().next_multiple_of(OCTET)
    }

    fn add_line(&mut self, places: Range<usize>, ends: Ends, scale: f64) {
        let halves = match ends {
            Ends::Periodic => Some([[false; 2], [true; 2]]),
            Ends::Pinned([low, high]) => (low == high).then_some([[low, false], [true, high]]),
        };
        match halves.filter(|_| places.len() >= SHORTEST_FOLDED && places.len().is_multiple_of(2)) {
            Some([even, odd]) => {
                let (middle, scale) = (places.start + places.len() / 2, scale * FRAC_1_SQRT_2);
                self.folds.push(places.clone());
                self.add_line(places.start..middle, Ends::Pinned(even), scale);
                self.add_line(middle..places.end, Ends::Pinned(odd), scale);
            }
            None => self.add_leaf(places, ends, scale),
        }
    }

    fn add_leaf(&mut self, places: Range<usize>, ends: Ends, scale: f64) {
        let count = places.len();
        let mut matrices = [(); 2].map(|()| vec![[0.0; ROWS]; count.div_ceil(ROWS) * count]);
        for mode in 0..count {
            let half_waves = match ends {
                Ends::Periodic => 2.0 * mode as f64,
                Ends::Pinned([low, high]) => mode as f64 + 0.5 * (f64::from(low) + f64::from(high)),
            };
            let wavenumber = PI * half_waves / count as f64;
            let shape = |cell: usize| {
                let (sin, cos) = libm::sincos(wavenumber * (cell as f64 + 0.5));
                match ends {
                    Ends::Periodic => sin + cos,
                    Ends::Pinned([true, _]) => sin,
                    Ends::Pinned([false, _]) => cos,
                }
            };
            let norm = (0..count).map(shape).map(|value| value * value).sum::<f64>().sqrt();
            for cell in 0..count {
                let value = (scale * shape(cell) / norm) as f32;
                matrices[0][mode / ROWS * count + cell][mode % ROWS] = value;
                matrices[1][cell / ROWS * count + mode][cell % ROWS] = value;
            }
            self.eigenvalues.push(2.0 - 2.0 * libm::cos(wavenumber));
        }
        self.leaves.push(Leaf { places, matrices });
    }

    /// Expands eight lines of `cells`, which are left void, in `modes`.
    pub fn expand(&self, cells: &mut [Singles], modes: &mut [Singles]) {
        self.folds.iter().for_each(|places| fold(&mut cells[places.clone()]));
        for Leaf { places, matrices } in &self.leaves {
            multiply(&matrices[0], &cells[places.clone()], &mut modes[places.clone()]);
        }
    }

    /// The inverse of [`Self::expand`].
    pub fn assemble(&self, modes: &[Singles], cells: &mut [Singles]) {
        for Leaf { places, matrices } in &self.leaves {
            multiply(&matrices[1], &modes[places.clone()], &mut cells[places.clone()]);
        }
        self.folds.iter().rev().for_each(|places| fold(&mut cells[places.clone()]));
    }
}

#[inline(always)]
fn fold(line: &mut [Singles]) {
    let (low, high) = line.split_at_mut(line.len() / 2);
    for (low, high) in low.iter_mut().zip(high.iter_mut().rev()) {
        (*low, *high) = (*low + *high, *low - *high);
    }
}

#[inline(never)]
fn multiply(matrix: &[[f32; ROWS]], values: &[Singles], out: &mut [Singles]) {
    for (rows, out) in matrix.chunks_exact(values.len()).zip(out.chunks_mut(ROWS)) {
        let [mut a, mut b, mut c, mut d] = [Singles::ZERO; ROWS];
        for (column, &value) in rows.iter().zip(values) {
            a += value * column[0];
            b += value * column[1];
            c += value * column[2];
            d += value * column[3];
        }
        match out {
            [first, second, third, fourth] => (*first, *second, *third, *fourth) = (a, b, c, d),
            [first, second, third] => (*first, *second, *third) = (a, b, c),
            [first, second] => (*first, *second) = (a, b),
            _ => out[0] = a,
        }
    }
}
