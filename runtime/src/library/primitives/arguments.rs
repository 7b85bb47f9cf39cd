//! Argument types for data, and the ways in which Racket words a complaint about one.

use std::ops::Range;

use crate::library::declare::Argument;
use crate::memory::value::List;
use crate::{Error, Result, Runtime, Value, argument};

argument!(List, "a list", Value::as_list);

/// A `T` whose complaint gives its position: `expects a symbol as 2nd argument, given 1`.
#[derive(Clone, Copy)]
pub struct At<T, const POSITION: usize>(pub T);

impl<T: Argument, const POSITION: usize> Argument for At<T, POSITION> {
    const EXPECTED: &'static str = T::EXPECTED;

    #[inline]
    fn from_value(value: Value) -> Option<Self> {
        T::from_value(value).map(At)
    }

    #[inline]
    fn convert(runtime: &Runtime, name: &str, value: Value) -> Result<Self> {
        Self::from_value(value)
            .ok_or_else(|| runtime.expects_at(name, T::EXPECTED, POSITION, value))
    }
}

/// A `T` whose complaint reads `expected a string, but received 1`.
#[derive(Clone, Copy)]
pub struct Received<T>(pub T);

impl<T: Argument> Argument for Received<T> {
    const EXPECTED: &'static str = T::EXPECTED;

    #[inline]
    fn from_value(value: Value) -> Option<Self> {
        T::from_value(value).map(Received)
    }

    #[inline]
    fn convert(runtime: &Runtime, name: &str, value: Value) -> Result<Self> {
        Self::from_value(value).ok_or_else(|| runtime.received(name, T::EXPECTED, value))
    }
}

/// `1st`, `2nd` and so on.
pub fn ordinal(position: usize) -> String {
    let suffix = match (position % 10, position % 100) {
        (_, 11..=13) => "th",
        (1, _) => "st",
        (2, _) => "nd",
        (3, _) => "rd",
        _ => "th",
    };
    format!("{position}{suffix}")
}

impl Runtime {
    #[cold]
    pub fn expects_at(&self, name: &str, expected: &str, position: usize, given: Value) -> Error {
        self.expects(name, &format!("{expected} as {} argument", ordinal(position)), given)
    }

    #[cold]
    pub fn received(&self, name: &str, expected: &str, given: Value) -> Error {
        Error::new(format!("{name}: expected {expected}, but received {}", self.describe(given)))
    }

    /// The error for a list that a teaching function wants second, after `item`.
    #[cold]
    pub(super) fn second_must_be_list(&self, name: &str, item: Value, given: Value) -> Error {
        let (item, given) = (self.describe(item), self.describe(given));
        Error::new(format!(
            "{name}: second argument must be a list, but received {item} and {given}"
        ))
    }

    /// The error for an index beyond the end of a string or a vector.
    #[cold]
    pub(super) fn out_of_range(
        &self,
        name: &str,
        sequence: Value,
        length: usize,
        index: usize,
    ) -> Error {
        let noun = if sequence.as_text().is_some() { "string" } else { "vector" };
        let sequence = self.describe(sequence);
        let error = match length.checked_sub(1) {
            None => Error::new(format!("{name}: index is out of range for empty {noun}"))
                .with_field("index", index),
            Some(last) => Error::new(format!("{name}: index is out of range"))
                .with_hint(format!("the indices of {sequence} are 0 to {last}"))
                .with_field("index", index)
                .with_field("valid range", format!("[0, {last}]")),
        };
        error.with_field(noun, sequence)
    }

    /// The error for `part`, which is no part of a string or a vector of this length.
    #[cold]
    pub(super) fn bad_part(
        &self,
        name: &str,
        sequence: Value,
        length: usize,
        part: Range<usize>,
    ) -> Error {
        let noun = if sequence.as_text().is_some() { "string" } else { "vector" };
        let (Range { start, end }, sequence) = (part, self.describe(sequence));
        let error = |problem| Error::new(format!("{name}: {problem}"));
        let error = if start > length {
            error("starting index is out of range").with_field("starting index", start)
        } else if end > length {
            error("ending index is out of range").with_field("ending index", end)
        } else {
            error("ending index is smaller than starting index")
                .with_field("ending index", end)
                .with_field("starting index", start)
        };
        let error = error.with_hint(format!("the length of {sequence} is {length}"));
        error.with_field("valid range", format!("[0, {length}]")).with_field(noun, sequence)
    }
}
