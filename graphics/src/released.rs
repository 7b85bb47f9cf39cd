//! The names of version 0.1.0 that have since been replaced. Nothing in htdpc uses them. The module
//! that had a name exports it from here.

pub mod image {
    pub use crate::image::Alignment as Place;
}
