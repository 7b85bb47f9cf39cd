//! The teaching levels' forms for assignment, sequencing, delay and timing.

use super::parts::assignment;
use crate::expand::{Expander, Use, forms};
use crate::names::{Binding, Role, Source};
use crate::syntax::{Result, Syntax};
use crate::tree::{Dialect, Kind};

forms!(
    /// Gives a new value to a variable that `define` or a kind of `let` has bound.
    #[form("set!", ASL, Expression)]
    #[usage("(set! variable expression)")]
    #[example("(define count 0) (begin (set! count (+ count 1)) count)", "1")]
    fn set(cx: &mut Expander, form: Use) -> Result<Kind> {
        let (target, rest) = form.first("a variable")?;
        let name = form.identifier("a variable", target)?;
        let refusal = |why| form.error(name.span, format!("cannot change {name}, {why}"));
        let found = cx.refer(&name);
        match &found {
            Some((Binding::Variable(_, Role { assignable: false, .. }), _)) => {
                let hint = "set! changes the variables that define, local and let bind";
                let error = refusal("which is a function's or a pattern's variable");
                return Err(error.with_hint(hint));
            }
            Some((Binding::Form(_) | Binding::Macro(_) | Binding::Structure(_), _)) => {
                return Err(refusal("which is not a variable"));
            }
            _ => {}
        }
        let value = cx.sole_checked(form, form.span, "for the new value", rest)?;
        let target = match found {
            Some((Binding::Variable(it, _), Source::Local | Source::Module)) => Kind::Variable(it),
            Some(_) => return Err(refusal("which this file does not define")),
            None => cx.unknown(&name, false),
        };
        Ok(assignment(cx, Dialect::Teaching, &name, target, value))
    }

    /// Evaluates the expressions in order, and gives the value of the last.
    #[form("begin", ASL, Eager)]
    #[usage("(begin expression expression ...)")]
    #[example("(begin (display \"first, \") 2)", "first, 2")]
    fn begin(cx: &mut Expander, form: Use) -> Result<Kind> {
        form.first("an expression")?;
        let ranks = Vec::from_iter(form.parts.iter().map(|part| cx.eager_rank(part)));
        let steps = form.parts.iter().zip(ranks).enumerate().map(|(position, (part, rank))| {
            cx.ranked(rank, form.result_name.filter(|_| position + 1 == form.parts.len()), part)
        });
        Ok(Kind::Begin(steps.collect()))
    }

    /// Evaluates the expressions in order, and gives the value of the first.
    #[form("begin0", ASL | SCHEME, Eager)]
    #[usage("(begin0 expression expression ...)")]
    #[example("(begin0 1 (display \"after, \"))", "after, 1")]
    fn begin0(cx: &mut Expander, form: Use) -> Result<Kind> {
        let (first, effects) = form.first("an expression")?;
        let mut steps = vec![cx.answer(form, first)];
        steps.extend(cx.expressions(effects));
        Ok(Kind::Begin0(steps))
    }

    /// Makes a promise to evaluate the expression when `force` first asks for its value.
    #[form("delay", ASL | RACKET, Expression)]
    #[usage("(delay expression)")]
    #[example("(force (delay (+ 1 2)))", "3")]
    fn delay(cx: &mut Expander, form: Use) -> Result<Kind> {
        let body = only_part(cx, form)?;
        let body = cx.in_function(form.result_name.is_some(), |cx| cx.expression(body));
        Ok(Kind::Delay(form.result_name.cloned(), Box::new(body)))
    }

    /// Evaluates the expression, and prints how many milliseconds that took.
    #[form("time", FROM_ISL | SCHEME, Expression)]
    #[usage("(time expression)")]
    #[example("(define (slow n) (time (expt n 100000))) (procedure? slow)", "#true")]
    fn time(cx: &mut Expander, form: Use) -> Result<Kind> {
        let body = only_part(cx, form)?;
        Ok(Kind::Time(Box::new(cx.expression(body))))
    }
);

fn only_part<'s>(cx: &mut Expander, form: Use<'s>) -> Result<&'s Syntax> {
    cx.sole_checked(form, form.span, &format!("after {}", form.name()), form.parts)
}
