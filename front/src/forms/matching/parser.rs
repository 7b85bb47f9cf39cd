//! Reading the patterns that Advanced Student and Racket share.

use htdpc_runtime::data::diagnostic::Diagnostic;
use htdpc_runtime::data::source::Span;

use crate::expand::{Expander, Use};
use crate::forms::patterns::{self, Variables};
use crate::forms::template::{self, Piece, Template};
use crate::syntax::{Result, Syntax, SyntaxKind};
use crate::tree::{Dialect, Pattern, PatternKind};

/// One part of a list pattern.
enum Element {
    Item(Pattern),
    /// `...`, which repeats the item before it at least so many times.
    Repeat(Span, usize),
    /// `,@pattern`.
    Run(Pattern),
}

pub struct Parser<'a> {
    pub cx: &'a mut Expander,
    pub form: Use<'a>,
    dialect: Dialect,
    pub variables: Variables,
    /// Whether to leave the expressions unexpanded, as only the variables are wanted.
    pub is_skimming: bool,
    /// How many uses of match expanders are around the pattern that is being read.
    expansions: usize,
}

impl<'a> Parser<'a> {
    pub fn new(cx: &'a mut Expander, form: Use<'a>, dialect: Dialect) -> Parser<'a> {
        Parser {
            cx,
            form,
            dialect,
            variables: Variables::default(),
            is_skimming: false,
            expansions: 0,
        }
    }

    pub fn pattern(&mut self, syntax: &Syntax) -> Result<Pattern> {
        let is_teaching = self.dialect == Dialect::Teaching;
        if !is_teaching && let Some(expansion) = self.cx.expand_pattern(syntax, self.expansions) {
            self.expansions += 1;
            let pattern = expansion.and_then(|it| self.pattern(&it));
            self.expansions -= 1;
            return pattern;
        }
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
            (SyntaxKind::Notated(..) | SyntaxKind::Keyword(_), _) if !is_teaching => {
                PatternKind::Literal(syntax.clone())
            }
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
        // Racket goes by the spelling, whatever the name is bound to.
        let spelling = head.as_symbol().filter(|&name| is_racket || name == "struct");
        match (spelling.or(self.cx.env.meaning(head)), parts) {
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
            _ if is_racket => self.racket_compound(syntax, head, parts),
            _ => Err(self.form.expected("a pattern", syntax)),
        }
    }

    pub fn patterns(&mut self, all: &[Syntax]) -> Result<Vec<Pattern>> {
        all.iter().map(|syntax| self.pattern(syntax)).collect()
    }

    pub fn structure(
        &mut self,
        span: Span,
        name: &Syntax,
        fields: &[Syntax],
    ) -> Result<PatternKind> {
        let fields = self.patterns(fields)?;
        patterns::structure(self.form, span, self.cx.structure_in(self.form, name)?, fields)
    }

    pub fn list(
        &mut self,
        span: Span,
        items: &[Syntax],
        rest: Option<&Syntax>,
    ) -> Result<PatternKind> {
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
            Template::Table(..) => {
                return Err(crate::syntax::unsupported(
                    "match",
                    span,
                    "hash tables under a backquote",
                ));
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

    fn assemble(
        &self,
        span: Span,
        mut elements: Vec<Element>,
        tail: Option<Pattern>,
    ) -> Result<PatternKind> {
        // The last items, in reverse, and what follows them unless that is the end.
        let (mut items, mut rest) = (Vec::new(), tail);
        let list = |mut items: Vec<Pattern>, rest: Option<Pattern>| {
            items.reverse();
            PatternKind::List(items, Box::new(rest.unwrap_or(PatternKind::Empty.at(span))))
        };
        while let Some(element) = elements.pop() {
            let run = match element {
                Element::Item(item) => {
                    items.push(item);
                    continue;
                }
                Element::Run(pattern) => pattern,
                Element::Repeat(dots, least) => match elements.pop() {
                    Some(Element::Item(item)) => PatternKind::Each(Box::new(item), least).at(span),
                    _ => return Err(self.stray_dots(dots)),
                },
            };
            let (count, is_fixed) = (items.len(), rest.is_none());
            let back = list(std::mem::take(&mut items), rest).at(span);
            rest = Some(match (is_fixed, count) {
                (true, 0) => run,
                (true, _) => PatternKind::Split(Box::new(run), count, Box::new(back)).at(span),
                (false, _) => append(run, back).ok_or_else(|| {
                    self.form.error(span, "only a list pattern can be spliced in here")
                })?,
            });
        }
        Ok(list(items, rest))
    }

    fn stray_dots(&self, span: Span) -> Diagnostic {
        self.form.error(span, "dots must follow an item of a list pattern")
    }
}

/// A pattern for a list that begins as `front` says and goes on as `back` does.
fn append(front: Pattern, back: Pattern) -> Option<Pattern> {
    let kind = match front.kind {
        PatternKind::Empty => return Some(back),
        PatternKind::List(items, rest) => PatternKind::List(items, Box::new(append(*rest, back)?)),
        PatternKind::Each(item, least) => PatternKind::Run(item, least, Box::new(back)),
        PatternKind::Split(first, _, second) => return append(*first, append(*second, back)?),
        PatternKind::Run(item, least, rest) => {
            PatternKind::Run(item, least, Box::new(append(*rest, back)?))
        }
        _ => return None,
    };
    Some(kind.at(front.span))
}

/// How many items `...` or `..2` asks for at least.
pub fn repetition(syntax: &Syntax) -> Option<usize> {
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
