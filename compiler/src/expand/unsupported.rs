//! Errors that name the parts of Racket which lie outside the Scheme level.

use htdpc_runtime::diagnostic::Diagnostic;
use htdpc_runtime::reader::Datum;
use htdpc_runtime::source::Span;

use super::Result;
use super::context::Context;
use super::form::{Identifier, blame};
use super::levels::is_listed;

/// Each feature, with the names that betray it.
const FEATURES: &[(&str, &str)] = &[
    (
        "macros",
        "define-syntax define-syntaxes define-syntax-rule define-simple-macro define-for-syntax \
         define-match-expander let-syntax letrec-syntax syntax-rules syntax-case syntax-parse syntax \
         quasisyntax with-syntax begin-for-syntax for-syntax datum->syntax syntax->datum",
    ),
    (
        "continuations",
        "call/cc call-with-current-continuation call/ec call-with-escape-continuation let/cc let/ec \
         dynamic-wind call-with-composable-continuation with-continuation-mark shift reset",
    ),
    ("classes", "class class* new send send* make-object instantiate object% interface mixin"),
    (
        "contracts",
        "define/contract define-struct/contract struct/contract provide/contract contract-out -> \
         ->* ->i or/c and/c any/c listof",
    ),
    (
        "for loops",
        "for for* for/list for*/list for/sum for*/sum for/product for/and for*/and for/or for*/or \
         for/fold for*/fold for/vector for/hash for/first for/last in-range in-list in-naturals",
    ),
    ("threads", "thread thread-wait make-semaphore make-channel sync future touch place"),
    ("exception handlers", "with-handlers with-handlers* call-with-exception-handler raise guard"),
    ("parameters", "make-parameter parameterize parameterize*"),
    ("submodules", "module module* submod"),
    (
        "regular expressions",
        "regexp pregexp regexp-match regexp-match? regexp-replace regexp-split",
    ),
    ("mutable pairs", "mcons mcar mcdr set-mcar! set-mcdr! set-car! set-cdr!"),
    ("streams", "stream stream-cons stream-first stream-rest generator"),
    ("units and generics", "unit define-unit define-generics"),
    ("run-time compilation and loading", "eval load dynamic-require"),
];

pub fn feature(blamed: &str, span: Span, feature: &str) -> Diagnostic {
    blame(blamed, span, format!("htdpc's subset of Racket has no {feature}"))
}

pub fn keyword(name: &str, span: Span) -> Diagnostic {
    feature("#%datum", span, &format!("keyword arguments, such as #:{name}"))
}

/// The error for a name that belongs to one of the features, if it does.
pub fn name(name: Identifier) -> Option<Diagnostic> {
    let (title, _) = FEATURES.iter().find(|(_, names)| is_listed(names, name.text))?;
    Some(feature(name.text, name.span, title))
}

/// Refuses an unsupported kind of definition before the names that it would have bound are missed.
pub fn refuse_definition(cx: &Context, datum: &Datum) -> Result<()> {
    let head = datum.as_list().and_then(<[Datum]>::first).and_then(Identifier::of);
    let is_unknown =
        |it: &Identifier| it.text.starts_with("define") && cx.lookup(it.text).is_none();
    head.filter(|it| !cx.level().teaching && is_unknown(it)).and_then(name).map_or(Ok(()), Err)
}
