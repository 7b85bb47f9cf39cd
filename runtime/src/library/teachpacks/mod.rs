//! The primitives of the teachpacks that work with files, and the checks that all teachpacks word
//! alike. Their structures, and whatever calls the program, are in the prelude.

pub mod batch_io;
pub mod checks;
mod csv;
pub mod dir;
pub mod itunes;
mod markup;
pub mod rackunit;
mod values;
pub mod web;
