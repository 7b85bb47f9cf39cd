//! Scheme's conditionals, for which any value but `#f` is true.

use super::body;
use crate::entity::Variable;
use crate::expand::{Expander, Use, forms};
use crate::forms::parts::require_last;
use crate::names::Role;
use crate::syntax::{Result, Syntax};
use crate::tree::Dialect::Scheme;
use crate::tree::{Answer, CaseClause, CondClause, Expr, Kind};

forms!(
    /// Gives the second answer if the test is `#f`, and otherwise the first.
    #[form("if", SCHEME, Expression)]
    #[usage("(if test answer answer)")]
    #[example("(if 0 'true 'false)", "'true")]
    fn if_(cx: &mut Expander, form: Use) -> Result<Kind> {
        if let [test, yes] = form.parts
            && cx.env.is_mzscheme(form.head.scopes)
        {
            let parts = [cx.expression(test), cx.answer(form, yes), form.build().call("void", [])];
            return Ok(Kind::If(Scheme, Box::new(parts)));
        }
        let [test, yes, no] = form.parts else {
            return Err(form.miscounted(form.span, "a test and two answers", form.parts));
        };
        let parts = [cx.expression(test), cx.answer(form, yes), cx.answer(form, no)];
        Ok(Kind::If(Scheme, Box::new(parts)))
    }

    /// Evaluates the body of the first clause whose test is not `#f`. A clause with no body gives
    /// the test's value, and one with `=>` passes that to a function.
    #[form("cond", SCHEME, Expression)]
    #[usage("(cond [test body ...] ... [else body ...])")]
    #[usage("(cond [test => function] ...)")]
    #[example("(cond [(assq 'b '((a . 1) (b . 2))) => cdr] [else 0])", "2")]
    fn cond(cx: &mut Expander, form: Use) -> Result<Kind> {
        let clauses = form.parts.iter().map(|clause| cond_clause(cx, form, clause));
        Ok(Kind::Cond(Scheme, clauses.collect::<Result<_>>()?))
    }

    /// In a `cond` clause, passes the value of the test to a function.
    #[form("=>", SCHEME, Word)]
    #[usage("(cond [test => function] ...)")]
    #[example("(cond [(memq 'b '(a b c)) => length])", "2")]
    fn arrow(_: &mut Expander, form: Use) -> Result<Kind> {
        Err(form.error(form.head.span, "this can only follow the test in a cond clause"))
    }

    /// Evaluates the body of the first clause that has a datum `equal?` to the value.
    #[form("case", SCHEME, Expression)]
    #[usage("(case expression [(datum ...) body ...] ... [else body ...])")]
    #[example("(case \"b\" [(\"a\" \"b\") 'early] [else 'late])", "'early")]
    fn case(cx: &mut Expander, form: Use) -> Result<Kind> {
        let (subject, clauses) = form.first("an expression")?;
        let subject = cx.expression(subject);
        let clauses = clauses.iter().map(|clause| {
            let (choices, rest) = form.split("a clause with data and a body", clause)?;
            let choices = match cx.env.means(choices, "else") {
                true => require_last(form, clause).map(|()| None)?,
                false => Some(form.list("data in parentheses", choices)?.to_vec()),
            };
            Ok(CaseClause { span: clause.span, choices, answer: body(cx, form, rest)? })
        });
        Ok(Kind::Case(Scheme, Box::new(subject), clauses.collect::<Result<_>>()?))
    }

    /// Gives `#f` as soon as a value is `#f`, and otherwise the last value.
    #[form("and", SCHEME, Expression)]
    #[usage("(and expression ...)")]
    #[example("(and 1 2 3)", "3")]
    fn and(cx: &mut Expander, form: Use) -> Result<Kind> {
        Ok(Kind::And(Scheme, cx.expressions(form.parts)))
    }

    /// Gives the first value that is not `#f`, or else `#f`.
    #[form("or", SCHEME, Expression)]
    #[usage("(or expression ...)")]
    #[example("(or #f 2 3)", "2")]
    fn or(cx: &mut Expander, form: Use) -> Result<Kind> {
        let (earlier, last) = form.parts.split_at(form.parts.len().saturating_sub(1));
        let mut tests = cx.expressions(earlier);
        tests.extend(last.iter().map(|last| cx.answer(form, last)));
        Ok(Kind::Or(Scheme, tests))
    }

    /// Evaluates the body unless the test is `#f`.
    #[form("when", SCHEME, Expression)]
    #[usage("(when test body ...)")]
    #[example("(when 0 (display \"zero is \") 'true)", "zero is 'true")]
    fn when(cx: &mut Expander, form: Use) -> Result<Kind> {
        Ok(Kind::When(Scheme, test_and_body(cx, form)?))
    }

    /// Evaluates the body if the test is `#f`.
    #[form("unless", SCHEME, Expression)]
    #[usage("(unless test body ...)")]
    #[example("(unless #f 'ran)", "'ran")]
    fn unless(cx: &mut Expander, form: Use) -> Result<Kind> {
        Ok(Kind::Unless(Scheme, test_and_body(cx, form)?))
    }

    /// Whether some value is false. It stops at the first that is.
    #[form("nand", RACKET_BOOL, Expression)]
    #[usage("(nand expression ...)")]
    #[example("(if (nand #true #false) 1 0)", "1")]
    fn nand(cx: &mut Expander, form: Use) -> Result<Kind> {
        Ok(negated(form, and(cx, form)?))
    }

    /// Whether every value is false. It stops at the first that is not.
    #[form("nor", RACKET_BOOL, Expression)]
    #[usage("(nor expression ...)")]
    #[example("(if (nor #false #false) 1 0)", "1")]
    fn nor(cx: &mut Expander, form: Use) -> Result<Kind> {
        Ok(negated(form, or(cx, form)?))
    }

    /// Gives true if the first value is false, and otherwise the second value.
    #[form("implies", RACKET_BOOL, Expression)]
    #[usage("(implies expression expression)")]
    #[example("(implies (< 1 2) 5)", "5")]
    fn implies(cx: &mut Expander, form: Use) -> Result<Kind> {
        let [premise, conclusion] = form.parts else {
            return Err(form.miscounted(form.span, "two expressions", form.parts));
        };
        let (premise, conclusion) = (cx.expression(premise), cx.expression(conclusion));
        let build = form.build();
        Ok(form.stands_for(build.branch(premise, conclusion, build.boolean(true))))
    }

    /// Like `and`, but each value may be given a name that the later clauses and the body can see.
    /// With no body, it gives the last value.
    #[form("and-let*", SRFI_2, Expression)]
    #[usage("(and-let* ([name expression] ... [expression] ... name ...) body ...)")]
    #[example("(and-let* ([n (string->number \"4\")] [(even? n)]) (* n n))", "16")]
    fn and_let_star(cx: &mut Expander, form: Use) -> Result<Kind> {
        let (clauses, rest) = form.first_list("clauses in parentheses")?;
        cx.scoped(|cx| {
            let steps = clauses.iter().map(|clause| and_let_clause(cx, form, clause));
            let (mut steps, build) = (steps.collect::<Result<Vec<_>>>()?, form.build());
            let result = match rest {
                [] => steps.pop().map_or(build.boolean(true), |(_, last)| last),
                _ => body(cx, form, rest)?,
            };
            Ok(form.stands_for(steps.into_iter().rfold(result, |rest, (variable, value)| {
                let both = build.all([build.variable(&variable), rest]);
                build.bind([(variable, value)], both)
            })))
        })
    }
);

fn cond_clause(cx: &mut Expander, form: Use, clause: &Syntax) -> Result<CondClause> {
    let (test, rest) = form.split("a clause with a test", clause)?;
    let question = match cx.env.means(test, "else") {
        true => require_last(form, clause).map(|()| None)?,
        false => Some(cx.expression(test)),
    };
    let answer = match (&question, rest) {
        (Some(_), []) => Answer::Question,
        (Some(_), [arrow, function]) if cx.env.means(arrow, "=>") => {
            Answer::Receiver(cx.expression(function))
        }
        _ => Answer::Expression(body(cx, form, rest)?),
    };
    Ok(CondClause { span: clause.span, question, answer })
}

fn test_and_body(cx: &mut Expander, form: Use) -> Result<Box<[Expr; 2]>> {
    let (test, rest) = form.first("a test")?;
    Ok(Box::new([cx.expression(test), body(cx, form, rest)?]))
}

fn negated(form: Use, test: Kind) -> Kind {
    let build = form.build();
    form.stands_for(build.branch(build.node(test), build.boolean(false), build.boolean(true)))
}

fn and_let_clause(cx: &mut Expander, form: Use, clause: &Syntax) -> Result<(Variable, Expr)> {
    let test = match clause.as_list() {
        Some([name, value]) => {
            let (name, value) = (form.identifier("a variable", name)?, cx.expression(value));
            return Ok((cx.bind(&name, Role::DEFINED), value));
        }
        Some([test]) => test,
        _ => {
            form.identifier("a name, [expression] or [name expression]", clause).map(|_| clause)?
        }
    };
    Ok((form.build().temporary("test"), cx.expression(test)))
}
