//! Text for people: colour, width, and keeping a program's text from controlling the terminal.

use std::env;
use std::io::IsTerminal;

use serde::{Deserialize, Serialize};
use unicode_width::UnicodeWidthChar;

use crate::platform::{self, AsStream};

/// How a stream wants its text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Style {
    pub color: bool,
    pub width: usize,
}

#[derive(Clone, Copy, Debug)]
pub enum Color {
    Red = 31,
    Green = 32,
    Yellow = 33,
}

impl Style {
    pub const PLAIN: Style = Style { color: false, width: 100 };
    const NARROWEST: usize = 40;

    /// Colour only on a terminal, and not under `NO_COLOR`. `COLUMNS` overrides the width.
    pub fn of(stream: &(impl IsTerminal + AsStream)) -> Style {
        let color = stream.is_terminal()
            && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
            && env::var_os("TERM").is_none_or(|name| name != "dumb")
            && platform::enable_escapes(platform::borrow_stream(stream));
        let columns = env::var("COLUMNS").ok().and_then(|columns| columns.parse().ok());
        let width = columns.or_else(|| platform::terminal_width(platform::borrow_stream(stream)));
        Style { color, width: width.map_or(Style::PLAIN.width, |w| w.max(Style::NARROWEST)) }
    }

    pub fn paint(self, color: Color, text: &str) -> String {
        if self.color { format!("\x1b[1;{}m{text}\x1b[0m", color as u8) } else { text.to_owned() }
    }
}

/// Replaces every control character but newline and tab with a visible one. The result is also
/// legal in XML.
pub fn printable(text: &str) -> String {
    let visible = |c: char| match c {
        '\n' | '\t' => c,
        // Unicode has a picture for each of these.
        '\0'..='\x1f' => char::from_u32(0x2400 + c as u32).unwrap_or(char::REPLACEMENT_CHARACTER),
        '\x7f'..='\u{9f}' | '\u{fffe}' | '\u{ffff}' => char::REPLACEMENT_CHARACTER,
        // These reorder the text around them.
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => char::REPLACEMENT_CHARACTER,
        _ => c,
    };
    text.chars().map(visible).collect()
}

/// [`printable`] text on one line.
pub fn printable_line(text: &str) -> String {
    printable(text).replace(['\n', '\t'], " ")
}

/// The number of columns that `text` takes.
pub fn width(text: &str) -> usize {
    text.chars().map(|c| c.width().unwrap_or(1)).sum()
}

/// `text`, cut to `limit` characters with an ellipsis if it is longer.
pub fn shorten(text: &str, limit: usize) -> String {
    match text.char_indices().nth(limit) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// `1 check`, `2 checks`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
