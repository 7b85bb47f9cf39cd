//! Between numbers and strings.

use super::{IntegerOperand, NumberOperand, RealOperand};
use crate::data::number::{
    Decimals, Finite, Natural, Number, ParseError, Real, Style, Tie, interruptibly,
};
use crate::library::declare::Argument;
use crate::memory::value::Text;
use crate::{Error, Result, Runtime, Value, argument, primitives};

pub struct Base(u32);

argument!(Base, "(integer-in 2 16)", |value| {
    value.as_count().filter(|radix| (2..=16).contains(radix)).map(|radix| Base(radix as u32))
});

primitives!(
    /// The text of a number, in base 10 unless 2, 8 or 16 is given.
    #[primitive("number->string", TEACHING | SCHEME, Pure)]
    #[example("(number->string 0.5)", r#""1/2""#)]
    #[example("(number->string 10 2)", r#""1010""#)]
    fn to_string(
        runtime: &mut Runtime,
        number: NumberOperand,
        base: Option<IntegerOperand>,
    ) -> Result<String> {
        const NAME: &str = "number->string";
        if let (Some(n), None) = (number.0.as_fixnum(), base) {
            return Ok(n.to_string());
        }
        let base = base.map_or(Value::count(10), |base| base.0);
        let (blamed, style) = match base.as_count() {
            Some(10) => (NAME, Some(Style::Plain)),
            Some(radix @ (2 | 8 | 16)) => ("inexact?", Some(Style::Radix(radix as u32))),
            _ => (NAME, None),
        };
        let number = Number::convert(runtime, blamed, number.0)?;
        let style = style.ok_or_else(|| runtime.expects(NAME, "a base of 2, 8, 10 or 16", base))?;
        if style != Style::Plain && !number.is_exact() {
            return Err(Error::new(
                "number->string: inexact numbers can only be printed in base 10",
            )
            .with_field("number", number.printed(Style::Plain)?)
            .with_field("requested base", runtime.describe(base)));
        }
        runtime.heap.ensure_room(number.size() as usize / 3, 1)?;
        number.printed(style)
    }

    /// The text of a real number, rounded to at most so many places after the point.
    #[primitive("number->string-digits", TEACHING, Impure)]
    #[example("(number->string-digits 2/3 4)", r#""0.6667""#)]
    fn to_digits(
        runtime: &mut Runtime,
        number: RealOperand,
        places: IntegerOperand,
    ) -> Result<String> {
        let complain = |expected: &str, given: Value| {
            let given = runtime.describe(given);
            Error::new(format!(
                "number->string-digits: expected {expected} argument; given {given}"
            ))
        };
        if !number.0.is_number() {
            return Err(complain("a number as first", number.0));
        }
        let count = Natural::from_value(places.0)
            .filter(|count| count.0 > 0)
            .ok_or_else(|| complain("a positive integer as second", places.0))?;
        let text = fixed_point(runtime, "~r", number.0, count, Tie::Up)?;
        Ok(text.trim_end_matches('0').trim_end_matches('.').to_owned())
    }

    /// The text of a real number with exactly so many places after the point, or else two.
    #[primitive("real->decimal-string", SCHEME, Impure)]
    #[example("(real->decimal-string 5/2)", r#""2.50""#)]
    fn to_decimal_string(
        runtime: &mut Runtime,
        number: RealOperand,
        places: Option<Natural>,
    ) -> Result<String> {
        fixed_point(
            runtime,
            "real->decimal-string",
            number.0,
            places.unwrap_or(Natural(2)),
            Tie::Even,
        )
    }

    /// The number that a string spells, or #false. Decimals are inexact here.
    #[primitive("string->number", TEACHING | SCHEME, Pure)]
    #[example(r#"(string->number "2.5")"#, "#i2.5")]
    #[example(r#"(string->number "ff" 16)"#, "255")]
    #[example(r#"(string->number "two")"#, "#false")]
    fn from_string(
        runtime: &mut Runtime,
        string: Text,
        base: Option<Base>,
        failure: Option<Value>,
        decimals: Option<Value>,
    ) -> Result<Value> {
        let (text, radix) = (string.to_str(), base.map_or(10, |base| base.0));
        let explains =
            failure.map(|failure| is_second(runtime, failure, ["number-or-false", "read"]));
        let exact = decimals
            .map(|mode| is_second(runtime, mode, ["decimal-as-inexact", "decimal-as-exact"]));
        let explains = explains.transpose()? == Some(true);
        let decimals =
            if exact.transpose()? == Some(true) { Decimals::Exact } else { Decimals::Inexact };
        match Number::parse(&text, radix, decimals) {
            Ok(Some(number)) => Ok(number.to_value(&mut runtime.heap)),
            Err(problem @ ParseError::TooLarge) => {
                Err(Error::new(format!("string->number: {problem}")))
            }
            Err(problem) if explains => Ok(runtime.heap.text(&format!("{problem} in `{text}`"))),
            _ => Ok(Value::FALSE),
        }
    }
);

fn fixed_point(
    runtime: &Runtime,
    name: &str,
    number: Value,
    places: Natural,
    tie: Tie,
) -> Result<String> {
    Finite::convert(runtime, name, number)?;
    runtime.heap.ensure_room(places.0, 4)?;
    let (number, places) = (Real::convert(runtime, name, number)?, places.0 as u64);
    let size = number.size() + 4 * places;
    interruptibly([size; 2], (number, places, tie), |(x, places, tie)| x.fixed_point(places, tie))
}

/// Which of two symbols an option of `string->number` is.
fn is_second(runtime: &Runtime, option: Value, [first, second]: [&str; 2]) -> Result<bool> {
    match option.as_symbol().map(|symbol| runtime.symbols.name(symbol)) {
        Some(name) if name == first || name == second => Ok(name == second),
        _ => Err(runtime.expects("string->number", &format!("'{first} or '{second}"), option)),
    }
}
