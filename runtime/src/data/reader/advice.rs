//! The likely causes of errors, which are often far from where reading stops.
//!
//! Indentation shows what the author meant. In
//!
//! ```text
//! (define (area r)
//!   (* (sqr r
//!      pi))
//! (area 2)
//! ```
//!
//! the parenthesis left open is the one before `define`. But `pi` lines up with `(sqr`, so it was
//! meant to come after that call, and the error points there.

use super::lexer::{Lexer, Token, fault};
use super::{DatumKind, Options};
use crate::data::diagnostic::Diagnostic;
use crate::data::source::{Span, column_after};

const CURLY_QUOTES: [char; 6] = ['“', '”', '„', '‘', '’', '‚'];

/// A token with its place on its line.
struct Placed {
    token: Token,
    span: Span,
    column: usize,
    starts_line: bool,
}

/// The tokens up to the end of the text or the first error.
fn placed_tokens(mut lexer: Lexer) -> impl Iterator<Item = Placed> {
    let line_start = lexer.text[..lexer.offset].rfind('\n').map_or(0, |newline| newline + 1);
    let (mut counted, mut column, mut previous_end) = (line_start, 0, lexer.offset);
    std::iter::from_fn(move || {
        let (token, span) = lexer.token().ok().filter(|(token, _)| !matches!(token, Token::End))?;
        let start = span.start as usize;
        column = lexer.text[counted..start].chars().fold(column, column_after);
        let starts_line = column == 0 || lexer.text[previous_end..start].contains('\n');
        (counted, previous_end) = (start, span.end as usize);
        Some(Placed { token, span, column, starts_line })
    })
}

/// The error for a form, which `lexer` is at, that never ends.
pub(super) fn unclosed_bracket(lexer: Lexer) -> Diagnostic {
    let unclosed = |opener: Span, closer: char| {
        fault(opener, format!("expected a `{closer}` to close `{}`", lexer.spelling(opener)))
    };
    let mut open: Vec<(Span, char, usize)> = Vec::new();
    let mut first_suspect = None;
    for Placed { token, span, column, starts_line } in placed_tokens(lexer.clone()) {
        if let Some(&(opener, closer, opener_column)) = open.last()
            && starts_line
            && column <= opener_column
            && !matches!(token, Token::Close(_))
        {
            let suspect = || {
                unclosed(opener, closer)
                    .with_label(span, "by its indentation, this was meant to come after it")
            };
            // Some people indent less than the bracket, so only lining up with one is conclusive.
            if column <= open[0].2 {
                return first_suspect.unwrap_or_else(suspect);
            } else if open.iter().any(|bracket| bracket.2 == column) {
                return suspect();
            }
            first_suspect.get_or_insert_with(suspect);
        }
        match token {
            Token::Open(closer, _) => open.push((span, closer, column)),
            Token::Close(_) => drop(open.pop()),
            _ => {}
        }
    }
    let innermost = open.last().map(|&(opener, closer, _)| unclosed(opener, closer));
    let fallback = || fault(lexer.since(lexer.offset), "expected a closing parenthesis");
    first_suspect.or(innermost).unwrap_or_else(fallback)
}

/// The error for a closing bracket with none open. If the form before it ended while its
/// indentation went on, the extra bracket is probably there.
pub(super) fn extra_closer(lexer: Lexer, closer: Span) -> Diagnostic {
    let error =
        fault(closer, format!("unexpected `{}`, with nothing to close", lexer.spelling(closer)));
    let (mut depth, mut form_end, mut early_end) = (0_usize, None, None);
    for placed in placed_tokens(lexer).take_while(|placed| placed.span.start < closer.start) {
        if depth == 0 {
            early_end = if placed.column == 0 { None } else { early_end.or(form_end) };
            form_end = None;
        }
        match placed.token {
            Token::Open(..) => depth += 1,
            Token::Close(_) => (depth, form_end) = (depth.saturating_sub(1), Some(placed.span)),
            _ => {}
        }
    }
    match early_end {
        Some(span) => error.with_label(span, "the form ends here, perhaps too early"),
        None => error,
    }
}

/// The error for the string at `start`, which never ends. A missing quote turns the later strings
/// inside out, so the first that runs over a line's end is suspect.
pub(super) fn unclosed_string(lexer: &Lexer, start: usize) -> Diagnostic {
    let error = fault(lexer.span(start, start + 1), "expected a `\"` to close this string");
    let earlier = Lexer { text: &lexer.text[..start], offset: 0, expansion: 0, ..lexer.clone() };
    let suspect = placed_tokens(earlier).find(|placed| {
        matches!(placed.token, Token::Atom(DatumKind::String(_)))
            && lexer.spelling(placed.span).contains('\n')
    });
    let opener = suspect.as_ref().map_or(start, |placed| placed.span.start as usize);
    let first_line = lexer.text[opener..].lines().next().unwrap_or_default();
    if let Some((offset, quote)) = first_line.char_indices().find(|(_, c)| matches!(c, '“' | '”'))
    {
        return blame(error, lexer.span(opener + offset, opener + offset + quote.len_utf8()));
    }
    match suspect {
        Some(_) => error.with_label(lexer.span(opener, opener + 1), "this one runs past its line"),
        None => error,
    }
}

/// Names a curly quote as the cause of an error in `text`, if one stands outside the strings and
/// comments of the same top-level form. Such a quote reads as part of a name, so the error that it
/// causes may come from any stage.
pub fn name_curly_quotes(diagnostic: Diagnostic, text: &str, body_start: usize) -> Diagnostic {
    let Some(span) = diagnostic.span else { return diagnostic };
    let lexer = Lexer { offset: body_start, ..Lexer::new(text, span.file, Options::SCHEME) };
    with_curly_quotes(diagnostic, lexer)
}

pub(super) fn with_curly_quotes(diagnostic: Diagnostic, lexer: Lexer) -> Diagnostic {
    let Some(place) = diagnostic.span else { return diagnostic };
    let (mut depth, mut quote) = (0_usize, None);
    for Placed { token, span, starts_line, .. } in placed_tokens(lexer.clone()) {
        if depth == 0 && starts_line {
            if span.start > place.start {
                break;
            }
            quote = None;
        }
        match token {
            Token::Open(..) => depth += 1,
            Token::Close(_) => depth = depth.saturating_sub(1),
            Token::Atom(DatumKind::Symbol(_)) => quote = quote.or(curly_quote(&lexer, span)),
            _ => {}
        }
    }
    match quote {
        Some(quote) if !diagnostic.message.ends_with(CAUSE) => blame(diagnostic, quote),
        _ => diagnostic,
    }
}

/// The quote that a name begins or ends with. `x’` is a reasonable name, and is left alone.
fn curly_quote(lexer: &Lexer, name: Span) -> Option<Span> {
    let (spelling, width) = (lexer.spelling(name), '“'.len_utf8() as u32);
    if spelling.starts_with(CURLY_QUOTES) {
        Some(Span { end: name.start + width, ..name })
    } else {
        spelling.ends_with(['“', '”']).then(|| Span { start: name.end - width, ..name })
    }
}

const CAUSE: &str = "; the likely cause is a curly quote";

fn blame(mut diagnostic: Diagnostic, quote: Span) -> Diagnostic {
    diagnostic.message += CAUSE;
    diagnostic.hints.clear();
    diagnostic
        .with_label(quote, "a curly quote, as word processors make them")
        .with_hint("retype it as a straight quote: \" around a string, ' before a symbol")
}
