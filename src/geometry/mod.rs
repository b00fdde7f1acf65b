//! Pure functions of geometry: fitting a paraboloid to the front, and cutting a cell with it.

mod clip;
mod conic;
mod face;
mod fit;
mod gentle;
pub(crate) mod lanes;
mod paraboloid;
mod patch;
pub mod triangle;

pub use clip::{Cut, clip};
pub use fit::{Fitter, Sample};
pub use paraboloid::{Paraboloid, frame_around};
