//! Racket's syntax for numbers.
//!
//! ```text
//! number   = prefix* (real | real "@" real | real? signed "i" | real? sign "i")
//! real     = sign? (digits "/" digits | digits ("." digits?)? | "." digits) exponent?
//!          | sign ("inf.0" | "nan.0")
//! ```
//!
//! A `#` may stand for each of the last digits, and counts as a zero.

use std::fmt;

use num_bigint::BigInt;
use serde::{Deserialize, Serialize};

use super::{Integer, Number, Rational, Real};

/// The most digits in a literal.
const MAX_DIGITS: usize = 1_000_000;
/// The largest power of the base that an exact literal is multiplied or divided by.
const MAX_SCALE: u64 = 100_000;

/// What a literal such as `0.5` or `1e3` means without `#e` or `#i`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Decimals {
    Exact,
    Inexact,
}

/// Why text that has a number's shape is not one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ParseError {
    DivisionByZero,
    NoExactValue,
    TooLarge,
    ExtendedPrecision,
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            ParseError::DivisionByZero => f.write_str("division by zero"),
            ParseError::NoExactValue => f.write_str("no exact representation"),
            ParseError::ExtendedPrecision => f.write_str("extended precision is not supported"),
            ParseError::TooLarge => write!(
                f,
                "too large a number (the limits are {MAX_DIGITS} digits \
                 and an exponent of {MAX_SCALE})"
            ),
        }
    }
}

impl Number {
    /// The number that all of `text` spells, or `None` if it does not have a number's shape. A
    /// prefix such as `#x` or `#e` overrides `radix`, which is at most 16, or `decimals`.
    pub fn parse(text: &str, radix: u32, decimals: Decimals) -> Result<Option<Number>, ParseError> {
        if let Ok(n) = i64::from_str_radix(text, radix) {
            return Ok(Some(n.into()));
        }
        let mut scanner = Scanner { rest: text.as_bytes(), radix, exactness: None };
        let Some(shape) = scanner.number() else { return Ok(None) };
        let value = |literal: Literal| literal.value(&scanner, decimals);
        let number = match shape {
            Shape::Real(real) => value(real)?.into(),
            Shape::Rectangular(re, im) => Number::rectangular(value(re)?, value(im)?),
            Shape::Polar(magnitude, angle) => Number::polar(&value(magnitude)?, &value(angle)?),
        };
        if scanner.exactness == Some(Decimals::Exact) {
            return number.to_exact().map(Some).ok_or(ParseError::NoExactValue);
        }
        match number.to_exact() {
            Some(exact) if scanner.exactness.is_none() && decimals == Decimals::Exact => {
                Ok(Some(exact))
            }
            _ => Ok(Some(number)),
        }
    }
}

enum Shape<'a> {
    Real(Literal<'a>),
    Rectangular(Literal<'a>, Literal<'a>),
    Polar(Literal<'a>, Literal<'a>),
}

/// The pieces of one real number.
#[derive(Clone, Copy, Default)]
struct Literal<'a> {
    negative: bool,
    /// An infinity or `+nan.0`.
    special: Option<f64>,
    whole: &'a [u8],
    fraction: &'a [u8],
    denominator: Option<&'a [u8]>,
    exponent: i64,
    /// Whether it has a point, an exponent or a `#`.
    decimal: bool,
    extended: bool,
}

#[derive(Clone, Copy)]
struct Scanner<'a> {
    rest: &'a [u8],
    radix: u32,
    exactness: Option<Decimals>,
}

impl<'a> Scanner<'a> {
    fn number(&mut self) -> Option<Shape<'a>> {
        self.prefixes()?;
        if let Some(im) = self.imaginary() {
            return Some(Shape::Rectangular(Literal::default(), im));
        }
        let first = self.real()?;
        let shape = if self.rest.is_empty() {
            Shape::Real(first)
        } else if self.skip("@") {
            Shape::Polar(first, self.real()?)
        } else {
            Shape::Rectangular(first, self.imaginary()?)
        };
        self.rest.is_empty().then_some(shape)
    }

    fn prefixes(&mut self) -> Option<()> {
        let mut radix = None;
        while self.skip("#") {
            let repeated = match self.one_of(b"eibodx")? {
                b'e' => self.exactness.replace(Decimals::Exact).is_some(),
                b'i' => self.exactness.replace(Decimals::Inexact).is_some(),
                b'b' => radix.replace(2).is_some(),
                b'o' => radix.replace(8).is_some(),
                b'd' => radix.replace(10).is_some(),
                _ => radix.replace(16).is_some(),
            };
            if repeated {
                return None;
            }
        }
        self.radix = radix.unwrap_or(self.radix);
        Some(())
    }

    /// A signed imaginary part that ends the text. On failure nothing is consumed.
    fn imaginary(&mut self) -> Option<Literal<'a>> {
        let part = match self.rest {
            [sign @ (b'+' | b'-'), b'i' | b'I'] => {
                Literal { negative: *sign == b'-', whole: b"1", ..Literal::default() }
            }
            [signed @ .., b'i' | b'I'] if matches!(signed, [b'+' | b'-', ..]) => {
                let mut inner = Scanner { rest: signed, ..*self };
                inner.real().filter(|_| inner.rest.is_empty())?
            }
            _ => return None,
        };
        self.rest = &[];
        Some(part)
    }

    fn real(&mut self) -> Option<Literal<'a>> {
        let sign = self.one_of(b"+-");
        let mut literal = Literal { negative: sign == Some(b'-'), ..Literal::default() };
        for (name, special) in [("inf.", f64::INFINITY), ("nan.", f64::NAN)] {
            if sign.is_some() && self.skip(name) {
                let extended = self.one_of(b"0ft")? == b't';
                return Some(Literal { special: Some(special), extended, ..literal });
            }
        }
        literal.whole = self.digits(b"");
        if self.skip(".") {
            literal.fraction = self.digits(literal.whole);
            literal.decimal = true;
        } else if self.skip("/") {
            literal.denominator = Some(Some(self.digits(b"")).filter(|d| !d.is_empty())?);
        }
        if literal.whole.is_empty() && literal.fraction.is_empty() {
            return None;
        }
        let parts = [literal.whole, literal.denominator.unwrap_or_default()];
        literal.decimal |= parts.iter().any(|digits| digits.ends_with(b"#"));
        if let Some(marker) = self.one_of(b"esfdlt") {
            literal.exponent = self.exponent()?;
            literal.decimal = true;
            literal.extended = marker == b't';
        }
        Some(literal)
    }

    /// Digits and then `#`s, which continue the digits in `before`.
    fn digits(&mut self, before: &[u8]) -> &'a [u8] {
        let mut length = if before.ends_with(b"#") { 0 } else { self.digit_count() };
        if length > 0 || !before.is_empty() {
            length += self.rest[length..].iter().take_while(|&&byte| byte == b'#').count();
        }
        self.take(length)
    }

    fn exponent(&mut self) -> Option<i64> {
        let sign = if self.one_of(b"+-") == Some(b'-') { -1 } else { 1 };
        let digits = self.take(self.digit_count());
        let push =
            |n: i64, &byte| (n * i64::from(self.radix) + i64::from(digit(byte))).min(1 << 40);
        (!digits.is_empty()).then(|| sign * digits.iter().fold(0, push))
    }

    fn digit_count(&self) -> usize {
        self.rest.iter().take_while(|&&byte| char::from(byte).is_digit(self.radix)).count()
    }

    fn take(&mut self, length: usize) -> &'a [u8] {
        let taken;
        (taken, self.rest) = self.rest.split_at(length);
        taken
    }

    fn skip(&mut self, word: &str) -> bool {
        let start = self.rest.get(..word.len());
        let found = start.is_some_and(|start| start.eq_ignore_ascii_case(word.as_bytes()));
        self.take(if found { word.len() } else { 0 });
        found
    }

    fn one_of(&mut self, choices: &[u8]) -> Option<u8> {
        let byte = Some(self.rest.first()?.to_ascii_lowercase()).filter(|b| choices.contains(b))?;
        self.take(1);
        Some(byte)
    }
}

impl Literal<'_> {
    fn value(&self, scanner: &Scanner, decimals: Decimals) -> Result<Real, ParseError> {
        let default = if self.decimal { decimals } else { Decimals::Exact };
        let magnitude = match (self.special, scanner.exactness.unwrap_or(default)) {
            _ if self.extended => return Err(ParseError::ExtendedPrecision),
            (Some(special), _) => special.into(),
            (None, Decimals::Exact) => self.exact(scanner.radix)?.into(),
            (None, Decimals::Inexact) => self.inexact(scanner.radix)?.into(),
        };
        Ok(if self.negative { -&magnitude } else { magnitude })
    }

    fn inexact(&self, radix: u32) -> Result<f64, ParseError> {
        // Beyond this the result is zero or infinite, whatever the digits.
        let length =
            self.whole.len() + self.fraction.len() + self.denominator.map_or(0, <[u8]>::len);
        let bound = length as i64 + 1100 / i64::from(radix.ilog2());
        let clamped = Literal { exponent: self.exponent.clamp(-bound, bound), ..*self };
        match clamped.exact(radix) {
            Err(ParseError::DivisionByZero)
                if self.denominator.is_some_and(|d| d.ends_with(b"#")) =>
            {
                Ok(integer(self.whole, radix).to_f64() / 0.0)
            }
            exact => Ok(exact?.to_f64()),
        }
    }

    fn exact(&self, radix: u32) -> Result<Rational, ParseError> {
        let digits = [self.whole, self.fraction].concat();
        let denominator = self.denominator.unwrap_or(b"1");
        let scale = self.exponent - self.fraction.len() as i64;
        if digits.len() > MAX_DIGITS
            || scale.unsigned_abs().max(denominator.len() as u64) > MAX_SCALE
        {
            return Err(ParseError::TooLarge);
        }
        let denominator = integer(denominator, radix);
        if denominator.is_zero() {
            return Err(ParseError::DivisionByZero);
        }
        let power = |exponent: i64| Integer::Small(radix.into()).pow(exponent.max(0) as u64);
        Ok(Rational::new(&integer(&digits, radix) * &power(scale), &denominator * &power(-scale)))
    }
}

fn digit(byte: u8) -> u8 {
    char::from(byte).to_digit(16).unwrap_or(0) as u8
}

/// Long runs of digits are halved, since reading them from left to right is quadratic.
fn integer(digits: &[u8], radix: u32) -> Integer {
    if digits.len() > 4096 {
        let (high, low) = digits.split_at(digits.len() / 2);
        let shift = Integer::Small(radix.into()).pow(low.len() as u64);
        return &(&integer(high, radix) * &shift) + &integer(low, radix);
    }
    let values: Vec<u8> = digits.iter().map(|&byte| digit(byte)).collect();
    BigInt::from_radix_be(num_bigint::Sign::Plus, &values, radix).unwrap_or_default().into()
}
