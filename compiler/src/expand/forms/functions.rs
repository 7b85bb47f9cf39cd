//! The teaching levels' `lambda`.

use htdpc_runtime::primitive::Libraries;
use htdpc_runtime::reader::Datum;
use htdpc_runtime::source::Span;

use crate::core::Expr;
use crate::expand::Result;
use crate::expand::context::Context;
use crate::expand::form::{Identifier, Use, forms};

pub const BODY: &str = "for the function's body";
const VARIABLES: &str = "the function's variables in parentheses";

forms!(
    /// Another way to write a function definition. It can stand only directly after the name.
    #[form("lambda" | "λ", BEGINNING | ISL, Eager)]
    #[usage("(define name (lambda (variable variable ...) expression))")]
    #[example("(define double (lambda (n) (* 2 n))) (double 21)", "42")]
    fn restricted_lambda(_: &mut Context, form: Use) -> Result<Expr> {
        Err(form
            .error(form.span, "at this level, a lambda can only define a function")
            .with_hint("lambda is an expression from Intermediate Student with Lambda on"))
    }

    /// Makes a function that has no name.
    #[form("lambda" | "λ", FROM_ISL_PLUS, Expression)]
    #[usage("(lambda (variable variable ...) expression)")]
    #[example("(map (lambda (n) (* n n)) (list 1 2 3))", "(list 1 4 9)")]
    fn lambda(cx: &mut Context, form: Use) -> Result<Expr> {
        let (header, rest) = form.first(VARIABLES)?;
        let variables = header.as_list();
        let variables =
            variables.ok_or_else(|| form.expected_at(form.span, VARIABLES, Some(header)))?;
        let parameters = parameters(cx, form, header.span, variables)?;
        cx.function(form.result_name, form.span, &parameters, |cx| {
            let body = cx.sole_checked(form, form.span, BODY, rest)?;
            cx.expression(body)
        })
    }
);

/// A function whose shape has been checked.
pub struct Function<'d> {
    pub span: Span,
    pub parameters: Vec<Identifier<'d>>,
    pub body: &'d Datum,
}

impl Function<'_> {
    pub fn expand(&self, cx: &mut Context, name: Option<&str>) -> Result<Expr> {
        cx.function(name, self.span, &self.parameters, |cx| cx.expression(self.body))
    }
}

/// The function that `value` defines, if it is a `lambda` of a level that allows no other.
pub fn defining_lambda<'d>(cx: &mut Context, value: &'d Datum) -> Result<Option<Function<'d>>> {
    let is_restricted =
        |it: &Use| it.name() == "lambda" && it.form.libraries.contains(Libraries::BSL);
    let Some(form) = cx.use_of(value).filter(|form| is_restricted(form) && !form.is_bare()) else {
        return Ok(None);
    };
    cx.note_form(form);
    let (variables, rest) = form.first_list(VARIABLES)?;
    let parameters = parameters(cx, form, form.parts[0].span, variables)?;
    let body = form.sole(form.span, BODY, rest).map_err(|mut error| {
        // Here Racket blames the name as it is written.
        error.message = error.message.replacen(form.name(), form.written_name(), 1);
        error
    })?;
    Ok(Some(Function { span: form.span, parameters, body }))
}

/// The `variables` in the list at `header`, as a function's parameters.
pub fn parameters<'d>(
    cx: &Context,
    form: Use<'d>,
    header: Span,
    variables: &'d [Datum],
) -> Result<Vec<Identifier<'d>>> {
    let names = variables.iter().map(|variable| cx.binder(form, "a variable", variable));
    let names = names.collect::<Result<Vec<_>>>()?;
    if names.is_empty() && !cx.level().thunks {
        let error = form.error(header, "a function needs at least one variable, but this has none");
        return Err(
            error.with_hint("a value that needs no input is a constant: (define name value)")
        );
    }
    form.distinct("variable", names.iter().copied())?;
    Ok(names)
}
