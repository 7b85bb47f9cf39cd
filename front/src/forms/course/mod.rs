//! The forms of the libraries that courses and their helper files use.

pub mod expose;
pub mod implicit;
pub mod primitives;
pub mod tags;
