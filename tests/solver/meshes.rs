//! Meshes and random numbers for the tests of the front.

use sharpfront::Vector;
use sharpfront::front::Front;

/// A seeded source of random numbers (SplitMix64).
pub struct Random(pub u64);

impl Random {
    /// Uniform from 0 to 1.
    pub fn unit(&mut self) -> f64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((z ^ (z >> 31)) >> 11) as f64 / (1u64 << 53) as f64
    }

    /// Uniform in the cube from -1 to 1.
    pub fn vector(&mut self) -> Vector {
        Vector::from_fn(|_, _| 2.0 * self.unit() - 1.0)
    }
}

/// A sphere whose vertices are scattered along it by up to a quarter of an edge along each axis.
pub fn irregular_sphere(center: Vector, radius: f64, edge: f64, seed: u64) -> Front {
    let mut random = Random(seed);
    let mut front = Front::sphere(center, radius, edge);
    for point in &mut front.positions {
        *point = center + (*point - center + random.vector() * edge / 4.0).normalize() * radius;
    }
    front
}

/// The cube from 0 to 1, in twelve triangles.
pub fn cube() -> Front {
    let corners = (0..8).map(|i| Vector::from_fn(|axis, _| f64::from((i >> axis) & 1)));
    let quads =
        [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5]];
    let triangles = quads.iter().flat_map(|&[a, b, c, d]| [[a, b, c], [a, c, d]]);
    Front::new(corners.collect(), triangles.collect()).unwrap()
}
