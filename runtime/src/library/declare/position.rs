//! Teachpacks say which argument is wrong, where the languages say only what it should be.

use crate::{Error, Runtime, Value};

/// One argument of a call.
#[derive(Clone, Copy, Debug)]
pub struct Position<'a> {
    /// The function that was called.
    pub name: &'a str,
    /// Counted from 1.
    pub number: usize,
}

impl Position<'_> {
    /// The error for an argument of the wrong kind, where `expected` is like `"a string"`.
    #[cold]
    pub fn expects(self, runtime: &Runtime, expected: &str, given: Value) -> Error {
        let (name, ordinal, given) = (self.name, self.ordinal(), runtime.describe(given));
        Error::new(format!("{name}: expects {expected} as {ordinal} argument, given {given}"))
    }

    /// Racket goes by the last digit alone, so after "tenth" comes "11st".
    fn ordinal(self) -> String {
        const WORDS: &str =
            "zeroth first second third fourth fifth sixth seventh eighth ninth tenth";
        let suffix = ["th", "st", "nd", "rd"].get(self.number % 10).unwrap_or(&"th");
        WORDS.split(' ').nth(self.number).map_or(format!("{}{suffix}", self.number), String::from)
    }
}
