//! The oscillating drop, against the exact viscous mode.

use super::figure::{Axis, Curve, Figure, Panel};
use super::trace::{Status, Trace, by, groups};
use super::{Detail, Findings, Run, Study, Verdict, combine};
use crate::case::Method::{self, Balanced, Classic, Sharp};
use crate::theory::{Oscillation, fit_oscillation, lamb, viscous_mode};
use std::f64::consts::TAU;

pub(super) fn study(detail: Detail) -> Study {
    let mut runs = Vec::new();
    for viscosity in [0.5, 0.05] {
        for resolution in if detail == Detail::Full { [16.0, 32.0] } else { [10.0, 20.0] } {
            let group = format!("drop viscosity {viscosity}, d/Δx = {resolution}");
            let parameters = [("drop_viscosity", viscosity), ("resolution", resolution)];
            runs.extend(Method::ALL.map(|method| {
                Run::new(&group, ("oscillating", &parameters), method, |case| {
                    case.numerics.smoothing = method == Sharp;
                })
            }));
        }
    }
    Study {
        name: "oscillating",
        title: "Oscillating drop",
        summary: "Mode 2 at two viscosities and two resolutions, for three periods.",
        runs,
        judge,
    }
}

fn exact(trace: &Trace) -> Oscillation {
    let (fluids, radius, mode) =
        (&trace.case().fluids, 0.5 * trace.diameter(), trace.case().drops[0].mode);
    viscous_mode(fluids, radius, mode).unwrap_or_else(|| lamb(fluids, radius, mode))
}

/// The relative errors of frequency and decay rate, if the run finished and rang.
fn errors(trace: &Trace) -> Option<[f64; 2]> {
    let samples: Vec<_> =
        trace.record.rows.iter().map(|row| [row.time, row.mode_amplitude]).collect();
    let exact = exact(trace);
    let found =
        fit_oscillation(&samples, exact).filter(|_| trace.record.status == Status::Finished)?;
    Some([found.frequency / exact.frequency - 1.0, found.decay / exact.decay - 1.0])
}

/// A run's errors in words, and whether they are within these bounds.
fn accuracy(trace: &Trace, bounds: [f64; 2]) -> Option<(String, bool)> {
    let (ours, holds) = match (trace.record.status, errors(trace)) {
        (Status::Running, _) => return None,
        (Status::Diverged, _) => (trace.fate(), false),
        (_, None) => ("no damped cosine fits".into(), false),
        (_, Some([frequency, decay])) => (
            format!("frequency {:+.2}%, decay {:+.1}%", 100.0 * frequency, 100.0 * decay),
            frequency.abs() <= bounds[0] && decay.abs() <= bounds[1],
        ),
    };
    Some((format!("{}: {ours}", trace.run.group), holds))
}

fn judge(traces: &[Trace]) -> Findings {
    let fine = |method| by(traces, method).skip(1).step_by(2);
    let improves = |(coarse, fine): (&Trace, &Trace)| {
        let closer = errors(coarse).zip(errors(fine)).is_some_and(|(coarse, fine)| {
            fine[0].abs() < coarse[0].abs() && fine[1].abs() < coarse[1].abs()
        });
        accuracy(fine, [0.0; 2])?;
        Some((accuracy(coarse, [0.0; 2])?.0, closer))
    };
    let verdicts = vec![
        Verdict::new(
            "Sharp matches the exact mode on the finer grid (frequency within 1.5%, decay within 10%)",
            combine(fine(Sharp).map(|trace| accuracy(trace, [0.015, 0.1]))),
        ),
        Verdict::new(
            "Sharp converges: both errors are larger on the coarser grid",
            combine(by(traces, Sharp).step_by(2).zip(fine(Sharp)).map(improves)),
        ),
        Verdict::new(
            "Classic cannot follow the oscillation (frequency off by over 10%, or no fit)",
            combine(fine(Classic).map(|trace| {
                accuracy(trace, [0.1, f64::INFINITY]).map(|(ours, follows)| (ours, !follows))
            })),
        ),
        Verdict::new(
            "Beyond the paper: balanced matches it on the finer grid (frequency within 1%, decay within 5%)",
            combine(fine(Balanced).map(|trace| accuracy(trace, [0.01, 0.05]))),
        ),
    ];
    let mut panels: Vec<Panel> = groups(traces).map(panel).collect();
    let second_row = panels.split_off(2);
    Findings { figures: vec![("", Figure { rows: vec![panels, second_row] })], verdicts }
}

fn panel(group: &[Trace]) -> Panel {
    let Oscillation { frequency, decay } = exact(&group[0]);
    let (case, radius) = (group[0].case(), 0.5 * group[0].diameter());
    let (period, amplitude) = (TAU / frequency, case.drops[0].amplitude);
    let mode = (0..=300).map(|k| {
        let time = case.end_time * f64::from(k) / 300.0;
        // The drop starts from rest.
        let (sine, cosine) = libm::sincos(frequency * time);
        [
            time / period,
            1.0 + amplitude * libm::exp(-decay * time) * (cosine + decay / frequency * sine),
        ]
    });
    let mut curves: Vec<Curve> = group
        .iter()
        .map(|trace| trace.curve(|row| [row.time / period, row.radius_x / radius]))
        .collect();
    curves.retain(|curve| !curve.points.is_empty());
    curves.push(Curve::reference("exact viscous mode", mode.collect()));
    Panel {
        title: group[0].run.group.clone(),
        x: Axis::linear("periods").over(0.0, case.end_time / period),
        y: Axis::linear("r_x / R").over(1.0 - 1.4 * amplitude, 1.0 + 1.4 * amplitude),
        curves,
    }
}
