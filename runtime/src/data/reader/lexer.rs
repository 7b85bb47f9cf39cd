//! From text to tokens.

use std::borrow::Cow;

use super::{DatumKind, Embedded, MAX_EXPANSION, Notation, Options, ReadError};
use crate::data::diagnostic::{Diagnostic, Phase};
use crate::data::number::{Decimals, Number};
use crate::data::source::Span;
use crate::data::tables::FileId;

#[derive(Debug)]
pub(super) enum Token {
    Atom(DatumKind),
    /// An opening bracket, with the one that closes it.
    Open(char, Sequence),
    Close(char),
    Prefix(Prefix),
    Dot,
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sequence {
    List,
    /// With the length, if it is written out as in `#3(0)`.
    Vector(Option<usize>),
    /// The entries of a hash table.
    Table(Notation),
    /// One of those, which has a dot even in a language with no dotted pairs.
    Entry,
}

/// A mark that applies to the next datum.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Prefix {
    /// `'` and its kin, with the name that each abbreviates.
    Abbreviation(&'static str),
    Box,
    /// `#;`.
    Comment,
    /// `#cs` or `#ci`.
    CaseSensitive(bool),
}

/// What follows `#`, longest first where one begins another.
const HASH_PREFIXES: [(&str, Prefix); 8] = [
    (";", Prefix::Comment),
    ("&", Prefix::Box),
    ("'", Prefix::Abbreviation("syntax")),
    ("`", Prefix::Abbreviation("quasisyntax")),
    (",@", Prefix::Abbreviation("unsyntax-splicing")),
    (",", Prefix::Abbreviation("unsyntax")),
    ("cs", Prefix::CaseSensitive(true)),
    ("ci", Prefix::CaseSensitive(false)),
];

/// Racket's notations that begin with `#` and that no language here has values for.
const UNSUPPORTED: [(&str, &str); 4] = [
    ("hashalw", "tables that compare with equal-always?"),
    ("s(", "prefabricated structures"),
    ("fl(", "flonum vectors"),
    ("fx(", "fixnum vectors"),
];

#[derive(Clone)]
pub(super) struct Lexer<'a> {
    pub text: &'a str,
    pub offset: usize,
    pub file: FileId,
    pub options: Options,
    /// By the offsets of their marks, in order.
    pub embedded: &'a [(u32, Embedded)],
    /// What has been counted toward [`MAX_EXPANSION`].
    pub expansion: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, file: FileId, options: Options) -> Lexer<'a> {
        Lexer { text, offset: 0, file, options, embedded: &[], expansion: 0 }
    }

    /// The next token. An error that is not at the end of the text consumes some of it.
    pub fn token(&mut self) -> Result<(Token, Span), ReadError> {
        self.skip_blanks()?;
        let start = self.offset;
        let Some(first) = self.advance() else { return Ok((Token::End, self.since(start))) };
        let token = match first {
            _ if let Some(closer) = closer_of(first) => Token::Open(closer, Sequence::List),
            ')' | ']' | '}' => Token::Close(first),
            '"' => Token::Atom(DatumKind::String(self.string(start)?)),
            '\'' => Token::Prefix(Prefix::Abbreviation("quote")),
            '`' | ',' if !self.options.quasiquote => return Err(self.no_quasiquote(start, first)),
            '`' => Token::Prefix(Prefix::Abbreviation("quasiquote")),
            ',' if self.eat("@") => Token::Prefix(Prefix::Abbreviation("unquote-splicing")),
            ',' => Token::Prefix(Prefix::Abbreviation("unquote")),
            '#' => self.after_hash(start)?,
            Embedded::MARK if let Some(item) = self.embedded_at(start) => {
                Token::Atom(self.embedded_datum(item, start)?)
            }
            _ => self.symbol_or_number(start)?,
        };
        Ok((token, self.since(start)))
    }

    /// Skips white space, and the comments that need no parsing.
    pub fn skip_blanks(&mut self) -> Result<(), ReadError> {
        loop {
            match &self.text.as_bytes()[self.offset..] {
                [b' ' | b'\t'..=b'\r', ..] => self.offset += 1,
                [b';', ..] | [b'#', b'!', b' ' | b'/', ..] => {
                    self.take_line();
                }
                [b'#', b'|', ..] => self.skip_block_comment()?,
                [0x80..=0xFF, ..] if self.peek().is_some_and(is_blank) || self.at_comment_box() => {
                    self.advance();
                }
                _ => return Ok(()),
            }
        }
    }

    fn skip_block_comment(&mut self) -> Result<(), ReadError> {
        let opener = self.span(self.offset, self.offset + 2);
        let mut depth = 0;
        loop {
            if self.eat("#|") {
                depth += 1;
            } else if self.eat("|#") {
                depth -= 1;
                if depth == 0 {
                    return Ok(());
                }
            } else if self.advance().is_none() {
                return Err(ReadError::at_end(fault(
                    opener,
                    "expected a `|#` to end this comment",
                )));
            }
        }
    }

    fn after_hash(&mut self, start: usize) -> Result<Token, ReadError> {
        if let Some((_, prefix)) = HASH_PREFIXES.iter().find(|(mark, _)| self.eat_any_case(mark)) {
            return Ok(Token::Prefix(*prefix));
        }
        let kind = match self.peek() {
            Some('%') => return self.symbol_or_number(start),
            Some('(' | '[' | '{' | '0'..='9') => return self.vector(start),
            _ if self.eat("\\") => DatumKind::Character(self.character(start)?),
            _ if self.eat("<<") => DatumKind::String(self.here_string(start)?),
            _ if self.eat(":") => {
                let name = self.word(self.offset)?.0;
                DatumKind::Keyword(name.into())
            }
            _ if let Some(token) = self.notated(start)? => return Ok(token),
            _ => self.hash_word(start)?,
        };
        Ok(Token::Atom(kind))
    }

    /// A byte string, a regular expression, or the opening of a hash table.
    fn notated(&mut self, start: usize) -> Result<Option<Token>, ReadError> {
        let after_hash = self.offset;
        self.skip_plain_word();
        let notation = Notation::with_prefix(&self.text[start..self.offset]);
        Ok(match (notation, self.advance()) {
            (Some(table @ Notation::Table(_)), Some(c)) if let Some(closer) = closer_of(c) => {
                Some(Token::Open(closer, Sequence::Table(table)))
            }
            (Some(notation @ (Notation::Bytes | Notation::Regexp(_))), Some('"')) => {
                Some(Token::Atom(self.notated_string(notation, start)?))
            }
            _ => {
                self.offset = after_hash;
                None
            }
        })
    }

    fn vector(&mut self, start: usize) -> Result<Token, ReadError> {
        let digits = self.take_while(usize::MAX, |c| c.is_ascii_digit());
        let length = (!digits.is_empty()).then(|| digits.parse().unwrap_or(usize::MAX));
        match self.advance() {
            Some(c) if let Some(closer) = closer_of(c) => {
                Ok(Token::Open(closer, Sequence::Vector(length)))
            }
            Some('=' | '#') => Err(self.unsupported(start, "graph labels")),
            _ => Err(self.bad_syntax(start)),
        }
    }

    /// A boolean, or a number with a prefix.
    fn hash_word(&mut self, start: usize) -> Result<DatumKind, ReadError> {
        let rest = self.rest();
        self.skip_plain_word();
        if let Some((_, feature)) = UNSUPPORTED.iter().find(|(mark, _)| rest.starts_with(mark)) {
            return Err(self.unsupported(start, feature));
        }
        let word = &self.text[start..self.offset];
        match word {
            "#t" | "#T" | "#true" => Ok(DatumKind::Boolean(true)),
            "#f" | "#F" | "#false" => Ok(DatumKind::Boolean(false)),
            "#lang" | "#reader" => {
                let message = format!("`{word}` can appear only once, at the start of a file");
                Err(fault(self.since(start), message).into())
            }
            _ => self.number(start)?.map(DatumKind::Number).ok_or_else(|| self.bad_syntax(start)),
        }
    }

    fn symbol_or_number(&mut self, start: usize) -> Result<Token, ReadError> {
        let (name, quoted) = self.word(start)?;
        if !quoted && matches!(name.as_bytes()[0], b'0'..=b'9' | b'+' | b'-' | b'.') {
            if name == "." {
                return Ok(Token::Dot);
            }
            if let Some(number) = self.number(start)? {
                return Ok(Token::Atom(DatumKind::Number(number)));
            }
        }
        Ok(Token::Atom(DatumKind::Symbol(name.into())))
    }

    fn number(&mut self, start: usize) -> Result<Option<Number>, ReadError> {
        let decimals =
            if self.options.exact_decimals { Decimals::Exact } else { Decimals::Inexact };
        let (spelling, span) = (&self.text[start..self.offset], self.since(start));
        let number =
            Number::parse(spelling, 10, decimals).map_err(|it| fault(span, it.to_string()))?;
        let bytes = number.as_ref().map_or(0, |number| number.size() as usize / 8);
        self.expand(bytes.saturating_sub(spelling.len()), span)?;
        Ok(number)
    }

    /// Counts what a literal stands for beyond its own length.
    pub fn expand(&mut self, amount: usize, literal: Span) -> Result<(), Diagnostic> {
        self.expansion = self.expansion.saturating_add(amount);
        if self.expansion > MAX_EXPANSION {
            let message =
                format!("the literals stand for too much data (the limit is {MAX_EXPANSION})");
            return Err(fault(literal, message));
        }
        Ok(())
    }

    /// The name that begins at `start`, and whether `|` or `\` quotes any of it.
    fn word(&mut self, start: usize) -> Result<(Cow<'a, str>, bool), ReadError> {
        self.offset = start;
        let (mut name, mut quoted) = (self.plain_word(), false);
        loop {
            let mark = self.offset;
            let verbatim = if self.eat("|") {
                let inside = self.take_while(usize::MAX, |c| c != '|');
                self.eat("|").then_some(inside).ok_or("expected a `|` to close this one")
            } else if self.eat("\\") {
                let next = self.take_while(1, |_| true);
                (!next.is_empty()).then_some(next).ok_or("expected a character after `\\`")
            } else {
                return Ok((name, quoted));
            };
            let unfinished = |message| ReadError::at_end(fault(self.span(mark, mark + 1), message));
            name.to_mut().push_str(verbatim.map_err(unfinished)?);
            name.to_mut().push_str(&self.plain_word());
            quoted = true;
        }
    }

    fn plain_word(&mut self) -> Cow<'a, str> {
        let start = self.offset;
        self.skip_plain_word();
        let word = &self.text[start..self.offset];
        if self.options.case_sensitive {
            Cow::Borrowed(word)
        } else {
            word.chars().flat_map(char::to_lowercase).collect()
        }
    }

    fn skip_plain_word(&mut self) {
        while let Some(c) = self.peek() {
            let is_item = c == Embedded::MARK && self.embedded_at(self.offset).is_some();
            if is_delimiter(c) || matches!(c, '|' | '\\') || is_item {
                return;
            }
            self.offset += c.len_utf8();
        }
    }

    pub fn embedded_at(&self, offset: usize) -> Option<&'a Embedded> {
        let index = self.embedded.binary_search_by_key(&offset, |(at, _)| *at as usize).ok()?;
        Some(&self.embedded[index].1)
    }

    fn at_comment_box(&self) -> bool {
        matches!(self.embedded_at(self.offset), Some(Embedded::Comment(_)))
    }

    fn embedded_datum(&self, item: &Embedded, start: usize) -> Result<DatumKind, Diagnostic> {
        match item {
            Embedded::Fraction(number) => Ok(DatumKind::Number(number.clone())),
            Embedded::Picture(picture) => Ok(DatumKind::Picture(picture.clone())),
            Embedded::Comment(_) => unreachable!("a comment box is skipped as a blank"),
            Embedded::Unsupported(description) => Err(fault(
                self.since(start),
                format!("found {description}, which is not supported"),
            )
            .with_hint("open the file in DrRacket, and replace the item with text")),
        }
    }

    fn no_quasiquote(&self, start: usize, mark: char) -> ReadError {
        let (name, hint) = match mark {
            ',' => ("a comma", "separate arguments with spaces alone"),
            _ => {
                ("a backquote", "quasiquote begins with Beginning Student with List Abbreviations")
            }
        };
        let message = format!("found {name}, which Beginning Student does not allow");
        fault(self.since(start), message).with_hint(hint).into()
    }

    fn unsupported(&self, start: usize, feature: &str) -> ReadError {
        fault(self.since(start), format!("{feature} are not supported")).into()
    }

    fn bad_syntax(&self, start: usize) -> ReadError {
        let word = &self.text[start..self.offset];
        let error = fault(self.since(start), format!("bad syntax `{word}`"));
        match word.get(1..2) {
            Some("t" | "T" | "f" | "F") => error.with_hint("the booleans are #true and #false"),
            Some("<") => error.with_hint("a value that prints as #<...> cannot be read back"),
            Some("b" | "d" | "e" | "i" | "o" | "x") => {
                error.with_hint("a number should follow that prefix")
            }
            None => error.with_hint("a comment begins with a semicolon"),
            Some(_) => error,
        }
        .into()
    }
}

/// Moving through the text.
impl<'a> Lexer<'a> {
    pub fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    #[inline]
    pub fn peek(&self) -> Option<char> {
        match *self.text.as_bytes().get(self.offset)? {
            ascii @ ..0x80 => Some(ascii.into()),
            _ => self.rest().chars().next(),
        }
    }

    #[inline]
    pub fn advance(&mut self) -> Option<char> {
        let next = self.peek()?;
        self.offset += next.len_utf8();
        Some(next)
    }

    #[inline]
    pub fn eat(&mut self, expected: &str) -> bool {
        let found = self.text.as_bytes()[self.offset..].starts_with(expected.as_bytes());
        self.offset += if found { expected.len() } else { 0 };
        found
    }

    fn eat_any_case(&mut self, expected: &str) -> bool {
        let next = self.rest().get(..expected.len());
        next.is_some_and(|next| next.eq_ignore_ascii_case(expected) && self.eat(next))
    }

    /// Takes at most `limit` characters.
    pub fn take_while(&mut self, limit: usize, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.chars().take(limit).take_while(|&c| wanted(c)).map(char::len_utf8).sum();
        self.offset += length;
        &rest[..length]
    }

    /// Takes the rest of the line, and leaves its ending.
    pub fn take_line(&mut self) -> &'a str {
        let rest = self.rest();
        let length = rest.find('\n').unwrap_or(rest.len());
        self.offset += length;
        &rest[..length]
    }

    pub fn span(&self, start: usize, end: usize) -> Span {
        Span { file: self.file, start: start as u32, end: end as u32 }
    }

    pub fn since(&self, start: usize) -> Span {
        self.span(start, self.offset)
    }

    pub fn spelling(&self, span: Span) -> &'a str {
        &self.text[span.start as usize..span.end as usize]
    }
}

#[cold]
pub(super) fn fault(span: Span, message: impl AsRef<str>) -> Diagnostic {
    Diagnostic::new(Phase::Read, span, format!("read: {}", message.as_ref()))
}

pub fn closer_of(opener: char) -> Option<char> {
    match opener {
        '(' => Some(')'),
        '[' => Some(']'),
        '{' => Some('}'),
        _ => None,
    }
}

/// A byte-order mark counts as white space anywhere, so files can be joined.
pub fn is_blank(c: char) -> bool {
    c.is_whitespace() || c == '\u{FEFF}'
}

pub fn is_delimiter(c: char) -> bool {
    matches!(c, '(' | ')' | '[' | ']' | '{' | '}' | '"' | ',' | '\'' | '`' | ';') || is_blank(c)
}
