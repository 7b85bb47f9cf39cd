//! The little of Racket's notation that saved images use. The language's reader has no byte strings
//! or `#0=` labels, and this builds each part as it closes, so a deep image needs no recursion.

use std::collections::HashMap;

use htdpc_runtime::data::number::{Decimals, Number};

use super::parts::{self, Part};
use crate::geometry::Scalar;

/// What is wrong with the text.
type Problem = String;

/// A list or vector that has not closed yet.
#[derive(Default)]
struct Open<'a> {
    is_vector: bool,
    label: Option<&'a [u8]>,
    parts: Vec<Part>,
}

pub fn parse(text: &[u8]) -> Result<Part, Problem> {
    let mut cursor = Cursor(text);
    let mut open: Vec<Open> = Vec::new();
    let mut labelled = HashMap::new();
    loop {
        cursor.take_while(|byte| byte.is_ascii_whitespace());
        let mut label = cursor.label(b'=');
        let part = if let Some(is_vector) = cursor.opening() {
            open.push(Open { is_vector, label, parts: Vec::new() });
            continue;
        } else if cursor.eat(b")") {
            let closed = open.pop().ok_or("it has a stray parenthesis")?;
            label = closed.label;
            if closed.is_vector { parts::build(&closed.parts)? } else { Part::list(closed.parts)? }
        } else if let Some(name) = cursor.label(b'#') {
            labelled.get(name).cloned().ok_or("it refers to a part that it lacks")?
        } else {
            cursor.atom().ok_or("it is cut short or damaged")?
        };
        labelled.extend(label.map(|label| (label, part.clone())));
        match open.last_mut() {
            Some(parent) => parent.parts.push(part),
            None => return Ok(part),
        }
    }
}

#[derive(Clone, Copy)]
struct Cursor<'a>(&'a [u8]);

impl<'a> Cursor<'a> {
    fn eat(&mut self, prefix: &[u8]) -> bool {
        self.0.strip_prefix(prefix).map(|rest| self.0 = rest).is_some()
    }

    fn take_while(&mut self, wanted: impl Fn(u8) -> bool) -> &'a [u8] {
        let taken;
        (taken, self.0) = self.0.split_at(self.0.iter().take_while(|&&byte| wanted(byte)).count());
        taken
    }

    /// Whether a vector opens here, if either it or a list does. An empty table reads as a list.
    fn opening(&mut self) -> Option<bool> {
        if self.eat(b"(") || self.eat(b"#hash(") {
            Some(false)
        } else {
            self.eat(b"#(").then_some(true)
        }
    }

    /// The digits of `#7=` or `#7#`.
    fn label(&mut self, end: u8) -> Option<&'a [u8]> {
        let mut ahead = Cursor(self.0.strip_prefix(b"#")?);
        let digits = ahead.take_while(|byte| byte.is_ascii_digit());
        (!digits.is_empty() && ahead.eat(&[end])).then(|| {
            *self = ahead;
            digits
        })
    }

    fn atom(&mut self) -> Option<Part> {
        if self.eat(b"#\"") {
            return Some(Part::Bytes(self.quoted()?.into()));
        }
        if self.eat(b"\"") {
            return Some(Part::Word(String::from_utf8(self.quoted()?).ok()?.into()));
        }
        let word = self.take_while(|byte| !byte.is_ascii_whitespace() && !b"()".contains(&byte));
        Some(match str::from_utf8(word).ok()? {
            "" => return None,
            "#f" | "#false" => Part::Boolean(false),
            "#t" | "#true" => Part::Boolean(true),
            word => match Number::parse(word, 10, Decimals::Inexact) {
                Ok(Some(Number::Real(real))) => Part::Number(Scalar::from_real(&real)),
                _ => Part::Word(word.into()),
            },
        })
    }

    /// The contents of a string or byte string, after its opening quote.
    fn quoted(&mut self) -> Option<Vec<u8>> {
        let mut bytes = Vec::new();
        loop {
            match *self.0.split_off_first()? {
                b'"' => return Some(bytes),
                b'\\' => self.escape(&mut bytes)?,
                byte => bytes.push(byte),
            }
        }
    }

    fn escape(&mut self, bytes: &mut Vec<u8>) -> Option<()> {
        if let Some(byte) = self.digits(8, 3) {
            bytes.push(byte.try_into().ok()?);
            return Some(());
        }
        let character = match *self.0.split_off_first()? {
            b'u' => char::from_u32(self.digits(16, 4)?)?,
            b'U' => char::from_u32(self.digits(16, 8)?)?,
            letter => match b"abtnvfr".iter().position(|&known| known == letter) {
                Some(index) => char::from(7 + index as u8),
                None if letter == b'e' => '\x1b',
                None => char::from(letter),
            },
        };
        bytes.extend(character.encode_utf8(&mut [0; 4]).bytes());
        Some(())
    }

    /// The number written by up to `most` digits.
    fn digits(&mut self, radix: u32, most: usize) -> Option<u32> {
        let digits = self.0.iter().take(most).map_while(|&byte| char::from(byte).to_digit(radix));
        let (count, number) =
            digits.fold((0, 0), |(count, number), digit| (count + 1, number * radix + digit));
        self.0 = &self.0[count..];
        (count > 0).then_some(number)
    }
}
