//! Shapes of a user's own, left to surface tension.

use crate::meshes::{cube, torus};
use sharpfront::case::{Mesh, Method, Surface, preset};
use sharpfront::front::Front;
use sharpfront::{Error, Simulation};

fn start(shape: &Front, method: Method, resolution: f64) -> Simulation {
    let mut case = preset("stationary", &[("resolution", resolution)]).unwrap();
    let vertices = shape.positions.iter().map(|&point| point.into()).collect();
    case.drops[0].mesh =
        Some(Mesh::Surface(Surface { vertices, triangles: shape.triangles.clone() }));
    case.numerics.method = method;
    Simulation::new(&case).unwrap()
}

#[test]
fn a_cube_becomes_a_sphere() {
    for method in Method::ALL {
        let mut simulation = start(&cube(), method, 8.0);
        let first = simulation.diagnostics();
        simulation.run_until(1.2).unwrap();
        let (last, front) = (simulation.diagnostics(), simulation.front());
        let center = front.measure().centroid;
        let radii = front.positions.iter().map(|point| (point - center).norm() / 0.4);
        let error = radii.map(|radius| (radius - 1.0).abs()).fold(0.0, f64::max);
        let drift = last.volume / first.volume - 1.0;
        println!("{method:?}: radius {error:.1e}, volume {drift:.1e}");
        // The corners start 40% out.
        let [roundness, volume] =
            if method == Method::Balanced { [0.01, 1e-4] } else { [0.04, 0.03] };
        assert!(error < roundness && drift.abs() < volume);
    }
}

#[test]
fn a_torus_shrinks_until_its_hole_closes() {
    for method in Method::ALL {
        let mut simulation = start(&torus(0.4, 48, 24), method, 9.6);
        let first = simulation.diagnostics();
        let outcome = simulation.run_until(1.5);
        let last = simulation.diagnostics();
        println!("{method:?}: {outcome:?}, area {:.3}", last.area / first.area);
        assert!(matches!(outcome, Err(Error::Contact(message)) if message.contains("met itself")));
        assert!(last.area < 0.9 * first.area && (last.volume / first.volume - 1.0).abs() < 0.03);
    }
}
