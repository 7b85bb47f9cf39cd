//! Text as editors save it.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use htdpc_runtime::data::diagnostic::Diagnostic;

use super::unreadable;

/// How files begin that get handed in by mistake for a program.
const OTHER_FORMATS: [(&[u8], &str); 6] = [
    (b"%PDF-", "a PDF document"),
    (b"PK\x03\x04", "a ZIP archive or a Word document"),
    (b"{\\rtf", "a rich-text document"),
    (b"#~", "compiled Racket code"),
    (b"\xFF\xFE\0\0", "UTF-32 text"),
    (b"\0\0\xFE\xFF", "UTF-32 text"),
];

/// The text, with `\n` for every line ending.
pub fn decode(bytes: &[u8]) -> Result<String, Diagnostic> {
    let refuse = |format| {
        unreadable(format!("this file is {format}, not a program's text"))
            .with_hint("save the program from DrRacket, or as plain text in UTF-8")
    };
    if let Some((_, format)) = OTHER_FORMATS.iter().find(|(start, _)| bytes.starts_with(start)) {
        return Err(refuse(*format));
    }
    let (text, _, malformed) = guess(bytes).decode(bytes);
    let is_control = |c: &char| matches!(c, '\0'..='\u{8}');
    if text.chars().take(512).filter(is_control).count() > 1 + usize::from(!malformed) {
        return Err(refuse("binary data"));
    }
    // Ctrl-Z ends a text file in the tradition of DOS.
    Ok(with_newlines(text.trim_end_matches('\u{1A}')).into_owned())
}

/// The encoding of a file with no byte-order mark.
fn guess(bytes: &[u8]) -> &'static Encoding {
    match bytes {
        [1..=255, 0, 1..=255, 0, ..] => UTF_16LE,
        [0, 1..=255, 0, 1..=255, ..] => UTF_16BE,
        // Legacy text hardly ever holds a valid sequence of several bytes, so one settles it.
        _ if bytes.is_ascii() || bytes.utf8_chunks().any(|it| !it.valid().is_ascii()) => UTF_8,
        _ => WINDOWS_1252,
    }
}

pub fn with_newlines(text: &str) -> Cow<'_, str> {
    if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n").into()
    } else {
        text.into()
    }
}
