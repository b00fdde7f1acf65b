//! Normals and curvature at the vertices, exact on every mesh inscribed in a sphere.
//!
//!   n ∥ Σ eⱼ × eⱼ₊₁ / (|eⱼ|² |eⱼ₊₁|²)                        (Max 1999)
//!   κ = −n · Σ wⱼ eⱼ / A,   A = ¼ Σ wⱼ |eⱼ|²,   wⱼ = (cot αⱼ + cot βⱼ) / 2
//!
//! The eⱼ are the edges that leave the vertex, αⱼ and βⱼ the angles opposite them, and A is the
//! Voronoi area. On a sphere −n · eⱼ = |eⱼ|² / 2R for each edge, so κ = 2/R whatever the weights.

use super::Front;
use crate::Vector;

/// The surface round one vertex.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct VertexShape {
    /// Outward unit normal.
    pub normal: Vector,
    /// Sum of the principal curvatures, positive on a sphere.
    pub curvature: f64,
    /// Voronoi area.
    pub area: f64,
}

impl Front {
    /// Normal, curvature and area at `vertex`.
    pub fn vertex_shape(&self, vertex: usize) -> VertexShape {
        let (ring, center) = (self.ring(vertex), self.positions[vertex]);
        let mut last = self.positions[ring[ring.len() - 1] as usize] - center;
        let mut last_square = last.norm_squared();
        let (mut normal, mut pull, mut area) = (Vector::zeros(), Vector::zeros(), 0.0);
        for &neighbour in ring {
            let spoke = self.positions[neighbour as usize] - center;
            let (square, cross, dot) = (spoke.norm_squared(), last.cross(&spoke), last.dot(&spoke));
            let half_inverse = 0.5 / cross.norm();
            let weights = [(square - dot) * half_inverse, (last_square - dot) * half_inverse];
            normal += cross * (1.0 / (square * last_square));
            pull += last * weights[0] + spoke * weights[1];
            area += 0.25 * (last_square * weights[0] + square * weights[1]);
            (last, last_square) = (spoke, square);
        }
        let normal = normal * (1.0 / normal.norm());
        VertexShape { normal, curvature: -normal.dot(&pull) / area, area }
    }

    /// The sum of the principal curvatures at each vertex; zero where the mesh is degenerate.
    pub fn vertex_curvature(&self) -> Vec<f64> {
        let curvatures = (0..self.positions.len()).map(|v| self.vertex_shape(v).curvature);
        curvatures.map(|curvature| if curvature.is_finite() { curvature } else { 0.0 }).collect()
    }
}
