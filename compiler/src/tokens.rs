//! The tokens of a text as an editor sees them. Unlike the reader, this keeps comments, works out no
//! values, and takes any text at all.

use std::ops::Range;

pub use htdpc_runtime::data::reader::is_blank;
use htdpc_runtime::data::reader::{closer_of, is_delimiter};

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    pub range: Range<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// An opening bracket, with any mark such as `#hash` before it, and the one that closes it.
    Open(char),
    Close(char),
    /// A mark that applies to the next datum, such as `'` or `#;`.
    Prefix,
    /// A name, a number, a boolean or a keyword.
    Word,
    /// A string or a character.
    Literal,
    Comment,
    /// The rest of a text that ends within a string, a comment or a name in bars.
    Unfinished,
}

/// Longest first, where one begins another.
const PREFIXES: [&str; 12] =
    ["'", "`", ",@", ",", "#;", "#'", "#`", "#,@", "#,", "#&", "#ci", "#cs"];

pub fn tokens(text: &str) -> impl Iterator<Item = Token> {
    let mut offset = 0;
    std::iter::from_fn(move || {
        let rest = text[offset..].trim_start_matches(is_blank);
        let (kind, length) =
            first_token(rest, rest.chars().next()?).unwrap_or((Kind::Unfinished, rest.len()));
        let start = text.len() - rest.len();
        offset = start + length;
        Some(Token { kind, range: start..offset })
    })
}

/// The kind and the length of the token that begins `text`, unless it has no end.
fn first_token(text: &str, first: char) -> Option<(Kind, usize)> {
    Some(match first {
        _ if let Some(closer) = closer_of(first) => (Kind::Open(closer), 1),
        ')' | ']' | '}' => (Kind::Close(first), 1),
        '"' => (Kind::Literal, string(text)?),
        ';' => (Kind::Comment, line(text)),
        '\'' | '`' | ',' | '#'
            if let Some(it) = PREFIXES.iter().find(|it| text.starts_with(**it)) =>
        {
            (Kind::Prefix, it.len())
        }
        '#' => after_hash(text)?,
        _ => (Kind::Word, word(text)?),
    })
}

fn after_hash(text: &str) -> Option<(Kind, usize)> {
    Some(match text.as_bytes()[1..] {
        [b'|', ..] => (Kind::Comment, block_comment(text)?),
        [b'!', b' ' | b'/', ..] => (Kind::Comment, line(text)),
        [b'<', b'<', ..] => (Kind::Literal, here_string(text)?),
        [b'\\', ..] => (Kind::Literal, 2 + character(&text[2..])?),
        _ => {
            let (word, rest) = text.split_at(word(text)?);
            let mark = word[1..].trim_end_matches(|c: char| c.is_ascii_digit());
            let is_sequence = matches!(mark, "" | "s" | "fl" | "fx") || mark.starts_with("hash");
            match rest.chars().next() {
                Some('"') if matches!(mark, "" | "rx" | "px" | "rx#" | "px#") => {
                    (Kind::Literal, word.len() + string(rest)?)
                }
                Some(next) if is_sequence && let Some(closer) = closer_of(next) => {
                    (Kind::Open(closer), word.len() + 1)
                }
                _ => (Kind::Word, word.len()),
            }
        }
    })
}

fn line(text: &str) -> usize {
    text.find('\n').unwrap_or(text.len())
}

fn string(text: &str) -> Option<usize> {
    let mut bytes = text.bytes().enumerate().skip(1);
    loop {
        match bytes.next()? {
            (at, b'"') => return Some(at + 1),
            (_, b'\\') => drop(bytes.next()),
            _ => {}
        }
    }
}

fn here_string(text: &str) -> Option<usize> {
    let mut lines = text.split('\n');
    let opening = lines.next()?;
    let mut length = opening.len();
    lines.inspect(|line| length += 1 + line.len()).find(|line| *line == &opening["#<<".len()..])?;
    Some(length)
}

/// The length of what follows `#\`.
fn character(text: &str) -> Option<usize> {
    let first = text.chars().next()?;
    let name = text.find(|c: char| !c.is_alphanumeric()).unwrap_or(text.len());
    Some(name.max(first.len_utf8()))
}

fn block_comment(text: &str) -> Option<usize> {
    let (mut depth, mut length) = (1, 2);
    while depth > 0 {
        match text.as_bytes().get(length..length + 2)? {
            b"#|" => (depth, length) = (depth + 1, length + 2),
            b"|#" => (depth, length) = (depth - 1, length + 2),
            _ => length += 1,
        }
    }
    Some(length)
}

fn word(text: &str) -> Option<usize> {
    let mut characters = text.char_indices();
    while let Some((at, character)) = characters.next() {
        match character {
            '\\' => drop(characters.next()?),
            '|' => drop(characters.find(|&(_, c)| c == '|')?),
            _ if is_delimiter(character) => return Some(at),
            _ => {}
        }
    }
    Some(text.len())
}
