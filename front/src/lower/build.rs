//! Shorthands for making core expressions.

use htdpc_runtime::data::primitive::Primitive;
use htdpc_runtime::data::tables::{ConstantId, SiteId};

use crate::core::{Call, CallMode, Expr, Global, Variable};
use crate::library::{self, Builtin};

pub const FALSE: Expr = Expr::Constant(ConstantId(0));
pub const TRUE: Expr = Expr::Constant(ConstantId(1));
pub const EMPTY: Expr = Expr::Constant(ConstantId(2));
pub const VOID: Expr = Expr::Constant(ConstantId(3));

/// Where a variable's value is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Slot {
    Local(Variable),
    Global(Global),
}

impl Slot {
    pub fn get(self) -> Expr {
        match self {
            Slot::Local(variable) => Expr::Local(variable),
            Slot::Global(global) => Expr::Global(global),
        }
    }

    pub fn set(self, value: Expr) -> Expr {
        match self {
            Slot::Local(variable) => Expr::SetLocal(variable, Box::new(value)),
            Slot::Global(global) => Expr::SetGlobal(global, Box::new(value)),
        }
    }
}

pub type Bindings = Vec<(Variable, Expr)>;

pub fn boolean(truth: bool) -> Expr {
    if truth { TRUE } else { FALSE }
}

/// Evaluates the expressions in order, and returns the last value or void.
pub fn sequence(expressions: impl Into<Vec<Expr>>) -> Expr {
    expressions.into().into_iter().rev().reduce(|rest, first| first.then(rest)).unwrap_or(VOID)
}

/// Scheme's `and`.
pub fn all(tests: impl Into<Vec<Expr>>) -> Expr {
    tests
        .into()
        .into_iter()
        .rev()
        .reduce(|rest, test| Expr::branch(test, rest, FALSE))
        .unwrap_or(TRUE)
}

/// The `or` of tests that return booleans.
pub fn any(tests: impl Into<Vec<Expr>>) -> Expr {
    tests
        .into()
        .into_iter()
        .rev()
        .reduce(|rest, test| Expr::branch(test, TRUE, rest))
        .unwrap_or(FALSE)
}

/// The answer of the first clause whose question holds.
pub fn choose(clauses: Vec<(Expr, Expr)>, otherwise: Expr) -> Expr {
    clauses
        .into_iter()
        .rfold(otherwise, |rest, (question, answer)| Expr::branch(question, answer, rest))
}

pub fn call(site: SiteId, callee: Expr, arguments: impl Into<Vec<Expr>>) -> Expr {
    call_as(CallMode::Plain, site, callee, arguments)
}

pub fn call_as(
    mode: CallMode,
    site: SiteId,
    callee: Expr,
    arguments: impl Into<Vec<Expr>>,
) -> Expr {
    Expr::Call(Box::new(Call { callee, arguments: arguments.into(), site, mode }))
}

/// A call of a primitive that cannot fail, or that is part of a generated function. The name means
/// what it does in the prelude.
pub fn primitive(name: &str, arguments: impl Into<Vec<Expr>>) -> Expr {
    primitive_at(SiteId::LIBRARY, name, arguments)
}

pub fn primitive_at(site: SiteId, name: &str, arguments: impl Into<Vec<Expr>>) -> Expr {
    call(site, Expr::Primitive(find_primitive(name)), arguments)
}

/// A function's body, marked as not worth the optimiser's time.
pub fn seldom(body: Expr) -> Expr {
    primitive("%seldom", []).then(body)
}

fn find_primitive(name: &str) -> &'static Primitive {
    match library::find_internal(name) {
        Some(Builtin::Primitive(primitive)) => primitive,
        _ => unreachable!("lowering relies on the primitive {name}"),
    }
}
