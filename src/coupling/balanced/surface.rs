//! What the balanced coupling does on the mesh alone.
//!
//! Curvature reaches the grid through two linear maps, and flux returns through their transposes,
//! so the work done on the fluid is the surface energy given up:
//!
//! - *sharpening* undoes the blur of interpolating between vertices and averaging back to them;
//! - *the drop's frame* takes the net force out of the curvature, and the translation out of the flux.

use crate::Vector;
use crate::front::{Front, Part, VertexShape};
use nalgebra::Matrix3;
use std::ops::Range;

/// β in the sharpening 1 + β L⁻¹(L − M). A wave of number k on edges h loses (kh)²/8 on its way to
/// the grid, as much on its way back, and (kh)²/16 in the curvature. Each way gives back β (kh)²/8.
const SHARPENING: f64 = 1.25;

#[derive(Debug, Default)]
pub(super) struct Surface {
    shapes: Vec<VertexShape>,
    triangle_areas: Vec<f64>,
    /// One over ∫ ψᵢ dS.
    inverse_areas: Vec<f64>,
    /// Mean curvature κ̄ of each drop.
    pub mean_curvature: Vec<f64>,
    /// κᵢ − κ̄.
    excess: Vec<f64>,
    scratch: Vec<f64>,
}

impl Surface {
    /// Measures `front`.
    pub fn update(&mut self, front: &Front) {
        self.shapes.clear();
        self.shapes.extend((0..front.positions.len()).map(|vertex| front.vertex_shape(vertex)));
        self.triangle_areas.clear();
        self.triangle_areas.extend((0..front.triangles.len()).map(|t| front.area_vector(t).norm()));
        self.inverse_areas.clear();
        self.inverse_areas.extend((0..front.positions.len()).map(|vertex| {
            3.0 / front.fan(vertex).iter().map(|&t| self.triangle_areas[t as usize]).sum::<f64>()
        }));

        self.mean_curvature.clear();
        self.excess.clear();
        for part in &front.drops {
            let shapes = &self.shapes[part.vertices.clone()];
            let pull = |shape: &VertexShape| shape.normal.dot(&shape.area_gradient);
            let area: f64 = shapes.iter().map(|shape| shape.area).sum();
            let mean = shapes.iter().map(pull).sum::<f64>() / area;
            self.mean_curvature.push(mean);
            // Per swept area, not Voronoi area: then curvature times flux is a change of energy.
            self.excess.extend(shapes.iter().map(|s| (pull(s) - mean * s.area) / s.swept_area()));
        }
    }

    /// Overwrites `load` with the curvature that drives the flow: κᵢ − κ̄, sharpened, with no net force.
    pub fn load(&mut self, front: &Front, load: &mut Vec<f64>) {
        load.clone_from(&self.excess);
        contrast(front, &self.triangle_areas, &self.excess, &mut self.scratch);
        for ((load, contrast), inverse) in
            load.iter_mut().zip(&self.scratch).zip(&self.inverse_areas)
        {
            *load += contrast * inverse;
        }
        for Part { vertices, .. } in &front.drops {
            let net = vertices.clone().map(|v| self.shapes[v].volume_gradient * load[v]).sum();
            let tilt = self.solve_frame(vertices.clone(), net);
            for vertex in vertices.clone() {
                let gradient = self.shapes[vertex].volume_gradient;
                load[vertex] -= gradient.dot(&tilt) * self.inverse_areas[vertex];
            }
        }
    }

    /// Overwrites `velocities` with those that sweep the volumes `fluxes`, which it uses up: each
    /// drop's translation, plus a speed along each normal.
    pub fn velocities(&mut self, front: &Front, fluxes: &mut [f64], velocities: &mut Vec<Vector>) {
        velocities.clear();
        for Part { vertices, .. } in &front.drops {
            let weighted =
                |v: usize| self.shapes[v].volume_gradient * (fluxes[v] * self.inverse_areas[v]);
            let frame = self.solve_frame(vertices.clone(), vertices.clone().map(weighted).sum());
            for vertex in vertices.clone() {
                fluxes[vertex] -= self.shapes[vertex].volume_gradient.dot(&frame);
                fluxes[vertex] *= self.inverse_areas[vertex];
                velocities.push(frame);
            }
        }
        contrast(front, &self.triangle_areas, fluxes, &mut self.scratch);
        for (vertex, (velocity, shape)) in velocities.iter_mut().zip(&self.shapes).enumerate() {
            let flux = fluxes[vertex] / self.inverse_areas[vertex] + self.scratch[vertex];
            *velocity += shape.normal * (flux / shape.swept_area());
        }
    }

    /// The displacement of `vertex` by surface diffusion at the scale of one triangle: along each
    /// edge the volume `strength` (κⱼ − κᵢ) min(Aᵢ, Aⱼ)² passes from j to i.
    pub fn relaxation(&self, front: &Front, vertex: usize, strength: f64) -> Vector {
        let own = self.shapes[vertex].swept_area();
        let volumes = front.ring(vertex).iter().map(|&neighbour| {
            let area = own.min(self.shapes[neighbour as usize].swept_area());
            (self.excess[neighbour as usize] - self.excess[vertex]) * (area * area)
        });
        self.shapes[vertex].normal * (strength * volumes.sum::<f64>() / own)
    }

    /// Solves (Σ Nᵢ Nᵢᵀ / Aᵢ) x = `source` over `vertices`, with Nᵢ the volume gradient.
    fn solve_frame(&self, vertices: Range<usize>, source: Vector) -> Vector {
        let mut matrix = Matrix3::zeros();
        for (shape, inverse) in
            self.shapes[vertices.clone()].iter().zip(&self.inverse_areas[vertices])
        {
            matrix += (shape.volume_gradient * *inverse) * shape.volume_gradient.transpose();
        }
        matrix.try_inverse().map_or_else(Vector::zeros, |inverse| inverse * source)
    }
}

/// Overwrites `result` with β (L − M) `values`: M is the mass matrix ∫ ψᵢ ψⱼ dS, L its lumped form.
fn contrast(front: &Front, triangle_areas: &[f64], values: &[f64], result: &mut Vec<f64>) {
    result.clear();
    result.resize(values.len(), 0.0);
    for (corners, area) in front.triangles.iter().zip(triangle_areas) {
        let [a, b, c] = corners.map(|vertex| values[vertex as usize]);
        for (vertex, value) in corners.iter().zip([a, b, c]) {
            result[*vertex as usize] += SHARPENING / 12.0 * area * (3.0 * value - (a + b + c));
        }
    }
}
