//! The teaching levels' `require`.

use crate::expand::{Body, Expander, ModulePath, Use, forms};
use crate::syntax::Result;

forms!(
    /// Makes available the names that a teachpack, a library or another file provides.
    // Racket blames define for a misplaced one.
    #[form("require", TEACHING, TopLevel("define: a require belongs at the top level"))]
    #[usage("(require library)")]
    #[usage("(require \"file\")")]
    #[usage("(require (lib \"file\" \"folder\" ...))")]
    #[usage("(require (planet package))")]
    #[example("(require racket/list) (last (list 1 2 3))", "3")]
    fn require(cx: &mut Expander, form: Use, _: &mut Body) -> Result<()> {
        let [path] = form.parts else {
            return Err(form.miscounted(form.span, "one library or file", form.parts));
        };
        cx.require(&ModulePath::parse_in(form.span, path)?)
    }
);
