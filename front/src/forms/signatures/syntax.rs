//! The syntax of signatures.

use htdpc_runtime::data::diagnostic::Diagnostic;

use crate::expand::Expander;
use crate::names::{Environment, Source};
use crate::syntax::{Identifier, Result, Syntax, blame, describe};
use crate::tree::{Builder, Expr, Kind, Signature, SignatureKind};

pub fn parse(cx: &mut Expander, syntax: &Syntax) -> Result<Signature> {
    let kind = match (syntax.identifier(), syntax.as_list()) {
        (Some(name), _) => named(cx, &name, syntax),
        (_, Some([head, parts @ ..])) => compound(cx, syntax, head, parts)?,
        _ => return Err(invalid(syntax)),
    };
    Ok(Signature { kind, span: syntax.span })
}

/// A signature as a value.
pub fn parse_expression(cx: &mut Expander, syntax: &Syntax) -> Result<Expr> {
    Ok(Builder(syntax.span).node(Kind::Signature(Box::new(parse(cx, syntax)?))))
}

fn parse_all(cx: &mut Expander, all: &[Syntax]) -> Result<Vec<Signature>> {
    all.iter().map(|syntax| parse(cx, syntax)).collect()
}

/// The parameters and the result of a function's signature, if `syntax` is one.
pub fn arrow<'s>(
    env: &Environment,
    syntax: &'s Syntax,
) -> Result<Option<(&'s [Syntax], &'s Syntax)>> {
    let items = syntax.as_list().unwrap_or_default();
    let Some(at) = items.iter().rposition(|item| env.means(item, "->")) else { return Ok(None) };
    match &items[at + 1..] {
        [] => Err(blame_part(&items[at], "expected the result's signature after this")),
        [result] => Ok(Some((&items[..at], result))),
        [_, extra, ..] => Err(blame_part(extra, "only one signature is allowed after ->")),
    }
}

fn named(cx: &mut Expander, name: &Identifier, syntax: &Syntax) -> SignatureKind {
    match cx.env.resolve(name) {
        _ if name.name.starts_with('%') => SignatureKind::Any,
        Some((binding, _)) if binding.is_builtin("signature") => SignatureKind::OfSignatures,
        Some((_, Source::Local)) => SignatureKind::Parameter(cx.expression(syntax)),
        _ => SignatureKind::Named(cx.expression(syntax)),
    }
}

fn compound(
    cx: &mut Expander,
    syntax: &Syntax,
    head: &Syntax,
    parts: &[Syntax],
) -> Result<SignatureKind> {
    Ok(match (cx.env.meaning(head), parts) {
        (Some("mixed"), _) => SignatureKind::Mixed(parse_all(cx, parts)?),
        (Some("combined"), _) => SignatureKind::Combined(parse_all(cx, parts)?),
        (Some("enum"), _) => SignatureKind::Enum(cx.expressions(parts)),
        (Some("ListOf"), [item]) => SignatureKind::ListOf(Box::new(parse(cx, item)?)),
        (Some("ListOf"), [item, ..]) => {
            return Err(blame_part(item, "ListOf takes only one signature"));
        }
        (Some("predicate"), [test]) => SignatureKind::Predicate(cx.function_operand(test)?),
        (Some("signature"), _) => {
            return Err(blame_part(syntax, "this is already within a signature"));
        }
        _ if let Some((parameters, result)) = arrow(&cx.env, syntax)? => {
            SignatureKind::Function(parse_all(cx, parameters)?, Box::new(parse(cx, result)?))
        }
        _ if let Some(form) = cx.use_of(head).filter(|form| form.is_bare()) => {
            return Err(form.misshapen(head.span, "this is not a well-formed signature"));
        }
        _ if head.as_symbol().is_none() => return Err(invalid(syntax)),
        _ => SignatureKind::Call(cx.function_operand(head)?, parse_all(cx, parts)?),
    })
}

fn invalid(syntax: &Syntax) -> Diagnostic {
    blame_part(syntax, &format!("expected a signature, but found {}", describe(syntax)))
}

/// Blames a name, the name that begins a list, or else `?`, as Racket does.
pub fn blame_part(syntax: &Syntax, complaint: &str) -> Diagnostic {
    blame(syntax.head().as_symbol().unwrap_or("?"), syntax.span, complaint)
}
