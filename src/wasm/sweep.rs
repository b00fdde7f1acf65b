//! The benchmark's yardstick: the least that a pass over the grid can cost in this browser.

use super::clock;
use std::hint::black_box;
use wasm_bindgen::prelude::*;

/// Seconds for one seven-point sweep over `n`³ cells, in f64 on one thread: the mean of `sweeps`.
#[wasm_bindgen(js_name = sweepSeconds)]
pub fn sweep_seconds(n: usize, sweeps: usize) -> f64 {
    let (row, plane) = (n + 2, (n + 2) * (n + 2));
    let mut old = vec![1.0; plane * row];
    let mut new = old.clone();
    let start = clock();
    for _ in 0..sweeps {
        for first in (1..=n).flat_map(|k| (1..=n).map(move |j| k * plane + j * row + 1)) {
            let [a, b, c, d, e, f, centre] = [
                first - 1,
                first + 1,
                first - row,
                first + row,
                first - plane,
                first + plane,
                first,
            ]
            .map(|from| &old[from..][..n]);
            let out = &mut new[first..][..n];
            for i in 0..n {
                out[i] = 0.125 * (a[i] + b[i] + c[i] + d[i] + e[i] + f[i]) + 0.25 * centre[i];
            }
        }
        std::mem::swap(&mut old, black_box(&mut new));
    }
    (clock() - start) / sweeps as f64
}
