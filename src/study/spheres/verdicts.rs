//! The tests that the claims about parasitic currents are put to.

use super::figures::{MEASURES, Measure, time_unit};
use super::laplace;
use crate::case::Method::{Balanced, Classic, Sharp};
use crate::study::trace::{Row, Status, Trace, by};
use crate::study::{Verdict, combine};

/// Ca_max below this is round-off.
const ROUND_OFF: f64 = 1e-12;

fn peak(rows: &[Row]) -> f64 {
    rows.iter().fold(0.0, |peak, row| row.ca_max.max(peak))
}

/// A run is stable if it reaches its end, its currents stay too weak to deform the drop (Weber
/// number Ca² La below 1), and its last quarter does not triple the largest Ca_max before it.
fn stability(trace: &Trace) -> Option<(String, bool)> {
    let (ours, is_stable) = match trace.record.status {
        Status::Running => return None,
        Status::Diverged => (trace.fate(), false),
        Status::Finished => {
            let (rows, late) = (&trace.record.rows, trace.after(0.75));
            let (before, after) = (peak(&rows[..rows.len() - late.len()]), peak(late));
            let grows = after > (3.0 * before).max(ROUND_OFF);
            let deforms = peak(rows) * peak(rows) * laplace(trace) > 1.0;
            let remark = match (deforms, grows) {
                (true, _) => ", Weber number above 1",
                (false, true) => ", growing",
                (false, false) => "",
            };
            let (volume, span) = (100.0 * trace.volume_drift(), shortening(trace));
            (format!("Ca_max {after:.1e}, volume {volume:+.2}%{remark}{span}"), !grows && !deforms)
        }
    };
    Some((format!("{}: {ours}", trace.run.group), is_stable))
}

/// Says so if a run is shorter than the paper's.
fn shortening(trace: &Trace) -> String {
    let span = trace.case().end_time / time_unit(trace).1;
    if span < 0.999 { format!(" (run to {span:.2} τ_μ only)") } else { String::new() }
}

pub(super) fn stable<'a>(claim: &str, traces: impl Iterator<Item = &'a Trace<'a>>) -> Verdict {
    Verdict::new(claim, combine(traces.map(stability)))
}

pub(super) fn unstable<'a>(claim: &str, traces: impl Iterator<Item = &'a Trace<'a>>) -> Verdict {
    Verdict::new(
        claim,
        combine(traces.map(|trace| stability(trace).map(|(ours, stable)| (ours, !stable)))),
    )
}

pub(super) fn round_off(traces: &[Trace]) -> Verdict {
    let claim = format!("Beyond the paper: balanced keeps Ca_max below {ROUND_OFF:e}");
    Verdict::of_each(claim, by(traces, Balanced), |trace| {
        let peak = peak(&trace.record.rows);
        (format!("{peak:.1e}"), peak < ROUND_OFF)
    })
}

/// The paper gives Ca_max at one resolution. On another, it is scaled at second order.
pub(super) fn peak_below<'a>(
    paper: f64,
    resolution: f64,
    traces: impl Iterator<Item = &'a Trace<'a>>,
) -> Verdict {
    let claim = format!(
        "Sharp has Ca_max of about {paper:e} at La = 12000 and {resolution} cells per diameter (at most 1.5 times that)"
    );
    Verdict::of_each(claim, traces, |trace| {
        let (ours, coarser) = (trace.late_mean(|row| row.ca_max), resolution / trace.resolution());
        let scaled = ours / (coarser * coarser);
        let mut text = format!("{ours:.1e} at {} cells", trace.resolution_text());
        if coarser > 1.01 {
            text += &format!(", which second order would take to {scaled:.1e}");
        }
        (text, scaled <= 1.5 * paper)
    })
}

/// How much smaller sharp's currents end up than classic's, in each group.
pub(super) fn advantage(traces: &[Trace]) -> [Verdict; 2] {
    let verdict = |(name, measure): Measure, words: &str, least: f64| {
        let ratio = |(classic, sharp): (&Trace, &Trace)| {
            let statuses = [classic.record.status, sharp.record.status];
            let (ours, holds) = match statuses {
                [Status::Running, _] | [_, Status::Running] => return None,
                [_, Status::Diverged] => (format!("sharp {}", sharp.fate()), false),
                [Status::Diverged, _] => (format!("classic {}", classic.fate()), false),
                _ => {
                    let [classic, sharp] = [classic, sharp].map(|trace| measure(&trace.last()));
                    let ratio = classic / sharp;
                    (
                        format!("{ratio:.0} times ({sharp:.1e} against {classic:.1e})"),
                        ratio >= least,
                    )
                }
            };
            Some((format!("{}: {ours}", sharp.run.group), holds))
        };
        let ratios = by(traces, Classic).zip(by(traces, Sharp)).map(ratio);
        Verdict::new(format!("Sharp's {name} is {words}"), combine(ratios))
    };
    [
        verdict(MEASURES[0], "about 100 times lower than classic's (at least 50)", 50.0),
        verdict(MEASURES[1], "at least 10 times lower than classic's", 10.0),
    ]
}

/// How fast a `measure` of sharp's final error falls between the two finest of `resolution`.
pub(super) fn order(
    traces: &[Trace],
    refined: &str,
    resolution: fn(&Trace) -> f64,
    (name, measure): (&str, impl Fn(&Trace) -> f64),
) -> Verdict {
    let claim = format!(
        "Sharp's {name} converges at second order with {refined} (at least 1.7 in the last step)"
    );
    if by(traces, Sharp).any(|trace| trace.record.status != Status::Finished) {
        return Verdict::of_each(claim, by(traces, Sharp), |_| ("finished".into(), true));
    }
    let finals: Vec<[f64; 2]> =
        by(traces, Sharp).map(|trace| [resolution(trace), measure(trace)]).collect();
    let slope =
        |two: &[[f64; 2]]| libm::log(two[0][1] / two[1][1]) / libm::log(two[1][0] / two[0][0]);
    let orders: Vec<f64> = finals.windows(2).map(slope).collect();
    let values: Vec<String> = finals.iter().map(|[_, value]| format!("{value:.1e}")).collect();
    let slopes: Vec<String> = orders.iter().map(|order| format!("{order:.1}")).collect();
    let ours = format!("{}; orders {}", values.join(", "), slopes.join(", "));
    Verdict::new(claim, Some((ours, orders.last().is_some_and(|&order| order >= 1.7))))
}

/// The orders of both measures of the currents.
pub(super) fn orders(
    traces: &[Trace],
    refined: &str,
    resolution: fn(&Trace) -> f64,
) -> [Verdict; 2] {
    MEASURES.map(|(name, measure)| {
        order(traces, refined, resolution, (name, |trace: &Trace| measure(&trace.last())))
    })
}

/// The relative error of the final pressure jump.
pub(super) fn pressure_error(trace: &Trace) -> f64 {
    let exact = 4.0 * trace.case().fluids.surface_tension / trace.diameter();
    (trace.last().pressure_jump / exact - 1.0).abs()
}
