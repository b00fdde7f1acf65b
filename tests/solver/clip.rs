//! The cube cut by a paraboloid, against reference data and its own invariants.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use sharpfront::Vector;
use sharpfront::geometry::{Cut, Paraboloid, clip, frame_around};

#[test]
fn matches_the_reference_table() {
    let rows: Vec<_> = include_str!("../data/paraboloid_clip.csv").lines().skip(1).collect();
    assert_eq!(rows.len(), 500);
    let mut worst = [0.0_f64; 3];
    for row in rows {
        let values: Vec<f64> = row.split(',').skip(1).map(|field| field.parse().unwrap()).collect();
        let [apex, t1, t2, n] = [0, 3, 6, 9].map(|i| Vector::from_column_slice(&values[i..i + 3]));
        let cut = clip(&Paraboloid::from_apex(
            apex.add_scalar(-0.5),
            [t1, t2, n],
            values[12],
            values[13],
        ));
        let errors = [cut.volume - values[14], cut.area - values[15], cut.curvature - values[16]]
            .map(f64::abs);
        assert!(
            errors[0] < 1e-12 && errors[1] < 1e-6 && errors[2] < 1e-6,
            "{errors:?}: {cut:?} for {row}"
        );
        worst = [0, 1, 2].map(|i| worst[i].max(errors[i]));
    }
    println!("largest errors of volume, area and curvature: {worst:?}");
}

/// Apex, frame and the two coefficients.
type Shape = (Vector, [Vector; 3], f64, f64);

fn cut((apex, frame, a, b): Shape) -> Cut {
    clip(&Paraboloid::from_apex(apex, frame, a, b))
}

/// Mostly round numbers, which put apexes on corners and rulings along edges, or nearly so.
fn number(limit: f64) -> impl Strategy<Value = f64> {
    let round = move || (-4..=4).prop_map(move |quarter| f64::from(quarter) * limit / 4.0);
    let nudged =
        (round(), -1.0..1.0, 6..17).prop_map(|(x, nudge, digits)| x + nudge * 0.1_f64.powi(digits));
    prop_oneof![4 => round(), 1 => nudged, 1 => -limit..limit]
}

fn shape() -> impl Strategy<Value = Shape> {
    let normal = prop_oneof![
        [-1..=1, -1..=1, -1..=1].prop_map(|n| n.map(f64::from)),
        [number(1.0), number(1.0), number(1.0)]
    ];
    ([number(1.0), number(1.0), number(1.0)], normal, 0..3, number(2.0), number(2.0)).prop_map(
        |(apex, normal, turn, a, b)| {
            let [x, y, z] =
                frame_around(Vector::from(normal).try_normalize(1e-3).unwrap_or(Vector::z()));
            let (sin, cos) = [0.0, std::f64::consts::FRAC_PI_4, 0.3][turn as usize].sin_cos();
            (Vector::from(apex), [x * cos + y * sin, y * cos - x * sin, z], a, b)
        },
    )
}

fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

proptest! {
    #![proptest_config(seeded(10_000))]

    #[test]
    fn the_two_sides_fill_the_cube((apex, [x, y, z], a, b) in shape()) {
        let (below, above) = (cut((apex, [x, y, z], a, b)), cut((apex, [y, x, -z], -b, -a)));
        prop_assert!((below.volume + above.volume - 1.0).abs() < 1e-12, "{below:?} {above:?}");
    }

    #[test]
    fn eighths_add_up((apex, frame, a, b) in shape()) {
        let whole = cut((apex, frame, a, b));
        let (mut volume, mut area, mut bending) = (0.0, 0.0, 0.0);
        for corner in 0..8 {
            let center = Vector::from_fn(|axis, _| f64::from(corner >> axis & 1) * 0.5 - 0.25);
            let part = cut(((apex - center) * 2.0, frame, a / 2.0, b / 2.0));
            volume += part.volume / 8.0;
            area += part.area / 4.0;
            bending += part.curvature * part.area / 2.0;
        }
        prop_assert!((volume - whole.volume).abs() < 1e-12, "{volume} {whole:?}");
        // The area of a plane that lies in a face belongs to either cube.
        if a.abs() + b.abs() > 1e-3 {
            prop_assert!((area - whole.area).abs() < 3e-6, "{area} {whole:?}");
            prop_assert!((bending - whole.curvature * whole.area).abs() < 1e-5, "{bending} {whole:?}");
        }
    }
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn any_numbers_give_a_finite_cut(
        (_, frame, ..) in shape(),
        coefficients in prop::array::uniform6(prop_oneof![number(1.0), prop::num::f64::ANY]),
    ) {
        let cut = clip(&Paraboloid { frame, coefficients });
        prop_assert!((0.0..=1.0).contains(&cut.volume) && cut.area >= 0.0);
        prop_assert!((cut.area + cut.curvature + cut.normal.sum()).is_finite());
    }
}

#[test]
fn the_normal_is_the_gradient_of_the_volume() {
    let frame = frame_around(Vector::new(0.3, -0.5, 0.8).normalize());
    let apex = Vector::new(0.4, 0.2, 0.1);
    let volume = |shift: Vector| cut((apex + shift, frame, 0.4, -0.15)).volume;
    let gradient = Vector::from_fn(|axis, _| {
        volume(Vector::ith(axis, 1e-5)) - volume(Vector::ith(axis, -1e-5))
    });
    assert!((gradient.normalize() - cut((apex, frame, 0.4, -0.15)).normal).norm() < 1e-7);
}
