//! The tridiagonal systems along z that the modes of a plane leave.

use super::NEGLIGIBLE;
use crate::grid::Block;

/// The factored systems, one for each entry of a plane.
///
/// If z is periodic, the last unknown is set aside: the others are solved for as if it were zero,
/// and `response` says how much of it to add to each.
#[derive(Debug, Clone)]
pub struct Lines {
    pub size: usize,
    inverse_pivots: Vec<f32>,
    response: Vec<f32>,
}

impl Lines {
    /// `eigenvalues` are those of the planes' modes. An infinite one marks padding, which ends as zero.
    pub fn new(block: &Block, pinned: [bool; 2], eigenvalues: &[f64]) -> Self {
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
        response.iter_mut().filter(|value| value.abs() < NEGLIGIBLE).for_each(|value| *value = 0.0);
        Self { size, inverse_pivots, response }
    }

    pub fn solve(&self, planes: &mut [f32]) {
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
