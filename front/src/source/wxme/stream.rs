//! The lower layer of the format: a sequence of numbers and byte strings.
//!
//! A byte string is written as its length and then one of these:
//!
//! | Since | Spelling | Meaning |
//! |---|---|---|
//! | 0108 | `#"text"`, `(#"te" #"xt")` | The bytes, with Racket's escapes |
//! | 0109 | `(7 #"te" #"xt")` | The same, to be remembered as string 7 |
//! | 0109 | `7` | String 7 again |
//! | 0110 | `(7 4⏎text⏎)` | Four raw bytes, to be remembered as string 7 |

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{MAX_CONTENTS, Problem};

pub struct Stream<'a> {
    input: &'a [u8],
    offset: usize,
    remembered: FxHashMap<usize, Rc<[u8]>>,
    /// The total length of the strings handed out, which repeats can make far more than the file's.
    contents: usize,
}

enum Token {
    Number(f64),
    Bytes(Rc<[u8]>),
}

impl<'a> Stream<'a> {
    pub fn new(input: &'a [u8], offset: usize) -> Stream<'a> {
        Stream { input, offset, remembered: FxHashMap::default(), contents: 0 }
    }

    pub fn number(&mut self, what: &'static str) -> Result<f64, Problem> {
        match self.token() {
            Some(Token::Number(number)) => Ok(number),
            _ => Err(self.expected(what)),
        }
    }

    pub fn count(&mut self, what: &'static str) -> Result<usize, Problem> {
        natural(self.number(what)?).ok_or_else(|| self.expected(what))
    }

    pub fn bytes(&mut self, what: &'static str) -> Result<Rc<[u8]>, Problem> {
        let length = self.count(what)?;
        let bytes = match self.token() {
            Some(Token::Bytes(bytes)) => Some(bytes),
            Some(Token::Number(id)) => natural(id).and_then(|id| self.remembered.get(&id).cloned()),
            None => None,
        };
        let bytes =
            bytes.filter(|bytes| bytes.len() == length).ok_or_else(|| self.expected(what))?;
        self.charge(length).map(|()| bytes)
    }

    /// Counts some bytes toward the limit on a file's contents.
    pub fn charge(&mut self, length: usize) -> Result<(), Problem> {
        self.contents += length;
        if self.contents > MAX_CONTENTS { Err(Problem::TooLarge) } else { Ok(()) }
    }

    pub fn position(&self) -> usize {
        self.offset
    }

    /// Goes back to an earlier position. What is read twice counts toward the limit.
    pub fn rewind(&mut self, position: usize) -> Result<(), Problem> {
        let length = self.offset - position;
        self.offset = position;
        self.charge(length)
    }

    /// A byte string that ends in a zero, as text.
    pub fn name(&mut self, what: &'static str) -> Result<String, Problem> {
        let bytes = self.bytes(what)?;
        Ok(String::from_utf8_lossy(bytes.strip_suffix(b"\0").unwrap_or(&bytes)).into_owned())
    }

    /// Skips tokens, but remembers their strings, since later ones may refer to them.
    pub fn skip(&mut self, count: usize, what: &'static str) -> Result<(), Problem> {
        (0..count).try_for_each(|_| self.token().map(drop).ok_or_else(|| self.expected(what)))
    }

    pub fn expected(&self, what: &'static str) -> Problem {
        if self.rest().trim_ascii_start().is_empty() {
            Problem::CutShort(what)
        } else {
            Problem::Expected(what, self.offset)
        }
    }

    fn token(&mut self) -> Option<Token> {
        self.skip_blanks();
        if self.eat(b"(") {
            self.long_string().map(Token::Bytes)
        } else if self.eat(b"#\"") {
            let mut bytes = Vec::new();
            self.quoted(&mut bytes)?;
            Some(Token::Bytes(bytes.into()))
        } else {
            self.numeral().map(Token::Number)
        }
    }

    fn long_string(&mut self) -> Option<Rc<[u8]>> {
        self.skip_blanks();
        let id = self.numeral().and_then(natural);
        self.skip_blanks();
        let mut bytes = Vec::new();
        if let Some(length) = self.numeral().and_then(natural) {
            self.eat(b"\n").then_some(())?;
            bytes.extend_from_slice(self.rest().get(..length)?);
            self.offset += length;
            self.skip_blanks();
        }
        while self.eat(b"#\"") {
            self.quoted(&mut bytes)?;
            self.skip_blanks();
        }
        let bytes: Rc<[u8]> = self.eat(b")").then_some(bytes)?.into();
        self.remembered.extend(id.map(|id| (id, bytes.clone())));
        Some(bytes)
    }

    /// Appends the rest of a `#"..."` literal.
    fn quoted(&mut self, bytes: &mut Vec<u8>) -> Option<()> {
        loop {
            match self.advance()? {
                b'"' => return Some(()),
                b'\\' if self.eat(b"\r\n") || self.eat(b"\n") || self.eat(b"\r") => {}
                b'\\' => bytes.push(self.escape()?),
                byte => bytes.push(byte),
            }
        }
    }

    fn escape(&mut self) -> Option<u8> {
        let (radix, most) = if self.eat(b"x") { (16, 2) } else { (8, 3) };
        let digits = self.take_while(most, |byte| char::from(byte).is_digit(radix));
        if radix == 16 || !digits.is_empty() {
            return u8::from_str_radix(str::from_utf8(digits).ok()?, radix).ok();
        }
        let letter = self.advance()?;
        let index = b"abtnvfre\"'\\".iter().position(|&known| known == letter)?;
        Some(b"\x07\x08\t\n\x0B\x0C\r\x1B\"'\\"[index])
    }

    fn numeral(&mut self) -> Option<f64> {
        let is_part = |byte: u8| byte.is_ascii_alphanumeric() || matches!(byte, b'+' | b'-' | b'.');
        let text = str::from_utf8(self.take_while(usize::MAX, is_part)).ok()?;
        // Racket spells infinity `+inf.0`.
        text.strip_suffix(".0").unwrap_or(text).parse().ok()
    }

    fn skip_blanks(&mut self) {
        loop {
            self.take_while(usize::MAX, |byte| byte.is_ascii_whitespace());
            if !self.eat(b"#|") {
                return;
            }
            while !self.eat(b"|#") && self.advance().is_some() {}
        }
    }

    fn rest(&self) -> &'a [u8] {
        &self.input[self.offset..]
    }

    fn advance(&mut self) -> Option<u8> {
        self.take_while(1, |_| true).first().copied()
    }

    fn eat(&mut self, expected: &[u8]) -> bool {
        let found = self.rest().starts_with(expected);
        self.offset += if found { expected.len() } else { 0 };
        found
    }

    fn take_while(&mut self, limit: usize, wanted: impl Fn(u8) -> bool) -> &'a [u8] {
        let rest = self.rest();
        let length = rest.iter().take(limit).take_while(|&&byte| wanted(byte)).count();
        self.offset += length;
        &rest[..length]
    }
}

fn natural(number: f64) -> Option<usize> {
    (number >= 0.0 && number.fract() == 0.0).then_some(number as usize)
}
