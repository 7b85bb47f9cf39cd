//! What stands at the top level of a module or among local definitions.

use std::rc::Rc;

use htdpc_runtime::data::source::Span;
use htdpc_runtime::data::tables::{CheckForm, FileId};

use super::{Expr, Signature};
use crate::entity::{Structure, Variable};

/// The top level of a file, or of a text that is added to one.
#[derive(Clone, Debug)]
pub struct Unit {
    pub file: FileId,
    pub items: Vec<Item>,
    /// Whether it has no errors, and requires nothing that has.
    pub is_sound: bool,
}

#[derive(Clone, Debug)]
pub struct Item {
    pub kind: ItemKind,
    /// In the unit's own file: for what another file's macro wrote, this is the macro's use.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ItemKind {
    /// `(define (f x) …)` has an implied `lambda`.
    Define(Variable, Expr),
    /// The form to blame, and a variable for each of the expression's values.
    DefineValues(&'static str, Vec<Variable>, Expr),
    /// With a predicate for each field that has one, by the field's position.
    Structure(Rc<Structure>, Vec<(usize, Expr)>),
    /// A predicate that holds of the instances of several structure types.
    Datatype(Variable, Vec<Rc<Structure>>),
    /// `(: name signature)`, which is placed next to the definition.
    Declaration(Variable, Signature),
    Check(Check),
    /// At the top level, its value is printed.
    Expression(Expr),
    /// An expression whose value is never printed.
    Effect(Expr),
}

#[derive(Clone, Debug)]
pub struct Check {
    pub form: CheckForm,
    /// The first is the one under test.
    pub operands: Vec<Expr>,
}

impl Item {
    /// The same item, except that an expression's value is not printed.
    pub(crate) fn silenced(self) -> Item {
        match self.kind {
            ItemKind::Expression(expr) => Item { kind: ItemKind::Effect(expr), ..self },
            _ => self,
        }
    }
}
