//! The teaching levels' `lambda`.

use htdpc_runtime::data::primitive::Libraries;
use htdpc_runtime::data::source::Span;

use crate::expand::{Expander, Use, forms};
use crate::names::Role;
use crate::syntax::{Identifier, Name, Result, Syntax};
use crate::tree::{Builder, Clause, Expr, Kind};

pub const BODY: &str = "for the function's body";
const VARIABLES: &str = "the function's variables in parentheses";

forms!(
    /// Another way to write a function definition. It can stand only directly after the name.
    #[form("lambda" | "λ", BEGINNING | ISL, Eager)]
    #[usage("(define name (lambda (variable variable ...) expression))")]
    #[example("(define double (lambda (n) (* 2 n))) (double 21)", "42")]
    fn restricted_lambda(_: &mut Expander, form: Use) -> Result<Kind> {
        Err(form
            .error(form.span, "at this level, a lambda can only define a function")
            .with_hint("lambda is an expression from Intermediate Student with Lambda on"))
    }

    /// Makes a function that has no name.
    #[form("lambda" | "λ", FROM_ISL_PLUS, Expression)]
    #[usage("(lambda (variable variable ...) expression)")]
    #[example("(map (lambda (n) (* n n)) (list 1 2 3))", "(list 1 4 9)")]
    fn lambda(cx: &mut Expander, form: Use) -> Result<Kind> {
        let (header, rest) = form.first(VARIABLES)?;
        let variables = header.as_list();
        let variables =
            variables.ok_or_else(|| form.expected_at(form.span, VARIABLES, Some(header)))?;
        let parameters = parameters(cx, form, header.span, variables)?;
        cx.in_function(form.result_name.is_some(), |cx| {
            let parameters = cx.bind_all(&parameters, Role::PARAMETER);
            let body = cx.sole_checked(form, form.span, BODY, rest)?;
            let clause = Clause::plain(parameters, cx.expression(body));
            Ok(Kind::Lambda(form.result_name.cloned(), Box::new(clause)))
        })
    }
);

/// A function whose shape has been checked.
pub struct Function {
    pub span: Span,
    pub parameters: Vec<Identifier>,
    pub body: Syntax,
}

impl Function {
    pub fn expand(&self, cx: &mut Expander, name: &Name) -> Expr {
        let clause = cx.in_function(true, |cx| {
            Clause::plain(cx.bind_all(&self.parameters, Role::PARAMETER), cx.expression(&self.body))
        });
        Builder(self.span).node(Kind::Lambda(Some(name.clone()), Box::new(clause)))
    }
}

/// The function that `value` defines, if it is a `lambda` of a level that allows no other.
pub fn defining_lambda(cx: &mut Expander, value: &Syntax) -> Result<Option<Function>> {
    let is_restricted =
        |it: &Use| it.name() == "lambda" && it.form.entry.libraries.contains(Libraries::BSL);
    let Some(form) = cx.use_of(value).filter(|form| is_restricted(form) && !form.is_bare()) else {
        return Ok(None);
    };
    cx.note(form);
    let (variables, rest) = form.first_list(VARIABLES)?;
    let parameters = parameters(cx, form, form.parts[0].span, variables)?;
    let body = form.sole(form.span, BODY, rest).map_err(|mut error| {
        // Here Racket blames the name as it is written.
        error.message = error.message.replacen(form.name(), form.written_name(), 1);
        error
    })?;
    Ok(Some(Function { span: form.span, parameters, body: body.clone() }))
}

/// The `variables` in the list at `header`, as a function's parameters.
pub fn parameters(
    cx: &Expander,
    form: Use,
    header: Span,
    variables: &[Syntax],
) -> Result<Vec<Identifier>> {
    let names = variables.iter().map(|variable| cx.binder(form, "a variable", variable));
    let names = names.collect::<Result<Vec<_>>>()?;
    if names.is_empty() && !cx.level(form.head).thunks {
        let error = form.error(header, "a function needs at least one variable, but this has none");
        return Err(
            error.with_hint("a value that needs no input is a constant: (define name value)")
        );
    }
    form.distinct("variable", &names)?;
    Ok(names)
}
