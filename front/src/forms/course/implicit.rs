//! The forms that Racket puts in unasked. A helper file that serves as a language exports them.

use crate::expand::{Expander, Use, forms};
use crate::syntax::{Result, Syntax, unsupported};
use crate::tree::Kind;

forms!(
    /// Stands for the body of a module. A file that is used as a language may export a macro under
    /// this name, which then receives all the forms of the module.
    #[form("#%module-begin", SCHEME, Splice)]
    #[usage("(#%module-begin form ...)")]
    #[example("(provide #%module-begin)", "")]
    fn module_begin(_: &mut Expander, form: Use) -> Result<Kind> {
        Err(form.error(form.span, "this can only be the body of a module"))
    }

    /// Calls a function, as a pair of parentheses does.
    #[form("#%app", SCHEME, Expression)]
    #[usage("(#%app function argument ...)")]
    #[example("(#%app + 1 2)", "3")]
    fn app(cx: &mut Expander, form: Use) -> Result<Kind> {
        let call = Syntax::list(form.parts.to_vec(), None, form.span, form.head.scopes);
        Ok(form.stands_for(cx.expression(&call)))
    }

    /// A file that is used as a language may export this, but cannot replace it.
    #[form("#%datum" | "#%top" | "#%top-interaction", SCHEME, Word)]
    #[usage("(provide #%datum #%top #%top-interaction)")]
    #[example("(provide #%datum #%top #%top-interaction)", "")]
    fn exported_only(_: &mut Expander, form: Use) -> Result<Kind> {
        Err(unsupported(form.written_name(), form.span, "a direct use of this form"))
    }
);
