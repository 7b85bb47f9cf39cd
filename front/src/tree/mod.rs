//! The resolved tree: a program in its author's own forms, with each name tied to its definition.
//!
//! ```text
//! (define (sign n) (cond [(< n 0) -1] [else (abs m)]))
//!
//! Define sign@9
//!   Lambda (n@14)
//!     Cond
//!       Call(Builtin <, Variable n@14, Literal 0)    Literal -1
//!       else                                         Call(Builtin abs, Hole)
//! ```
//!
//! Invariants:
//! - Every node has a place. One that the author did not write has the place of the form that
//!   implies it, and its [`Origin`] says so.
//! - A [`Variable`] has one binder, and is used only within its scope.
//! - An expression with an error is a [`Kind::Hole`], and a definition with one is left out. The
//!   rest of the tree is as it would be without the error.
//! - The teaching levels' forms have nodes of their own. A macro's use, and a form that is defined
//!   in terms of others, is a [`Kind::Derived`] around what it stands for.

mod build;
mod expr;
mod item;
mod pattern;
mod signature;
mod template;
mod walk;
mod walk_mut;

pub use crate::entity::{Extent, Field, Operation, Options, Structure, Variable};
pub use build::Builder;
pub use expr::*;
pub use item::{Check, Item, ItemKind, Unit};
pub use pattern::{Match, Pattern, PatternKind};
pub use signature::{Signature, SignatureKind};
pub use template::{Piece, Template};
