//! The front end of htdpc: from the bytes of a program's files to a resolved [`tree`], and on to the
//! [`core`] language and its interpreter. It opens no file itself, but asks a [`Loader`].
//!
//! ```text
//! bytes → text → syntax → resolved tree → core language
//!      source  reader   expand          lower
//! ```
//!
//! [`Frontend`] is the way in. This crate is released in step with `htdpc`, whose interface is the
//! stable one.

pub mod core;
mod documentation;
mod entity;
mod errors;
mod expand;
mod forms;
mod frontend;
pub mod interpret;
mod library;
mod lower;
mod macros;
mod mutate;
mod names;
pub mod source;
mod syntax;
pub mod tree;

pub use documentation::{Category, Documentation, documentation, exported_names};
pub use errors::Errors;
pub use expand::{Entry, Expansion, Loader};
pub use forms::structures::signature_name;
pub use frontend::{Frontend, Options};
pub use library::{
    Builtin, Level, Operators, TEACHING_LEVELS, index_library, library_name, part_with,
};
pub use lower::Start;
pub use mutate::{Mutation, mutate};
pub use names::{
    Binding, Datatype, Form, FormEntry, Macro, MacroDefinition, Namespace, Reference, Role,
    SyntaxClass, Terms, Unbound,
};
pub use syntax::{Name, Syntax, SyntaxKind};
