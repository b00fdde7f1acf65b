//! Wall-clock time by phase of the step, for benchmarks.

use std::collections::BTreeMap;

/// Does nothing until it is given a clock; WebAssembly has none of its own.
#[derive(Debug, Clone, Default)]
pub struct Stopwatch {
    clock: Option<fn() -> f64>,
    mark: f64,
    seconds: BTreeMap<&'static str, f64>,
}

impl Stopwatch {
    /// One that reads seconds from `clock`.
    pub fn new(clock: fn() -> f64) -> Self {
        Self { clock: Some(clock), ..Self::default() }
    }

    /// Begins a phase.
    pub fn start(&mut self) {
        self.mark = self.clock.map_or(0.0, |clock| clock());
    }

    /// Charges the time since the last call to `phase`, and begins the next.
    pub fn lap(&mut self, phase: &'static str) {
        if let Some(clock) = self.clock {
            let now = clock();
            *self.seconds.entry(phase).or_default() += now - self.mark;
            self.mark = now;
        }
    }

    /// The total of each phase.
    pub fn seconds(&self) -> &BTreeMap<&'static str, f64> {
        &self.seconds
    }
}
