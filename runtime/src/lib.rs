//! What an htdpc program runs on: values, the collector, the primitives and the driver that runs
//! a program's checks. It is linked into the `htdpc` command and into every built executable.
//!
//! Two rules hold throughout. A primitive never collects and never calls back into the program, so
//! it needs no rooting. And nothing recurses on the shape of data, which may be millions deep.

pub mod coverage;
pub mod diagnostic;
pub mod driver;
pub mod engine;
pub mod equality;
pub mod error;
mod expectation;
pub mod hash_table;
pub mod heap;
pub mod interrupt;
pub mod io;
pub mod native;
pub mod number;
pub mod primitive;
pub mod primitives;
pub mod print;
mod promises;
pub mod reader;
mod runtime;
pub mod signatures;
pub mod source;
pub mod symbols;
pub mod system;
pub mod tables;
pub mod teachpacks;
pub mod terminal;
#[cfg(test)]
mod testing;
pub mod trace;
pub mod value;

pub use error::{Error, Result};
pub use runtime::{Runtime, Settings};
pub use value::Value;
