//! The forms of the plain Scheme level, in which the prelude is written too.

pub mod binding;
mod bodies;
pub mod conditionals;
pub mod contracts;
pub mod definitions;
pub mod functions;
pub mod loops;
pub mod macros;
pub mod modules;
mod mzscheme;
pub mod runtime_path;
pub mod sequencing;
mod structure_definition;
pub mod structures;

pub use bodies::body;
