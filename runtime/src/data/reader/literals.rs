//! Strings, byte strings, regular expressions and characters.

use super::lexer::{Lexer, fault};
use super::{Datum, DatumKind, Embedded, Notation, ReadError, advice};
use crate::data::regexp;

const CHARACTER_NAMES: [(&str, char); 11] = [
    ("space", ' '),
    ("newline", '\n'),
    ("linefeed", '\n'),
    ("tab", '\t'),
    ("return", '\r'),
    ("nul", '\0'),
    ("null", '\0'),
    ("backspace", '\u{8}'),
    ("vtab", '\u{B}'),
    ("page", '\u{C}'),
    ("rubout", '\u{7F}'),
];

impl Lexer<'_> {
    /// The rest of the string whose opening quote is at `start`.
    pub fn string(&mut self, start: usize) -> Result<String, ReadError> {
        let mut string = String::new();
        loop {
            string += self.take_while(usize::MAX, |c| !matches!(c, '"' | '\\' | Embedded::MARK));
            let at = self.offset;
            match self.advance() {
                None => return Err(ReadError::at_end(advice::unclosed_string(self, start))),
                Some('"') => return Ok(string),
                Some('\\') => string.extend(self.escape(at)?),
                Some(_) if self.embedded_at(at).is_some() => {
                    let message = "a string cannot hold a picture, a fraction or a comment box";
                    return Err(fault(self.since(at), message).into());
                }
                Some(c) => string.push(c),
            }
        }
    }

    /// The rest of the byte string or regular expression at `start`, after its opening quote.
    pub fn notated_string(
        &mut self,
        notation: Notation,
        start: usize,
    ) -> Result<DatumKind, ReadError> {
        let text = self.string(self.offset - 1)?;
        let span = self.since(start);
        if let Some(c) = text.chars().find(|&c| notation.is_of_bytes() && u8::try_from(c).is_err())
        {
            return Err(
                fault(span, format!("character `{c}` is out of range in byte string")).into()
            );
        }
        if let Notation::Regexp(dialect) = notation {
            regexp::translate(&text, dialect).map_err(|complaint| fault(span, complaint))?;
        }
        Ok(notation.datum(vec![Datum { kind: DatumKind::String(text), span }], span))
    }

    /// What the escape sequence at `start` stands for. An escaped line ending stands for nothing.
    fn escape(&mut self, start: usize) -> Result<Option<char>, ReadError> {
        let code = if let Some(code) = self.digits(8, 3) {
            Some(code).filter(|&code| code <= 0xFF)
        } else {
            match self.advance() {
                Some('\r') if self.eat("\n") => return Ok(None),
                None | Some('\n' | '\r') => return Ok(None),
                Some(c @ ('"' | '\'' | '\\')) => Some(c.into()),
                Some('a') => Some(0x07),
                Some('b') => Some(0x08),
                Some('t') => Some(0x09),
                Some('n') => Some(0x0A),
                Some('v') => Some(0x0B),
                Some('f') => Some(0x0C),
                Some('r') => Some(0x0D),
                Some('e') => Some(0x1B),
                Some('x') => self.digits(16, 2),
                Some('u') => self.utf16_escape(),
                Some('U') => self.digits(16, 8),
                Some(_) => None,
            }
        };
        code.and_then(char::from_u32).map(Some).ok_or_else(|| {
            let sequence = &self.text[start..self.offset];
            fault(self.since(start), format!("bad escape sequence `{sequence}` in a string"))
                .with_hint("write \\\\ for a backslash")
                .into()
        })
    }

    /// The code after `\u`. A surrogate joins with the one in the next escape.
    fn utf16_escape(&mut self) -> Option<u32> {
        let high = self.digits(16, 4)?;
        if !(0xD800..0xDC00).contains(&high) || !self.eat("\\u") {
            return Some(high);
        }
        let units = [high as u16, self.digits(16, 4)? as u16];
        char::decode_utf16(units).next()?.ok().map(u32::from)
    }

    /// The value of one digit or more, up to `limit`.
    fn digits(&mut self, radix: u32, limit: usize) -> Option<u32> {
        u32::from_str_radix(self.take_while(limit, |c| c.is_digit(radix)), radix).ok()
    }

    /// The lines after `#<<NAME`, up to the one that is `NAME`.
    pub fn here_string(&mut self, start: usize) -> Result<String, ReadError> {
        let terminator = self.take_line();
        let opener = self.since(start);
        if terminator.is_empty() {
            return Err(fault(opener, "expected a name after `#<<`").into());
        }
        let mut lines = Vec::new();
        while self.eat("\n") {
            match self.take_line() {
                line if line == terminator => return Ok(lines.join("\n")),
                line => lines.push(line),
            }
        }
        let message = format!("expected a line `{terminator}` to end this string");
        Err(ReadError::at_end(fault(opener, message)))
    }

    /// The rest of the character whose `#\` is at `start`.
    pub fn character(&mut self, start: usize) -> Result<char, ReadError> {
        let name_start = self.offset;
        let Some(first) = self.advance() else {
            let message = "expected a character after `#\\`";
            return Err(ReadError::at_end(fault(self.since(start), message)));
        };
        let character = match (first, self.peek()) {
            ('u', Some(next)) if next.is_ascii_hexdigit() => {
                self.digits(16, 4).and_then(char::from_u32)
            }
            ('U', Some(next)) if next.is_ascii_hexdigit() => {
                self.digits(16, 8).and_then(char::from_u32)
            }
            ('u' | 'U', _) => Some(first),
            ('0'..='7', Some('0'..='7')) => {
                self.offset = name_start;
                let code = self.digits(8, 3).filter(|_| self.offset == name_start + 3);
                code.and_then(|code| u8::try_from(code).ok()).map(char::from)
            }
            (_, Some(next)) if first.is_alphabetic() && next.is_alphabetic() => {
                self.take_while(usize::MAX, char::is_alphabetic);
                let name = &self.text[name_start..self.offset];
                let known = CHARACTER_NAMES.iter().find(|(it, _)| it.eq_ignore_ascii_case(name));
                known.map(|(_, character)| *character)
            }
            _ => Some(first),
        };
        character.ok_or_else(|| {
            let constant = &self.text[start..self.offset];
            fault(self.since(start), format!("bad character constant `{constant}`")).into()
        })
    }
}
