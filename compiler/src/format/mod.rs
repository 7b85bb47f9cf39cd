//! The formatter. It indents as DrRacket does, and changes nothing but the spaces and tabs that
//! begin a line outside strings and block comments.

mod indent;
mod style;

use std::ops::Range;

use htdpc_front::source::{self, Source};
use htdpc_runtime::data::diagnostic::{Diagnostic, Phase};
use htdpc_runtime::data::source::Span;
use htdpc_runtime::data::tables::FileId;
pub(crate) use indent::Change;

use crate::tokens::{Kind, Token, tokens};

/// How the names of the languages begin that are known to be written in S-expressions. In any other,
/// indentation may have a meaning.
const LANGUAGES: [&str; 14] = [
    "eopl",
    "htdp",
    "lang",
    "lazy",
    "mzscheme",
    "plai",
    "plait",
    "r5rs",
    "racket",
    "s-exp",
    "scheme",
    "sicp",
    "slideshow",
    "typed",
];

/// A file's contents, indented. They keep their encoding and their line endings.
///
/// # Errors
/// The file is not plain text in S-expressions whose brackets match. A span is one of the text that
/// [`Source::decode`] gives.
pub fn format(bytes: &[u8]) -> Result<Vec<u8>, Diagnostic> {
    if source::is_wxme(bytes) {
        return Err(refusal(None, "this file is in DrRacket's own format, and not plain text")
            .with_hint("htdpc convert rewrites it as text"));
    }
    let text = Source::decode("", bytes)?.file.text;
    if matches!(bytes, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [0, ..] | [_, 0, ..]) {
        return Err(refusal(None, "this file is in UTF-16").with_hint("save it as UTF-8"));
    }
    Ok(apply(bytes, &changes(&text, 0..usize::MAX)?))
}

/// The changes to some lines of a text that has `\n` for each line ending.
pub(crate) fn changes(text: &str, lines: Range<usize>) -> Result<Vec<Change>, Diagnostic> {
    let first = lines_of_header(text)?;
    match_brackets(text)?;
    Ok(indent::changes(text, lines.start.max(first)..lines.end))
}

/// The change to the last line of a text that is being typed, even if that line is blank.
pub(crate) fn change_to_last_line(text: &str) -> Option<Change> {
    let line = text.matches('\n').count();
    indent::changes(&format!("{text}x"), line..line + 1).pop()
}

/// How many lines DrRacket's header takes, if there is one.
fn lines_of_header(text: &str) -> Result<usize, Diagnostic> {
    let mut code = tokens(text).filter(|token| token.kind != Kind::Comment);
    let spelling = |token: &Token| &text[token.range.clone()];
    match code.next().as_ref().map(spelling) {
        Some("#lang") if let Some(name) = code.next() => {
            let family = spelling(&name).split('/').next().unwrap_or_default();
            if LANGUAGES.contains(&family) {
                return Ok(0);
            }
            Err(refusal(Some(&name), "this language may not be written in S-expressions"))
        }
        Some("#reader") => {
            let mut depth = 0;
            let mut ends = code.filter(|token| {
                depth += i32::from(matches!(token.kind, Kind::Open(_)));
                depth -= i32::from(matches!(token.kind, Kind::Close(_)));
                depth == 0
            });
            // The reader's module comes first, and then the settings.
            Ok(ends.nth(1).map_or(0, |last| text[..last.range.end].lines().count()))
        }
        _ => Ok(0),
    }
}

fn match_brackets(text: &str) -> Result<(), Diagnostic> {
    let mut open = Vec::new();
    for token in tokens(text) {
        match token.kind {
            Kind::Open(closer) => open.push((closer, token)),
            Kind::Close(found) => match open.pop() {
                Some((closer, _)) if closer == found => {}
                Some((closer, opener)) => {
                    let complaint = format!("expected `{closer}`, but found `{found}`");
                    return Err(refusal(Some(&token), &complaint)
                        .with_label(span(&opener), "it has to close this"));
                }
                None => {
                    return Err(refusal(Some(&token), &format!("this `{found}` closes nothing")));
                }
            },
            Kind::Unfinished => {
                return Err(refusal(Some(&token), "this string, comment or name has no end"));
            }
            _ => {}
        }
    }
    match open.pop() {
        None => Ok(()),
        Some((closer, opener)) => {
            Err(refusal(Some(&opener), &format!("expected a `{closer}` to close this")))
        }
    }
}

/// It works on the bytes, in which spaces, tabs and line endings are those of ASCII.
fn apply(bytes: &[u8], changes: &[Change]) -> Vec<u8> {
    let mut rest = bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(bytes);
    let (mut result, mut line) = (bytes[..bytes.len() - rest.len()].to_vec(), 0);
    for change in changes {
        for _ in line..change.line {
            let end = rest.iter().position(|it| matches!(it, b'\n' | b'\r'));
            let end = end.expect("the text has the lines of its file");
            let (whole, after) =
                rest.split_at(end + 1 + usize::from(rest[end..].starts_with(b"\r\n")));
            result.extend_from_slice(whole);
            rest = after;
        }
        result.resize(result.len() + change.wanted, b' ');
        (rest, line) = (&rest[change.present..], change.line);
    }
    result.extend_from_slice(rest);
    result
}

fn refusal(token: Option<&Token>, reason: &str) -> Diagnostic {
    Diagnostic::new(Phase::Read, token.map(span), format!("fmt: {reason}"))
}

fn span(token: &Token) -> Span {
    Span { file: FileId(0), start: token.range.start as u32, end: token.range.end as u32 }
}
