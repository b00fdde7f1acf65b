//! Tests of the solver against independent truth.

mod front;
mod meshes;
mod smoothing;
