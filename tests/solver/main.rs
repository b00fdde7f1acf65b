//! Tests of the solver against independent truth.

mod case_files;
mod clip;
mod coupling;
mod front;
mod meshes;
mod smoothing;
