//! Running a program's code: what every engine offers, and the engine for generated code.

pub mod engine;
pub mod native;

pub use crate::data::trace;
