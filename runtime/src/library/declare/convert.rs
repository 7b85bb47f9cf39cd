//! Between values and the Rust types in a primitive's signature.

use std::marker::PhantomData;

use super::Position;
use crate::data::arity::Arity;
use crate::data::primitive::Returns;
use crate::memory::symbols::Symbol;
use crate::memory::value::{Closure, List, Text};
use crate::{Error, Result, Runtime, Value};

/// A type that one argument converts to. A wrong one fails with
/// `name: expects EXPECTED, given value`.
pub trait Argument: Sized {
    const EXPECTED: &'static str;

    fn from_value(value: Value) -> Option<Self>;

    /// Converts `value` for the primitive `name`. A type with other errors overrides this.
    #[inline]
    fn convert(runtime: &Runtime, name: &str, value: Value) -> Result<Self> {
        Self::from_value(value).ok_or_else(|| runtime.expects(name, Self::EXPECTED, value))
    }
}

impl Runtime {
    /// The error for an argument of the wrong kind, where `expected` is like `"a string"`.
    #[cold]
    pub fn expects(&self, name: &str, expected: &str, given: Value) -> Error {
        Error::new(format!("{name}: expects {expected}, given {}", self.describe(given)))
    }
}

/// Implements [`Argument`] from a description and a conversion.
#[macro_export]
macro_rules! argument {
    ($type:ty, $expected:expr, $convert:expr) => {
        impl $crate::library::declare::Argument for $type {
            const EXPECTED: &'static str = $expected;

            #[inline]
            fn from_value(value: $crate::Value) -> Option<Self> {
                let convert: fn($crate::Value) -> Option<Self> = $convert;
                convert(value)
            }
        }
    };
}

argument!(Value, "any value", Some);
argument!(bool, "a boolean", Value::as_boolean);
argument!(char, "a char", Value::as_character);
argument!(Symbol, "a symbol", Value::as_symbol);
argument!(Text, "a string", Value::as_text);
argument!(Closure, "a procedure", Value::as_closure);

/// The arguments of one call that no parameter has taken yet.
pub struct Arguments<'a> {
    pub name: &'static str,
    pub values: &'a [Value],
    /// How many the call had.
    pub count: usize,
}

impl Arguments<'_> {
    /// Where the next one stands.
    pub fn position(&self) -> Position<'static> {
        Position { name: self.name, number: self.count - self.values.len() + 1 }
    }
}

/// A required argument, an `Option` of one, or the [`Rest`].
pub trait Parameter<'a>: Sized {
    const ARITY: Arity;
    const ACCEPTS: &'static str;

    fn take(runtime: &Runtime, arguments: &mut Arguments<'a>) -> Result<Self>;
}

impl<T: Argument> Parameter<'_> for T {
    const ARITY: Arity = Arity::exactly(1);
    const ACCEPTS: &'static str = T::EXPECTED;

    #[inline]
    fn take(runtime: &Runtime, arguments: &mut Arguments) -> Result<T> {
        let value = arguments.values[0];
        arguments.values = &arguments.values[1..];
        T::convert(runtime, arguments.name, value)
    }
}

impl<T: Argument> Parameter<'_> for Option<T> {
    const ARITY: Arity = Arity { min: 0, max: Some(1) };
    const ACCEPTS: &'static str = T::EXPECTED;

    #[inline]
    fn take(runtime: &Runtime, arguments: &mut Arguments) -> Result<Option<T>> {
        if arguments.values.is_empty() { Ok(None) } else { T::take(runtime, arguments).map(Some) }
    }
}

/// The remaining arguments, at least `MIN` of them, all already checked to be a `T`.
pub struct Rest<'a, T, const MIN: usize = 0> {
    pub values: &'a [Value],
    kind: PhantomData<T>,
}

impl<'a, T: Argument, const MIN: usize> Rest<'a, T, MIN> {
    #[inline]
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = T> + Clone + use<'a, T, MIN> {
        self.values.iter().filter_map(|&value| T::from_value(value))
    }
}

impl<'a, T: Argument, const MIN: usize> Parameter<'a> for Rest<'a, T, MIN> {
    const ARITY: Arity = Arity::at_least(MIN);
    const ACCEPTS: &'static str = T::EXPECTED;

    #[inline]
    fn take(runtime: &Runtime, arguments: &mut Arguments<'a>) -> Result<Self> {
        let values = std::mem::take(&mut arguments.values);
        for &value in values {
            T::convert(runtime, arguments.name, value)?;
        }
        Ok(Rest { values, kind: PhantomData })
    }
}

/// A type that a primitive may return.
pub trait Outcome {
    const RETURNS: Returns;

    fn into_value(self, runtime: &mut Runtime) -> Result<Value>;
}

/// Implements [`Outcome`] from a conversion that cannot fail.
#[macro_export]
macro_rules! outcome {
    ($type:ty, $returns:ident, $convert:expr) => {
        impl $crate::library::declare::Outcome for $type {
            const RETURNS: $crate::data::primitive::Returns =
                $crate::data::primitive::Returns::$returns;

            #[inline]
            fn into_value(self, runtime: &mut $crate::Runtime) -> $crate::Result<$crate::Value> {
                let convert: fn(Self, &mut $crate::Runtime) -> $crate::Value = $convert;
                Ok(convert(self, runtime))
            }
        }
    };
}

outcome!(Value, Anything, |value, _| value);
outcome!((), Void, |(), _| Value::VOID);
outcome!(bool, Boolean, |truth, _| Value::boolean(truth));
outcome!(usize, SmallInteger, |count, _| Value::count(count));
outcome!(i64, Number, |n, runtime| runtime.heap.integer(n));
outcome!(f64, Number, |x, runtime| runtime.heap.flonum(x));
outcome!(char, Character, |c, _| Value::character(c));
outcome!(Symbol, Symbol, |symbol, _| Value::symbol(symbol));
outcome!(Text, String, |text, _| text.value());
outcome!(String, String, |text, runtime| runtime.heap.text(&text));
outcome!(List, List, |list, _| list.value());

impl<T: Outcome> Outcome for Result<T> {
    const RETURNS: Returns = T::RETURNS;

    #[inline]
    fn into_value(self, runtime: &mut Runtime) -> Result<Value> {
        self?.into_value(runtime)
    }
}

/// `None` is `#false`.
impl<T: Outcome> Outcome for Option<T> {
    const RETURNS: Returns = Returns::Anything;

    #[inline]
    fn into_value(self, runtime: &mut Runtime) -> Result<Value> {
        self.map_or(Ok(Value::FALSE), |outcome| outcome.into_value(runtime))
    }
}
