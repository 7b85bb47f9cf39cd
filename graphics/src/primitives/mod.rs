//! The primitives of 2htdp/image, one file for each group.

pub(crate) mod arguments;
pub mod bitmaps;
pub mod colors;
pub mod files;
pub mod lines;
pub mod overlays;
pub mod pinned;
pub mod polygons;
pub mod properties;
pub mod scenes;
pub mod shapes;
pub mod text;
pub mod transforms;
pub mod triangles;
mod value;
