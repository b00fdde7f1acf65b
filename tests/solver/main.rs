//! Tests of the solver against independent truth.

mod balanced_coupling;
mod case_files;
mod clip;
mod contact;
mod coupling;
mod flow;
mod front;
mod import;
mod linear;
mod meshes;
mod remeshing;
mod smoothing;
mod studies;
mod theory;
