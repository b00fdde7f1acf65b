//! The studies' definitions, and their verdicts on series whose answer is known.

use sharpfront::Vector;
use sharpfront::case::Method;
use sharpfront::front::Front;
use sharpfront::study::{self, Detail, Outcome, Record, Row, Run, Status, Study};

fn named(name: &str) -> Study {
    study::all(Detail::Coarse).into_iter().find(|study| study.name == name).unwrap()
}

/// A finished run in which nothing changes.
fn steady(run: &Run, row: Row) -> Record {
    let rows = (0..=20).map(|k| Row { time: run.case.end_time * f64::from(k) / 20.0, ..row });
    Record { status: Status::Finished, rows: rows.collect(), outline: Vec::new() }
}

fn outcomes(study: &Study, records: &[Record]) -> Vec<Outcome> {
    study.report(records).verdicts.iter().map(|verdict| verdict.outcome).collect()
}

#[test]
fn every_study_has_three_methods_and_no_verdict_before_its_runs() {
    for study in [Detail::Coarse, Detail::Full].into_iter().flat_map(study::all) {
        for method in Method::ALL {
            assert!(study.runs.iter().any(|run| run.case.numerics.method == method));
        }
        assert!(outcomes(&study, &[]).iter().all(|&outcome| outcome == Outcome::Pending));
        for figure in study.report(&[]).figures {
            assert!(figure.svg.starts_with("<svg") && !figure.svg.contains("NaN"));
        }
    }
}

#[test]
fn runs_share_an_id_only_if_they_share_a_case() {
    let studies = [Detail::Coarse, Detail::Full].into_iter().flat_map(study::all);
    let runs: Vec<Run> = studies.flat_map(|study| study.runs).collect();
    for (a, b) in runs.iter().flat_map(|a| runs.iter().map(move |b| (a, b))) {
        assert_eq!(a.id == b.id, a.case == b.case, "{} and {}", a.label, b.label);
    }
}

#[test]
fn the_rising_verdicts_follow_the_series() {
    let study = named("rising");
    let records = |factor: f64| {
        let record = |(index, run): (usize, &Run)| {
            let reynolds = match run.case.numerics.method {
                Method::Classic => [0.066, 7.79, 16.5, 54.5],
                Method::Sharp => [0.068, 8.15, 18.7, 55.0],
                Method::Balanced => [0.078, 7.77, 18.3, 55.3],
            };
            let velocity_z = factor * reynolds[index / 3] * run.case.fluids.ambient.viscosity;
            steady(run, Row { velocity_z, volume: 1.0, ..Row::default() })
        };
        study.runs.iter().enumerate().map(record).collect::<Vec<_>>()
    };
    assert_eq!(outcomes(&study, &records(1.04))[..3], [Outcome::Agrees; 3]);
    assert_eq!(outcomes(&study, &records(0.94))[..3], [Outcome::Differs; 3]);

    let mut stopped = records(1.0);
    stopped[4].status = Status::Diverged;
    assert_eq!(outcomes(&study, &stopped)[..2], [Outcome::Differs, Outcome::Agrees]);
}

#[test]
fn the_outline_of_a_sphere_is_a_circle() {
    let outline = study::outline(&Front::sphere(Vector::new(1.0, 2.0, 3.0), 0.5, 0.04));
    let length: f64 = outline.iter().map(|[x0, z0, x1, z1]| (x1 - x0).hypot(z1 - z0)).sum();
    assert!((length / std::f64::consts::PI - 1.0).abs() < 2e-3, "{length}");
    assert!(outline.iter().all(|[x, z, ..]| (x.hypot(*z) - 0.5).abs() < 1e-3));
}
