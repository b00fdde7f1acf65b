//! The paper's studies as data: the runs of each, and figures and verdicts computed from them.
//!
//! Nothing here runs a simulation. The command and the page each run the cases in their own way,
//! and hand the series back to [`Study::report`].

mod figure;
mod oscillating;
mod rising;
mod scale;
mod spheres;
mod svg;
mod trace;

pub use rising::outline;
pub use trace::{Record, Row, Status};

use crate::case::{Case, Method, preset};
use figure::Figure;
use serde::Serialize;
use std::fmt::Write;
use trace::Trace;

/// Which grids a study uses.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    /// Coarse grids, and the longest runs cut short.
    Coarse,
    /// The paper's grids and times.
    Full,
}

/// The runs behind one of the paper's figures.
#[derive(Debug, Clone, Serialize)]
pub struct Study {
    /// The name on the command line.
    pub name: &'static str,
    /// A heading.
    pub title: &'static str,
    /// What it shows.
    pub summary: &'static str,
    /// The simulations that it needs.
    pub runs: Vec<Run>,
    #[serde(skip)]
    judge: fn(&[Trace]) -> Findings,
}

/// One simulation of a study.
#[derive(Debug, Clone, Serialize)]
pub struct Run {
    /// A name fit for a file. Runs of equal `id` have equal cases, in any study.
    pub id: String,
    /// A name for people, unique in the study.
    pub label: String,
    /// What to run.
    pub case: Case,
    /// An estimate of the work, in steps of one cell of a uniform fluid.
    pub cost: f64,
    /// The panel that the run is drawn in.
    #[serde(skip)]
    group: String,
}

/// What a study has found so far.
#[derive(Debug, Clone, Serialize)]
pub struct Report {
    /// Its figures.
    pub figures: Vec<Picture>,
    /// The series of all runs in one table, thinned to about 500 rows each.
    pub csv: String,
    /// Each claim beside our result.
    pub verdicts: Vec<Verdict>,
}

/// A finished figure.
#[derive(Debug, Clone, Serialize)]
pub struct Picture {
    /// A name fit for a file, without an extension.
    pub name: String,
    /// An SVG document.
    pub svg: String,
}

/// A claim, tested against the runs.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Verdict {
    /// What is claimed, and by which measure.
    pub claim: String,
    /// What the runs gave.
    pub ours: String,
    /// Whether the two agree.
    pub outcome: Outcome,
}

/// Whether a claim holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Outcome {
    /// It holds.
    Agrees,
    /// It does not.
    Differs,
    /// A run that it needs has not ended.
    Pending,
}

struct Findings {
    /// Each with what follows the study's name in its own.
    figures: Vec<(&'static str, Figure)>,
    verdicts: Vec<Verdict>,
}

/// Every study, the quickest first.
pub fn all(detail: Detail) -> Vec<Study> {
    let mut studies = spheres::studies(detail);
    studies.extend([oscillating::study(detail), rising::study(detail)]);
    studies
}

impl Study {
    /// Figures, table and verdicts from one record for each run, in order. Any may be unfinished,
    /// and those at the end may be missing.
    pub fn report(&self, records: &[Record]) -> Report {
        let unstarted = Record::default();
        let records = records.iter().chain(std::iter::repeat(&unstarted));
        let traces: Vec<Trace> =
            self.runs.iter().zip(records).map(|(run, record)| Trace { run, record }).collect();
        let Findings { figures, verdicts } = (self.judge)(&traces);
        let picture = |(suffix, figure): (&str, Figure)| Picture {
            name: format!("{}{suffix}", self.name),
            svg: svg::render(self.title, &figure),
        };
        Report {
            figures: figures.into_iter().map(picture).collect(),
            csv: table(&traces),
            verdicts,
        }
    }
}

fn table(traces: &[Trace]) -> String {
    let mut csv = format!("run,method,resolution,{}\n", Row::COLUMNS);
    for trace in traces {
        let rows = &trace.record.rows;
        let stride = rows.len().div_ceil(500).max(1);
        for (_, row) in
            rows.iter().enumerate().filter(|(k, _)| k % stride == 0 || k + 1 == rows.len())
        {
            let values = row.values().map(|value| format!("{value:?}")).join(",");
            let (id, method) = (&trace.run.id, trace.method().name());
            let _ = writeln!(csv, "{id},{method},{},{values}", trace.resolution_text());
        }
    }
    csv
}

impl Run {
    /// A run of a preset by a method. `adjust` changes what no parameter reaches.
    fn new(
        group: &str,
        (name, parameters): (&str, &[(&str, f64)]),
        method: Method,
        adjust: impl FnOnce(&mut Case),
    ) -> Self {
        let mut case = preset(name, parameters).expect("the studies use valid presets");
        case.numerics.method = method;
        adjust(&mut case);
        // Only the sharp method smooths its front in the paper's drop studies.
        let variant =
            if method == Method::Sharp && !case.numerics.smoothing { " unsmoothed" } else { "" };
        Self {
            id: format!(
                "{name}-{}-{:08x}",
                method.name(),
                crc32fast::hash(case.to_toml().as_bytes())
            ),
            label: format!("{group}: {}{variant}", method.name()),
            cost: cost(&case),
            case,
            group: group.into(),
        }
    }
}

/// The capillary limit on the time step (Denner & van Wachem 2015).
fn capillary_step(case: &Case) -> f64 {
    let (h, fluids) = (case.finest_spacing(), &case.fluids);
    let inertia = (fluids.ambient.density + fluids.drop.density) * h * h * h;
    (inertia / (std::f64::consts::TAU * fluids.surface_tension)).sqrt()
}

fn cost(case: &Case) -> f64 {
    let h = case.finest_spacing();
    let diameter = case.drops[0].diameter;
    let [stream, gravity] =
        [case.domain.velocity, case.domain.gravity].map(|v| crate::Vector::from(v).norm());
    let step = capillary_step(case).min(0.4 * h / (stream + (gravity * diameter).sqrt()));

    let coarsest: f64 = case.domain.cells.iter().map(|&count| count as f64).product();
    let across = 2.0 * diameter / h;
    let cells = coarsest + (case.numerics.levels - 1) as f64 * across * across * across;
    let contrast = if case.fluids.ambient == case.fluids.drop { 1.0 } else { 2.0 };
    case.end_time / step * (contrast * cells + 25.0 * case.expected_triangles())
}

impl Verdict {
    /// `result` is our value and whether it agrees, once the runs have ended.
    fn new(claim: impl Into<String>, result: Option<(String, bool)>) -> Self {
        let (ours, outcome) = match result {
            Some((ours, true)) => (ours, Outcome::Agrees),
            Some((ours, false)) => (ours, Outcome::Differs),
            None => (String::new(), Outcome::Pending),
        };
        Self { claim: claim.into(), ours, outcome }
    }

    /// A claim that must hold of each trace. `test` sees only runs that reached their end.
    fn of_each<'a>(
        claim: impl Into<String>,
        traces: impl IntoIterator<Item = &'a Trace<'a>>,
        test: impl Fn(&Trace) -> (String, bool),
    ) -> Self {
        let result = |trace: &Trace| {
            let (ours, holds) = match trace.record.status {
                Status::Running => return None,
                Status::Diverged => (trace.fate(), false),
                Status::Finished => test(trace),
            };
            Some((format!("{}: {ours}", trace.run.group), holds))
        };
        Self::new(claim, combine(traces.into_iter().map(result)))
    }
}

/// All results in one, which holds if each does.
fn combine(results: impl Iterator<Item = Option<(String, bool)>>) -> Option<(String, bool)> {
    let (texts, holds): (Vec<String>, Vec<bool>) = results.collect::<Option<_>>()?;
    Some((texts.join("; "), holds.into_iter().all(|holds| holds)))
}
