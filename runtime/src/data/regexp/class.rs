//! The classes of characters in a pattern. The named ones hold only ASCII.

use std::fmt::Write;

use super::{Complaint, Dialect};

pub const WORD: &str = "[0-9A-Za-z_]";
const SPACE: &str = r"[ \t\n\x0C\r]";

const NAMED: [(&str, &str); 13] = [
    ("[:ascii:]", r"\x00-\x7F"),
    ("[:alpha:]", "A-Za-z"),
    ("[:upper:]", "A-Z"),
    ("[:lower:]", "a-z"),
    ("[:digit:]", "0-9"),
    ("[:xdigit:]", "0-9A-Fa-f"),
    ("[:alnum:]", "0-9A-Za-z"),
    ("[:word:]", WORD),
    ("[:blank:]", r" \t"),
    ("[:space:]", SPACE),
    ("[:graph:]", r"\x21-\x7E"),
    ("[:print:]", r"\t\x20-\x7E"),
    ("[:cntrl:]", r"\x00-\x1F"),
];

const UNCLOSED: &str = "missing closing square bracket in pattern";
const MISPLACED_HYPHEN: &str = "misplaced hyphen within square brackets in pattern";

/// What is left of a pattern.
pub struct Cursor<'a>(pub &'a str);

impl Cursor<'_> {
    pub fn peek(&self) -> Option<char> {
        self.0.chars().next()
    }

    pub fn next(&mut self) -> Option<char> {
        self.peek().inspect(|c| self.0 = &self.0[c.len_utf8()..])
    }

    pub fn eat(&mut self, expected: &str) -> bool {
        self.0.strip_prefix(expected).inspect(|rest| self.0 = rest).is_some()
    }

    pub fn eat_any(&mut self, choices: &[&'static str]) -> Option<&'static str> {
        choices.iter().copied().find(|choice| self.eat(choice))
    }

    pub fn number(&mut self) -> Option<usize> {
        let digits;
        (digits, self.0) = self.0.split_at(self.0.bytes().take_while(u8::is_ascii_digit).count());
        (!digits.is_empty()).then(|| digits.parse().unwrap_or(usize::MAX))
    }
}

pub fn push_literal(c: char, out: &mut String) {
    if c.is_ascii_alphanumeric() {
        out.push(c);
    } else {
        _ = write!(out, r"\x{{{:X}}}", u32::from(c));
    }
}

/// The class that a letter stands for after a backslash.
pub fn escaped(letter: char) -> Result<&'static str, Complaint> {
    Ok(match letter {
        'd' => "[0-9]",
        'D' => "[^0-9]",
        'w' => WORD,
        'W' => "[^0-9A-Za-z_]",
        's' => SPACE,
        'S' => r"[^ \t\n\x0C\r]",
        _ => return Err("illegal alphabetic escape".into()),
    })
}

enum Member {
    Character(char),
    Class(&'static str),
}

/// Translates what follows a `[`.
pub fn bracketed(input: &mut Cursor, dialect: Dialect, out: &mut String) -> Result<(), Complaint> {
    out.push_str(if input.eat("^") { "[^" } else { "[" });
    let start = input.0.len();
    loop {
        let is_first = input.0.len() == start;
        if !is_first && input.eat("]") {
            out.push(']');
            return Ok(());
        }
        let is_hyphen = input.peek() == Some('-');
        if is_hyphen && !is_first && !input.0.starts_with("-]") {
            return Err(if input.0 == "-" { UNCLOSED } else { MISPLACED_HYPHEN }.into());
        }
        match member(input, dialect)? {
            Member::Class(class) => out.push_str(class),
            Member::Character(low) => {
                push_literal(low, out);
                if !is_hyphen && !input.0.starts_with("-]") && input.eat("-") {
                    out.push('-');
                    push_literal(end_of_range(low, input, dialect)?, out);
                }
            }
        }
    }
}

fn end_of_range(low: char, input: &mut Cursor, dialect: Dialect) -> Result<char, Complaint> {
    match member(input, dialect)? {
        Member::Character(high) if low <= high => Ok(high),
        Member::Character(_) => Err("invalid range within square brackets in pattern".into()),
        Member::Class(_) => Err(MISPLACED_HYPHEN.into()),
    }
}

fn member(input: &mut Cursor, dialect: Dialect) -> Result<Member, Complaint> {
    if dialect.perl {
        if let Some((_, class)) = NAMED.iter().find(|(name, _)| input.eat(name)) {
            return Ok(Member::Class(class));
        } else if input.eat("\\") && input.peek().is_some_and(|c| c.is_ascii_alphabetic()) {
            return escaped(input.next().ok_or(UNCLOSED)?).map(Member::Class);
        }
    }
    Ok(Member::Character(input.next().ok_or(UNCLOSED)?))
}
