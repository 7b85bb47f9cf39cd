//! The teaching levels' local names: `local`, the kinds of `let`, and `recur`.

use super::parts::{AFTER_BINDINGS, BINDINGS, binding};
use super::{functions, scheme};
use crate::expand::{Body, Expander, Use, forms};
use crate::names::Role;
use crate::syntax::{Identifier, Result, Syntax};
use crate::tree::{Expr, Kind, Let, Local, Loop};

forms!(
    /// Makes definitions that only the definitions themselves and the expression can see.
    #[form("local", FROM_ISL | RACKET | COURSE, Expression)]
    #[usage("(local [definition ...] expression)")]
    #[example("(local [(define side 3) (define (square n) (* n n))] (square side))", "9")]
    fn local(cx: &mut Expander, form: Use) -> Result<Kind> {
        let (definitions, rest) = form.first_list("definitions in brackets")?;
        cx.scoped(|cx| {
            let (mut body, mark) = (Body::local("local"), cx.errors.count());
            definitions.iter().for_each(|definition| body.declare(cx, definition));
            if let Some(stray) = body.first_expression(cx) {
                // An error in the stray part's own shape is what Racket reports.
                let error = cx.errors.withdraw(mark);
                return Err(error.unwrap_or_else(|| form.expected("a definition", &stray)));
            }
            body.close(cx);
            if !cx.level(form.head).teaching {
                let items = body.finish(cx);
                return Ok(Local::node("local", items, scheme::body(cx, form, rest)?));
            }
            let result = cx.sole_checked(form, form.span, "after the definitions", rest)?;
            let rank = cx.use_of(result).and_then(|_| cx.eager_rank(result));
            let items = body.finish(cx);
            Ok(Local::node("local", items, cx.ranked(rank, form.result_name, result)))
        })
    }

    /// Names some values for use in an expression. The names cannot see each other.
    #[form("let", ISL | ISL_PLUS, Expression)]
    #[usage("(let ([name expression] ...) expression)")]
    #[example("(let ([a 1] [b 2]) (+ a b))", "3")]
    fn let_(cx: &mut Expander, form: Use) -> Result<Kind> {
        let Bindings { pairs, body } = Bindings::parse(cx, form, form.parts)?;
        let values = pairs.iter().map(|(name, value)| bound_value(cx, name, value));
        let values = values.collect::<Result<Vec<_>>>()?;
        cx.scoped(|cx| {
            let variables = pairs.iter().map(|(name, _)| vec![cx.bind(name, Role::DEFINED)]);
            Ok(Let::node("let", variables.zip(values).collect(), cx.answer(form, body)))
        })
    }

    /// Names some values for use in an expression. With a name before them, it is `recur`.
    #[form("let", ASL, Expression)]
    #[usage("(let ([name expression] ...) expression)")]
    #[usage("(let name ([variable expression] ...) expression)")]
    #[example("(let loop ([n 3]) (if (= n 0) \"done\" (loop (- n 1))))", "\"done\"")]
    fn named_let(cx: &mut Expander, form: Use) -> Result<Kind> {
        match function_name(cx, form) {
            Some(name) => recursion(cx, form, &name, Role::PARAMETER),
            None => let_(cx, form),
        }
    }

    /// Like `let`, but each expression can see the names before it.
    #[form("let*", FROM_ISL, Expression)]
    #[usage("(let* ([name expression] ...) expression)")]
    #[example("(let* ([a 1] [b (+ a 1)]) b)", "2")]
    fn let_star(cx: &mut Expander, form: Use) -> Result<Kind> {
        let Bindings { pairs, body } = Bindings::parse(cx, form, form.parts)?;
        cx.scoped(|cx| {
            let mut bindings = Vec::new();
            for (name, value) in &pairs {
                let value = bound_value(cx, name, value)?;
                bindings.push((vec![cx.bind(name, Role::DEFINED)], value));
            }
            Ok(Let::node("let*", bindings, cx.answer(form, body)))
        })
    }

    /// Like `let`, but every expression can see all the names, so functions can be recursive.
    #[form("letrec", FROM_ISL, Expression)]
    #[usage("(letrec ([name expression] ...) expression)")]
    #[example("(letrec ([sum (lambda (n) (if (= n 0) 0 (+ n (sum (- n 1)))))]) (sum 4))", "10")]
    fn letrec(cx: &mut Expander, form: Use) -> Result<Kind> {
        let Bindings { pairs, body: result } = Bindings::parse(cx, form, form.parts)?;
        cx.scoped(|cx| {
            let mut body = Body::local("letrec");
            for (name, value) in pairs {
                let (variable, value) = (body.variable(cx, &name, Role::DEFINED), value.clone());
                body.at(cx, name.span)
                    .define(cx, variable, move |cx| bound_value(cx, &name, &value));
            }
            Ok(Local::node("letrec", body.finish(cx), cx.answer(form, result)))
        })
    }

    /// Defines a recursive function and calls it at once on the values of the expressions.
    #[form("recur", FROM_ISL_PLUS, Expression)]
    #[usage("(recur name ([variable expression] ...) expression)")]
    #[example("(recur sum ([n 4]) (if (= n 0) 0 (+ n (sum (- n 1)))))", "10")]
    fn recur(cx: &mut Expander, form: Use) -> Result<Kind> {
        let Some(name) = function_name(cx, form) else {
            return Err(form.expected_at(form.span, "the name of a function", form.parts.first()));
        };
        match form.parts.get(1) {
            Some(none) if matches!(none.as_list(), Some([])) && !cx.level(form.head).thunks => {
                Err(form.expected_at(none.span, "at least one binding", None))
            }
            _ => recursion(cx, form, &name, Role::DEFINED),
        }
    }
);

/// `([name expression] ...) expression`.
struct Bindings<'s> {
    pairs: Vec<(Identifier, &'s Syntax)>,
    body: &'s Syntax,
}

impl<'s> Bindings<'s> {
    fn parse(cx: &Expander, form: Use<'s>, parts: &'s [Syntax]) -> Result<Bindings<'s>> {
        let (bindings, rest) = Use { parts, ..form }.first_list(BINDINGS)?;
        let pairs = bindings.iter().map(|syntax| binding(cx, form, syntax));
        let pairs = pairs.collect::<Result<Vec<_>>>()?;
        if form.name() != "let*" {
            form.distinct("variable", pairs.iter().map(|(name, _)| name))?;
        }
        Ok(Bindings { pairs, body: form.sole(form.span, AFTER_BINDINGS, rest)? })
    }
}

fn function_name(cx: &Expander, form: Use) -> Option<Identifier> {
    form.parts.first()?.identifier().filter(|name| !cx.is_keyword(form, name))
}

fn bound_value(cx: &mut Expander, name: &Identifier, value: &Syntax) -> Result<Expr> {
    Ok(match functions::defining_lambda(cx, value)? {
        Some(function) => function.expand(cx, &name.name),
        None => cx.named(Some(&name.name), value),
    })
}

fn recursion(cx: &mut Expander, form: Use, name: &Identifier, role: Role) -> Result<Kind> {
    let Bindings { pairs, body } = Bindings::parse(cx, form, &form.parts[1..])?;
    let (function, parameters, body) = cx.in_function(true, |cx| {
        let function = cx.bind(name, role);
        let parameters = cx.bind_all(pairs.iter().map(|(name, _)| name), Role::PARAMETER);
        (function, parameters, cx.expression(body))
    });
    let bindings = parameters.into_iter().zip(pairs.iter().map(|(_, value)| cx.expression(value)));
    Ok(Kind::Loop(Box::new(Loop { function, is_named: true, bindings: bindings.collect(), body })))
}
