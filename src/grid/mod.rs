//! Boxes of cubic cells with ghost layers, and the fields that live on them.

mod block;

pub use block::{Block, Boundary, GHOSTS, Side};
