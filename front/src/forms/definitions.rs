//! The teaching levels' `define`.

use super::functions::{self, Function};
use crate::entity::Variable;
use crate::expand::{Body, Expander, Use, forms};
use crate::library::Operators;
use crate::names::Role;
use crate::syntax::{Identifier, Result, Syntax};

const HEADER: &str = "a variable's name, or a function's name and variables in parentheses";

forms!(
    /// Gives a name to a function or to the value of an expression.
    #[form("define", TEACHING, Definition)]
    #[usage("(define (name variable variable ...) expression)")]
    #[usage("(define name expression)")]
    #[example("(define (double n) (* 2 n)) (double 21)", "42")]
    fn define(cx: &mut Expander, form: Use, body: &mut Body) -> Result<()> {
        let (header, rest) = form.first(HEADER)?;
        if let Some(names) = header.as_list() {
            let (name, function) = function_header(cx, form, header, names, rest)?;
            define_function(cx, form, body, name, function);
            return Ok(());
        }
        let name = cx.binder(form, HEADER, header)?;
        let value = form.sole(form.span, &format!("after the name {name}"), rest)?.clone();
        if let Some(function) = functions::defining_lambda(cx, &value)? {
            define_function(cx, form, body, name, function);
            return Ok(());
        }
        let variable = bind(cx, body, &name, Role::DEFINED);
        body.define(cx, variable, move |cx| Ok(cx.named(Some(&name.name), &value)));
        Ok(())
    }
);

fn function_header(
    cx: &Expander,
    form: Use,
    header: &Syntax,
    names: &[Syntax],
    rest: &[Syntax],
) -> Result<(Identifier, Function)> {
    const NAME: &str = "the name of the function";
    let (name, variables) = names.split_first().ok_or_else(|| form.expected(NAME, None))?;
    let name = cx.binder(form, NAME, name)?;
    let parameters = functions::parameters(cx, form, header.span, variables)?;
    let body = form.sole(form.span, functions::BODY, rest)?.clone();
    Ok((name, Function { span: form.span, parameters, body }))
}

fn define_function(
    cx: &mut Expander,
    form: Use,
    body: &mut Body,
    name: Identifier,
    function: Function,
) {
    let only_calls = cx.level(form.head).operators == Operators::Functions;
    let first_order = only_calls.then_some(function.parameters.len());
    let variable = bind(cx, body, &name, Role { first_order, ..Role::DEFINED });
    body.define(cx, variable, move |cx| Ok(function.expand(cx, &name.name)));
}

/// A name that is taken is an error, but the rest of the definition may have others.
fn bind(cx: &mut Expander, body: &mut Body, name: &Identifier, role: Role) -> Variable {
    if let Err(error) = body.require_new(cx, name) {
        cx.report(error);
        cx.errors.doubt(&name.name);
    }
    body.variable(cx, name, role)
}
