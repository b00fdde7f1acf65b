//! Four rising bubbles, against the paper and the experiments of Bhaga & Weber (1981).
//!
//! The preset has d = g = ρ = 1, so velocity is the Froude number u / √(g d), and Re = u / μ.

use super::figure::{Axis, Curve, Figure, Panel, Stroke, Style};
use super::trace::{Trace, by, groups};
use super::{Detail, Findings, Run, Study, Verdict};
use crate::case::EXPERIMENTS;
use crate::case::Method::{self, Balanced, Classic, Sharp};
use crate::case::check::short;
use crate::front::Front;

/// The terminal Reynolds numbers that Gorges et al. computed.
const PAPER_SHARP: [f64; 4] = [0.068, 8.15, 18.7, 55.0];
const PAPER_CLASSIC: [f64; 4] = [0.066, 7.79, 16.5, 54.5];

pub(super) fn study(detail: Detail) -> Study {
    let resolution = if detail == Detail::Full { 32.0 } else { 12.8 };
    let bubble = |experiment: u8| {
        let parameters = [("experiment", f64::from(experiment)), ("resolution", resolution)];
        Method::ALL.map(|method| {
            Run::new(&format!("Case {experiment}"), ("rising", &parameters), method, |case| {
                // Creeping flow is steady long before the others.
                if experiment == 1 && detail == Detail::Coarse {
                    case.end_time = 3.0;
                }
            })
        })
    };
    Study {
        name: "rising",
        title: "Rising bubbles",
        summary: "The four bubbles of Bhaga & Weber, with remeshing and grid refinement.",
        runs: (1..=4).flat_map(bubble).collect(),
        judge,
    }
}

/// The section of a front in the plane of x and z through its centroid, as segments
/// (x₀, z₀, x₁, z₁) measured from the centroid.
pub fn outline(front: &Front) -> Vec<[f64; 4]> {
    let centroid = front.measure().centroid;
    let section = |triangle: usize| {
        let [a, b, c] = front.corners(triangle).map(|corner| corner - centroid);
        let crossing =
            [(a, b), (b, c), (c, a)].into_iter().filter(|(p, q)| (p.y < 0.0) != (q.y < 0.0));
        let mut ends = crossing.map(|(p, q)| p + (q - p) * (p.y / (p.y - q.y)));
        let (from, to) = (ends.next()?, ends.next()?);
        Some([from.x, from.z, to.x, to.z])
    };
    (0..front.triangles.len()).filter_map(section).collect()
}

fn judge(traces: &[Trace]) -> Findings {
    let measured = EXPERIMENTS.map(|experiment| experiment.reynolds);
    let reynolds = |claim: &str, method, wanted: [f64; 4], skipped| {
        Verdict::of_each(claim, by(traces, method).skip(skipped), |trace| {
            let number = groups(traces).position(|group| group[0].run.group == trace.run.group);
            let wanted = wanted[number.unwrap_or(0)];
            let ours =
                trace.late_mean(|row| row.velocity_z) / trace.case().fluids.ambient.viscosity;
            let error = ours / wanted - 1.0;
            (format!("{} ({:+.1}%)", short(ours), 100.0 * error), error.abs() <= 0.05)
        })
    };
    let volume = |claim: &str, method, bound: f64| {
        Verdict::of_each(claim, by(traces, method), |trace| {
            (format!("{:+.3}%", 100.0 * trace.volume_drift()), trace.volume_drift().abs() <= bound)
        })
    };
    let verdicts = vec![
        reynolds(
            "Sharp ends at Re = 0.068, 8.15, 18.7 and 55.0 (within 5%)",
            Sharp,
            PAPER_SHARP,
            0,
        ),
        reynolds(
            "Classic ends at Re = 0.066, 7.79, 16.5 and 54.5 (within 5%)",
            Classic,
            PAPER_CLASSIC,
            0,
        ),
        reynolds(
            "Beyond the paper: balanced is within 5% of the measured Re = 7.77, 18.3 and 55.3",
            Balanced,
            measured,
            1,
        ),
        volume("Beyond the paper: sharp keeps its volume within 0.5%", Sharp, 5e-3),
        volume("Beyond the paper: balanced keeps its volume within 0.01%", Balanced, 1e-4),
    ];
    let speeds = groups(traces).zip(measured).map(|(group, reynolds)| froude(group, reynolds));
    let rows = vec![speeds.collect(), groups(traces).map(shapes).collect()];
    Findings { figures: vec![("", Figure { rows })], verdicts }
}

fn froude(group: &[Trace], measured_reynolds: f64) -> Panel {
    let case = group[0].case();
    let measured = measured_reynolds * case.fluids.ambient.viscosity;
    let mut curves: Vec<Curve> =
        group.iter().map(|trace| trace.curve(|row| [row.time, row.velocity_z])).collect();
    curves
        .push(Curve::reference("Bhaga & Weber", vec![[0.0, measured], [case.end_time, measured]]));
    Panel {
        title: group[0].run.group.clone(),
        x: Axis::linear("t √(g / d)").over(0.0, case.end_time),
        y: Axis {
            separate: true,
            ..Axis::linear("Froude number, u / √(g d)").over(0.0, 1.3 * measured)
        },
        curves,
    }
}

fn shapes(group: &[Trace]) -> Panel {
    let curve = |trace: &Trace| Curve {
        points: trace.record.outline.as_flattened().as_chunks().0.to_vec(),
        ..Curve::new(trace.method().name(), Style::of(trace.method()).with(Stroke::Segments))
    };
    Panel {
        title: "Final section".into(),
        x: Axis::linear("x / d").over(-1.0, 1.0),
        y: Axis { separate: true, ..Axis::linear("z / d").over(-1.2, 0.8) },
        curves: group.iter().map(curve).collect(),
    }
}
