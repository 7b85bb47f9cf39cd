//! What an htdpc program runs on: values, the collector, the primitives and the harness that runs
//! a program's checks. It is linked into the `htdpc` command and into every built executable.
//!
//! Two rules hold throughout. A primitive never collects and never calls back into the program, so
//! it needs no rooting. And nothing recurses on the shape of data, which may be millions deep.
//!
//! The modules are layers, and each imports only from those before it: [`platform`], [`memory`],
//! [`data`], [`library`], [`execution`], [`harness`].

pub mod data;
pub mod execution;
pub mod harness;
pub mod library;
pub mod memory;
pub mod platform;
mod released;
#[cfg(test)]
mod testing;

pub use data::runtime::{Runtime, Settings};
pub use memory::error::{Error, Result};
pub use memory::value::Value;
#[doc(hidden)]
pub use released::*;
