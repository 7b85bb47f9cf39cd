//! Errors that name the parts of Racket which lie outside the Scheme level.

use std::sync::LazyLock;

use htdpc_runtime::data::diagnostic::Diagnostic;
use rustc_hash::FxHashSet;

use crate::library::is_listed;
use crate::syntax::{Identifier, unsupported};

/// Each feature, with the names that betray it.
const FEATURES: &[(&str, &str)] = &[
    ("expansion within a macro", "local-expand expand expand-once"),
    (
        "composable continuations and continuation marks",
        "call-with-composable-continuation call-with-continuation-prompt abort-current-continuation \
         with-continuation-mark continuation-mark-set->list continuation-mark-set-first shift reset",
    ),
    ("classes", "class class* new send send* make-object instantiate object% interface mixin"),
    (
        "contracts beyond the common ones",
        "->d ->m object/c class/c parametric->/c new-∀/c new-∃/c struct/dc hash/dc set/c stream/c \
         promise/c parameter/c with-contract make-contract make-flat-contract invariant-assertion",
    ),
    ("threads", "thread thread-wait make-semaphore make-channel sync future touch place"),
    (
        "handlers other than with-handlers and call-with-exception-handler",
        "uncaught-exception-handler error-display-handler exit-handler guard",
    ),
    ("changes to ordinary pairs", "set-car! set-cdr!"),
    ("generators", "generator"),
    ("units and generics", "unit define-unit define-generics"),
    ("run-time compilation and loading", "eval load dynamic-require"),
];

/// The error for a name that belongs to one of the features, if it does.
pub fn unsupported_name(name: &Identifier) -> Option<Diagnostic> {
    let (title, _) = FEATURES.iter().find(|(_, names)| is_listed(names, &name.name))?;
    Some(unsupported(&name.name, name.span, title))
}

/// Whether `#lang racket` has the name.
pub fn is_rackets(name: &str) -> bool {
    static NAMES: LazyLock<FxHashSet<&str>> =
        LazyLock::new(|| include_str!("racket-names.txt").split_whitespace().collect());
    NAMES.contains(name)
}
