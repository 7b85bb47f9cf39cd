//! Numbers as text.

use std::fmt::{self, Write};

use serde::{Deserialize, Serialize};

use super::{Integer, Number, Rational, Real, Rounding, interruptibly};
use crate::Result;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Style {
    /// As `write` and `display` do: `1/2` is exact and `0.5` is inexact.
    Plain,
    /// As the teaching languages print: `0.5` is exact and `#i0.5` is inexact.
    Teaching,
    /// Like `Plain`, with an exact number's digits in this base.
    Radix(u32),
}

impl Number {
    /// The number's text. Only an interrupt, during work on a huge number, makes it fail.
    pub fn printed(&self, style: Style) -> Result<String> {
        interruptibly([self.size(); 2], (self.clone(), style), |(number, style)| {
            let mut text = String::new();
            number.write(style, &mut text);
            text
        })
    }

    /// Appends the number's text, however long that takes.
    pub fn write(&self, style: Style, text: &mut String) {
        if style == Style::Teaching && !self.is_exact() {
            text.push_str("#i");
        }
        match self {
            Number::Real(real) => write_real(real, style, text),
            Number::Complex(parts) => {
                write_real(&parts.0, style, text);
                let start = text.len();
                write_real(&parts.1, style, text);
                if !text[start..].starts_with(['+', '-']) {
                    text.insert(start, '+');
                }
                text.push('i');
            }
        }
    }
}

/// Where a number halfway between two roundings goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Tie {
    /// Away from zero. An inexact fraction is scaled inexactly first, as `~r` does.
    Up,
    Even,
}

impl Real {
    /// The text of a finite number, with exactly `places` digits after the point.
    pub fn fixed_point(&self, places: u64, tie: Tie) -> String {
        let scale = Real::from(Integer::Small(10).pow(places));
        let exact = |x: &Real| Real::from(x.to_exact().unwrap_or(Rational::ZERO));
        let whole = exact(&self.abs().round(Rounding::Floor));
        let fraction = &self.abs() - &whole;
        let scaled = match &fraction * &scale {
            scaled if tie == Tie::Up && scaled.is_finite() => exact(&scaled),
            _ => &exact(&fraction) * &scale,
        };
        let total = &(&whole * &scale) + &scaled;
        let rounded = match tie {
            Tie::Up => (&total + &Rational::HALF.into()).round(Rounding::Floor),
            Tie::Even => total.round(Rounding::Nearest),
        };
        let digits = format!("{}{}", "0".repeat(places as usize), Number::from(rounded));
        let (whole, fraction) = digits.split_at(digits.len() - places as usize);
        let whole = Some(whole.trim_start_matches('0')).filter(|digits| !digits.is_empty());
        let sign = if self.to_f64().is_sign_negative() { "-" } else { "" };
        format!("{sign}{}.{fraction}", whole.unwrap_or("0"))
    }
}

/// The `Plain` style.
impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::new();
        self.write(Style::Plain, &mut text);
        f.write_str(&text)
    }
}

impl fmt::Display for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Integer::Small(n) => n.fmt(f),
            Integer::Big(n) => n.fmt(f),
        }
    }
}

fn write_real(real: &Real, style: Style, text: &mut String) {
    let rational = match real {
        Real::Inexact(x) => return write_double(*x, text),
        Real::Exact(rational) => rational,
    };
    if style == Style::Teaching
        && let Some(places) = decimal_places(rational.denominator())
    {
        return write_decimal(rational, places, text);
    }
    write_integer(rational.numerator(), style, text);
    if rational.as_integer().is_none() {
        text.push('/');
        write_integer(rational.denominator(), style, text);
    }
}

fn write_integer(n: &Integer, style: Style, text: &mut String) {
    match style {
        Style::Radix(radix) => text.push_str(&n.big().to_str_radix(radix)),
        _ => _ = write!(text, "{n}"),
    }
}

/// How many digits follow the point in a fraction with this denominator, if some do and they end.
fn decimal_places(denominator: &Integer) -> Option<u64> {
    if denominator.is_one() {
        return None;
    }
    let twos = denominator.trailing_zeros();
    let odd = denominator >> twos;
    // Only one power of 5 has this many bits.
    let fives = ((odd.size() - 1) as f64 / 5f64.log2()).ceil() as u64;
    (Integer::Small(5).pow(fives) == odd).then_some(twos.max(fives))
}

fn write_decimal(rational: &Rational, places: u64, text: &mut String) {
    let scale = &Integer::Small(10).pow(places) / rational.denominator();
    let digits = (&rational.numerator().abs() * &scale).to_string();
    if rational.sign().is_lt() {
        text.push('-');
    }
    write_positional(&digits, digits.len() as i64 - places as i64, text);
}

/// Writes `digits` with a point after the first `point` of them, padding with zeros.
fn write_positional(digits: &str, point: i64, text: &mut String) {
    let zeros = |count: i64| "0".repeat(count.max(0) as usize);
    let (whole, fraction) = digits.split_at(point.clamp(0, digits.len() as i64) as usize);
    let before = zeros(if whole.is_empty() { 1 } else { point - digits.len() as i64 });
    let after = zeros(if fraction.is_empty() { 1 } else { -point });
    text.extend([whole, &before, ".", &after, fraction]);
}

/// The shortest digits that read back as `x`, laid out as Racket does.
fn write_double(x: f64, text: &mut String) {
    if !x.is_finite() {
        let name = if x.is_nan() { "nan" } else { "inf" };
        return text.extend([if x < 0.0 { "-" } else { "+" }, name, ".0"]);
    }
    if x.is_sign_negative() {
        text.push('-');
    }
    let scientific = format!("{:e}", x.abs());
    let (mantissa, exponent) = scientific.split_once('e').unwrap_or((&scientific, "0"));
    let exponent: i64 = exponent.parse().unwrap_or(0);
    let digits = mantissa.replace('.', "");
    let padding = exponent + 1 - digits.len() as i64;
    if exponent >= -4 && (exponent < 14 || padding <= 3) {
        write_positional(&digits, exponent + 1, text);
    } else {
        _ = write!(text, "{mantissa}e{exponent:+}");
    }
}
