//! What a name can stand for.

use std::rc::Rc;

use htdpc_runtime::data::primitive::Libraries;
use htdpc_runtime::data::source::Span;

use super::form::Form;
use crate::entity::{Structure, Variable};
use crate::library::Builtin;
use crate::macros::Rules;
use crate::syntax::ModuleId;

#[derive(Clone, PartialEq)]
pub enum Binding {
    Form(Form),
    Macro(Macro),
    Builtin(Builtin),
    Variable(Variable, Role),
    /// The name of a structure type.
    Structure(Rc<Structure>),
    /// The `Name` or, if it is parametric, the `NameOf` that comes with a structure type.
    Signature {
        structure: Rc<Structure>,
        parametric: bool,
    },
    Datatype(Rc<Datatype>),
}

impl Binding {
    pub(crate) fn of(builtin: Builtin) -> Binding {
        match builtin {
            Builtin::Prelude(it) if it.is_macro => Binding::Macro(Macro::Builtin(builtin)),
            _ => Binding::Builtin(builtin),
        }
    }

    /// A built-in form's or value's own name, whatever it was imported as.
    pub fn builtin_name(&self) -> Option<&'static str> {
        match self {
            Binding::Form(form) => Some(form.name()),
            Binding::Builtin(it) | Binding::Macro(Macro::Builtin(it)) => Some(it.name()),
            _ => None,
        }
    }

    /// Whether it is built in as `name`, which may be another spelling, as `λ` is.
    pub fn is_builtin(&self, name: &str) -> bool {
        match self {
            Binding::Form(form) => form.entry.names.contains(&name),
            _ => self.builtin_name() == Some(name),
        }
    }

    /// The built-in libraries that export it.
    pub fn libraries(&self) -> Libraries {
        match self {
            Binding::Form(form) => form.entry.libraries,
            Binding::Builtin(it) | Binding::Macro(Macro::Builtin(it)) => it.libraries(),
            _ => Libraries::empty(),
        }
    }
}

/// What may be done with a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Role {
    /// Whether Advanced Student's `set!` may change it.
    pub assignable: bool,
    /// The arity of a function from a Beginning level, which can only be called.
    pub first_order: Option<usize>,
}

impl Role {
    pub const PARAMETER: Role = Role { assignable: false, first_order: None };
    pub const DEFINED: Role = Role { assignable: true, first_order: None };
}

/// A type whose values are the instances of several structure types.
#[derive(Debug, PartialEq)]
pub struct Datatype {
    pub variants: Vec<Rc<Structure>>,
}

#[derive(Clone, PartialEq)]
pub enum Macro {
    /// One that the prelude defines.
    Builtin(Builtin),
    Defined(Rc<MacroDefinition>),
}

pub struct MacroDefinition {
    /// Where its name is defined.
    pub span: Span,
    pub(crate) rules: Rules,
    /// Where the names in its templates are looked up.
    pub(crate) region: Region,
}

impl PartialEq for MacroDefinition {
    fn eq(&self, other: &MacroDefinition) -> bool {
        std::ptr::eq(self, other)
    }
}

/// A place in a program, as the binding forms around it.
#[derive(Clone, Copy)]
pub struct Region {
    pub module: ModuleId,
    /// How many of the binding forms that are open, from the outermost on.
    pub depth: usize,
}

/// Where a name's binding comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    Local,
    Module,
    Import,
    Language,
}

/// A use of a name in the user's files, with what it means there.
#[derive(Clone)]
pub struct Reference {
    pub span: Span,
    pub binding: Binding,
}
