//! Reading on after an error, by the layout of the text.
//!
//! ```text
//! (define (area r)         ┐ damaged: it ends where a line begins at the margin, and the
//!   (* pi (sqr r))         ┘ bracket that it lacks is put in by the same rule
//! (define (twice n) (* 2 n))
//! ```
//!
//! None of this runs on a text without errors, so layout never changes what a program means.

use std::ops::Range;

use super::lexer::{Lexer, Token};
use super::{Datum, DatumKind, MAX_EXPANSION, MAX_NESTING, Reader};
use crate::data::diagnostic::Diagnostic;
use crate::data::source::{Span, column_after};

/// Each error may cost a pass over the rest of the text, so reading stops after this many.
const MAX_ERRORS: usize = 50;

/// A line that begins so, at the margin, is a new form whatever brackets are open.
const TOP_LEVEL_STARTS: [&str; 4] = ["(define", "(check-", "(require", "(provide"];

/// As much of a text as could be made out.
#[derive(Debug, Default)]
pub struct Recovered {
    pub data: Vec<Datum>,
    /// The first is the one that ends plain reading.
    pub errors: Vec<Diagnostic>,
    /// The stretches with errors, in order. The data within them are guesses.
    pub damaged: Vec<Span>,
}

impl Reader<'_> {
    /// Reads to the end of the text, whatever errors it has.
    pub fn read_with_recovery(mut self) -> Recovered {
        let mut found = Recovered::default();
        // An error that was reported beyond its own form hides that form's own.
        let mut hidden: Option<Diagnostic> = None;
        loop {
            let before = self.offset();
            let error = match self.read() {
                Ok(Some(datum)) => {
                    found.data.push(datum);
                    continue;
                }
                Ok(None) => return found,
                Err(error) => Diagnostic::from(error),
            };
            let is_hopeless =
                found.errors.len() + 1 == MAX_ERRORS || self.lexer.expansion > MAX_EXPANSION;
            let (start, margin) = self.start_of_form(before, &mut found);
            let end =
                if is_hopeless { self.lexer.text.len() } else { self.end_of_form(start, margin) };
            let own = self.error_within(start..end);
            let is_beyond = error.span.is_some_and(|span| span.start as usize >= end);
            found.errors.extend(match found.errors.first() {
                None => {
                    hidden = own.filter(|_| is_beyond);
                    Some(error)
                }
                Some(first) => match own.unwrap_or(error) {
                    again if again.span == first.span => hidden.take(),
                    error => Some(error),
                },
            });
            found.data.extend(mend(self.part(start..end)));
            found.damaged.push(self.lexer.span(start, end));
            self = self.starting_at(end);
        }
    }

    /// Where the form that failed after `offset` begins, and the column of top-level forms. A
    /// bracket too many ends a form early, so this takes back the data that look like part of it.
    fn start_of_form(&self, offset: usize, found: &mut Recovered) -> (usize, usize) {
        let mut lexer = self.part(offset..self.lexer.text.len());
        let mut start = lexer.skip_blanks().map_or(offset, |()| lexer.offset);
        let starts = found.data.iter().map(|datum| datum.span.start as usize).chain([start]);
        let margin = starts.filter_map(|start| indentation(lexer.text, start)).min().unwrap_or(0);
        let mended = found.damaged.last().map_or(0, |span| span.end);
        while indentation(lexer.text, start).is_none_or(|column| column > margin)
            && let Some(datum) = found.data.pop_if(|datum| datum.span.start >= mended)
        {
            start = datum.span.start as usize;
        }
        (start, margin)
    }

    /// Where the next form begins. A line at the margin may instead go on with an unindented one,
    /// so it counts only if nothing is open, if it must be a new form, or if it reads as one.
    fn end_of_form(&self, start: usize, margin: usize) -> usize {
        let text = self.lexer.text;
        let (mut depth, mut first_at_margin, mut end) = (0_isize, None, text.len());
        for token in tokens(self.part(start..text.len())) {
            let offset = token.span.start as usize;
            if offset > start && token.begins_line_by(margin) {
                if depth <= 0 || TOP_LEVEL_STARTS.iter().any(|it| text[offset..].starts_with(it)) {
                    end = offset;
                    break;
                }
                first_at_margin.get_or_insert(offset);
            }
            depth += token.nesting();
        }
        first_at_margin.filter(|&offset| self.error_within(offset..end).is_none()).unwrap_or(end)
    }

    fn error_within(&self, range: Range<usize>) -> Option<Diagnostic> {
        let Lexer { text, file, options, embedded, .. } = self.part(range.clone());
        let mut reader =
            Reader::new(text, file, options).with_embedded(embedded).starting_at(range.start);
        reader.read_to_end().err().map(Diagnostic::from)
    }

    fn part(&self, range: Range<usize>) -> Lexer<'_> {
        Lexer {
            text: &self.lexer.text[..range.end],
            offset: range.start,
            expansion: 0,
            ..self.lexer
        }
    }
}

/// The column of `offset`, if only blanks come before it on its line.
fn indentation(text: &str, offset: usize) -> Option<usize> {
    let before = text[..offset].trim_end_matches([' ', '\t']);
    (before.is_empty() || before.ends_with('\n'))
        .then(|| text[before.len()..offset].chars().fold(0, column_after))
}

struct Placed {
    token: Token,
    span: Span,
    column: usize,
    begins_line: bool,
}

impl Placed {
    /// Whether it begins a line no further right than `column`. A closing bracket says nothing.
    fn begins_line_by(&self, column: usize) -> bool {
        self.begins_line && self.column <= column && !matches!(self.token, Token::Close(_))
    }

    fn nesting(&self) -> isize {
        match self.token {
            Token::Open(..) => 1,
            Token::Close(_) => -1,
            _ => 0,
        }
    }
}

/// The tokens that can be made out. A missing quote would turn the later strings inside out, so a
/// string that runs past its line is taken to end there.
fn tokens(mut lexer: Lexer) -> impl Iterator<Item = Placed> {
    let line_start = lexer.text[..lexer.offset].rfind('\n').map_or(0, |newline| newline + 1);
    let (mut counted, mut column) = (line_start, 0);
    std::iter::from_fn(move || {
        loop {
            lexer.skip_blanks().ok()?;
            let start = lexer.offset;
            let token = lexer.token();
            if lexer.text[start..lexer.offset].contains('\n') {
                lexer.offset = start;
                lexer.take_line();
                continue;
            }
            let Ok((token, span)) = token else { continue };
            column = lexer.text[counted..start].chars().fold(column, column_after);
            counted = start;
            let begins_line = indentation(lexer.text, start).is_some();
            return (!matches!(token, Token::End)).then_some(Placed {
                token,
                span,
                column,
                begins_line,
            });
        }
    })
}

/// What a damaged text was probably meant to be. Each bracket that it lacks closes the innermost
/// list at the first line that is not indented beyond it. Surplus brackets and marks are left out.
fn mend(lexer: Lexer) -> Vec<Datum> {
    let tokens: Vec<_> = tokens(lexer).collect();
    let mut lacking: isize = tokens.iter().map(Placed::nesting).sum();
    let mut lists = Lists::default();
    for placed in tokens {
        while lacking > 0
            && lists.open.last().is_some_and(|list| placed.begins_line_by(list.column))
        {
            lists.close();
            lacking -= 1;
        }
        lists.end = placed.span.end;
        match placed.token {
            Token::Open(..) if lists.open.len() == MAX_NESTING => return Vec::new(),
            Token::Open(..) => {
                let base = lists.items.len();
                lists.open.push(OpenList { opener: placed.span, column: placed.column, base });
            }
            Token::Close(_) => lists.close(),
            Token::Atom(kind) => lists.items.push(Datum { kind, span: placed.span }),
            Token::Prefix(_) | Token::Dot | Token::End => {}
        }
    }
    while !lists.open.is_empty() {
        lists.close();
    }
    lists.items
}

#[derive(Default)]
struct Lists {
    open: Vec<OpenList>,
    /// The finished data, and then the items of each open list.
    items: Vec<Datum>,
    /// Where the last token ended.
    end: u32,
}

struct OpenList {
    opener: Span,
    column: usize,
    base: usize,
}

impl Lists {
    fn close(&mut self) {
        let Some(OpenList { opener, base, .. }) = self.open.pop() else { return };
        let kind = DatumKind::List(self.items.split_off(base));
        self.items.push(Datum { kind, span: Span { end: self.end, ..opener } });
    }
}
