//! Results as the bytes of files. Nothing here touches a disk, so the page and the command share it.

pub mod checkpoint;
mod stl;
mod vtk;

pub use stl::stl;
pub use vtk::{File, vtk, vtk_series};
