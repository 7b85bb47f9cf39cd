//! The forms that define macros, and those that macros are written with.

mod classes;
mod clauses;
pub mod definitions;
pub mod matching;
mod patterns;
pub mod templates;

pub use classes::ALL as CLASSES;
