//! The forms of `racket/match`.

use super::CLAUSE;
use super::clauses::{Heading, Subjects};
use super::parser::Parser;
use crate::entity::Variable;
use crate::expand::{Body, Expander, Use, forms};
use crate::forms::parts::{BINDINGS, Kept};
use crate::forms::scheme;
use crate::forms::scheme::definitions::Header;
use crate::names::Role;
use crate::syntax::{Result, Syntax};
use crate::tree::{Clause, Dialect, Expr, Kind, Let, Local};

forms!(
    /// Evaluates the body of the first clause whose pattern fits the value. Besides Advanced
    /// Student's patterns there are `(name p ...)` for a structure, `and`, `or`, `not`, `?`, `app`,
    /// `==`, `list-rest`, `list-no-order`, `hash-table`, `regexp`, `mcons` and `struct*`.
    #[form("match", RACKET, Expression)]
    #[usage("(match expression [pattern body ...] ...)")]
    #[usage("(match expression [pattern (=> next) #:when question body ...] ...)")]
    #[example("(match '(1 2) [(list (? odd? a) _) a])", "1")]
    fn match_(cx: &mut Expander, form: Use) -> Result<Kind> {
        let (subject, clauses) = form.first("an expression")?;
        let (bindings, subjects) = evaluate(cx, form, std::slice::from_ref(subject));
        let choice = Subjects(form, &subjects).choose(cx, Heading::Pattern, clauses)?;
        Ok(form.stands_for(form.build().bind(bindings, choice)))
    }

    /// Like `match`, for several values, with a pattern for each.
    #[form("match*", RACKET, Expression)]
    #[usage("(match* (expression ...) [(pattern ...) body ...] ...)")]
    #[example("(match* (1 '(2)) [(a (list b)) (+ a b)])", "3")]
    fn match_star(cx: &mut Expander, form: Use) -> Result<Kind> {
        let (subjects, clauses) = form.first_list("expressions in parentheses")?;
        let (bindings, subjects) = evaluate(cx, form, subjects);
        let choice = Subjects(form, &subjects).choose(cx, Heading::Patterns, clauses)?;
        Ok(form.stands_for(form.build().bind(bindings, choice)))
    }

    /// Like `match*`, for the values that one expression returns.
    #[form("match/values", RACKET, Expression)]
    #[usage("(match/values expression [(pattern ...) body ...] ...)")]
    #[example("(match/values (values 1 2) [(1 b) b])", "2")]
    fn match_values(cx: &mut Expander, form: Use) -> Result<Kind> {
        let (source, clauses) = form.first("an expression")?;
        let (source, subjects) = (cx.expression(source), subjects_of(form, clauses)?);
        let choice = Subjects(form, &subjects).choose(cx, Heading::Patterns, clauses)?;
        Ok(Let::node(form.name(), vec![(subjects, source)], choice))
    }

    /// Makes a function that matches its one argument.
    #[form("match-lambda" | "match-λ", RACKET, Expression)]
    #[usage("(match-lambda [pattern body ...] ...)")]
    #[example("((match-lambda [(cons a _) a]) '(1 2))", "1")]
    fn match_lambda(cx: &mut Expander, form: Use) -> Result<Kind> {
        function(
            cx,
            form,
            Heading::Pattern,
            Clause::plain(temporaries(form, 1), form.build().void()),
        )
    }

    /// Makes a function that matches the list of its arguments.
    #[form("match-lambda*" | "match-λ*", RACKET, Expression)]
    #[usage("(match-lambda* [pattern body ...] ...)")]
    #[example("((match-lambda* [(list a) a] [(list _ b) b]) 1 2)", "2")]
    fn match_lambda_star(cx: &mut Expander, form: Use) -> Result<Kind> {
        let rest = temporaries(form, 1).pop();
        function(
            cx,
            form,
            Heading::Pattern,
            Clause { rest, ..Clause::plain(Vec::new(), form.build().void()) },
        )
    }

    /// Makes a function with a pattern for each argument.
    #[form("match-lambda**" | "match-λ**", RACKET, Expression)]
    #[usage("(match-lambda** [(pattern ...) body ...] ...)")]
    #[example("((match-lambda** [(0 b) b] [(a _) a]) 0 2)", "2")]
    fn match_lambda_each(cx: &mut Expander, form: Use) -> Result<Kind> {
        function(
            cx,
            form,
            Heading::Patterns,
            Clause::plain(subjects_of(form, form.parts)?, form.build().void()),
        )
    }

    /// Like `let`, with a pattern for each name.
    #[form("match-let", RACKET, Expression)]
    #[usage("(match-let ([pattern expression] ...) body ...)")]
    #[example("(match-let ([(list a b) '(1 2)]) (+ a b))", "3")]
    fn match_let(cx: &mut Expander, form: Use) -> Result<Kind> {
        let (bindings, rest) = bindings(form, Heading::Pattern)?;
        bind(cx, form, &bindings, |cx| scheme::body(cx, form, rest)).map(|it| form.stands_for(it))
    }

    /// Like `let-values`, with a pattern for each name.
    #[form("match-let-values", RACKET, Expression)]
    #[usage("(match-let-values ([(pattern ...) expression] ...) body ...)")]
    #[example("(match-let-values ([(a (list b)) (values 1 '(2))]) b)", "2")]
    fn match_let_values(cx: &mut Expander, form: Use) -> Result<Kind> {
        let (bindings, rest) = bindings(form, Heading::Patterns)?;
        bind(cx, form, &bindings, |cx| scheme::body(cx, form, rest)).map(|it| form.stands_for(it))
    }

    /// Like `let*`, with a pattern for each name.
    #[form("match-let*", RACKET, Expression)]
    #[usage("(match-let* ([pattern expression] ...) body ...)")]
    #[example("(match-let* ([(list a) '((1))] [(list b) a]) b)", "1")]
    fn match_let_star(cx: &mut Expander, form: Use) -> Result<Kind> {
        let (bindings, rest) = bindings(form, Heading::Pattern)?;
        bind_in_turn(cx, form, &bindings, rest).map(|it| form.stands_for(it))
    }

    /// Like `let*-values`, with a pattern for each name.
    #[form("match-let*-values", RACKET, Expression)]
    #[usage("(match-let*-values ([(pattern ...) expression] ...) body ...)")]
    #[example("(match-let*-values ([(a 2) (values '(1) 2)] [((list b)) a]) b)", "1")]
    fn match_let_star_values(cx: &mut Expander, form: Use) -> Result<Kind> {
        let (bindings, rest) = bindings(form, Heading::Patterns)?;
        bind_in_turn(cx, form, &bindings, rest).map(|it| form.stands_for(it))
    }

    /// Like `letrec`, with a pattern for each name.
    #[form("match-letrec", RACKET, Expression)]
    #[usage("(match-letrec ([pattern expression] ...) body ...)")]
    #[example("(match-letrec ([(list a get) (list 1 (lambda () a))]) (get))", "1")]
    fn match_letrec(cx: &mut Expander, form: Use) -> Result<Kind> {
        let (bindings, rest) = bindings(form, Heading::Pattern)?;
        cx.scoped(|cx| {
            let mut body = Body::local(form.name());
            for (patterns, source) in bindings {
                let body = body.at(cx, source.span);
                define(cx, form, body, patterns, source)?;
            }
            Ok(Local::node(form.name(), body.finish(cx), scheme::body(cx, form, rest)?))
        })
    }

    /// Defines the variables of a pattern.
    #[form("match-define", RACKET, Definition)]
    #[usage("(match-define pattern expression)")]
    #[example("(match-define (list a b) '(1 2)) b", "2")]
    fn match_define(cx: &mut Expander, form: Use, body: &mut Body) -> Result<()> {
        let (pattern, rest) = form.first("a pattern")?;
        let source = form.sole(form.span, "after the pattern", rest)?;
        define(cx, form, body, std::slice::from_ref(pattern), source)
    }

    /// Defines the variables of a pattern for each value of an expression.
    #[form("match-define-values", RACKET, Definition)]
    #[usage("(match-define-values (pattern ...) expression)")]
    #[example("(match-define-values (a (list b)) (values 1 '(2))) b", "2")]
    fn match_define_values(cx: &mut Expander, form: Use, body: &mut Body) -> Result<()> {
        let (patterns, rest) = form.first_list("patterns in parentheses")?;
        define(cx, form, body, patterns, form.sole(form.span, "after the patterns", rest)?)
    }

    /// Defines a function by clauses that have a pattern for each of its variables.
    #[form("define/match", RACKET, Definition)]
    #[usage("(define/match (name variable ...) [(pattern ...) body ...] ...)")]
    #[example("(define/match (size l) [('()) 0] [((cons _ l)) (+ 1 (size l))]) (size '(a))", "1")]
    fn define_match(cx: &mut Expander, form: Use, body: &mut Body) -> Result<()> {
        let (header, _) = form.first("a function's header")?;
        let header = Header::parse(form, header)?;
        let (variable, kept) = (body.variable(cx, &header.name, Role::DEFINED), Kept::from(form));
        body.define(cx, variable, move |cx| {
            let form = kept.get();
            header.function(cx, form.span, &|cx| {
                let (build, subjects) =
                    (form.build(), temporaries(form, header.variables().count()));
                let values = header.variables().map(|name| cx.expression(&name.to_syntax()));
                let bindings = Vec::from_iter(subjects.iter().cloned().zip(values));
                let choice =
                    Subjects(form, &subjects).choose(cx, Heading::Patterns, &form.parts[1..]);
                Ok(build.bind(bindings, choice?))
            })
        });
        Ok(())
    }
);

/// An expression, and a pattern for each of its values.
type Binding<'s> = (&'s [Syntax], &'s Syntax);

fn temporaries(form: Use, count: usize) -> Vec<Variable> {
    (0..count).map(|_| form.build().temporary("subject")).collect()
}

/// A variable for each pattern of the first clause.
fn subjects_of(form: Use, clauses: &[Syntax]) -> Result<Vec<Variable>> {
    let first = clauses.first().ok_or_else(|| form.expected(CLAUSE, None))?;
    let patterns = form.list("patterns in parentheses", form.split(CLAUSE, first)?.0)?;
    Ok(temporaries(form, patterns.len()))
}

fn evaluate(
    cx: &mut Expander,
    form: Use,
    all: &[Syntax],
) -> (Vec<(Variable, Expr)>, Vec<Variable>) {
    let subjects = temporaries(form, all.len());
    (subjects.iter().cloned().zip(cx.expressions(all)).collect(), subjects)
}

/// A function with the parameters of `outline`, whose body matches them.
fn function(cx: &mut Expander, form: Use, heading: Heading, outline: Clause) -> Result<Kind> {
    let subjects = Vec::from_iter(outline.required.iter().chain(&outline.rest).cloned());
    let body = cx.in_function(form.result_name.is_some(), |cx| {
        Subjects(Use { result_name: None, ..form }, &subjects).choose(cx, heading, form.parts)
    })?;
    Ok(Kind::Lambda(form.result_name.cloned(), Box::new(Clause { body, ..outline })))
}

fn bindings<'s>(form: Use<'s>, heading: Heading) -> Result<(Vec<Binding<'s>>, &'s [Syntax])> {
    let (bindings, rest) = form.first_list(BINDINGS)?;
    let binding = |syntax: &'s Syntax| match (syntax.as_list(), heading) {
        (Some([pattern, source]), Heading::Pattern) => Ok((std::slice::from_ref(pattern), source)),
        (Some([patterns, source]), _) => {
            Ok((form.list("patterns in parentheses", patterns)?, source))
        }
        _ => Err(form.expected("a binding with a pattern and an expression", syntax)),
    };
    Ok((bindings.iter().map(binding).collect::<Result<_>>()?, rest))
}

/// Evaluates all the expressions, and then matches all their values.
fn bind(
    cx: &mut Expander,
    form: Use,
    bindings: &[Binding],
    body: impl FnOnce(&mut Expander) -> Result<Expr>,
) -> Result<Expr> {
    let values =
        |(patterns, source): &Binding| (temporaries(form, patterns.len()), cx.expression(source));
    let values = Vec::from_iter(bindings.iter().map(values));
    let subjects = Vec::from_iter(values.iter().flat_map(|(subjects, _)| subjects).cloned());
    let patterns = Vec::from_iter(bindings.iter().flat_map(|(patterns, _)| *patterns).cloned());
    let body = Subjects(form, &subjects).destructure(cx, &patterns, body)?;
    Ok(form.build().node(Let::node(form.name(), values, body)))
}

fn bind_in_turn(
    cx: &mut Expander,
    form: Use,
    bindings: &[Binding],
    body: &[Syntax],
) -> Result<Expr> {
    match bindings {
        [] => scheme::body(cx, form, body),
        [first, rest @ ..] => bind(cx, form, &[*first], |cx| bind_in_turn(cx, form, rest, body)),
    }
}

/// The match fills a vector, from which each name takes its value.
fn define(
    cx: &mut Expander,
    form: Use,
    body: &mut Body,
    patterns: &[Syntax],
    source: &Syntax,
) -> Result<()> {
    let mut skimmer = Parser::new(cx, form, Dialect::Scheme);
    skimmer.is_skimming = true;
    skimmer.patterns(patterns)?;
    let names = Vec::from_iter(skimmer.variables.bound().iter().map(|(name, _)| name.clone()));
    let (build, row) = (form.build(), Variable::new(form.name(), form.span, body.extent()));
    let (kept, patterns, source) = (Kept::from(form), patterns.to_vec(), source.clone());
    let uses = Vec::from_iter(names.iter().map(|name| name.to_syntax()));
    body.define(cx, row.clone(), move |cx| {
        let fill = |cx: &mut Expander| Ok(build.call("vector", cx.expressions(&uses)));
        bind(cx, kept.get(), &[(&patterns, &source)], fill)
    });
    for (index, name) in names.iter().enumerate() {
        let variable = body.variable(cx, name, Role::DEFINED);
        let value = build.call("vector-ref", [build.variable(&row), build.count(index)]);
        body.define(cx, variable, |_| Ok(value));
    }
    Ok(())
}
