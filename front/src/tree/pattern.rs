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
    /// The first that matches. Each has the same variables.
    Any(Vec<Pattern>),
    Not(Box<Pattern>),
    /// A function whose result for the value matches.
    Apply(Box<Expr>, Box<Pattern>),
    /// Any value, if the expression holds. It alone can use the variables before it.
    When(Box<Expr>),
    /// Any value, if that of the variable matches.
    Of(Variable, Box<Pattern>),
    /// Like `Each`, for as many items as leave a rest that matches the second pattern.
    Run(Box<Pattern>, usize, Box<Pattern>),
    /// A list with an item that matches, anywhere in it, and the list of the others.
    Pick(Box<Pattern>, Box<Pattern>),
}

impl PatternKind {
    pub(crate) fn at(self, span: Span) -> Pattern {
        Pattern { kind: self, span }
    }

    pub(crate) fn proper_list(items: Vec<Pattern>, span: Span) -> PatternKind {
        PatternKind::List(items, Box::new(PatternKind::Empty.at(span)))
    }
}

impl Pattern {
    /// The patterns directly within this one.
    pub fn parts(&self) -> Vec<&Pattern> {
        use PatternKind::*;
        match &self.kind {
            Anything | Variable(_) | Literal(_) | Boolean(_) | Empty => Vec::new(),
            Satisfies(_) | When(_) => Vec::new(),
            List(items, rest) => items.iter().chain([&**rest]).collect(),
            Split(first, _, second) | Run(first, _, second) | Pick(first, second) => {
                vec![first, second]
            }
            Each(part, _) | Vector(part) | Box(part) | Not(part) => vec![part],
            Apply(_, part) | Of(_, part) => vec![part],
            Structure(_, parts) | All(parts) | Any(parts) => parts.iter().collect(),
        }
    }

    /// This and all the patterns within it, in the order that they are written.
    pub fn descendants(&self) -> impl Iterator<Item = &Pattern> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            pending.pop().inspect(|it| pending.extend(it.parts().into_iter().rev()))
        })
    }

    /// The expression that is part of this very pattern, if there is one.
    pub fn expression(&self) -> Option<&Expr> {
        use PatternKind::{Apply, Satisfies, When};
        let (Satisfies(expr) | When(expr) | Apply(expr, _)) = &self.kind else { return None };
        Some(expr)
    }
}
