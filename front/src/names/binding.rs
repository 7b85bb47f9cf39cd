//! What a name can stand for.

use std::rc::Rc;

use htdpc_runtime::data::diagnostic::Diagnostic;
use htdpc_runtime::data::primitive::Libraries;
use htdpc_runtime::data::source::Span;

use super::form::Form;
use crate::entity::{Structure, Variable};
use crate::library::Builtin;
use crate::macros::Rules;
use crate::syntax::{ModuleId, Name};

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
    /// What a part of a macro's use matched, with how many ellipses it is under.
    PatternVariable(Variable, usize),
    SyntaxClass(Rc<SyntaxClass>),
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

    /// Whether only recent releases of its library have it. It then gives way to a program's own
    /// definition or import, so that programs for earlier releases still run.
    pub fn is_recent(&self) -> bool {
        self.libraries().intersects(Libraries::POSN | Libraries::COURSE)
            && matches!(self.builtin_name(), Some("Posn" | "PosnOf" | "take-while" | "drop-while"))
    }

    /// Whether it is one of rackunit's checks, whose operands are evaluated as part of the test.
    pub fn is_check(&self) -> bool {
        match self {
            Binding::Variable(_, role) => role.is_check,
            Binding::Builtin(builtin) => builtin.is_check(),
            _ => false,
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
    /// Whether `define-check` made it.
    pub is_check: bool,
    /// How the Beginning levels treat it, if it was named through `lang/prim`.
    pub teachpack: Option<TeachpackFunction>,
}

impl Role {
    pub const PARAMETER: Role =
        Role { assignable: false, first_order: None, teachpack: None, is_check: false };
    pub const DEFINED: Role = Role { assignable: true, ..Role::PARAMETER };
}

/// A helper's function that the Beginning levels can only call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TeachpackFunction {
    /// Known only if it has parameters that take functions.
    arity: Option<u8>,
    /// A bit for each parameter that takes the name of a function.
    functions: u32,
}

impl TeachpackFunction {
    pub const PLAIN: TeachpackFunction = TeachpackFunction { arity: None, functions: 0 };

    /// Takes a flag for each parameter. Fails if there are too many.
    pub fn higher_order(takes_function: &[bool]) -> Option<TeachpackFunction> {
        let arity = u8::try_from(takes_function.len()).ok().filter(|&it| it <= u32::BITS as u8)?;
        let functions = takes_function.iter().rfold(0, |bits, &it| bits << 1 | u32::from(it));
        Some(TeachpackFunction { arity: Some(arity), functions })
    }

    pub fn arity(self) -> Option<usize> {
        self.arity.map(usize::from)
    }

    pub fn function_positions(self) -> Vec<usize> {
        (0..u32::BITS as usize).filter(|position| self.functions >> position & 1 == 1).collect()
    }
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
    /// For its uses in an expression or a definition. A match expander need not have one.
    pub(crate) transformer: Option<Transformer>,
    /// For its uses in a pattern, if it is a match expander.
    pub(crate) for_patterns: Option<Transformer>,
    /// Where the names in its templates are looked up.
    pub(crate) region: Region,
}

pub enum Transformer {
    Rules(Rules),
    /// A value of the code that runs at compile time, by its number there.
    Procedure(usize),
    /// Its definition has this error.
    Broken(Diagnostic),
}

/// A kind of syntax that `syntax-parse` can ask for.
#[derive(PartialEq)]
pub struct SyntaxClass {
    pub(crate) matcher: Variable,
    /// With how many ellipses each is under.
    pub(crate) attributes: Vec<(Name, usize)>,
    pub(crate) is_splicing: bool,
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
