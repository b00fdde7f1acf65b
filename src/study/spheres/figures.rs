//! Capillary numbers against time, and against resolution.

use crate::case::Method;
use crate::study::figure::{Axis, Curve, Figure, Panel, Stroke, Style};
use crate::study::trace::{Row, Status, Trace, by, groups};

/// A measure of the currents, with its name.
pub(super) type Measure = (&'static str, fn(&Row) -> f64);

pub(super) const MEASURES: [Measure; 2] =
    [("Ca_rms", |row| row.ca_rms), ("Ca_max", |row| row.ca_max)];

/// The run's natural unit of time, with its name: to move one diameter, or else the viscous time.
pub(super) fn time_unit(trace: &Trace) -> (&'static str, f64) {
    let (ambient, diameter) = (trace.case().fluids.ambient, trace.diameter());
    match trace.case().domain.velocity[2] {
        0.0 => ("t / τ_μ", ambient.density * diameter * diameter / ambient.viscosity),
        speed => ("diameters travelled", diameter / speed),
    }
}

/// A column for each group and a row for each measure. A lone group has its measures side by side.
pub(super) fn histories(traces: &[Trace]) -> Figure {
    let row = |measure| groups(traces).map(|group| history(group, measure)).collect::<Vec<_>>();
    let rows = MEASURES.map(row);
    if groups(traces).count() > 1 {
        return Figure { rows: rows.into() };
    }
    let beside = |panel: Panel| Panel {
        title: format!("{} at {}", panel.y.label, panel.title),
        y: Axis::logarithmic("capillary number, μ u / σ"),
        ..panel
    };
    Figure { rows: vec![rows.into_iter().flatten().map(beside).collect()] }
}

fn history(group: &[Trace], (name, measure): Measure) -> Panel {
    let (label, unit) = time_unit(&group[0]);
    let curve = |trace: &Trace| {
        let mut curve = trace.curve(|row| [row.time / unit, measure(row)]);
        curve.points.retain(|point| point[0] > 0.0);
        if by(group, trace.method()).count() > 1 && trace.case().numerics.smoothing {
            curve.label += " with smoothing";
            curve.style = Style { color: "#7b3fb5", stroke: Stroke::Dashed };
        }
        curve
    };
    Panel {
        title: group[0].run.group.clone(),
        x: Axis::linear(label).over(0.0, group[0].case().end_time / unit),
        y: Axis::logarithmic(name),
        curves: group.iter().map(curve).filter(|curve| !curve.points.is_empty()).collect(),
    }
}

/// The final capillary numbers against `resolution`. Balanced has no error to converge.
pub(super) fn convergence(
    traces: &[Trace],
    label: &'static str,
    resolution: fn(&Trace) -> f64,
) -> Figure {
    let panel = |(name, measure): Measure| {
        let mut curves = Vec::from([Method::Classic, Method::Sharp].map(|method| {
            let finished =
                by(traces, method).filter(|trace| trace.record.status == Status::Finished);
            let points =
                finished.map(|trace| [resolution(trace), measure(&trace.last())]).collect();
            Curve { points, ..Curve::new(method.name(), Style::of(method).with(Stroke::Marked)) }
        }));
        if let [[first, start], .., [last, _]] = curves[1].points[..] {
            let slope = [first, last].map(|x| [x, 0.5 * start * (first / x) * (first / x)]);
            curves.push(Curve::reference("second order", slope.into()));
        }
        Panel {
            title: format!("{name} after one viscous time"),
            x: Axis::logarithmic(label),
            y: Axis::logarithmic("capillary number, μ u / σ"),
            curves,
        }
    };
    Figure { rows: vec![MEASURES.map(panel).into()] }
}
