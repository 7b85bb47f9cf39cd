//! The dots of an unfinished function.

use crate::core::Expr;
use crate::expand::Result;
use crate::expand::context::Context;
use crate::expand::form::{Use, forms};

forms!(
    /// Holds the place of an expression that is not written yet, and fails if it is reached.
    #[form("..." | ".." | "...." | "....." | "......", TEACHING, Word)]
    #[usage("...")]
    #[usage("(... anything ...)")]
    #[example("(define (size l) (if (empty? l) 0 (... (first l) ...))) (size '())", "0")]
    fn dots(cx: &mut Context, form: Use) -> Result<Expr> {
        cx.counting.has_dots |= !cx.frame.outline;
        let dots = form.written_name();
        let message = format!("{dots}: expected a finished expression, but found a template");
        Ok(cx.raise(form.span, &message, None))
    }
);
