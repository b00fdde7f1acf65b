//! Tests of the solver against independent truth.

mod case_files;
mod front;
mod meshes;
mod smoothing;
