//! Scheme's `begin` and `set!`.

use htdpc_runtime::data::tables::Constant;

use crate::expand::{Expander, Use, forms};
use crate::forms::parts::assignment;
use crate::library::Builtin;
use crate::library::prelude;
use crate::names::{Binding, Source};
use crate::syntax::{Home, Result};
use crate::tree::{Dialect, Kind};

forms!(
    /// Evaluates the expressions in order. Among definitions, its parts take its place.
    #[form("begin", SCHEME, Splice)]
    #[usage("(begin expression ...)")]
    #[example("(list (begin 1 2))", "'(2)")]
    fn begin(cx: &mut Expander, form: Use) -> Result<Kind> {
        form.first("an expression")?;
        Ok(Kind::Begin(cx.expressions(form.parts)))
    }

    /// Gives a new value to any variable that was not imported.
    #[form("set!", SCHEME, Expression)]
    #[usage("(set! variable expression)")]
    #[example("(define (bump n) (set! n (+ n 1)) n) (bump 1)", "2")]
    fn set(cx: &mut Expander, form: Use) -> Result<Kind> {
        let (target, rest) = form.first("a variable")?;
        let name = form.identifier("a variable", target)?;
        let value = form.sole(form.span, "for the new value", rest)?;
        if let Some(expansion) = cx.assign_macro(form, &name) {
            return expansion;
        }
        let target = match cx.refer(&name) {
            Some((Binding::Variable(it, _), Source::Local | Source::Module)) => Kind::Variable(it),
            Some((Binding::Builtin(builtin @ Builtin::Prelude(it)), _))
                if it.kind == prelude::Kind::Helper
                    && matches!(name.scopes.home, Home::Prelude(_)) =>
            {
                Kind::Builtin(builtin)
            }
            Some(_) => {
                let complaint = format!("cannot change {name}, which is not this file's variable");
                return Err(form.error(name.span, complaint));
            }
            None => cx.unknown(&name, false),
        };
        Ok(assignment(cx, Dialect::Scheme, &name, target, value))
    }

    /// An expression, even among definitions.
    #[form("#%expression", SCHEME, Expression)]
    #[usage("(#%expression expression)")]
    #[example("(#%expression 1)", "1")]
    fn expression(cx: &mut Expander, form: Use) -> Result<Kind> {
        Ok(form.stands_for(cx.answer(form, form.sole(form.span, "after the name", form.parts)?)))
    }

    /// The end-of-file value, which has no literal.
    #[form("%eof", INTERNAL, Expression)]
    #[usage("(%eof)")]
    fn eof(_: &mut Expander, _: Use) -> Result<Kind> {
        Ok(Kind::Constant(Box::new(Constant::Eof)))
    }
);
