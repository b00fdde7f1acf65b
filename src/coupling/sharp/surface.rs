//! The front as the fits see it: in cells from the block's corner, with each triangle's moments.

use crate::Vector;
use crate::case::Fit;
use crate::front::Front;
use crate::geometry::Sample;
use crate::grid::Block;

/// What all cells need to know of the front, worked out once.
#[derive(Debug, Clone, Default)]
pub struct Surface {
    pub positions: Vec<Vector>,
    pub triangles: Vec<Sample>,
    /// Empty unless the fit is to the vertices.
    pub vertices: Vec<Sample>,
}

impl Surface {
    pub fn update(&mut self, front: &Front, block: &Block, fit: Fit) {
        let Self { positions, triangles, vertices } = self;
        positions.clear();
        positions.extend(front.positions.iter().map(|position| block.to_cells(position)));
        triangles.clear();
        triangles.extend(
            front.triangles.iter().map(|t| Sample::triangle(t.map(|v| positions[v as usize]))),
        );
        vertices.clear();
        if fit == Fit::Vertex {
            vertices.extend(positions.iter().enumerate().map(|(vertex, &position)| {
                let area: Vector =
                    front.fan(vertex).iter().map(|&t| triangles[t as usize].area).sum();
                Sample::vertex(position, area.try_normalize(0.0).unwrap_or_default())
            }));
        }
    }

    /// The square of the distance from a point to a triangle's centroid.
    #[inline]
    pub fn distance_squared(&self, triangle: u32, point: &Vector) -> f64 {
        (self.triangles[triangle as usize].centroid - point).norm_squared()
    }
}
