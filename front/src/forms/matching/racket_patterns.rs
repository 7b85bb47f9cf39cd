//! The patterns that only Racket's `match` has.

use htdpc_runtime::data::source::Span;

use super::parser::{Parser, repetition};
use crate::forms::patterns;
use crate::syntax::{Result, Syntax};
use crate::tree::{Builder, Expr, Kind, Pattern, PatternKind};

impl Parser<'_> {
    pub fn racket_compound(
        &mut self,
        syntax: &Syntax,
        head: &Syntax,
        parts: &[Syntax],
    ) -> Result<PatternKind> {
        let (span, build) = (syntax.span, Builder(syntax.span));
        Ok(match (head.as_symbol().unwrap_or_default(), parts) {
            ("var", [name]) => self.variables.pattern(self.form.identifier("a variable", name)?),
            ("and", _) => PatternKind::All(self.patterns(parts)?),
            ("or", _) => self.alternatives(span, parts)?,
            ("not", _) => {
                PatternKind::All(parts.iter().map(|it| self.not(it)).collect::<Result<_>>()?)
            }
            ("?", [predicate, others @ ..]) => {
                let test = satisfies(self.expression(predicate)?);
                PatternKind::All([vec![test], self.patterns(others)?].concat())
            }
            ("app", [function, result]) => {
                apply(self.expression(function)?, self.pattern(result)?).kind
            }
            ("app", [function, results @ ..]) => {
                let function = self.expression(function)?;
                let all = of_value(build, |it| {
                    build.call("%values->list", [build.apply(function, [it])])
                });
                apply(all, PatternKind::proper_list(self.patterns(results)?, span).at(span)).kind
            }
            ("==", [value, same @ ..]) if same.len() <= 1 => {
                let value = self.expression(value)?;
                let same =
                    same.first().map_or(Ok(build.builtin("equal?")), |it| self.expression(it))?;
                satisfies(of_value(build, |it| build.apply(same, [value, it]))).kind
            }
            ("list-rest", [items @ .., rest]) => self.list(span, items, Some(rest))?,
            ("list-no-order", _) => {
                self.in_any_order(span, parts, PatternKind::Empty, Self::pattern)?.kind
            }
            (name @ ("regexp" | "pregexp"), [pattern, groups @ ..]) if groups.len() <= 1 => {
                let (pattern, perl) = (self.expression(pattern)?, build.boolean(name == "pregexp"));
                let search =
                    of_value(build, |it| build.call("%pattern-groups", [pattern, perl, it]));
                let found = [vec![satisfies(build.builtin("pair?"))], self.patterns(groups)?];
                apply(search, PatternKind::All(found.concat()).at(span)).kind
            }
            ("mcons", [first, rest]) => PatternKind::All(vec![
                satisfies(build.builtin("mpair?")),
                apply(build.builtin("mcar"), self.pattern(first)?),
                apply(build.builtin("mcdr"), self.pattern(rest)?),
            ]),
            ("hash-table", _) => self.table(span, parts)?,
            ("struct", [name, fields]) if fields.as_symbol() == Some("_") => {
                self.named_fields(span, name, &[])?
            }
            ("struct*", [name, fields]) if let Some(fields) = fields.as_list() => {
                self.named_fields(span, name, fields)?
            }
            _ => self.structure(span, head, parts)?,
        })
    }

    fn expression(&mut self, syntax: &Syntax) -> Result<Expr> {
        match self.is_skimming {
            true => Ok(Builder(syntax.span).node(Kind::Hole)),
            false => self.cx.function_operand(syntax),
        }
    }

    fn not(&mut self, syntax: &Syntax) -> Result<Pattern> {
        let (count, unwanted) = (self.variables.bound().len(), self.pattern(syntax)?);
        self.variables.withdraw(count);
        Ok(PatternKind::Not(Box::new(unwanted)).at(syntax.span))
    }

    fn alternatives(&mut self, span: Span, all: &[Syntax]) -> Result<PatternKind> {
        let (count, mut alternatives) = (self.variables.bound().len(), Vec::new());
        for syntax in all {
            let before = self.variables.withdraw(count);
            alternatives.push(self.pattern(syntax)?);
            let now = &self.variables.bound()[count..];
            let odd = before.iter().chain(now).find(|(_, variable)| {
                [&before[..], now].iter().any(|side| side.iter().all(|it| it.1 != *variable))
            });
            if let Some((name, _)) = odd.filter(|_| alternatives.len() > 1) {
                return Err(self.form.error(span, format!("{name} is not in every alternative")));
            }
        }
        Ok(PatternKind::Any(alternatives))
    }

    /// A list with an item for each of `parts`. The last may have dots, and otherwise the items that
    /// are left match `others`.
    fn in_any_order(
        &mut self,
        span: Span,
        parts: &[Syntax],
        others: PatternKind,
        mut item: impl FnMut(&mut Self, &Syntax) -> Result<Pattern>,
    ) -> Result<Pattern> {
        let (parts, least) = match parts {
            [front @ .., dots] if !front.is_empty() && repetition(dots).is_some() => {
                (front, repetition(dots))
            }
            _ => (parts, None),
        };
        let mut items = parts.iter().map(|part| item(self, part)).collect::<Result<Vec<_>>>()?;
        let repeated =
            least.and_then(|least| Some(PatternKind::Each(Box::new(items.pop()?), least)));
        Ok(items.into_iter().rfold(repeated.unwrap_or(others).at(span), |others, item| {
            PatternKind::Pick(Box::new(item), Box::new(others)).at(span)
        }))
    }

    /// A table may have further entries if every key is a literal.
    fn table(&mut self, span: Span, parts: &[Syntax]) -> Result<PatternKind> {
        let is_literal = |key: &Syntax| match key.head().as_symbol() {
            Some(name) => name == "quote",
            None => key.parts().is_empty(),
        };
        let others = match parts.iter().all(|entry| is_literal(entry.head())) {
            true => PatternKind::Anything,
            false => PatternKind::Empty,
        };
        let entries = self.in_any_order(span, parts, others, |parser, entry| {
            let pair = match entry.as_list() {
                Some(pair @ [_, _]) => PatternKind::proper_list(parser.patterns(pair)?, span),
                _ if entry.as_symbol() == Some("_") => PatternKind::Anything,
                _ => return Err(parser.form.expected("patterns for a key and a value", entry)),
            };
            Ok(pair.at(entry.span))
        })?;
        let build = Builder(span);
        let is_table = satisfies(build.builtin("hash?"));
        Ok(PatternKind::All(vec![is_table, apply(build.builtin("%table-entries"), entries)]))
    }

    /// `([field pattern] ...)`, which are matched in that order.
    fn named_fields(
        &mut self,
        span: Span,
        name: &Syntax,
        fields: &[Syntax],
    ) -> Result<PatternKind> {
        let (form, structure) = (self.form, self.cx.structure_in(self.form, name)?);
        let blank = vec![PatternKind::Anything.at(span); structure.fields.len()];
        let mut all = vec![PatternKind::Structure(structure.clone(), blank.clone()).at(span)];
        for clause in fields {
            let Some([field, pattern]) = clause.as_list() else {
                return Err(form.expected("a field and a pattern", clause));
            };
            let at = structure.fields.iter().rposition(|it| field.as_symbol() == Some(&it.name));
            let missing = || form.expected(&format!("a field of {}", structure.name), field);
            let mut contents = blank.clone();
            contents[at.ok_or_else(missing)?] = self.pattern(pattern)?;
            all.push(patterns::structure(form, span, structure.clone(), contents)?.at(span));
        }
        Ok(PatternKind::All(all))
    }
}

fn satisfies(predicate: Expr) -> Pattern {
    let span = predicate.span;
    PatternKind::Satisfies(Box::new(predicate)).at(span)
}

fn apply(function: Expr, result: Pattern) -> Pattern {
    let span = function.span;
    PatternKind::Apply(Box::new(function), Box::new(result)).at(span)
}

/// A function of the value that is being matched.
fn of_value(build: Builder, body: impl FnOnce(Expr) -> Expr) -> Expr {
    let value = build.temporary("value");
    let body = body(build.variable(&value));
    build.function(vec![value], body)
}
