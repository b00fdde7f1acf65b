//! The same physical case gives the same dimensionless result in any units.

use sharpfront::Simulation;
use sharpfront::case::{Boundary, Case, Domain, Drop, Fluid, Fluids, Method, Numerics, Solver};

/// A drop of water that rings and falls in a stream of air, in units of these many SI units.
fn water_drop(diameter: f64, [length, time, density]: [f64; 3], numerics: Numerics) -> Case {
    let fluid = |rho: f64, mu: f64| Fluid {
        density: rho / density,
        viscosity: mu * time / (density * length * length),
    };
    let (d, coarser) = (diameter / length, numerics.levels - 1);
    let mut domain = Domain {
        size: [3.0 * d; 3],
        cells: [24 >> coarser; 3],
        gravity: [0.0, 0.0, -9.81 * time * time / length],
        velocity: [0.02 * time / length, 0.0, 0.0],
        ..Domain::default()
    };
    domain.boundaries.x = [Boundary::Inflow, Boundary::Outlet];
    Case {
        name: None,
        end_time: 0.8 * capillary_time(diameter) / time,
        domain,
        fluids: Fluids {
            surface_tension: 0.0728 * time * time / (density * length.powi(3)),
            ambient: fluid(1.204, 1.81e-5),
            drop: fluid(998.2, 1.002e-3),
        },
        drops: vec![Drop { amplitude: 0.2, ..Drop::sphere([1.43 * d, 1.52 * d, 1.61 * d], d) }],
        numerics,
    }
}

fn capillary_time(diameter: f64) -> f64 {
    (998.2 * diameter.powi(3) / 0.0728).sqrt()
}

/// The last row of a run in units of `length`, `time` and `density`.
fn result(case: &Case, [length, time, density]: [f64; 3]) -> Vec<f64> {
    let mut simulation = Simulation::new(case).unwrap();
    while simulation.steps() < 25 {
        simulation.step().unwrap();
    }
    let (row, speed) = (simulation.diagnostics(), length / time);
    vec![
        row.time / time,
        row.u_rms / speed,
        row.u_max / speed,
        row.ca_max,
        row.pressure_jump / (density * speed * speed),
        row.volume / length.powi(3),
        row.area / length.powi(2),
        row.centroid_z / length,
        row.velocity_x / speed,
        row.mode_amplitude,
        row.triangles as f64,
        row.cells as f64,
    ]
}

fn assert_invariant(numerics: Numerics) {
    for diameter in [1e-3, 1e-5] {
        let natural = [diameter, capillary_time(diameter), 998.2];
        let si = result(&water_drop(diameter, [1.0; 3], numerics), natural);
        let dimensionless = result(&water_drop(diameter, natural, numerics), [1.0; 3]);
        let differences = si.iter().zip(&dimensionless).map(|(a, b)| (a / b - 1.0).abs());
        let largest = differences.max_by(f64::total_cmp).unwrap();
        println!("{:?}, {:?}, d = {diameter}: {largest:.1e}", numerics.method, numerics.solver);
        assert!(largest < 1e-6, "d = {diameter}:\n{si:?}\n{dimensionless:?}");
    }
}

#[test]
fn no_method_has_a_hidden_scale() {
    for method in Method::ALL {
        assert_invariant(Numerics { method, ..Numerics::default() });
    }
}

#[test]
fn refinement_and_the_coupled_solver_have_no_hidden_scale() {
    assert_invariant(Numerics { levels: 2, ..Numerics::default() });
    assert_invariant(Numerics { solver: Solver::Coupled, ..Numerics::default() });
}
