//! The kinds of argument that image primitives take.
//!
//! These are not the runtime's [`Argument`](htdpc_runtime::library::declare::Argument)s, because a
//! teachpack's complaint names the position: `circle: expects a mode as second argument, given 7`.

use std::borrow::Cow;

use htdpc_runtime::data::arity::Arity;
use htdpc_runtime::data::tables::StructureId;
use htdpc_runtime::library::declare::{Arguments, Parameter, Position};
use htdpc_runtime::library::primitives::spine::is_proper_list;
use htdpc_runtime::memory::value::Characters;
use htdpc_runtime::{Result, Runtime, Value};

use crate::geometry::{Point, Scalar};
use crate::image::{Alignment, Image};

/// A kind of argument.
pub trait Parse: Sized {
    const EXPECTED: &'static str;

    fn parse(runtime: &Runtime, value: Value) -> Option<Self>;

    /// Takes the next argument of a call.
    fn next(runtime: &Runtime, arguments: &mut Arguments) -> Result<Self> {
        let (position, value) = (arguments.position(), arguments.values[0]);
        arguments.values = &arguments.values[1..];
        Self::parse(runtime, value).ok_or_else(|| position.expects(runtime, Self::EXPECTED, value))
    }
}

/// Makes a type a parameter of primitives, given how it is taken from the arguments.
macro_rules! refined {
    ($type:ty, $accepts:expr, $take:expr) => {
        const _: () = {
            use htdpc_runtime::data::arity::Arity;
            use htdpc_runtime::library::declare::{Arguments, Parameter};
            use htdpc_runtime::{Result, Runtime};

            impl Parameter<'_> for $type {
                const ARITY: Arity = Arity::exactly(1);
                const ACCEPTS: &'static str = $accepts;

                fn take(runtime: &Runtime, arguments: &mut Arguments) -> Result<Self> {
                    let take: fn(&Runtime, &mut Arguments) -> Result<Self> = $take;
                    take(runtime, arguments)
                }
            }
        };
    };
}

/// Makes a type a parameter that has one complaint, given what it expects and how it is parsed.
macro_rules! parameter {
    ($type:ty, $expected:expr, $parse:expr) => {
        const _: () = {
            use htdpc_runtime::{Runtime, Value};
            use $crate::primitives::arguments::Parse;

            impl Parse for $type {
                const EXPECTED: &'static str = $expected;

                fn parse(runtime: &Runtime, value: Value) -> Option<Self> {
                    let parse: fn(&Runtime, Value) -> Option<Self> = $parse;
                    parse(runtime, value)
                }
            }

            $crate::primitives::arguments::refined!($type, $expected, Self::next);
        };
    };
}

/// Makes a type a parameter that is written as a word, given what each word means.
macro_rules! keyword {
    ($type:ty, $expected:expr, $meaning:expr) => {
        $crate::primitives::arguments::parameter!($type, $expected, |runtime, value| {
            $crate::primitives::arguments::with_word(runtime, value, $meaning)
        });
    };
}

pub(crate) use {keyword, parameter, refined};

/// Looks up the text of a string or a symbol.
pub fn with_word<T>(runtime: &Runtime, value: Value, find: fn(&str) -> Option<T>) -> Option<T> {
    if let Some(symbol) = value.as_symbol() {
        return find(runtime.symbols.name(symbol));
    }
    let text = value.as_text()?;
    find(&match text.characters() {
        Characters::Narrow(bytes) if bytes.is_ascii() => String::from_utf8_lossy(bytes),
        _ => Cow::Owned(text.to_string()),
    })
}

/// An argument that may be left out.
pub struct Optional<T>(pub Option<T>);

impl<'a, T: Parameter<'a>> Parameter<'a> for Optional<T> {
    const ARITY: Arity = Arity { min: 0, max: Some(1) };
    const ACCEPTS: &'static str = T::ACCEPTS;

    fn take(runtime: &Runtime, arguments: &mut Arguments<'a>) -> Result<Self> {
        let given = !arguments.values.is_empty();
        given.then(|| T::take(runtime, arguments)).transpose().map(Optional)
    }
}

/// An argument with its value and position, for a later check that involves other arguments.
pub struct Given<T> {
    pub parsed: T,
    pub value: Value,
    position: Position<'static>,
}

impl<T> Given<T> {
    pub fn require(&self, runtime: &Runtime, condition: bool, expected: &str) -> Result<()> {
        if condition { Ok(()) } else { Err(self.position.expects(runtime, expected, self.value)) }
    }

    /// For the functions that Racket misnames or miscounts in such a check.
    pub fn blamed_on(self, name: &'static str, number: usize) -> Given<T> {
        Given { position: Position { name, number }, ..self }
    }
}

impl<T: Parse> Parameter<'_> for Given<T> {
    const ARITY: Arity = Arity::exactly(1);
    const ACCEPTS: &'static str = T::EXPECTED;

    fn take(runtime: &Runtime, arguments: &mut Arguments) -> Result<Self> {
        let (position, value) = (arguments.position(), arguments.values[0]);
        Ok(Given { parsed: T::next(runtime, arguments)?, value, position })
    }
}

/// The remaining arguments: two or more images.
pub struct Images(pub Vec<Image>);

impl Parameter<'_> for Images {
    const ARITY: Arity = Arity::at_least(2);
    const ACCEPTS: &'static str = Image::EXPECTED;

    fn take(runtime: &Runtime, arguments: &mut Arguments) -> Result<Self> {
        let images = (0..arguments.values.len()).map(|_| Image::next(runtime, arguments));
        images.collect::<Result<_>>().map(Images)
    }
}

/// The items of a list that has an end, if each is what `parse` looks for.
pub fn items<T>(value: Value, parse: impl FnMut(Value) -> Option<T>) -> Option<Vec<T>> {
    value.as_list().filter(|_| is_proper_list(value))?.map(parse).collect()
}

/// The value as an integer, exact or not, that is at least `least`.
pub fn whole_number(value: Value, least: usize) -> Option<usize> {
    let number = Scalar::from_value(value)?.to_f64();
    (number.fract() == 0.0 && number >= least as f64).then_some(number as usize)
}

pub fn real_posn(value: Value) -> Option<Point> {
    let posn = value.as_structure(StructureId::POSN)?;
    Some(Point::new(Scalar::from_value(posn.get(0))?, Scalar::from_value(posn.get(1))?))
}

pub const REAL_POSNS: &str = "a list-of-posns-with-real-valued-x-and-y-coordinates";

parameter!(Image, "an image", |_, value| Image::from_value(value));
parameter!(Scalar, "a real number", |_, value| Scalar::from_value(value));

#[derive(Clone, Copy)]
pub struct Length(pub Scalar);

parameter!(Length, "a non negative real number", |_, value| {
    Scalar::from_value(value).filter(|x| !x.is_negative()).map(Length)
});

impl Length {
    pub fn by(self, height: Length) -> Point {
        Point::new(self.0, height.0)
    }
}

pub struct Positive(pub Scalar);

parameter!(Positive, "a positive real number", |_, value| {
    Scalar::from_value(value).filter(|&x| x > Scalar::ZERO).map(Positive)
});

/// Degrees, brought to at least 0 and less than 360.
pub struct Angle(pub Scalar);

parameter!(Angle, "an angle in degrees", |_, value| {
    Scalar::from_value(value).filter(|x| x.to_f64().is_finite()).map(|x| Angle(x.wrapped(360)))
});

pub struct XAlignment(pub Alignment);
pub struct YAlignment(pub Alignment);

keyword!(XAlignment, "a x-place", |word| place(word, "left", "right").map(XAlignment));
keyword!(YAlignment, "a y-place", |word| match word {
    "baseline" => Some(YAlignment(Alignment::Baseline)),
    _ => place(word, "top", "bottom").map(YAlignment),
});

fn place(word: &str, start: &str, end: &str) -> Option<Alignment> {
    match word {
        "middle" | "center" => Some(Alignment::Middle),
        "pinhole" => Some(Alignment::Pinhole),
        _ if word == start => Some(Alignment::Start),
        _ => (word == end).then_some(Alignment::End),
    }
}

pub const CENTERS: (Alignment, Alignment) = (Alignment::Middle, Alignment::Middle);

/// A string.
pub struct Words(pub String);

parameter!(Words, "a string", |_, value| Some(Words(value.as_text()?.to_string())));
