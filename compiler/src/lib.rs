//! An ahead-of-time compiler for the teaching languages of *How to Design Programs*.
//!
//! | To | Call |
//! |---|---|
//! | List the mistakes in a file | [`check()`] |
//! | Read a program, with the files that it requires | [`load()`] |
//! | Run a program and its checks | [`run()`] |
//! | Write an executable | [`build()`] |
//! | Mark a class's work | [`grade()`] |
//!
//! None of them prints anything. Each takes options that may gain fields, so start from the default
//! and set those that you need. The `htdpc` command is made of the same parts.

mod batch;
mod build;
mod deep_stack;
mod error;
mod files;
pub mod grade;
mod graph;
mod incremental;
mod interaction;
mod limits;
mod load;
mod mutants;
mod released;
mod run;
mod target;
mod tokens;

// The command and the compiler's stages. `docs/architecture.md` describes them.
#[doc(hidden)]
pub mod codegen;
#[doc(hidden)]
pub mod command;
#[doc(hidden)]
pub mod coverage;
#[doc(hidden)]
pub mod flow;
#[doc(hidden)]
pub mod format;
#[doc(hidden)]
pub mod lsp;
#[doc(hidden)]
pub mod native;
#[doc(hidden)]
pub mod optimize;
#[doc(hidden)]
pub mod passes;
#[doc(hidden)]
pub mod reference;
#[doc(hidden)]
pub mod step;
#[doc(hidden)]
pub mod types;

pub use batch::{BatchOptions, Shard};
pub use build::{BuildOptions, Linker, build};
pub use error::Error;
pub use grade::grade;
pub use htdpc_runtime::data::tables::Language;
#[doc(inline)]
pub use htdpc_runtime::harness::record::{CheckRecord, CheckStatus, Fault, Record, Status};
pub use load::{LoadOptions, Program, check, load};
#[doc(hidden)]
pub use released::*;
pub use run::{Engine, RunOptions, run};
pub use target::Target;
