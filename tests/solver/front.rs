//! The mesh, its shapes and its measures.

use crate::meshes::{cube, irregular_sphere};
use sharpfront::Vector;
use sharpfront::front::Front;
use std::f64::consts::PI;

const CENTER: Vector = Vector::new(1.1, -2.3, 40.7);

#[test]
fn spheres_are_even_and_near_the_edge_asked_for() {
    for diameter in [9.6, 12.8, 17.3, 25.6, 43.0] {
        let front = Front::sphere(CENTER, diameter / 2.0, 1.0);
        assert_eq!(front.triangles.len(), 2 * front.positions.len() - 4);
        assert!((front.mean_edge() - 1.0).abs() < 0.9 / diameter, "{}", front.mean_edge());
        for [a, b] in front.edges() {
            let length = (front.positions[a] - front.positions[b]).norm();
            assert!((length / front.mean_edge() - 1.0).abs() < 0.13);
        }
    }
}

#[test]
fn rings_fans_and_neighbours_agree() {
    for front in [cube(), Front::sphere(CENTER, 3.0, 1.0)] {
        for vertex in 0..front.positions.len() {
            let ring = front.ring(vertex);
            for (k, &triangle) in front.fan(vertex).iter().enumerate() {
                let corners = front.triangles[triangle as usize];
                let at = corners.iter().position(|&v| v as usize == vertex).unwrap();
                assert_eq!(corners[(at + 1) % 3], ring[k]);
                assert_eq!(corners[(at + 2) % 3], ring[(k + 1) % ring.len()]);
                let before = front.fan(vertex)[(k + ring.len() - 1) % ring.len()];
                assert_eq!(front.adjacent(triangle as usize)[at], before);
            }
        }
    }
}

#[test]
fn broken_surfaces_are_refused() {
    let Front { positions, triangles, .. } = cube();
    let mut flipped = triangles.clone();
    flipped[3].swap(0, 1);
    let mut stray = triangles.clone();
    stray[0][0] = 99;
    let doubled = [triangles.clone(), triangles.clone()].concat();
    for broken in [triangles[1..].to_vec(), flipped, stray, doubled, vec![]] {
        assert!(Front::new(positions.clone(), broken).is_err());
    }
}

#[test]
fn a_stored_front_comes_back_connected() {
    let mut front = cube();
    front.append(&Front::sphere(CENTER, 2.0, 1.0)).unwrap();
    let text = serde_json::to_string(&front).unwrap();
    assert_eq!(serde_json::from_str::<Front>(&text).unwrap(), front);
    assert!(serde_json::from_str::<Front>(&text.replace("[0,2,3]", "[0,3,2]")).is_err());
}

#[test]
fn measures_are_exact_for_a_cube_and_second_order_for_a_sphere() {
    let measures = cube().measure();
    assert_eq!((measures.volume, measures.area, measures.radius_x), (1.0, 6.0, 0.5));
    assert_eq!(measures.centroid, Vector::repeat(0.5));
    let [coarse, fine] = [0.15, 0.075].map(|edge| Front::sphere(CENTER, 1.0, edge).measure());
    assert!(((4.0 * PI / 3.0 - coarse.volume) / (4.0 * PI / 3.0 - fine.volume) - 4.0).abs() < 0.05);
    assert!(((4.0 * PI - coarse.area) / (4.0 * PI - fine.area) - 4.0).abs() < 0.05);
    assert!((coarse.centroid - CENTER).norm() < 1e-13);
}

#[test]
fn mode_amplitude_finds_its_own_mode_only() {
    for mode in 2..=6 {
        let front = Front::legendre(CENTER, 6.4, mode, 0.025, 1.0);
        assert!((front.mode_amplitude(mode) - 0.025).abs() < 1e-6);
        assert!(front.mode_amplitude(mode + 2).abs() < 1e-4);
        assert!(Front::sphere(CENTER, 6.4, 1.0).mode_amplitude(mode).abs() < 1e-14);
    }
}

#[test]
fn curvature_is_exact_on_any_inscribed_mesh() {
    for seed in 0..10 {
        let front = irregular_sphere(CENTER, 4.0, 1.0, seed);
        assert!(front.vertex_curvature().iter().all(|kappa| (kappa - 0.5).abs() < 1e-12));
    }
}

#[test]
fn curvature_of_a_mode_converges() {
    let amplitude = 1e-5;
    let [coarse, fine] = [0.15, 0.075].map(|edge| {
        let front = Front::legendre(Vector::zeros(), 1.0, 2, amplitude, edge);
        let errors = front.positions.iter().zip(front.vertex_curvature()).map(|(point, kappa)| {
            let exact = 4.0 * (1.5 * point.x * point.x - 0.5);
            ((kappa - 2.0) / amplitude - exact).powi(2)
        });
        (errors.sum::<f64>() / front.positions.len() as f64).sqrt()
    });
    assert!(coarse < 0.02 && fine < coarse / 2.5, "{coarse} {fine}");
}
