//! The patterns of every `match`, and of `type-case`.

use std::rc::Rc;

use htdpc_runtime::data::source::Span;

use super::Expr;
use crate::entity::{Structure, Variable};
use crate::syntax::Syntax;

#[derive(Clone, Debug)]
pub struct Match {
    pub subject: Expr,
    pub clauses: Vec<(Pattern, Expr)>,
    /// The message for a value that no clause matches, which the value completes.
    pub complaint: String,
}

#[derive(Clone, Debug)]
pub struct Pattern {
    pub kind: PatternKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum PatternKind {
    Anything,
    /// If a variable occurs twice, the two values must be equal.
    Variable(Variable),
    Literal(Syntax),
    Boolean(bool),
    Empty,
    /// The first items of a list, and the rest of it.
    List(Vec<Pattern>, Box<Pattern>),
    /// A list, as its last so many items (the second pattern) and what comes before them.
    Split(Box<Pattern>, usize, Box<Pattern>),
    /// A list of at least so many items, which all match. Each variable stands for a list.
    Each(Box<Pattern>, usize),
    /// A vector whose list of items matches.
    Vector(Box<Pattern>),
    Box(Box<Pattern>),
    Structure(Rc<Structure>, Vec<Pattern>),
    Satisfies(Box<Expr>),
    All(Vec<Pattern>),
}

impl PatternKind {
    pub(crate) fn at(self, span: Span) -> Pattern {
        Pattern { kind: self, span }
    }

    pub(crate) fn proper_list(items: Vec<Pattern>, span: Span) -> PatternKind {
        PatternKind::List(items, Box::new(PatternKind::Empty.at(span)))
    }
}
