//! Quote and backquote.

use super::template;
use crate::expand::{Expander, Use, forms};
use crate::syntax::{Result, Syntax, describe};
use crate::tree::{Dialect, Kind};

forms!(
    /// Makes a symbol or the empty list. It is usually written `'name` or `'()`.
    #[form("quote", BSL, Eager)]
    #[usage("'name")]
    #[usage("'()")]
    #[example("(symbol? 'apple)", "#true")]
    fn quote_name(_: &mut Expander, form: Use) -> Result<Kind> {
        const EXPECTED: &str = "a name or () after the quote";
        let is_allowed = |it: &Syntax| it.as_symbol().is_some() || matches!(it.as_list(), Some([]));
        match form.parts {
            [datum] if is_allowed(datum) => Ok(Kind::Literal(datum.clone())),
            [datum] => Err(form
                .error(form.span, format!("expected {EXPECTED}, but found {}", describe(datum)))
                .with_hint("Beginning Student with List Abbreviations can quote anything")),
            parts => Err(form.miscounted(form.span, EXPECTED, parts)),
        }
    }

    /// Makes data out of the program's text: names become symbols and parts become lists.
    #[form("quote", BSL_PLUS | FROM_ISL | SCHEME, Eager)]
    #[usage("'datum")]
    #[example("'(1 (two \"three\"))", "(list 1 (list 'two \"three\"))")]
    fn quote(_: &mut Expander, form: Use) -> Result<Kind> {
        Ok(Kind::Literal(form.sole(form.span, "after the quote", form.parts)?.clone()))
    }

    /// Like `quote`, but a part after a comma is evaluated.
    #[form("quasiquote", BSL_PLUS | FROM_ISL, Eager)]
    #[usage("`template")]
    #[example("`(1 ,(+ 1 1))", "(list 1 2)")]
    fn quasiquote(cx: &mut Expander, form: Use) -> Result<Kind> {
        backquote(cx, form, Dialect::Teaching)
    }

    /// Like `quote`, but a part after a comma is evaluated, even in a vector or after a dot.
    #[form("quasiquote", SCHEME, Eager)]
    #[usage("`template")]
    #[example("`(1 . ,(+ 1 1))", "'(1 . 2)")]
    fn scheme_quasiquote(cx: &mut Expander, form: Use) -> Result<Kind> {
        backquote(cx, form, Dialect::Scheme)
    }

    /// Under a backquote, stands for the value of an expression.
    #[form("unquote", BSL_PLUS | FROM_ISL | SCHEME, Word)]
    #[usage(",expression")]
    #[example("`(sum ,(+ 1 2))", "(list 'sum 3)")]
    fn unquote(_: &mut Expander, form: Use) -> Result<Kind> {
        let error = form.error(form.span, "found a comma that is not under a backquote");
        Err(error.with_hint("spaces, not commas, separate the parts of a program"))
    }

    /// Under a backquote, stands for the items of a list.
    #[form("unquote-splicing", BSL_PLUS | FROM_ISL | SCHEME, Word)]
    #[usage(",@expression")]
    #[example("`(1 ,@(list 2 3) 4)", "(list 1 2 3 4)")]
    fn unquote_splicing(_: &mut Expander, form: Use) -> Result<Kind> {
        Err(form.error(form.span, "found a ,@ that is not under a backquote"))
    }
);

fn backquote(cx: &mut Expander, form: Use, dialect: Dialect) -> Result<Kind> {
    let template = template::parse(&cx.env, form, dialect)?;
    Ok(template::expand(cx, dialect, template))
}
