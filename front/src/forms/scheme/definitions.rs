//! Scheme's definitions, which may shadow imported names.

use htdpc_runtime::data::source::Span;

use super::bodies::lambda_body;
use super::functions;
use crate::expand::{Body, Expander, Use, forms};
use crate::names::Role;
use crate::syntax::{Formals, Identifier, Name, Result, Syntax};
use crate::tree::{Builder, Expr, ItemKind};

forms!(
    /// Gives a name to a value or a function. A header may nest, for a function that returns one.
    #[form("define", SCHEME, Definition)]
    #[usage("(define name expression)")]
    #[usage("(define (name variable ... [variable default] ... . rest) body ...)")]
    #[example("(define (greet [who \"you\"]) (string-append \"hi \" who)) (greet)", "\"hi you\"")]
    fn define(cx: &mut Expander, form: Use, body: &mut Body) -> Result<()> {
        let (mut header, rest) = form.first("a name")?;
        let mut layers = Vec::new();
        while let ([inner, items @ ..], tail) = header.items_and_tail() {
            layers.push(Formals::from_parts(form.name(), items, tail)?);
            header = inner;
        }
        let name = form.identifier("a name", header)?;
        if layers.is_empty() {
            define_one(cx, body, &name, form.sole(form.span, "after the name", rest)?);
            return Ok(());
        }
        let (variable, span, rest) =
            (body.variable(cx, &name, Role::DEFINED), form.span, rest.to_vec());
        body.define(cx, variable, move |cx| curried(cx, Some(&name.name), span, &layers, &rest));
        Ok(())
    }

    /// Gives a name to each of the values that an expression returns.
    #[form("define-values", SCHEME, Definition)]
    #[usage("(define-values (name ...) expression)")]
    #[example("(define-values (low high) (values 1 9)) (- high low)", "8")]
    fn define_values(cx: &mut Expander, form: Use, body: &mut Body) -> Result<()> {
        let (names, rest) = form.first("names in parentheses")?;
        let names = value_names(form, names)?;
        define_all(cx, form, body, &names, form.sole(form.span, "after the names", rest)?);
        Ok(())
    }
);

/// `layers` holds the parameters of the nested functions, the outermost last.
fn curried(
    cx: &mut Expander,
    name: Option<&Name>,
    span: Span,
    layers: &[Formals],
    body: &[Syntax],
) -> Result<Expr> {
    let Some((formals, inner)) = layers.split_last() else { return lambda_body(cx, span, body) };
    let function =
        functions::function(cx, name, formals, |cx| curried(cx, None, span, inner, body));
    Ok(Builder(span).node(function?))
}

pub fn value_names(form: Use, names: &Syntax) -> Result<Vec<Identifier>> {
    let names = form.list("names in parentheses", names)?;
    names.iter().map(|name| form.identifier("a variable", name)).collect()
}

pub fn define_one(cx: &mut Expander, body: &mut Body, name: &Identifier, value: &Syntax) {
    let (variable, name, value) =
        (body.variable(cx, name, Role::DEFINED), name.name.clone(), value.clone());
    body.define(cx, variable, move |cx| Ok(cx.named(Some(&name), &value)));
}

/// Defines one name for each value of `source`.
pub fn define_all(
    cx: &mut Expander,
    form: Use,
    body: &mut Body,
    names: &[Identifier],
    source: &Syntax,
) {
    let variables = Vec::from_iter(names.iter().map(|name| body.variable(cx, name, Role::DEFINED)));
    let (form, source) = (form.name(), source.clone());
    body.item(cx, variables.clone(), move |cx| {
        Ok(ItemKind::DefineValues(form, variables, cx.expression(&source)))
    });
}
