//! Scheme's functions, with optional and rest parameters and with several clauses.

use htdpc_runtime::data::source::Span;

use super::bodies::lambda_body;
use crate::expand::{Expander, Use, forms};
use crate::names::Role;
use crate::syntax::{Formals, Name, Result, Syntax};
use crate::tree::{Clause, Expr, Kind};

forms!(
    /// Makes a function. A variable in brackets has a default, and one after a dot receives a list
    /// of the remaining arguments.
    #[form("lambda" | "λ", SCHEME, Expression)]
    #[usage("(lambda (variable ... [variable default] ... . rest) body ...)")]
    #[example("((lambda (a [b 2] . more) (list a b more)) 1)", "'(1 2 ())")]
    fn lambda(cx: &mut Expander, form: Use) -> Result<Kind> {
        let (formals, body) = form.first("the function's variables")?;
        let formals = Formals::parse(form.name(), formals)?;
        function(cx, form.result_name, &formals, |cx| lambda_body(cx, form.span, body))
    }

    /// Makes a function that runs the first clause that takes as many arguments as it is given.
    #[form("case-lambda", SCHEME, Expression)]
    #[usage("(case-lambda [(variable ... . rest) body ...] ...)")]
    #[example("((case-lambda [(side) (* side side)] [(w h) (* w h)]) 2 3)", "6")]
    fn case_lambda(cx: &mut Expander, form: Use) -> Result<Kind> {
        let clauses = form.parts.iter().map(|clause| {
            let (formals, body) = form.split("a clause with variables and a body", clause)?;
            Ok((Formals::parse(form.name(), formals)?, body))
        });
        let clauses = clauses.collect::<Result<Vec<_>>>()?;
        let clauses = clauses.iter().map(|(formals, body)| (formals, *body));
        Ok(Kind::CaseLambda(
            form.result_name.cloned(),
            expand_clauses(cx, form.result_name, form.span, clauses)?,
        ))
    }
);

pub fn function(
    cx: &mut Expander,
    name: Option<&Name>,
    formals: &Formals,
    body: impl FnOnce(&mut Expander) -> Result<Expr>,
) -> Result<Kind> {
    Ok(Kind::Lambda(name.cloned(), Box::new(clause(cx, name, formals, body)?)))
}

/// The clauses of the function that is written at `span`.
pub fn expand_clauses<'s>(
    cx: &mut Expander,
    name: Option<&Name>,
    span: Span,
    clauses: impl Iterator<Item = (&'s Formals, &'s [Syntax])>,
) -> Result<Vec<Clause>> {
    clauses
        .map(|(formals, body)| clause(cx, name, formals, |cx| lambda_body(cx, span, body)))
        .collect()
}

/// A default can see the parameters before it.
fn clause(
    cx: &mut Expander,
    name: Option<&Name>,
    formals: &Formals,
    body: impl FnOnce(&mut Expander) -> Result<Expr>,
) -> Result<Clause> {
    cx.in_function(name.is_some(), |cx| {
        let required = cx.bind_all(&formals.required, Role::PARAMETER);
        let optional = formals.optional.iter().map(|(name, default)| {
            let default = cx.expression(default);
            (cx.bind(name, Role::PARAMETER), default)
        });
        let optional = optional.collect();
        let rest = formals.rest.as_ref().map(|rest| cx.bind(rest, Role::PARAMETER));
        Ok(Clause { required, optional, rest, body: body(cx)? })
    })
}
