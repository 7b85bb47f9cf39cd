//! The text of values that have no parts.

use std::fmt::Write;

use unicode_general_category::{GeneralCategory, get_general_category};

use super::printer::{Notation, Printer};
use crate::Value;
use crate::data::io::OutputPort;
use crate::data::number::{self, Decimals, Number};
use crate::memory::value::Kind;

impl Printer<'_> {
    pub fn atom(&self, value: Value, notation: Notation, text: &mut String) {
        let bare = notation == Notation::Display;
        if let Some(n) = value.as_fixnum() {
            _ = write!(text, "{n}");
        } else if let Some(string) = value.as_text() {
            if bare { text.extend(string.chars()) } else { write_string(string.chars(), text) }
        } else if let Some(symbol) = value.as_symbol() {
            let name = self.runtime.symbols.name(symbol);
            if bare { text.push_str(name) } else { write_symbol(name, text) }
        } else if let Some(keyword) = value.as_keyword() {
            let name = self.runtime.symbols.name(keyword);
            text.push_str("#:");
            if bare || !name.contains(is_special) {
                text.push_str(name)
            } else {
                write_symbol(name, text)
            }
        } else if let Some(c) = value.as_character() {
            if bare { text.push(c) } else { write_character(c, text) }
        } else if let Some(number) = Number::from_value(value) {
            let style =
                if self.as_in_results { number::Style::Teaching } else { number::Style::Plain };
            // An interrupt stays pending, so the caller will see it.
            text.push_str(number.printed(style).as_deref().unwrap_or("..."));
        } else {
            self.opaque(value, notation, text);
        }
    }

    fn opaque(&self, value: Value, notation: Notation, text: &mut String) {
        let constant = match value {
            Value::TRUE if self.dialect.teaching => "#true",
            Value::FALSE if self.dialect.teaching => "#false",
            Value::TRUE => "#t",
            Value::FALSE => "#f",
            Value::EMPTY => "()",
            Value::VOID => "#<void>",
            Value::EOF => "#<eof>",
            _ if value.kind() == Some(Kind::Promise) => "#<promise>",
            _ if value.kind() == Some(Kind::Values) => "#<values>",
            _ => "#<undefined>",
        };
        if let Some(function) = value.as_closure() {
            _ = match self.runtime.name_of(function.callee()) {
                Some(name) => write!(text, "#<procedure:{name}>"),
                None => write!(text, "#<procedure>"),
            };
        } else if let Some(structure) = value.as_object(Kind::Structure) {
            _ = write!(text, "#<{}>", self.type_of(structure).name);
        } else if let Some(object) = value.as_any_foreign() {
            let present =
                |port: &OutputPort| object.present(&self.runtime.gallery, port.is_terminal());
            match self.screen.and_then(present) {
                Some(codes) => text.push_str(&codes),
                None if object.is_image() && !self.as_in_results => {
                    text.push_str("#(struct:object:image% ... ...)")
                }
                None if notation == Notation::Display => text.push_str(&object.displayed()),
                None if self.as_in_results => text.push_str(&object.constructed()),
                None => text.push_str(&object.printed()),
            }
        } else {
            text.push_str(constant);
        }
    }
}

/// Whether a character leaves a mark of its own.
pub(crate) fn is_graphic(c: char) -> bool {
    use GeneralCategory::{
        Control, Format, LineSeparator, ParagraphSeparator, PrivateUse, SpaceSeparator, Unassigned,
    };
    c.is_ascii_graphic()
        || !matches!(
            get_general_category(c),
            Control
                | Format
                | PrivateUse
                | Unassigned
                | SpaceSeparator
                | LineSeparator
                | ParagraphSeparator
        )
}

fn write_code(c: char, text: &mut String) {
    _ = match u32::from(c) {
        code @ ..=0xffff => write!(text, "\\u{code:04X}"),
        code => write!(text, "\\U{code:08X}"),
    };
}

fn write_character(c: char, text: &mut String) {
    let name = match c {
        '\0' => "nul",
        '\x08' => "backspace",
        '\t' => "tab",
        '\n' => "newline",
        '\x0b' => "vtab",
        '\x0c' => "page",
        '\r' => "return",
        ' ' => "space",
        '\x7f' => "rubout",
        _ if is_graphic(c) => &*c.encode_utf8(&mut [0; 4]).to_owned(),
        _ => {
            text.push('#');
            return write_code(c, text);
        }
    };
    text.push_str("#\\");
    text.push_str(name);
}

/// Appends a string literal.
pub fn write_string(chars: impl Iterator<Item = char>, text: &mut String) {
    text.push('"');
    for c in chars {
        match c {
            '"' | '\\' => text.extend(['\\', c]),
            '\x07' => text.push_str("\\a"),
            '\x08' => text.push_str("\\b"),
            '\t' => text.push_str("\\t"),
            '\n' => text.push_str("\\n"),
            '\x0b' => text.push_str("\\v"),
            '\x0c' => text.push_str("\\f"),
            '\r' => text.push_str("\\r"),
            '\x1b' => text.push_str("\\e"),
            _ if is_graphic(c) || get_general_category(c) == GeneralCategory::SpaceSeparator => {
                text.push(c);
            }
            _ => write_code(c, text),
        }
    }
    text.push('"');
}

/// Appends the literal for a byte string.
pub fn write_bytes(bytes: impl Iterator<Item = u8>, text: &mut String) {
    text.push_str("#\"");
    let mut bytes = bytes.peekable();
    while let Some(byte) = bytes.next() {
        match byte {
            b'"' | b'\\' => text.extend(['\\', byte.into()]),
            b' '..=b'~' => text.push(byte.into()),
            0x07..=0x0d => text.extend(['\\', b"abtnvfr"[usize::from(byte - 0x07)].into()]),
            0x1b => text.push_str("\\e"),
            _ if matches!(bytes.peek(), Some(b'0'..=b'7')) => _ = write!(text, "\\{byte:03o}"),
            _ => _ = write!(text, "\\{byte:o}"),
        }
    }
    text.push('"');
}

/// Whether a name with this character needs quoting.
fn is_special(c: char) -> bool {
    c.is_whitespace() || "()[]{}\",'`;|\\\u{feff}".contains(c)
}

/// Appends a symbol's name, quoted if it would otherwise read as something else.
pub fn write_symbol(name: &str, text: &mut String) {
    let starts_badly = name.starts_with('#') && !name.starts_with("#%");
    let is_other_token = name.is_empty() || name == "." || reads_as_number(name);
    if !starts_badly && !is_other_token && !name.contains(is_special) {
        text.push_str(name);
    } else if !name.contains('|') {
        _ = write!(text, "|{name}|");
    } else {
        for (offset, c) in name.char_indices() {
            if is_special(c) || offset == 0 && starts_badly {
                text.push('\\');
            }
            text.push(c);
        }
    }
}

fn reads_as_number(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c))
        && !matches!(Number::parse(name, 10, Decimals::Inexact), Ok(None))
}
