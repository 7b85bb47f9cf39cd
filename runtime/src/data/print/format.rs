//! The patterns of `format`, such as `"~a is ~s"`.

use std::fmt::Write;

use super::{ERROR_WIDTH, Style};
use crate::data::number::{self, Number};
use crate::{Error, Result, Runtime, Value};

/// A complaint lists the arguments only if there are fewer than this.
const MAX_LISTED: usize = 50;

#[derive(Clone, Copy)]
enum Piece<'a> {
    Text(&'a str),
    Argument(Directive),
}

#[derive(Clone, Copy)]
enum Directive {
    Whole(Style),
    /// Cut to the width of a value in an error message.
    Cut(Style),
    Character,
    Radix(u32),
}

impl Runtime {
    /// Fills in a pattern for the function `name`.
    pub fn format(&self, name: &str, pattern: &str, arguments: &[Value]) -> Result<String> {
        let mut wanted = 0;
        for piece in pieces(pattern) {
            wanted +=
                usize::from(matches!(piece.map_err(|it| it.error(name))?, Piece::Argument(_)));
        }
        if wanted != arguments.len() {
            return Err(self.wrong_count(name, wanted, arguments));
        }
        let (mut text, mut next) = (String::with_capacity(pattern.len() + 16 * wanted), 0);
        for piece in pieces(pattern).flatten() {
            match piece {
                Piece::Text(literal) => text.push_str(literal),
                Piece::Argument(directive) => {
                    if self.append_atom(&mut text, directive, arguments[next]).is_none() {
                        text.push_str(&self.apply_directive(name, directive, arguments[next])?);
                    }
                    self.heap.ensure_room(text.len(), 1)?;
                    next += 1;
                }
            }
        }
        Ok(text)
    }

    /// Appends one of the commonest arguments, for less than it costs to start a printer.
    fn append_atom(&self, text: &mut String, directive: Directive, value: Value) -> Option<()> {
        let Directive::Whole(style) = directive else { return None };
        match value.as_fixnum() {
            Some(n) => write!(text, "{n}").ok()?,
            None if style != Style::Display => return None,
            None if let Some(string) = value.as_text() => text.push_str(&string.to_str()),
            None if let Some(symbol) = value.as_symbol() => {
                text.push_str(self.symbols.name(symbol))
            }
            None => text.push(value.as_character()?),
        }
        Some(())
    }

    fn apply_directive(&self, name: &str, directive: Directive, value: Value) -> Result<String> {
        let requires = |kind: &str| {
            Error::new(format!("{name}: format string requires a {kind}, given something else"))
                .with_hint(format!("it was given {}", self.describe(value)))
        };
        match directive {
            Directive::Whole(style) => self.render(value, style),
            Directive::Cut(style) => Ok(self.show(value, style, ERROR_WIDTH)),
            Directive::Character => {
                value.as_character().map(String::from).ok_or_else(|| requires("character"))
            }
            Directive::Radix(radix) => match Number::from_value(value) {
                Some(number) if number.is_exact() => number.printed(number::Style::Radix(radix)),
                _ => Err(requires("exact integer")),
            },
        }
    }

    #[cold]
    fn wrong_count(&self, name: &str, wanted: usize, arguments: &[Value]) -> Error {
        let given = arguments.len();
        let mut message =
            format!("{name}: format string requires {wanted} arguments, given {given}");
        if (1..MAX_LISTED).contains(&given) {
            message.push_str("; arguments were:");
            for &argument in arguments {
                message.push(' ');
                message.push_str(&self.show(argument, Style::Print, ERROR_WIDTH / given));
            }
        }
        Error::new(message)
    }
}

/// What follows a tilde that begins no directive.
struct BadTag(Option<char>);

impl BadTag {
    fn error(self, name: &str) -> Error {
        let explanation = match self.0 {
            Some(tag) => format!("tag `~{tag}` not allowed"),
            None => "tag `~` not allowed at end".to_owned(),
        };
        let hint = match self.0 {
            Some(tag) => format!("~{tag} is not a directive; write ~~ for a tilde"),
            None => "the pattern ends with ~; write ~~ for a tilde".to_owned(),
        };
        Error::new(format!("{name}: ill-formed pattern string"))
            .with_hint(hint)
            .with_field("explanation", explanation)
    }
}

fn pieces(mut pattern: &str) -> impl Iterator<Item = std::result::Result<Piece<'_>, BadTag>> {
    std::iter::from_fn(move || {
        if let Some(rest) = pattern.strip_prefix('~') {
            pattern = rest;
            return Some(directive(&mut pattern));
        }
        let literal;
        (literal, pattern) = pattern.split_at(pattern.find('~').unwrap_or(pattern.len()));
        (!literal.is_empty()).then_some(Ok(Piece::Text(literal)))
    })
}

/// Takes what follows a tilde off the front of `pattern`.
fn directive(pattern: &mut &str) -> std::result::Result<Piece<'static>, BadTag> {
    if pattern.starts_with(char::is_whitespace) {
        *pattern = skip_to_next_line(pattern);
        return Ok(Piece::Text(""));
    }
    let cut = pattern.starts_with('.');
    let mut chars = pattern[usize::from(cut)..].chars();
    let tag = chars.next().ok_or(BadTag(None))?;
    *pattern = chars.as_str();
    let styled = if cut { Directive::Cut } else { Directive::Whole };
    Ok(Piece::Argument(match tag.to_ascii_lowercase() {
        'a' => styled(Style::Display),
        's' => styled(Style::Write),
        'v' => styled(Style::Print),
        _ if cut => return Err(BadTag(Some('.'))),
        'e' => Directive::Cut(Style::Print),
        'c' => Directive::Character,
        'b' => Directive::Radix(2),
        'o' => Directive::Radix(8),
        'x' => Directive::Radix(16),
        'n' | '%' => return Ok(Piece::Text("\n")),
        '~' => return Ok(Piece::Text("~")),
        _ => return Err(BadTag(Some(tag))),
    }))
}

/// Skips white space, but not a second line break.
fn skip_to_next_line(text: &str) -> &str {
    let is_blank = |c: char| c.is_whitespace() && c != '\n' && c != '\r';
    let text = text.trim_start_matches(is_blank);
    let next_line = text.strip_prefix("\r\n").or_else(|| text.strip_prefix(['\n', '\r']));
    next_line.unwrap_or(text).trim_start_matches(is_blank)
}
