//! The `match` of Advanced Student, and Racket's.

mod clauses;
mod parser;
pub mod racket;
mod racket_patterns;

use super::patterns;
use crate::expand::{Expander, Use, forms};
use crate::syntax::Result;
use crate::tree::{Dialect, Kind};
use parser::Parser;

const CLAUSE: &str = "a clause with a pattern and an answer";

forms!(
    /// Gives the answer of the first clause whose pattern fits the value. A pattern is a name, `_`,
    /// a literal, a quoted or backquoted datum, `(cons p p)`, `(list p ...)`, `(list* p ...)`,
    /// `(vector p ...)`, `(box p)` or `(struct name (p ...))`.
    #[form("match", ASL, Expression)]
    #[usage("(match expression [pattern answer] ...)")]
    #[example("(match (list 1 2) [(list a) a] [(list a b) (+ a b)])", "3")]
    fn match_(cx: &mut Expander, form: Use) -> Result<Kind> {
        let (subject, clauses) = form.first("an expression")?;
        clauses.first().ok_or_else(|| form.expected(CLAUSE, None))?;
        let mut checked = Vec::new();
        for clause in clauses {
            let (pattern, answers) = form.split(CLAUSE, clause)?;
            checked.push((pattern, cx.sole_checked(form, clause.span, "for the answer", answers)?));
        }
        let clause = |(pattern, answer)| {
            let mut parser = Parser::new(cx, form, Dialect::Teaching);
            Ok((parser.pattern(pattern)?, parser.variables, answer))
        };
        let clauses = checked.into_iter().map(clause).collect::<Result<_>>()?;
        patterns::matching(cx, subject, clauses, |cx, answer| Ok(cx.answer(form, answer)))
    }
);
