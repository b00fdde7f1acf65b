//! The front as a binary STL file.

use crate::front::Front;

/// A binary STL file of all drops, in single precision.
pub fn stl(front: &Front) -> Vec<u8> {
    let mut bytes = format!("{:80}", "sharpfront").into_bytes();
    bytes.extend((front.triangles.len() as u32).to_le_bytes());
    for triangle in 0..front.triangles.len() {
        let normal = front.area_vector(triangle).try_normalize(0.0).unwrap_or_default();
        let [a, b, c] = front.corners(triangle);
        bytes.extend([normal, a, b, c].iter().flatten().flat_map(|&x| (x as f32).to_le_bytes()));
        bytes.extend([0; 2]);
    }
    bytes
}
