//! Booleans.

use super::arguments::At;
use crate::library::declare::Argument;
use crate::{Error, Result, Runtime, Value, primitives};

/// A boolean, for the functions that spell out both in their complaint.
pub struct Truth(bool);

impl Argument for Truth {
    const EXPECTED: &'static str = "a boolean";

    #[inline]
    fn from_value(value: Value) -> Option<Truth> {
        value.as_boolean().map(Truth)
    }

    #[inline]
    fn convert(runtime: &Runtime, name: &str, value: Value) -> Result<Truth> {
        Truth::from_value(value).ok_or_else(|| {
            let given = runtime.describe(value);
            Error::new(format!("{name}: expected either #true or #false; given {given}"))
        })
    }
}

primitives!(
    /// Whether the value is #true or #false.
    #[primitive("boolean?", TEACHING | SCHEME, Pure, IsBoolean)]
    #[example("(boolean? #false)", "#true")]
    fn is_boolean(_: &mut Runtime, value: Value) -> bool {
        value.as_boolean().is_some()
    }

    /// Whether the value is #false.
    #[primitive("false?", TEACHING | RACKET_BOOL, Pure, IsFalse)]
    #[example("(false? 0)", "#false")]
    fn is_false(_: &mut Runtime, value: Value) -> bool {
        value == Value::FALSE
    }

    /// The opposite of a boolean.
    #[primitive("not", TEACHING, Pure, Not)]
    #[example("(not #false)", "#true")]
    fn not(_: &mut Runtime, truth: Truth) -> bool {
        !truth.0
    }

    /// Whether the value is #f. Every other value counts as true.
    #[primitive("not", SCHEME, Pure, IsFalse)]
    #[example("(not 0)", "#f")]
    fn scheme_not(_: &mut Runtime, value: Value) -> bool {
        value == Value::FALSE
    }

    /// Whether two booleans are the same.
    #[primitive("boolean=?", TEACHING | RACKET_BOOL, Pure, BooleanEqual)]
    #[example("(boolean=? #false #false)", "#true")]
    fn boolean_equal(_: &mut Runtime, left: At<bool, 1>, right: At<bool, 2>) -> bool {
        left.0 == right.0
    }

    /// The way a boolean is written.
    #[primitive("boolean->string", TEACHING, Pure)]
    #[example("(boolean->string #true)", r##""#true""##)]
    fn boolean_to_string(_: &mut Runtime, truth: Truth) -> String {
        format!("#{}", truth.0)
    }

    /// The one of two values that is true, or false if both or neither are.
    #[primitive("xor", RACKET_BOOL, Pure)]
    #[example("(xor 1 #false)", "1")]
    fn xor(_: &mut Runtime, left: Value, right: Value) -> Value {
        match (left, right) {
            (only, Value::FALSE) | (Value::FALSE, only) => only,
            _ => Value::FALSE,
        }
    }
);
