//! The balanced coupling on its own: the identities that it is built on.

use crate::meshes::{Random, cube, irregular_sphere};
use sharpfront::Vector;
use sharpfront::case::Case;
use sharpfront::coupling::{Balanced, Coupling, Imprint, Velocities};
use sharpfront::front::Front;
use sharpfront::geometry::triangle::Cutter;
use sharpfront::grid::{Block, Boundary};

const CELLS: usize = 16;
const SPACING: f64 = 0.25;

fn block() -> Block {
    Block::new([CELLS; 3], SPACING, [[Boundary::Periodic; 2]; 3])
}

fn imprint_of(front: &Front) -> (Balanced, Imprint) {
    let mut coupling = Balanced::new(&Case::default());
    let (fraction, capillary_pressure) = (block().field(), block().field());
    let mut imprint = Imprint { fraction, capillary_pressure, ..Imprint::default() };
    coupling.imprint(front, &block(), &mut imprint).unwrap();
    (coupling, imprint)
}

fn velocities_in(faces: &[Vec<f64>; 3], front: &Front, coupling: &mut Balanced) -> Vec<Vector> {
    let faces = faces.each_ref().map(Vec::as_slice);
    let mut velocities = Vec::new();
    let flow = Velocities { block: &block(), faces, cells: faces };
    coupling.vertex_velocities(front, &flow, &mut velocities);
    velocities
}

/// The discrete curl of a random periodic potential.
fn random_flow(random: &mut Random) -> [Vec<f64>; 3] {
    let block = block();
    let potential: Vec<Vector> = (0..block.field_len()).map(|_| random.vector()).collect();
    let rise = |mut cell: [isize; 3], component: usize, along: usize| {
        let here = potential[block.index(block.wrap(cell).unwrap())][component];
        cell[along] += 1;
        potential[block.index(block.wrap(cell).unwrap())][component] - here
    };
    [(1, 2), (2, 0), (0, 1)].map(|(b, c)| {
        let cells = (0..block.field_len()).map(|index| block.cell(index));
        cells.map(|cell| rise(cell, c, b) - rise(cell, b, c)).collect()
    })
}

/// A bumpy drop anywhere, also across periodic sides.
fn random_drop(random: &mut Random, bumps: f64) -> Front {
    let center = random.vector() * 10.0;
    let mut front = irregular_sphere(center, 1.0 + 0.5 * random.unit(), SPACING, random.0);
    for point in &mut front.positions {
        *point += (*point - center) * bumps * random.unit();
    }
    front
}

#[test]
fn pieces_lie_in_their_cells_and_make_up_the_triangle() {
    let mut random = Random(1);
    for trial in 0..2000 {
        // Every other triangle has its corners on faces, edges and corners of the grid.
        let snap = |x: f64| if trial % 2 == 0 { x } else { (2.0 * x).round() / 2.0 };
        let corners = [(); 3].map(|()| (random.vector() * 2.0).map(snap));
        let mut total = [0.0; 3];
        Cutter::default().cut(&corners, |cell, products| {
            let weights = products.weigh([1.0; 3]);
            let area: f64 = weights.iter().sum();
            for axis in 0..3 {
                let height = |k: usize| weights[k] * (corners[k][axis] - f64::from(cell[axis]));
                assert!((-1e-14..area + 1e-14).contains(&(0..3).map(height).sum()));
            }
            total.iter_mut().zip(products.weigh([1.0, 0.0, 0.0])).for_each(|(sum, x)| *sum += x);
        });
        for (sum, exact) in total.iter().zip([1.0 / 12.0, 1.0 / 24.0, 1.0 / 24.0]) {
            assert!((sum - exact).abs() < 1e-14);
        }
    }
}

#[test]
fn fractions_of_a_box_are_exact() {
    for low in [Vector::new(0.3, 1.1, 2.45), Vector::repeat(0.5)] {
        let mut front = cube();
        front.positions.iter_mut().for_each(|point| *point += low);
        let (_, imprint) = imprint_of(&front);
        for cell in block().interior() {
            let overlap = |axis: usize| {
                let start = low[axis] / SPACING - cell[axis] as f64;
                ((start + 1.0 / SPACING).min(1.0) - start.max(0.0)).max(0.0)
            };
            let exact: f64 = (0..3).map(overlap).product();
            assert!((imprint.fraction[block().index(cell)] - exact).abs() < 1e-13);
        }
    }
}

#[test]
fn fractions_hold_the_volume_and_the_net_force_is_zero() {
    let mut random = Random(2);
    for _ in 0..20 {
        let front = random_drop(&mut random, 0.05);
        let (_, imprint) = imprint_of(&front);
        let volume = imprint.fraction.iter().sum::<f64>() * SPACING.powi(3);
        assert!((volume / front.measure().volume - 1.0).abs() < 1e-12);
        for force in &imprint.force {
            let size: f64 = force.iter().map(|(_, force)| force.abs()).sum();
            assert!(force.iter().map(|(_, force)| force).sum::<f64>().abs() < 1e-13 * size);
        }
    }
}

#[test]
fn a_sphere_leaves_only_round_off_force() {
    let mut random = Random(3);
    for _ in 0..20 {
        let (_, imprint) = imprint_of(&random_drop(&mut random, 0.0));
        assert!(imprint.force.iter().flatten().all(|(_, force)| force.abs() < 1e-11));
    }
}

#[test]
fn uniform_flow_moves_a_drop_rigidly() {
    let front = random_drop(&mut Random(4), 0.05);
    let uniform = Vector::new(0.3, -1.0, 0.7);
    let faces = [0, 1, 2].map(|axis| vec![uniform[axis]; block().field_len()]);
    let velocities = velocities_in(&faces, &front, &mut imprint_of(&front).0);
    assert!(velocities.iter().all(|velocity| (velocity - uniform).norm() < 1e-12));
}

#[test]
fn any_solenoidal_flow_keeps_the_volume_and_is_paid_for_by_the_surface() {
    let mut random = Random(5);
    for _ in 0..10 {
        let (front, faces) = (random_drop(&mut random, 0.02), random_flow(&mut random));
        let (mut coupling, imprint) = imprint_of(&front);
        let velocities = velocities_in(&faces, &front, &mut coupling);
        let shapes: Vec<_> = (0..velocities.len()).map(|v| front.vertex_shape(v)).collect();
        let growth: f64 =
            shapes.iter().zip(&velocities).map(|(s, u)| s.volume_gradient.dot(u)).sum();
        assert!(growth.abs() < 1e-12, "{growth}");

        let powers = imprint.force.iter().zip(&faces).flat_map(|(force, faces)| {
            force.iter().map(|&(face, force)| force * faces[face as usize] * SPACING.powi(3))
        });
        // All vertices share the drop's translation, and add to it only along their normals.
        let tangent = |v: usize| {
            nalgebra::Matrix3::identity() - shapes[v].normal * shapes[v].normal.transpose()
        };
        let (matrix, source) = (0..shapes.len())
            .map(|v| (tangent(v), tangent(v) * velocities[v]))
            .reduce(|a, b| (a.0 + b.0, a.1 + b.1))
            .unwrap();
        let frame = matrix.try_inverse().unwrap() * source;
        let mean =
            shapes.iter().map(|s| s.curvature() * s.area).sum::<f64>() / front.measure().area;
        let rates = shapes.iter().zip(&velocities).map(|(shape, velocity)| {
            (shape.curvature() - mean) * shape.area * shape.normal.dot(&(velocity - frame))
        });
        let (power, rate) = (powers.sum::<f64>(), rates.sum::<f64>());
        assert!(power.abs() > 1e-3 && (power + rate).abs() < 1e-11, "{power} {rate}");
    }
}

#[test]
fn beside_a_wall_the_volume_is_kept_and_no_force_crosses() {
    let mut random = Random(6);
    let block = Block::new([CELLS; 3], SPACING, [[Boundary::Slip; 2]; 3]);
    // A potential that vanishes on the walls carries nothing through them.
    let potential: Vec<Vector> = (0..block.field_len())
        .map(|index| {
            let is_inside = block.cell(index).iter().all(|&c| 0 < c && c < CELLS as isize);
            random.vector() * f64::from(is_inside)
        })
        .collect();
    let rise = |index: usize, component: usize, along: usize| {
        let ahead = potential.get(index + block.strides()[along]);
        ahead.map_or(0.0, |ahead| ahead[component]) - potential[index][component]
    };
    let faces = [(1, 2), (2, 0), (0, 1)].map(|(b, c)| -> Vec<f64> {
        (0..block.field_len()).map(|index| rise(index, c, b) - rise(index, b, c)).collect()
    });
    let front = Front::legendre(Vector::new(1.2, 1.0, 3.0), 1.0, 2, 0.15, SPACING);
    let (mut coupling, mut imprint) = (Balanced::new(&Case::default()), Imprint::default());
    coupling.imprint(&front, &block, &mut imprint).unwrap();
    for (axis, force) in imprint.force.iter().enumerate() {
        let layers = force.iter().map(|&(face, _)| block.cell(face as usize)[axis]);
        assert!(layers.into_iter().all(|layer| 0 < layer && layer < CELLS as isize));
    }
    let (faces, mut velocities) = (faces.each_ref().map(Vec::as_slice), Vec::new());
    let flow = Velocities { block: &block, faces, cells: faces };
    coupling.vertex_velocities(&front, &flow, &mut velocities);
    let growths = velocities.iter().enumerate().map(|(v, u)| front.volume_gradient(v).dot(u));
    assert!(growths.sum::<f64>().abs() < 1e-12);
}

#[test]
fn a_wrecked_front_is_an_error() {
    for wreck in [f64::NAN, f64::INFINITY, 1e6] {
        let mut front = cube();
        let (mut coupling, mut imprint) = imprint_of(&front);
        front.positions[5].y = wreck;
        assert!(coupling.imprint(&front, &block(), &mut imprint).is_err());
    }
}
