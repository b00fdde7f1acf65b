//! The stationary and the translating drop. A sphere is in equilibrium, so all flow is error.

mod figures;
mod verdicts;

use super::trace::{Trace, by};
use super::{Detail, Findings, Run, Study, Verdict, capillary_step};
use crate::case::Method::{self, Classic, Sharp};
use figures::{convergence, histories};
use verdicts::{advantage, order, orders, peak_below, pressure_error, round_off, stable, unstable};

/// Steps after which a coarse run is cut short.
const COARSE_STEPS: f64 = 3000.0;

/// Cells per diameter: the coarse grid and the paper's usual one.
const GRIDS: [f64; 2] = [12.8, 25.6];

/// What varies between the runs.
#[derive(Clone, Copy)]
struct Setup {
    detail: Detail,
    preset: &'static str,
    laplace: f64,
    density_ratio: f64,
    resolution: f64,
    edge_length: f64,
    /// Whether the sharp method smooths its front.
    smoothing: bool,
}

impl Setup {
    fn run(&self, group: &str, method: Method) -> Run {
        let mut parameters = vec![
            ("laplace", self.laplace),
            ("density_ratio", self.density_ratio),
            // As in the paper, both fluids have the same Laplace number.
            ("viscosity_ratio", self.density_ratio.sqrt()),
            ("resolution", self.resolution),
        ];
        if self.preset == "translating" && self.detail == Detail::Full {
            parameters.push(("length", 12.0));
        }
        Run::new(group, (self.preset, &parameters), method, |case| {
            case.numerics.smoothing = self.smoothing && method == Sharp;
            case.numerics.edge_length = self.edge_length;
            if self.detail == Detail::Coarse {
                case.end_time = case.end_time.min(COARSE_STEPS * capillary_step(case));
            }
        })
    }

    fn by_all(&self, group: &str) -> [Run; 3] {
        Method::ALL.map(|method| self.run(group, method))
    }

    fn group(&self) -> String {
        format!("La = {}, d/Δx = {}", self.laplace, self.resolution)
    }

    /// All methods at each Laplace number, with smoothing from `smooth_from` up.
    fn over_laplace(&self, numbers: &[f64], smooth_from: f64) -> Vec<Run> {
        let at = |&laplace: &f64| {
            let setup = Self { laplace, smoothing: laplace >= smooth_from, ..*self };
            setup.by_all(&setup.group())
        };
        numbers.iter().flat_map(at).collect()
    }

    /// The `runs` on the coarse grid, and in full detail on the paper's too.
    fn on_each_grid(&self, runs: impl Fn(Self) -> Vec<Run>) -> Vec<Run> {
        let count = if self.detail == Detail::Full { 2 } else { 1 };
        GRIDS[..count].iter().flat_map(|&resolution| runs(Self { resolution, ..*self })).collect()
    }
}

pub(super) fn studies(detail: Detail) -> Vec<Study> {
    let full = detail == Detail::Full;
    let still = Setup {
        detail,
        preset: "stationary",
        laplace: 120.0,
        density_ratio: 1.0,
        resolution: GRIDS[usize::from(full)],
        edge_length: 1.0,
        smoothing: false,
    };
    let moving = Setup { preset: "translating", ..still };
    let grids = if full { [12.8, 25.6, 51.2] } else { [6.4, 12.8, 25.6] };
    let on_grid =
        |resolution| Setup { resolution, ..still }.by_all(&format!("d/Δx = {resolution}"));
    let with_edge = |edge_length: f64| {
        Setup { edge_length, ..still }.by_all(&format!("Δx/l = {}", 1.0 / edge_length))
    };
    let with_and_without = |setup: Setup| {
        let mut runs = setup.by_all(&setup.group()).to_vec();
        runs.insert(2, Setup { smoothing: true, ..setup }.run(&setup.group(), Sharp));
        runs
    };
    let journeys = [120.0, 1200.0, 12000.0, 120000.0];

    vec![
        Study {
            name: "comparison",
            title: "Parasitic currents round a drop at rest",
            summary: "The three methods on the stationary drop at La = 120.",
            runs: still
                .by_all(&format!("La = 120, {} cells per diameter", still.resolution))
                .into(),
            judge: judge_comparison,
        },
        Study {
            name: "grid-convergence",
            title: "Stationary drop: convergence with the grid",
            summary: "La = 120 on three grids, with triangles as large as cells.",
            runs: grids.into_iter().flat_map(on_grid).collect(),
            judge: judge_grids,
        },
        Study {
            name: "front-convergence",
            title: "Stationary drop: convergence with the front",
            summary: "La = 120 on one grid, with three sizes of triangle.",
            runs: [2.0, 1.0, 0.5].into_iter().flat_map(with_edge).collect(),
            judge: judge_fronts,
        },
        Study {
            name: "smoothing",
            title: "Stationary drop at La = 1200",
            summary: "The sharp method with and without roughness smoothing.",
            runs: Setup { laplace: 1200.0, ..still }.on_each_grid(with_and_without),
            judge: |traces| judge_each_grid(traces, judge_smoothing),
        },
        Study {
            name: "high-laplace",
            title: "Stationary drop up to La = 120000",
            summary: "So little viscosity that the sharp method needs its smoothing.",
            runs: still
                .on_each_grid(|setup| setup.over_laplace(&[12000.0, 48000.0, 120000.0], 0.0)),
            judge: |traces| judge_each_grid(traces, judge_high_laplace),
        },
        Study {
            name: "density-ratio",
            title: "Stationary drop at density ratio 1000",
            summary: "A light drop with the Laplace number of the fluid round it.",
            runs: Setup { density_ratio: 1000.0, ..still }.on_each_grid(|setup| {
                setup.over_laplace(&[1200.0, 12000.0, 48000.0, 120000.0], 0.0)
            }),
            judge: |traces| {
                judge_each_grid(traces, |traces| judge_density_ratio(traces, 0.0, 48000.0))
            },
        },
        Study {
            name: "translating",
            title: "Translating drop",
            summary: "A drop carried ten diameters, with currents measured in its frame.",
            runs: moving.over_laplace(&journeys, 12000.0),
            judge: judge_translating,
        },
        Study {
            name: "translating-density-ratio",
            title: "Translating drop at density ratio 1000",
            summary: "A light drop carried ten diameters.",
            runs: Setup { density_ratio: 1000.0, resolution: 12.8, ..moving }
                .over_laplace(&journeys, 0.0),
            judge: |traces| judge_density_ratio(traces, 120.0, 12000.0),
        },
    ]
}

fn laplace(trace: &Trace) -> f64 {
    let fluids = &trace.case().fluids;
    let inertia = fluids.surface_tension * fluids.ambient.density * trace.diameter();
    (inertia / (fluids.ambient.viscosity * fluids.ambient.viscosity)).round()
}

/// A figure and verdicts for each grid, so that the coarse ones need not wait for the fine.
fn judge_each_grid(traces: &[Trace], judge: fn(&[Trace]) -> Findings) -> Findings {
    let mut all = Findings { figures: Vec::new(), verdicts: Vec::new() };
    let grids = traces.chunk_by(|a, b| a.resolution() == b.resolution());
    for (traces, suffix) in grids.zip(["", "-fine"]) {
        let Findings { figures, verdicts } = judge(traces);
        all.figures.extend(figures.into_iter().map(|(_, figure)| (suffix, figure)));
        all.verdicts.extend(verdicts.into_iter().map(|verdict| Verdict {
            claim: format!("{}, at d/Δx = {}", verdict.claim, traces[0].resolution_text()),
            ..verdict
        }));
    }
    all
}

fn judge_comparison(traces: &[Trace]) -> Findings {
    let mut verdicts = advantage(traces).to_vec();
    verdicts.push(round_off(traces));
    Findings { figures: vec![("", histories(traces))], verdicts }
}

fn judge_grids(traces: &[Trace]) -> Findings {
    let resolution = |trace: &Trace| trace.resolution();
    let mut verdicts = orders(traces, "the grid", resolution).to_vec();
    verdicts.push(order(traces, "the grid", resolution, ("pressure error", pressure_error)));
    verdicts.extend(advantage(traces));
    verdicts.push(round_off(traces));
    let slopes = convergence(traces, "cells per diameter", resolution);
    Findings { figures: vec![("", histories(traces)), ("-order", slopes)], verdicts }
}

fn judge_fronts(traces: &[Trace]) -> Findings {
    let edges = |trace: &Trace| trace.resolution() / trace.case().numerics.edge_length;
    let mut verdicts = orders(traces, "the front", edges).to_vec();
    verdicts.push(round_off(traces));
    let slopes = convergence(traces, "triangle edges per diameter", edges);
    Findings { figures: vec![("", histories(traces)), ("-order", slopes)], verdicts }
}

fn judge_smoothing(traces: &[Trace]) -> Findings {
    let sharp = |smoothed| {
        by(traces, Sharp).filter(move |trace| trace.case().numerics.smoothing == smoothed)
    };
    let verdicts = vec![
        stable("Sharp is stable without smoothing", sharp(false)),
        stable("Sharp is stable with smoothing", sharp(true)),
        unstable("Classic is unstable", by(traces, Classic)),
        round_off(traces),
    ];
    Findings { figures: vec![("", histories(traces))], verdicts }
}

fn judge_high_laplace(traces: &[Trace]) -> Findings {
    let verdicts = vec![
        stable("Sharp with smoothing is stable up to La = 120000", by(traces, Sharp)),
        unstable("Classic is unstable", by(traces, Classic)),
        round_off(traces),
    ];
    Findings { figures: vec![("", histories(traces))], verdicts }
}

/// The limits are the highest Laplace numbers at which the paper finds each method stable.
fn judge_density_ratio(traces: &[Trace], classic_limit: f64, sharp_limit: f64) -> Findings {
    let above = |method, limit| by(traces, method).filter(move |trace| laplace(trace) > limit);
    let verdicts = vec![
        stable(
            &format!("Sharp with smoothing is stable up to La = {sharp_limit}"),
            by(traces, Sharp).filter(|trace| laplace(trace) <= sharp_limit),
        ),
        unstable("Sharp is unstable at La = 120000", above(Sharp, sharp_limit)),
        unstable("Classic is unstable from La = 1200", above(Classic, classic_limit)),
        round_off(traces),
    ];
    Findings { figures: vec![("", histories(traces))], verdicts }
}

fn judge_translating(traces: &[Trace]) -> Findings {
    let at = |method, number| by(traces, method).filter(move |trace| laplace(trace) == number);
    let verdicts = vec![
        stable("Sharp is stable up to La = 120000, with smoothing from 12000", by(traces, Sharp)),
        peak_below(2.4e-5, 25.6, at(Sharp, 12000.0)),
        stable("Classic is stable at La = 120", at(Classic, 120.0)),
        unstable(
            "Classic is unstable from La = 1200",
            by(traces, Classic).filter(|trace| laplace(trace) > 120.0),
        ),
        round_off(traces),
    ];
    Findings { figures: vec![("", histories(traces))], verdicts }
}
