//! The triangle mesh of all drops.

use crate::Vector;
use serde::{Deserialize, Serialize};
use std::ops::Range;

/// The vertices and triangles that make up one drop.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Part {
    pub vertices: Range<usize>,
    pub triangles: Range<usize>,
}

/// Closed, oriented, manifold surfaces, one for each drop.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Front {
    /// Vertex positions, never wrapped at periodic sides.
    pub positions: Vec<Vector>,
    /// Vertex numbers, anticlockwise seen from outside.
    pub triangles: Vec<[u32; 3]>,
    /// The drops, in the order of the case.
    pub drops: Vec<Part>,
}
