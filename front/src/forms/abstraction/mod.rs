//! The teachpack 2htdp/abstraction.

pub mod loops;
pub mod matching;
pub mod types;

use htdpc_runtime::data::source::Span;

use crate::expand::Use;
use crate::syntax::{Result, Syntax};

/// Exactly `N` parts. Too few are an error of the list at `within`, and too many of the first extra.
fn exactly<'s, const N: usize>(
    form: Use,
    within: Span,
    what: &str,
    parts: &'s [Syntax],
) -> Result<&'s [Syntax; N]> {
    let span = parts.get(N).map_or(within, |extra| extra.span);
    parts.try_into().map_err(|_| form.miscounted(span, what, parts))
}
