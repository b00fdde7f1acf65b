//! The front: closed triangle meshes that bound the drops.

mod mesh;

pub use mesh::Front;
