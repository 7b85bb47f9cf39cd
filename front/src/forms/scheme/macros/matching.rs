//! The forms that take syntax objects apart.

use super::clauses::{self, Clause, Directive};
use super::patterns::{Dialect, Pattern};
use super::templates::quoted;
use crate::expand::{Expander, Use, forms};
use crate::forms::scheme::body;
use crate::syntax::{Result, Syntax};
use crate::tree::{Expr, Kind};

forms!(
    /// Gives the answer of the first clause whose pattern fits the syntax object, and whose test
    /// holds if it has one. The patterns are those of `syntax-rules`.
    #[form("syntax-case", SCHEME, Expression)]
    #[usage(
        "(syntax-case expression (literal ...) [pattern answer] ... [pattern test answer] ...)"
    )]
    #[example(
        "(define-syntax (m stx) (syntax-case stx () [(_ x) (identifier? #'x) #''x])) (m a)",
        "'a"
    )]
    fn syntax_case(cx: &mut Expander, form: Use) -> Result<Kind> {
        let [subject, literals, clauses @ ..] = form.parts else {
            return Err(form.miscounted(form.span, "an expression and the literals", form.parts));
        };
        let literals = clauses::literals(form, literals)?;
        let dialect = Dialect { owner: form.name(), literals, ..Dialect::default() };
        let clauses = clauses.iter().map(|clause| {
            let (pattern, test, answer) = match clause.as_list() {
                Some([pattern, answer]) => (pattern, None, answer),
                Some([pattern, test, answer]) => {
                    (pattern, Some(Directive::When(test.clone())), answer)
                }
                _ => return Err(form.expected("a clause with a pattern and an answer", clause)),
            };
            let pattern = Pattern::parse(cx, &dialect, pattern, false)?;
            Ok((Clause::new(pattern, Vec::from_iter(test)), std::slice::from_ref(answer)))
        });
        let clauses = clauses.collect::<Result<_>>()?;
        Ok(form.stands_for(choose(cx, form, subject, clauses, "%no-case")?))
    }

    /// Like `syntax-case`, with richer patterns and errors that say what was expected. A pattern
    /// may use `name:class`, `...+`, `~seq`, `~optional`, `~once`, `~or`, `~alt`, `~and`, `~not`,
    /// `~literal`, `~datum`, `~var` and `~rest`. The directives are `#:with`, `#:attr`, `#:when`,
    /// `#:fail-when`, `#:fail-unless` and `#:do`.
    #[form("syntax-parse", SYNTAX, Expression)]
    #[usage("(syntax-parse expression option ... [pattern directive ... body ...] ...)")]
    #[example(
        "(define-syntax (m stx) (syntax-parse stx [(_ n:nat ...+) #'(+ n ...)])) (m 1 2)",
        "3"
    )]
    fn syntax_parse(cx: &mut Expander, form: Use) -> Result<Kind> {
        let (subject, rest) = form.first("an expression")?;
        let (dialect, clauses) = clauses::options(form, rest, |word, rest| {
            Ok(rest.get(1..).filter(|_| word == "context"))
        })?;
        let clauses = clauses.iter().map(|clause| {
            let (pattern, rest) = form.split("a clause with a pattern and a body", clause)?;
            let pattern = Pattern::parse(cx, &dialect, pattern, false)?;
            Clause::parse(cx, form, &dialect, pattern, rest)
        });
        let (clauses, build) = (clauses.collect::<Result<_>>()?, form.build());
        let choice = choose(cx, form, subject, clauses, "%no-parse")?;
        Ok(form.stands_for(build.sequence([build.call("%begin-parse!", []), choice])))
    }
);

/// A clause that matches gives its body as a function, since the body's own value may be false.
fn choose(
    cx: &mut Expander,
    form: Use,
    subject: &Syntax,
    clauses: Vec<(Clause, &[Syntax])>,
    failure: &str,
) -> Result<Expr> {
    let build = form.build();
    let value = build.call("datum->syntax", [quoted(cx, subject), cx.expression(subject)]);
    cx.scoped(|cx| {
        let subject = build.temporary("subject");
        let ways = clauses.iter().map(|(clause, forms)| {
            let mut answer =
                |cx: &mut Expander| Ok(build.function(Vec::new(), body(cx, form, forms)?));
            clause.expand(cx, &subject, None, &mut answer)
        });
        let mut ways = ways.collect::<Result<Vec<_>>>()?;
        ways.push(build.call(failure, [build.variable(&subject)]));
        Ok(build.bind([(subject, value)], build.apply(build.any(ways), [])))
    })
}
