//! Values and the heap, with the few types that both need.

pub mod error;
pub mod heap;
pub mod index;
pub mod symbols;
pub mod value;
