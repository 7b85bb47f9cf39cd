//! The clauses of Racket's `match` and its kin, which may have several subjects.

use super::CLAUSE;
use super::parser::Parser;
use crate::entity::Variable;
use crate::expand::{Expander, Use};
use crate::forms::patterns::Variables;
use crate::forms::scheme;
use crate::names::Role;
use crate::syntax::{Result, Syntax};
use crate::tree::{Dialect, Expr, Kind, Match, Pattern, PatternKind};

/// How a clause begins.
#[derive(Clone, Copy)]
pub enum Heading {
    Pattern,
    /// With a list that has a pattern for each subject.
    Patterns,
}

/// The variables that hold what a form matches.
#[derive(Clone, Copy)]
pub struct Subjects<'a>(pub Use<'a>, pub &'a [Variable]);

impl Subjects<'_> {
    /// The body of the first clause that matches.
    pub fn choose(self, cx: &mut Expander, heading: Heading, clauses: &[Syntax]) -> Result<Expr> {
        let (form, build, mut choices) = (self.0, self.0.build(), Vec::new());
        for (at, clause) in clauses.iter().enumerate() {
            let (first, rest) = form.split(CLAUSE, clause)?;
            let (pattern, variables) = match heading {
                Heading::Pattern => self.pattern(cx, first, std::slice::from_ref(first))?,
                Heading::Patterns => {
                    self.pattern(cx, first, form.list("patterns in parentheses", first)?)?
                }
            };
            let (escape, rest) = match rest {
                [option, rest @ ..]
                    if let Some([arrow, name]) = option.as_list()
                        && arrow.as_symbol() == Some("=>") =>
                {
                    (Some(form.identifier("a variable", name)?), rest)
                }
                _ => (None, rest),
            };
            let (escape, choice) = variables.around(cx, |cx| {
                let escape = escape.map(|name| cx.bind(&name, Role::PARAMETER));
                self.guarded(cx, pattern, rest).map(|choice| (escape, choice))
            })?;
            choices.push(choice);
            if let Some(escape) = escape {
                let others =
                    build.function(Vec::new(), self.choose(cx, heading, &clauses[at + 1..])?);
                let go_on = build.apply(build.variable(&escape), []);
                choices.push((PatternKind::Anything.at(form.span), go_on));
                return Ok(build.bind([(escape, others)], self.assemble(choices)));
            }
        }
        Ok(self.assemble(choices))
    }

    /// `answer`, which can see the variables of the one pattern for each subject.
    pub fn destructure(
        self,
        cx: &mut Expander,
        patterns: &[Syntax],
        answer: impl FnOnce(&mut Expander) -> Result<Expr>,
    ) -> Result<Expr> {
        let (pattern, variables) = self.pattern(cx, self.0.head, patterns)?;
        let answer = variables.around(cx, answer)?;
        Ok(self.assemble(vec![(pattern, answer)]))
    }

    fn pattern(
        self,
        cx: &mut Expander,
        whole: &Syntax,
        patterns: &[Syntax],
    ) -> Result<(Pattern, Variables)> {
        let Subjects(form, subjects) = self;
        if patterns.len() != subjects.len() {
            let expected = format!("a pattern for each value ({})", subjects.len());
            return Err(form.miscounted(whole.span, &expected, patterns));
        }
        let mut parser = Parser::new(cx, form, Dialect::Scheme);
        let pattern = match <[_; 1]>::try_from(parser.patterns(patterns)?) {
            Ok([only]) => only,
            Err(several) => {
                let of = |(it, pattern): (&Variable, _)| {
                    PatternKind::Of(it.clone(), Box::new(pattern)).at(whole.span)
                };
                PatternKind::All(subjects.iter().zip(several).map(of).collect()).at(whole.span)
            }
        };
        Ok((pattern, parser.variables))
    }

    /// The pattern with the `#:when` that follows it, and the body.
    fn guarded(
        self,
        cx: &mut Expander,
        pattern: Pattern,
        rest: &[Syntax],
    ) -> Result<(Pattern, Expr)> {
        match rest {
            [keyword, question, rest @ ..]
                if keyword.as_keyword().is_some_and(|it| &**it == "when") =>
            {
                let guard = PatternKind::When(Box::new(cx.expression(question))).at(question.span);
                let span = pattern.span;
                self.guarded(cx, PatternKind::All(vec![pattern, guard]).at(span), rest)
            }
            body => Ok((pattern, scheme::body(cx, self.0, body)?)),
        }
    }

    fn assemble(self, mut clauses: Vec<(Pattern, Expr)>) -> Expr {
        let (Subjects(form, subjects), build) = (self, self.0.build());
        let complaint = format!("{}: no matching clause for ", form.name());
        let values = Vec::from_iter(subjects.iter().map(|subject| build.variable(subject)));
        let subject = <[_; 1]>::try_from(values).map_or_else(
            |several| {
                let operands = [build.string(&complaint), build.call("list", several)];
                let failure = build.call("%raise-about", operands);
                clauses.push((PatternKind::Anything.at(form.span), failure));
                build.void()
            },
            |[only]| only,
        );
        build.node(Kind::Match(Box::new(Match { subject, clauses, complaint })))
    }
}
