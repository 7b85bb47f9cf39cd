//! The `match` of Advanced Student and of Racket.

use htdpc_runtime::data::diagnostic::Diagnostic;
use htdpc_runtime::data::source::Span;

use super::patterns::{self, Variables};
use super::scheme;
use super::template::{self, Piece, Template};
use crate::expand::{Expander, Use, forms};
use crate::syntax::{Result, Syntax, SyntaxKind};
use crate::tree::{Dialect, Kind, Pattern, PatternKind};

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
        let clause = |(pattern, answer)| parse(cx, form, Dialect::Teaching, pattern, answer);
        let clauses = checked.into_iter().map(clause).collect::<Result<_>>()?;
        patterns::matching(cx, subject, clauses, |cx, answer| Ok(cx.answer(form, answer)))
    }

    /// Evaluates the body of the first clause whose pattern fits the value. Besides Advanced
    /// Student's patterns there are booleans, `(name p ...)` for a structure, and `(? predicate p)`.
    #[form("match", RACKET, Expression)]
    #[usage("(match expression [pattern body ...] ...)")]
    #[example("(match '(1 2) [(list (? odd? a) _) a])", "1")]
    fn racket_match(cx: &mut Expander, form: Use) -> Result<Kind> {
        let (subject, clauses) = form.first("an expression")?;
        let clauses = clauses.iter().map(|clause| {
            let (pattern, body) = form.split(CLAUSE, clause)?;
            parse(cx, form, Dialect::Scheme, pattern, body)
        });
        let clauses = clauses.collect::<Result<_>>()?;
        patterns::matching(cx, subject, clauses, |cx, body| scheme::body(cx, form, body))
    }
);

/// A clause, with its pattern read.
fn parse<A>(
    cx: &mut Expander,
    form: Use,
    dialect: Dialect,
    pattern: &Syntax,
    answer: A,
) -> Result<(Pattern, Variables, A)> {
    let mut parser = Parser { cx, form, dialect, variables: Variables::default() };
    Ok((parser.pattern(pattern)?, parser.variables, answer))
}

/// One part of a list pattern.
enum Element {
    Item(Pattern),
    /// `...`, which repeats the item before it at least so many times.
    Repeat(Span, usize),
    /// `,@pattern`.
    Run(Pattern),
}

struct Parser<'a> {
    cx: &'a mut Expander,
    form: Use<'a>,
    dialect: Dialect,
    variables: Variables,
}

impl Parser<'_> {
    fn pattern(&mut self, syntax: &Syntax) -> Result<Pattern> {
        let is_teaching = self.dialect == Dialect::Teaching;
        let kind = match (&syntax.kind, syntax.identifier()) {
            (_, Some(name)) => match self.cx.env.meaning(syntax).filter(|_| is_teaching) {
                Some("true") => PatternKind::Boolean(true),
                Some("false") => PatternKind::Boolean(false),
                Some("empty") => PatternKind::Empty,
                _ if &*name.name == "_" => PatternKind::Anything,
                _ if repetition(syntax).is_some() => return Err(self.stray_dots(syntax.span)),
                _ => self.variables.pattern(name),
            },
            (SyntaxKind::Boolean(_), _) if is_teaching => {
                let error = self.form.error(syntax.span, "expected a pattern, but found a boolean");
                return Err(error.with_hint("as patterns, the booleans are written true and false"));
            }
            (
                SyntaxKind::Number(_)
                | SyntaxKind::String(_)
                | SyntaxKind::Character(_)
                | SyntaxKind::Boolean(_),
                _,
            ) => PatternKind::Literal(syntax.clone()),
            (SyntaxKind::List(items), _) if let [head, parts @ ..] = &items[..] => {
                self.compound(syntax, head, parts)?
            }
            _ => return Err(self.form.expected("a pattern", syntax)),
        };
        Ok(kind.at(syntax.span))
    }

    fn compound(
        &mut self,
        syntax: &Syntax,
        head: &Syntax,
        parts: &[Syntax],
    ) -> Result<PatternKind> {
        let (is_racket, span) = (self.dialect == Dialect::Scheme, syntax.span);
        let unbound = head.as_symbol().filter(|name| ["struct", "?"].contains(name));
        match (unbound.or(self.cx.env.meaning(head)), parts) {
            (Some("quote"), [quoted]) => Ok(PatternKind::Literal(quoted.clone())),
            (Some("quasiquote"), [_]) => {
                let form = Use { parts, head, span, ..self.form };
                Ok(self.template(span, template::parse(&self.cx.env, form, Dialect::Scheme)?)?.kind)
            }
            (Some("cons"), [first, rest]) => {
                Ok(PatternKind::List(vec![self.pattern(first)?], Box::new(self.pattern(rest)?)))
            }
            (Some("list"), _) => self.list(span, parts, None),
            (Some("list*"), [items @ .., rest]) => self.list(span, items, Some(rest)),
            (Some("vector"), _) => {
                Ok(PatternKind::Vector(Box::new(self.list(span, parts, None)?.at(span))))
            }
            (Some("box"), [contents]) => Ok(PatternKind::Box(Box::new(self.pattern(contents)?))),
            (Some("struct"), [name, fields]) if let Some(fields) = fields.as_list() => {
                self.structure(span, name, fields)
            }
            (Some("?"), [predicate, others @ ..]) if is_racket => {
                let test = PatternKind::Satisfies(Box::new(self.cx.function_operand(predicate)?));
                let mut all = vec![test.at(predicate.span)];
                all.extend(self.patterns(others)?);
                Ok(PatternKind::All(all))
            }
            (Some("and"), _) if is_racket => Ok(PatternKind::All(self.patterns(parts)?)),
            _ if is_racket => self.structure(span, head, parts),
            _ => Err(self.form.expected("a pattern", syntax)),
        }
    }

    fn patterns(&mut self, all: &[Syntax]) -> Result<Vec<Pattern>> {
        all.iter().map(|syntax| self.pattern(syntax)).collect()
    }

    fn structure(&mut self, span: Span, name: &Syntax, fields: &[Syntax]) -> Result<PatternKind> {
        let fields = self.patterns(fields)?;
        patterns::structure(self.form, span, self.cx.structure_in(self.form, name)?, fields)
    }

    fn list(&mut self, span: Span, items: &[Syntax], rest: Option<&Syntax>) -> Result<PatternKind> {
        let elements = items.iter().map(|item| match repetition(item) {
            Some(least) => Ok(Element::Repeat(item.span, least)),
            None => self.pattern(item).map(Element::Item),
        });
        let elements = elements.collect::<Result<_>>()?;
        let rest = rest.map(|rest| self.pattern(rest)).transpose()?;
        self.assemble(span, elements, rest)
    }

    fn template(&mut self, span: Span, template: Template) -> Result<Pattern> {
        let (pieces, tail) = match template {
            Template::Literal(datum) => {
                return Ok(PatternKind::Literal(datum.clone()).at(datum.span));
            }
            Template::Unquote(syntax) => return self.pattern(&syntax),
            Template::Vector(pieces) => {
                let items = self.template(span, Template::List(pieces, None))?;
                return Ok(PatternKind::Vector(Box::new(items)).at(span));
            }
            Template::List(pieces, tail) => (pieces, tail),
        };
        let elements = pieces.into_iter().map(|piece| match piece {
            Piece::Item(Template::Literal(datum)) if let Some(least) = repetition(&datum) => {
                Ok(Element::Repeat(datum.span, least))
            }
            Piece::Item(template) => self.template(span, template).map(Element::Item),
            Piece::Splice(syntax) => self.pattern(&syntax).map(Element::Run),
        });
        let elements = elements.collect::<Result<_>>()?;
        let tail = tail.map(|tail| self.template(span, *tail)).transpose()?;
        Ok(self.assemble(span, elements, tail)?.at(span))
    }

    /// A list may have one stretch of unknown length, which takes what the other items leave.
    fn assemble(
        &self,
        span: Span,
        elements: Vec<Element>,
        tail: Option<Pattern>,
    ) -> Result<PatternKind> {
        let (mut before, mut run, mut after) = (Vec::new(), None, Vec::new());
        for element in elements {
            match element {
                Element::Item(item) if run.is_none() => before.push(item),
                Element::Item(item) => after.push(item),
                _ if run.is_some() || tail.is_some() => {
                    let complaint = "a list pattern can have only one part of unknown length";
                    return Err(self.form.error(span, complaint));
                }
                Element::Run(pattern) => run = Some(pattern),
                Element::Repeat(dots, least) => {
                    let item = before.pop().ok_or_else(|| self.stray_dots(dots))?;
                    run = Some(PatternKind::Each(Box::new(item), least).at(span));
                }
            }
        }
        let rest = match run {
            Some(run) if after.is_empty() => run,
            Some(run) => {
                let (count, back) = (after.len(), PatternKind::proper_list(after, span).at(span));
                PatternKind::Split(Box::new(run), count, Box::new(back)).at(span)
            }
            None => tail.unwrap_or(PatternKind::Empty.at(span)),
        };
        Ok(PatternKind::List(before, Box::new(rest)))
    }

    fn stray_dots(&self, span: Span) -> Diagnostic {
        self.form.error(span, "dots must follow an item of a list pattern")
    }
}

/// How many items `...` or `..2` asks for at least.
fn repetition(syntax: &Syntax) -> Option<usize> {
    match syntax.as_symbol()? {
        "..." | "___" => Some(0),
        name => name
            .strip_prefix("..")
            .or(name.strip_prefix("__"))?
            .parse::<u32>()
            .ok()
            .map(|n| n as usize),
    }
}
