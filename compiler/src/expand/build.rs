//! Shorthands for making core expressions.

use htdpc_runtime::primitive::Primitive;
use htdpc_runtime::source::Span;
use htdpc_runtime::tables::SiteId;

use super::Result;
use super::binding::Binding;
use super::catalog::{self, Builtin};
use super::context::Context;
use super::form::{Identifier, blame};
pub use super::literal::{EMPTY, FALSE, TRUE, VOID};
use crate::core::{Call, CallMode, Expr, Variable};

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

/// Binds `name` to a function that may call itself, and calls it.
pub fn call_loop(site: SiteId, name: Variable, function: Expr, arguments: Vec<Expr>) -> Expr {
    Expr::LetRec(vec![(name, function)], Box::new(call(site, Expr::Local(name), arguments)))
}

/// A call of a primitive that cannot fail, or that is part of a generated function. The name means
/// what it does in the prelude.
pub fn primitive(name: &str, arguments: impl Into<Vec<Expr>>) -> Expr {
    primitive_at(SiteId::LIBRARY, name, arguments)
}

pub fn primitive_at(site: SiteId, name: &str, arguments: impl Into<Vec<Expr>>) -> Expr {
    call(site, Expr::Primitive(find_primitive(name)), arguments)
}

fn find_primitive(name: &str) -> &'static Primitive {
    match catalog::find_internal(name) {
        Some(Builtin::Primitive(primitive)) => primitive,
        _ => unreachable!("a special form relies on the primitive {name}"),
    }
}

impl Context {
    /// A call, at `span`, of the primitive or prelude function that the prelude knows as `name`.
    pub fn library_call(
        &mut self,
        span: Span,
        name: &str,
        arguments: impl Into<Vec<Expr>>,
    ) -> Result<Expr> {
        let arguments = arguments.into();
        let (binding, name) = library_binding(span, name)?;
        let (callee, mode) = self.callee(binding, name, arguments.len())?;
        Ok(call_as(mode, self.site(span), callee, arguments))
    }

    /// The value that the prelude knows as `name`.
    pub fn library_value(&mut self, span: Span, name: &str) -> Result<Expr> {
        let (binding, name) = library_binding(span, name)?;
        self.value(binding, name)
    }

    /// An expression that fails at `span` with exactly this message.
    pub fn raise(&mut self, span: Span, message: &str, hint: Option<&str>) -> Expr {
        self.fail("%raise", span, message, hint)
    }

    /// A call of a primitive that fails with a message, and perhaps a hint.
    pub fn fail(&mut self, primitive: &str, span: Span, message: &str, hint: Option<&str>) -> Expr {
        let operands: Vec<_> =
            [message].into_iter().chain(hint).map(|it| self.string(it)).collect();
        primitive_at(self.site(span), primitive, operands)
    }

    /// An expression that fails at `span` with a message that ends in the value of `culprit`.
    pub fn raise_about(&mut self, span: Span, start: &str, culprit: Variable) -> Expr {
        primitive_at(self.site(span), "%raise-about", [self.string(start), Expr::Local(culprit)])
    }
}

fn library_binding(span: Span, name: &str) -> Result<(Binding, Identifier<'_>)> {
    let builtin = catalog::find_internal(name);
    let builtin = builtin.ok_or_else(|| blame(name, span, "this is missing from the prelude"))?;
    Ok((Binding::Builtin(builtin), Identifier { text: name, span }))
}
