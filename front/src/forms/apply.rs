//! `apply`, which is expanded in place so that its call is a tail call.

use crate::expand::{Expander, Use, forms};
use crate::syntax::Result;
use crate::tree::Kind;

forms!(
    /// Calls a function with the given arguments, followed by the items of a list.
    #[form("apply", FROM_ISL | SCHEME, Inline)]
    #[usage("(apply function argument ... items)")]
    #[example("(apply max 1 (list 5 3))", "5")]
    fn apply(cx: &mut Expander, form: Use) -> Result<Kind> {
        let build = form.build();
        if form.is_bare() {
            return Ok(build.builtin("%apply-as-value").kind);
        }
        if !cx.level(form.head).teaching && form.parts.iter().any(|it| it.as_keyword().is_some()) {
            return cx.keyword_call(build.builtin("%apply-with-keywords"), form.parts);
        }
        let mut operands = cx.expressions(form.parts);
        Ok(form.stands_for(match operands.len() {
            0 | 1 => build.call("%apply-as-value", operands),
            _ => build.spread(operands.remove(0), build.call("%spread", operands)),
        }))
    }

    /// Like `apply`, for a list that is known to be proper.
    #[form("%apply", INTERNAL, Expression)]
    #[usage("(%apply function items)")]
    fn apply_unchecked(cx: &mut Expander, form: Use) -> Result<Kind> {
        let [function, items] = form.parts else {
            return Err(form.miscounted(form.span, "a function and a list", form.parts));
        };
        Ok(form.build().spread(cx.expression(function), cx.expression(items)).kind)
    }
);
