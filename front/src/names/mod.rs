//! What names mean: bindings, the modules that hold them, and the rule that finds one.

mod binding;
mod catalog;
mod environment;
mod form;
mod namespace;

pub use binding::{Binding, Datatype, Macro, MacroDefinition, Reference, Role, SyntaxClass};
pub(crate) use binding::{Region, Source, TeachpackFunction, Transformer};
pub(crate) use catalog::Catalog;
pub(crate) use environment::Environment;
pub use form::{Form, FormEntry};
pub(crate) use namespace::Exports;
pub use namespace::{Namespace, Terms, Unbound};
