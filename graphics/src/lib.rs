//! Images and world programs.
//!
//! [`primitives`] check their arguments and build an [`image::Image`], which is a tree of figures.
//! [`render`] turns one into pixels when it is shown, saved, or compared with an image whose figures
//! differ.
//!
//! Each module uses only those before it: `ledger`, `geometry`, `color`, `bitmap`, `text`, `image`,
//! `render`, `saved`, `show`, `primitives`, `world`.

pub mod bitmap;
pub mod color;
pub mod geometry;
pub mod image;
mod ledger;
pub mod primitives;
mod released;
pub mod render;
pub mod saved;
mod show;
pub mod text;
pub mod world;

use htdpc_runtime::data::primitive::Primitive;

/// Every group of primitives. Only the compiler refers to this, so an executable links just what
/// it calls.
pub static GROUPS: &[&[&Primitive]] = &[
    primitives::shapes::ALL,
    primitives::triangles::ALL,
    primitives::polygons::ALL,
    primitives::lines::ALL,
    primitives::text::ALL,
    primitives::overlays::ALL,
    primitives::scenes::ALL,
    primitives::transforms::ALL,
    primitives::properties::ALL,
    primitives::colors::ALL,
    primitives::bitmaps::ALL,
    primitives::files::ALL,
    primitives::pinned::ALL,
    world::names::ALL,
    world::primitives::ALL,
];
