//! The analytic drop modes against a reference computed at 40 digits.

use sharpfront::case::{Fluid, Fluids};
use sharpfront::theory::{Oscillation, fit_oscillation, lamb, viscous_mode};

fn assert_close(found: Oscillation, frequency: f64, decay: f64, tolerance: f64) {
    let errors = [found.frequency / frequency - 1.0, found.decay / decay - 1.0];
    assert!(errors.iter().all(|error| error.abs() < tolerance), "{found:?}: {errors:?}");
}

#[test]
fn modes_match_the_reference() {
    let rows: Vec<&str> = include_str!("../data/drop_modes.csv").lines().skip(1).collect();
    assert_eq!(rows.len(), 11);
    for row in rows {
        let v: Vec<f64> = row.split(',').map(|value| value.parse().unwrap()).collect();
        let fluids = Fluids {
            surface_tension: v[6],
            drop: Fluid { density: v[2], viscosity: v[4] },
            ambient: Fluid { density: v[3], viscosity: v[5] },
        };
        assert_close(viscous_mode(&fluids, v[1], v[0] as u32).unwrap(), v[7], v[8], 1e-10);
        assert_close(lamb(&fluids, v[1], v[0] as u32), v[9], v[10], 1e-13);
    }
}

#[test]
fn a_free_drop_tends_to_lamb_and_a_thick_one_does_not_ring() {
    let free_drop = |viscosity| Fluids {
        surface_tension: 1.0,
        drop: Fluid { density: 1.0, viscosity },
        ambient: Fluid { density: 1e-12, viscosity: 0.0 },
    };
    let limit = lamb(&free_drop(1e-7), 1.0, 3);
    assert_close(
        viscous_mode(&free_drop(1e-7), 1.0, 3).unwrap(),
        limit.frequency,
        limit.decay,
        1e-3,
    );
    assert!(viscous_mode(&free_drop(0.0), 1.0, 3).unwrap().decay.abs() < 1e-12);
    assert_eq!(viscous_mode(&free_drop(2.0), 1.0, 2), None);
}

#[test]
fn the_fit_recovers_a_damped_cosine() {
    let signal = |t: f64| [t, 0.02 * (-0.2 * t).exp() * (2.8 * t - 0.1).cos() + 1e-3];
    let samples: Vec<_> = (0..300).map(|k| signal(f64::from(k) * 0.022)).collect();
    let found = fit_oscillation(&samples, Oscillation { frequency: 3.1, decay: 0.05 }).unwrap();
    assert_close(found, 2.8, 0.2, 1e-8);
}
