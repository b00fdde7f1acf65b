//! What a run leaves behind, and the measures that studies take of it.

use super::Run;
use super::figure::{Curve, Style};
use crate::case::check::short;
use crate::case::{Case, Method};
use serde::{Deserialize, Serialize};

/// The results of a run, so far.
#[derive(Debug, Clone, Default, Deserialize)]
#[serde(default)]
pub struct Record {
    /// Whether and how it ended.
    pub status: Status,
    /// Its series in order of time. A few hundred rows suffice, if the last is among them.
    pub rows: Vec<Row>,
    /// The final front's section, from [`super::outline`].
    pub outline: Vec<[f64; 4]>,
}

/// How far a run has got.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    /// It has not ended, or not begun.
    #[default]
    Running,
    /// It reached its end time.
    Finished,
    /// It diverged, or its front met something.
    Diverged,
}

/// The columns of the diagnostics that studies use. It deserializes from a whole row.
#[derive(Debug, Clone, Copy, Default, Deserialize)]
#[allow(missing_docs)]
pub struct Row {
    pub time: f64,
    pub ca_rms: f64,
    pub ca_max: f64,
    pub pressure_jump: f64,
    pub volume: f64,
    pub velocity_z: f64,
    pub radius_x: f64,
    pub mode_amplitude: f64,
}

impl Row {
    pub(super) const COLUMNS: &str =
        "time,ca_rms,ca_max,pressure_jump,volume,velocity_z,radius_x,mode_amplitude";

    pub(super) fn values(&self) -> [f64; 8] {
        let Self {
            time,
            ca_rms,
            ca_max,
            pressure_jump,
            volume,
            velocity_z,
            radius_x,
            mode_amplitude,
        } = *self;
        [time, ca_rms, ca_max, pressure_jump, volume, velocity_z, radius_x, mode_amplitude]
    }
}

/// A run with its record.
#[derive(Clone, Copy)]
pub(super) struct Trace<'a> {
    pub run: &'a Run,
    pub record: &'a Record,
}

impl Trace<'_> {
    pub fn case(&self) -> &Case {
        &self.run.case
    }

    pub fn method(&self) -> Method {
        self.case().numerics.method
    }

    pub fn diameter(&self) -> f64 {
        self.case().drops[0].diameter
    }

    /// Finest cells per diameter.
    pub fn resolution(&self) -> f64 {
        self.diameter() / self.case().finest_spacing()
    }

    pub fn resolution_text(&self) -> String {
        short(self.resolution())
    }

    pub fn last(&self) -> Row {
        self.record.rows.last().copied().unwrap_or_default()
    }

    /// The rows from this share of the end time on.
    pub fn after(&self, share: f64) -> &[Row] {
        let rows = &self.record.rows;
        &rows[rows.partition_point(|row| row.time < share * self.case().end_time)..]
    }

    /// The mean over time of the last quarter of the run.
    pub fn late_mean(&self, quantity: fn(&Row) -> f64) -> f64 {
        let (mut sum, mut span) = (0.0, 0.0);
        for pair in self.after(0.75).windows(2) {
            let step = pair[1].time - pair[0].time;
            sum += 0.5 * step * (quantity(&pair[0]) + quantity(&pair[1]));
            span += step;
        }
        if span > 0.0 { sum / span } else { quantity(&self.last()) }
    }

    /// The relative change of volume over the run.
    pub fn volume_drift(&self) -> f64 {
        self.record.rows.first().map_or(0.0, |first| self.last().volume / first.volume - 1.0)
    }

    /// How a run ended early.
    pub fn fate(&self) -> String {
        format!("stopped at {:.0}% of the run", 100.0 * self.last().time / self.case().end_time)
    }

    /// A curve through the rows, in the method's colour, with a cross where it stopped early.
    pub fn curve(&self, point: impl Fn(&Row) -> [f64; 2]) -> Curve {
        Curve {
            points: self.record.rows.iter().map(point).collect(),
            crossed: self.record.status == Status::Diverged,
            ..Curve::new(self.method().name(), Style::of(self.method()))
        }
    }
}

/// The traces of one method.
pub(super) fn by<'a>(
    traces: &'a [Trace<'a>],
    method: Method,
) -> impl Iterator<Item = &'a Trace<'a>> {
    traces.iter().filter(move |trace| trace.method() == method)
}

/// The traces of each panel.
pub(super) fn groups<'a>(traces: &'a [Trace<'a>]) -> impl Iterator<Item = &'a [Trace<'a>]> {
    traces.chunk_by(|a, b| a.run.group == b.run.group)
}
