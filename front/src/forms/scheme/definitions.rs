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
        let (header, rest) = form.first("a name")?;
        let header = Header::parse(form, header)?;
        if !header.is_function() {
            define_one(cx, body, &header.name, form.sole(form.span, "after the name", rest)?);
            return Ok(());
        }
        let (variable, span, rest) =
            (body.variable(cx, &header.name, Role::DEFINED), form.span, rest.to_vec());
        body.define(cx, variable, move |cx| {
            header.function(cx, span, &|cx| lambda_body(cx, span, &rest))
        });
        Ok(())
    }

    /// Like `define`, for a function whose calls are checks of rackunit's.
    #[form("%define-check", INTERNAL, Definition)]
    #[usage("(%define-check name function)")]
    fn define_check(cx: &mut Expander, form: Use, body: &mut Body) -> Result<()> {
        let (name, rest) = form.first("a name")?;
        let name = form.identifier("a name", name)?;
        let value = form.sole(form.span, "after the name", rest)?.clone();
        let variable = body.variable(cx, &name, Role { is_check: true, ..Role::PARAMETER });
        body.define(cx, variable, move |cx| Ok(cx.named(Some(&name.name), &value)));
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

/// What a definition defines: `name`, `(name variable ...)`, `((name variable ...) variable ...)`.
pub struct Header {
    pub name: Identifier,
    /// The parameters of the nested functions, the outermost last.
    layers: Vec<Formals>,
}

type Expand<'a> = &'a dyn Fn(&mut Expander) -> Result<Expr>;

impl Header {
    pub fn parse(form: Use, mut header: &Syntax) -> Result<Header> {
        let mut layers = Vec::new();
        while let ([inner, items @ ..], tail) = header.items_and_tail() {
            layers.push(Formals::from_parts(form.name(), items, tail)?);
            header = inner;
        }
        Ok(Header { name: form.identifier("a name", header)?, layers })
    }

    pub fn is_function(&self) -> bool {
        !self.layers.is_empty()
    }

    /// The parameters, in the order that they are written.
    pub fn variables(&self) -> impl Iterator<Item = &Identifier> {
        self.layers.iter().rev().flat_map(Formals::variables)
    }

    pub fn function(&self, cx: &mut Expander, span: Span, body: Expand) -> Result<Expr> {
        curried(cx, Some(&self.name.name), span, &self.layers, body)
    }
}

fn curried(
    cx: &mut Expander,
    name: Option<&Name>,
    span: Span,
    layers: &[Formals],
    body: Expand,
) -> Result<Expr> {
    let Some((formals, inner)) = layers.split_last() else { return body(cx) };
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
