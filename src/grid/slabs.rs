//! Sharing out planes in one slab a thread, for passes that carry work from plane to plane.
//!
//! The slabs depend on the number of threads, so no result may depend on them.

use super::Outputs;
use crate::pool::join;
use std::ops::Range;

/// A thinner slab would spend most of its time on the planes beside it.
const FEWEST_PLANES: usize = 4;

/// Is given a slab's planes, the outputs from its first plane on, and its work space.
type Kernel<'a, O, S> = dyn Fn(Range<usize>, O, &mut S) + Sync + 'a;

/// The planes of each slab, with its work space `S`.
#[derive(Debug, Clone)]
pub struct Slabs<S>(Vec<(Range<usize>, S)>);

impl<S> Default for Slabs<S> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<S: Send> Slabs<S> {
    /// Shares out `count` planes among the threads of the current pool, unless that is done.
    pub fn prepare(&mut self, count: usize, space: impl Fn() -> S) {
        let slabs = rayon::current_num_threads().min(count / FEWEST_PLANES).max(1);
        if self.0.len() != slabs {
            let slab = |n: usize| (n * count / slabs..(n + 1) * count / slabs, space());
            self.0 = (0..slabs).map(slab).collect();
        }
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut (Range<usize>, S)> {
        self.0.iter_mut()
    }

    /// Calls `kernel` for each slab. Planes of `outputs` have `size` entries, and the last slab
    /// gets all that follow its own too.
    pub fn run<O: Outputs>(&mut self, size: usize, outputs: O, kernel: &Kernel<O, S>) {
        branch(&mut self.0, size, outputs, kernel);
    }
}

fn branch<O: Outputs, S: Send>(
    slabs: &mut [(Range<usize>, S)],
    size: usize,
    outputs: O,
    kernel: &Kernel<O, S>,
) {
    if let [(planes, space)] = slabs {
        return kernel(planes.clone(), outputs, space);
    }
    let (low, high) = slabs.split_at_mut(slabs.len() / 2);
    let (first, second) = outputs.split((high[0].0.start - low[0].0.start) * size);
    join(|| branch(low, size, first, kernel), || branch(high, size, second, kernel));
}
