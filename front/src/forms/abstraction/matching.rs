//! The teachpack's `match`, in which every name, even `_`, is a variable.

use super::exactly;
use crate::expand::{Expander, Use, forms};
use crate::forms::patterns::{self, Variables};
use crate::syntax::{Result, Syntax, SyntaxKind, blame};
use crate::tree::{Kind, Pattern, PatternKind};

forms!(
    /// Gives the answer of the first clause whose pattern fits the value. A pattern is a name, a
    /// literal, a quoted datum, `(cons p p)`, `(list p ...)`, `(structure p ...)` or `(? predicate)`.
    #[form("match", ABSTRACTION, Eager)]
    #[usage("(match expression [pattern answer] ...)")]
    #[example("(match (make-posn 3 4) [(posn 0 y) y] [(posn x y) (* x y)])", "12")]
    fn match_(cx: &mut Expander, form: Use) -> Result<Kind> {
        const CLAUSE: &str = "a clause with a pattern and an answer";
        let (subject, clauses) = form.first("an expression")?;
        let mut parsed = Vec::new();
        for clause in clauses {
            clause.as_list().ok_or_else(|| form.expected_at(form.span, CLAUSE, Some(clause)))?;
            let (first, rest) = form.split(CLAUSE, clause)?;
            let mut parser = Parser { cx, form, variables: Variables::default() };
            let pattern = parser.pattern(first)?;
            parsed.push((
                pattern,
                parser.variables,
                form.sole(clause.span, "for the answer", rest)?,
            ));
        }
        patterns::matching(cx, subject, parsed, |cx, answer| Ok(cx.answer(form, answer)))
    }
);

struct Parser<'a> {
    cx: &'a mut Expander,
    form: Use<'a>,
    variables: Variables,
}

impl Parser<'_> {
    fn pattern(&mut self, syntax: &Syntax) -> Result<Pattern> {
        use SyntaxKind::{Boolean, Character, Number, String};
        let kind = match (&syntax.kind, syntax.identifier()) {
            (_, Some(name)) => self.variables.pattern(name),
            (Number(_) | String(_) | Boolean(_) | Character(_), _) => {
                PatternKind::Literal(syntax.clone())
            }
            _ => self.compound(syntax)?,
        };
        Ok(kind.at(syntax.span))
    }

    fn patterns(&mut self, all: &[Syntax]) -> Result<Vec<Pattern>> {
        all.iter().map(|syntax| self.pattern(syntax)).collect()
    }

    fn compound(&mut self, syntax: &Syntax) -> Result<PatternKind> {
        let (form, span) = (self.form, syntax.span);
        let (head, parts) = form.split("a pattern", syntax)?;
        match head.as_symbol() {
            Some("quote") => {
                Ok(PatternKind::Literal(form.sole(span, "after the quote", parts)?.clone()))
            }
            Some("cons") => {
                let [first, rest] = exactly(form, span, "two patterns after cons", parts)?;
                Ok(PatternKind::List(vec![self.pattern(first)?], Box::new(self.pattern(rest)?)))
            }
            Some("list") => Ok(PatternKind::proper_list(self.patterns(parts)?, span)),
            Some("?") => {
                parts
                    .first()
                    .map(|it| form.identifier("the name of a predicate", it))
                    .transpose()?;
                let [predicate] = exactly(form, span, "the name of one predicate", parts)?;
                Ok(PatternKind::Satisfies(Box::new(self.cx.function_operand(predicate)?)))
            }
            _ => {
                let (structure, fields) =
                    (self.cx.structure_in(form, head)?, self.patterns(parts)?);
                if structure.is_posn() && fields.len() != structure.fields.len() {
                    return Err(blame("posn", span, "expected a pattern for x and one for y"));
                }
                patterns::structure(form, span, structure, fields)
            }
        }
    }
}
