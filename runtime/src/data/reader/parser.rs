//! From tokens to data.

use super::lexer::{Lexer, Prefix, Sequence, Token, fault};
use super::{Datum, DatumKind, Embedded, MAX_NESTING, MAX_REPEATED, Options, ReadError, advice};
use crate::data::diagnostic::Diagnostic;
use crate::data::source::Span;
use crate::data::tables::FileId;

/// Reads one datum after another from a text of less than 4 GiB.
pub struct Reader<'a> {
    pub(super) lexer: Lexer<'a>,
    /// Where reading began. The search for an error's cause goes no further back.
    origin: usize,
    /// The unfinished data, outermost first.
    open: Vec<Unfinished>,
    /// The items of all the unfinished sequences.
    items: Vec<Datum>,
}

enum Unfinished {
    Sequence(OpenSequence),
    Prefix { prefix: Prefix, span: Span, was_case_sensitive: bool },
}

struct OpenSequence {
    kind: Sequence,
    opener: Span,
    closer: char,
    /// Where its items begin in [`Reader::items`].
    base: usize,
    /// Each dot, with the number of items before it.
    dots: Vec<(usize, Span)>,
}

impl<'a> Reader<'a> {
    pub fn new(text: &'a str, file: FileId, options: Options) -> Reader<'a> {
        let lexer = Lexer::new(text, file, options);
        Reader { lexer, origin: 0, open: Vec::new(), items: Vec::new() }
    }

    pub fn starting_at(mut self, offset: usize) -> Reader<'a> {
        (self.lexer.offset, self.origin) = (offset, offset);
        self
    }

    /// Supplies the editor's items, by the offsets of their marks, in order.
    pub fn with_embedded(mut self, items: &'a [(u32, Embedded)]) -> Reader<'a> {
        self.lexer.embedded = items;
        self
    }

    /// How many bytes of the text have been consumed.
    pub fn offset(&self) -> usize {
        self.lexer.offset
    }

    /// Skips white space and comments, and returns the text that is left.
    pub fn skip_comments(&mut self) -> Result<&'a str, ReadError> {
        loop {
            self.lexer.skip_blanks()?;
            if !self.lexer.eat("#;") {
                return Ok(self.lexer.rest());
            }
            self.read()?;
        }
    }

    /// The next datum, or `None` at the end of the text.
    pub fn read(&mut self) -> Result<Option<Datum>, ReadError> {
        let options = self.lexer.options;
        self.parse().map_err(|ReadError { diagnostic, incomplete }| {
            self.open.clear();
            self.items.clear();
            self.lexer.options = options;
            let diagnostic = advice::with_curly_quotes(*diagnostic, self.rewound(self.origin));
            ReadError { diagnostic: Box::new(diagnostic), incomplete }
        })
    }

    pub fn read_to_end(&mut self) -> Result<Vec<Datum>, ReadError> {
        std::iter::from_fn(|| self.read().transpose()).collect()
    }

    fn parse(&mut self) -> Result<Option<Datum>, ReadError> {
        loop {
            let (token, span) = self.lexer.token()?;
            let finished = match token {
                Token::Atom(kind) => Datum { kind, span },
                Token::Close(closer) => self.close(closer, span)?,
                Token::Open(closer, kind) => {
                    let is_entry = kind == Sequence::List && self.is_in_table();
                    let kind = if is_entry { Sequence::Entry } else { kind };
                    let (base, dots) = (self.items.len(), Vec::new());
                    let sequence = OpenSequence { kind, opener: span, closer, base, dots };
                    self.begin(Unfinished::Sequence(sequence), span)?;
                    continue;
                }
                Token::Prefix(prefix) => {
                    let was_case_sensitive = self.lexer.options.case_sensitive;
                    if let Prefix::CaseSensitive(sensitive) = prefix {
                        self.lexer.options.case_sensitive = sensitive;
                    }
                    self.begin(Unfinished::Prefix { prefix, span, was_case_sensitive }, span)?;
                    continue;
                }
                Token::Dot => {
                    self.dot(span)?;
                    continue;
                }
                Token::End => return self.end().map(|()| None).map_err(ReadError::at_end),
            };
            if let Some(datum) = self.deliver(finished) {
                return Ok(Some(datum));
            }
        }
    }

    fn is_in_table(&self) -> bool {
        matches!(self.open.last(), Some(Unfinished::Sequence(it)) if matches!(it.kind, Sequence::Table(_)))
    }

    fn begin(&mut self, unfinished: Unfinished, span: Span) -> Result<(), Diagnostic> {
        if self.open.len() == MAX_NESTING {
            return Err(fault(span, format!("nested too deeply (the limit is {MAX_NESTING})")));
        }
        self.open.push(unfinished);
        Ok(())
    }

    /// Hands a datum to whatever awaits it, or back if it is at the top level.
    fn deliver(&mut self, mut datum: Datum) -> Option<Datum> {
        while let Some(&Unfinished::Prefix { prefix, span, was_case_sensitive }) = self.open.last()
        {
            self.open.pop();
            self.lexer.options.case_sensitive = was_case_sensitive;
            let whole = Span { end: datum.span.end, ..span };
            let kind = match prefix {
                Prefix::Comment => return None,
                Prefix::CaseSensitive(_) => continue,
                Prefix::Box => DatumKind::Box(Box::new(datum)),
                Prefix::Abbreviation(name) => DatumKind::List(vec![
                    Datum { kind: DatumKind::Symbol(name.into()), span },
                    datum,
                ]),
            };
            datum = Datum { kind, span: whole };
        }
        if self.open.is_empty() {
            return Some(datum);
        }
        self.items.push(datum);
        None
    }

    fn dot(&mut self, span: Span) -> Result<(), Diagnostic> {
        match self.open.last_mut() {
            Some(Unfinished::Sequence(list))
                if self.lexer.options.dots && list.kind == Sequence::List
                    || list.kind == Sequence::Entry =>
            {
                list.dots.push((self.items.len() - list.base, span));
                Ok(())
            }
            _ if self.lexer.options.dots => Err(illegal_dot(span)),
            _ => Err(illegal_dot(span).with_hint("the teaching languages have no dotted pairs")),
        }
    }

    fn close(&mut self, closer: char, span: Span) -> Result<Datum, Diagnostic> {
        let sequence = match self.open.pop() {
            Some(Unfinished::Sequence(sequence)) if sequence.closer == closer => sequence,
            Some(Unfinished::Sequence(OpenSequence { opener, closer: expected, .. })) => {
                let bracket = self.lexer.spelling(opener);
                let message =
                    format!("expected a `{expected}` to close `{bracket}`, but found `{closer}`");
                return Err(fault(span, message).with_label(opener, "this is still open"));
            }
            Some(Unfinished::Prefix { span: mark, .. }) => return Err(self.lone_prefix(mark)),
            None => return Err(advice::extra_closer(self.rewound(self.origin), span)),
        };
        let items: Vec<Datum> = self.items.drain(sequence.base..).collect();
        let span = Span { end: span.end, ..sequence.opener };
        let kind = match sequence.kind {
            Sequence::List => list(items, &sequence.dots)?,
            Sequence::Entry if items.len() == 2 && matches!(sequence.dots[..], [(1, _)]) => {
                DatumKind::List(items)
            }
            Sequence::Entry => return Err(not_an_entry(span)),
            Sequence::Table(notation) => notation.datum(self.keys_and_values(items)?, span),
            Sequence::Vector(None) => DatumKind::Vector(items),
            Sequence::Vector(Some(length)) => DatumKind::Vector(self.fill(items, length, span)?),
        };
        Ok(Datum { kind, span })
    }

    fn keys_and_values(&self, entries: Vec<Datum>) -> Result<Vec<Datum>, Diagnostic> {
        let mut parts = Vec::new();
        for entry in entries {
            let span = entry.span;
            match entry.into_kind() {
                DatumKind::List(pair) if self.lexer.spelling(span).starts_with(['(', '[', '{']) => {
                    parts.extend(pair)
                }
                _ => return Err(not_an_entry(span)),
            }
        }
        Ok(parts)
    }

    /// Brings a vector to its stated length with copies of its last item, or else with zeros.
    fn fill(
        &mut self,
        mut items: Vec<Datum>,
        length: usize,
        span: Span,
    ) -> Result<Vec<Datum>, Diagnostic> {
        let Some(missing) = length.checked_sub(items.len()) else {
            return Err(fault(span, format!("a vector of length {length} has too many items")));
        };
        if missing > 0 {
            let zero = Datum { kind: DatumKind::Number(0.into()), span };
            let filler = items.last().unwrap_or(&zero);
            if filler.size() > MAX_REPEATED {
                return Err(fault(filler.span, "this is too large for a vector to repeat"));
            }
            self.lexer.expand(missing.saturating_mul(filler.size()), span)?;
            items.resize(length, filler.clone());
        }
        Ok(items)
    }

    fn end(&self) -> Result<(), Diagnostic> {
        let mut openers = self.open.iter().filter_map(|unfinished| match unfinished {
            Unfinished::Sequence(sequence) => Some(sequence.opener),
            Unfinished::Prefix { .. } => None,
        });
        match (openers.next(), self.open.last()) {
            (Some(outermost), _) => {
                Err(advice::unclosed_bracket(self.rewound(outermost.start as usize)))
            }
            (None, Some(Unfinished::Prefix { span, .. })) => Err(self.lone_prefix(*span)),
            (None, _) => Ok(()),
        }
    }

    fn lone_prefix(&self, mark: Span) -> Diagnostic {
        let prefix = self.lexer.spelling(mark);
        fault(mark, format!("expected something after `{prefix}`, but nothing's there"))
    }

    fn rewound(&self, offset: usize) -> Lexer<'a> {
        Lexer { offset, expansion: 0, ..self.lexer.clone() }
    }
}

fn list(mut items: Vec<Datum>, dots: &[(usize, Span)]) -> Result<DatumKind, Diagnostic> {
    match *dots {
        [] => Ok(DatumKind::List(items)),
        [(before @ 1.., _)] if items.len() == before + 1 => {
            let tail = items.remove(before);
            let span = tail.span;
            Ok(match tail.into_kind() {
                DatumKind::List(more) => DatumKind::List(joined(items, more)),
                DatumKind::Dotted(more, tail) => DatumKind::Dotted(joined(items, more), tail),
                kind => DatumKind::Dotted(items, Box::new(Datum { kind, span })),
            })
        }
        // `(a . < . b)` is `(< a b)`.
        [(before @ 1.., _), (after, _)] if after == before + 1 && items.len() > after => {
            items[..after].rotate_right(1);
            Ok(DatumKind::List(items))
        }
        [(_, dot), ..] => Err(illegal_dot(dot)),
    }
}

fn joined(mut items: Vec<Datum>, more: Vec<Datum>) -> Vec<Datum> {
    items.extend(more);
    items
}

fn not_an_entry(span: Span) -> Diagnostic {
    fault(span, "expected an entry of a hash table, such as `(key . value)`")
}

fn illegal_dot(span: Span) -> Diagnostic {
    fault(span, "illegal use of `.`")
}
