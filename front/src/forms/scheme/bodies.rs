//! The definitions and expressions that end a function, a `let` or a clause.

use htdpc_runtime::data::source::Span;

use crate::expand::{Body, Expander, Handler, Use};
use crate::names::Binding;
use crate::syntax::{Name, Result, Syntax, blame};
use crate::tree::{Builder, Expr, Kind, Local};

/// The body that ends `form`.
pub fn body(cx: &mut Expander, form: Use, forms: &[Syntax]) -> Result<Expr> {
    body_of(cx, form.name(), form.span, form.result_name, forms)
}

pub fn lambda_body(cx: &mut Expander, span: Span, forms: &[Syntax]) -> Result<Expr> {
    body_of(cx, "lambda", span, None, forms)
}

/// The body of the `owner` form at `span`.
fn body_of(
    cx: &mut Expander,
    owner: &str,
    span: Span,
    result_name: Option<&Name>,
    forms: &[Syntax],
) -> Result<Expr> {
    let last = match forms {
        [] => {
            return Err(blame(
                owner,
                span,
                "expected an expression for the body, but found nothing",
            ));
        }
        [only] if !may_define(cx, only) => return Ok(cx.named(result_name, only)),
        [.., last] => last,
    };
    cx.scoped(|cx| {
        let (mut body, mark) = (Body::local("define-values"), cx.errors.count());
        forms.iter().for_each(|form| body.declare(cx, form));
        let (result, build) = (body.take_result(), Builder(span));
        if result.is_none() && cx.errors.count() == mark {
            let complaint = "a body must end with an expression, not a definition";
            return Err(blame("begin (possibly implicit)", last.span, complaint));
        }
        let items = body.finish(cx);
        let result = result.map_or(build.node(Kind::Hole), |expand| expand(cx, result_name));
        Ok(build.node(Local::node("begin", items, result)))
    })
}

fn may_define(cx: &Expander, syntax: &Syntax) -> bool {
    match cx.env.binding_of(syntax.head()) {
        Some(Binding::Macro(_)) => true,
        Some(Binding::Form(form)) => {
            matches!(cx.handler(form), Handler::Definition(_) | Handler::Splice(_))
        }
        _ => false,
    }
}
