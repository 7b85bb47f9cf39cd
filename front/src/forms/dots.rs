//! The dots of an unfinished function.

use crate::expand::{Expander, Use, forms};
use crate::syntax::Result;
use crate::tree::Kind;

forms!(
    /// Holds the place of an expression that is not written yet, and fails if it is reached.
    #[form("..." | ".." | "...." | "....." | "......", TEACHING, Word)]
    #[usage("...")]
    #[usage("(... anything ...)")]
    #[example("(define (size l) (if (empty? l) 0 (... (first l) ...))) (size '())", "0")]
    fn dots(_: &mut Expander, form: Use) -> Result<Kind> {
        Ok(Kind::Dots(form.written_name().into()))
    }
);
