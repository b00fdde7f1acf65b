//! Results as the bytes of files. Nothing here touches a disk, so the page and the command share it.

mod stl;

pub use stl::stl;
