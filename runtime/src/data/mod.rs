//! What primitives are built on: numbers, tables, equality, reading and printing, and the
//! [`Runtime`](runtime::Runtime) that holds a program's state.
//!
//! The runtime is only state. A module that works on values, such as [`print`](mod@print) or
//! [`equality`], imports it and adds methods to it.

pub mod arity;
pub mod bytes;
pub mod control;
pub mod coverage;
pub mod diagnostic;
pub(crate) mod difference;
pub mod equality;
pub mod equivalence;
pub(crate) mod expectation;
pub mod hash_table;
pub mod interrupt;
pub mod io;
pub mod number;
pub mod path;
pub mod primitive;
pub mod print;
pub(crate) mod promises;
pub mod reader;
pub mod regexp;
pub mod runtime;
pub mod shape;
pub mod signatures;
pub mod source;
pub mod tables;
pub mod terminal;
pub mod trace;
pub(crate) mod unit_tests;
pub mod unwinding;
