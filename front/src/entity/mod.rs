//! What a program defines: variables and structure types. Each is one object, which its definition
//! and all its uses point to.

mod structure;
mod variable;

pub(crate) use structure::{Blueprint, Constructors};
pub use structure::{Field, Operation, Options, Structure};
pub use variable::{Extent, Variable};
