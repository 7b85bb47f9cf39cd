//! How `check-expect` compares two values. A property's `expect` does the same.

use crate::data::equality::Difference;
use crate::data::number::Number;
use crate::{Error, Result, Runtime, Value};

/// Compares as `equal?` does, except that a function or an inexact number is an error.
pub fn exact_difference(
    runtime: &Runtime,
    actual: Value,
    expected: Value,
) -> Result<Option<Difference>> {
    runtime.first_difference(actual, expected, |left, right| {
        refuse_parts(runtime, [left, right], "a function", |part| part.as_closure().is_some())?;
        refuse_parts(runtime, [left, right], "an inexact number", is_inexact)
            .map_err(|error| error.with_hint("use check-within to compare inexact numbers"))?;
        Ok(None)
    })
}

fn refuse_parts(
    runtime: &Runtime,
    parts: [Value; 2],
    kind: &str,
    is_kind: fn(Value) -> bool,
) -> Result<()> {
    match ["first", "second"].into_iter().zip(parts).find(|&(_, part)| is_kind(part)) {
        Some((position, part)) => Err(Error::new(format!(
            "{position} argument of equality cannot be {kind}, given {}",
            runtime.describe(part)
        ))),
        None => Ok(()),
    }
}

pub fn is_inexact(value: Value) -> bool {
    Number::from_value(value).is_some_and(|number| !number.is_exact())
}
