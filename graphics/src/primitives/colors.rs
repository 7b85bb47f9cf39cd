//! Colours, pens and modes. The selectors of the two structures are in the prelude.

use htdpc_runtime::data::tables::StructureId;
use htdpc_runtime::{Result, Runtime, Value, primitives};

use super::arguments::{Given, Optional, Parse, keyword, parameter, whole_number, with_word};
use crate::color::Color;
use crate::geometry::Scalar;
use crate::image::{Cap, Dashes, Ink, Join, Pen, Style};
#[doc(hidden)]
pub use crate::released::colors::*;

pub struct Byte(u8);

parameter!(Byte, "an integer between 0 and 255", |_, value| {
    whole_number(value, 0)?.try_into().ok().map(Byte)
});

/// The width of a pen, which need not be whole.
pub struct PenWidth(Scalar);

impl From<Byte> for PenWidth {
    fn from(width: Byte) -> PenWidth {
        PenWidth(usize::from(width.0).into())
    }
}

// The complaint is that of Racket 8.7, which took only integers.
parameter!(PenWidth, Byte::EXPECTED, |runtime, value| {
    let whole = Byte::parse(runtime, value).map(|width| PenWidth::from(width).0);
    let width = whole.or_else(|| Scalar::from_value(value))?;
    (0.0..=255.0).contains(&width.to_f64()).then_some(PenWidth(width))
});

parameter!(Color, "an image-color", |runtime, value| {
    let Some(color) = value.as_structure(StructureId::COLOR) else {
        return with_word(runtime, value, Color::named);
    };
    let level = |index| u8::try_from(color.get(index).as_fixnum()?).ok();
    Some(Color::from_rgba([level(0)?, level(1)?, level(2)?, level(3)?]))
});

parameter!(Ink, "an image-color-or-pen", |runtime, value| {
    let Some(pen) = value.as_structure(StructureId::PEN) else {
        return Color::parse(runtime, value).map(Ink::Color);
    };
    // `make-pen` accepts another pen for its colour.
    let mut color = pen.get(0);
    while let Some(inner) = color.as_structure(StructureId::PEN) {
        color = inner.get(0);
    }
    Some(Ink::Pen(Pen {
        color: Color::parse(runtime, color)?,
        width: PenWidth::parse(runtime, pen.get(1))?.0.to_f64(),
        dashes: Dashes::parse(runtime, pen.get(2))?,
        cap: Cap::parse(runtime, pen.get(3))?,
        join: Join::parse(runtime, pen.get(4))?,
    }))
});

keyword!(Dashes, "a pen-style", Dashes::named);
keyword!(Cap, "a pen-cap", Cap::named);
keyword!(Join, "a pen-join", Join::named);

/// The opacity of a solid shape. An outline has none.
pub struct Mode(Option<u8>);

parameter!(Mode, "a mode", |runtime, value| {
    let named = with_word(runtime, value, |word| match word {
        "solid" => Some(Mode::SOLID),
        "outline" => Some(Mode(None)),
        _ => None,
    });
    named.or_else(|| Some(Mode(Some(Byte::parse(runtime, value)?.0))))
});

impl Mode {
    pub const SOLID: Mode = Mode(Some(u8::MAX));

    /// Only an outline may be drawn with a pen.
    pub fn with(self, runtime: &Runtime, ink: Given<Ink>) -> Result<Style> {
        let allowed = self.0.is_none() || matches!(ink.parsed, Ink::Color(_));
        ink.require(runtime, allowed, Color::EXPECTED).map(|()| self.style(ink.parsed))
    }

    pub fn style(self, ink: Ink) -> Style {
        self.0.map_or(Style::Outline(ink), |opacity| Style::Solid(ink.color(), opacity))
    }
}

pub fn color_value(runtime: &mut Runtime, color: Color) -> Value {
    let levels = color.rgba().map(|level| Value::count(level.into()));
    runtime.heap.structure(StructureId::COLOR, &levels)
}

primitives!(
    /// Makes a colour from its red, green and blue. `alpha` runs from 0 for transparent to 255, the
    /// default, for opaque.
    #[primitive("make-color", IMAGE, Impure)]
    #[example("(make-color 255 128 0)", "(make-color 255 128 0 255)")]
    fn make_color(
        runtime: &mut Runtime,
        red: Byte,
        green: Byte,
        blue: Byte,
        alpha: Optional<Byte>,
    ) -> Value {
        let alpha = alpha.0.map_or(u8::MAX, |alpha| alpha.0);
        color_value(runtime, Color::from_rgba([red.0, green.0, blue.0, alpha]))
    }

    /// Another name for `make-color`.
    #[primitive("color", IMAGE, Impure)]
    #[example("(color 0 0 255 100)", "(make-color 0 0 255 100)")]
    fn color(
        runtime: &mut Runtime,
        red: Byte,
        green: Byte,
        blue: Byte,
        alpha: Optional<Byte>,
    ) -> Value {
        make_color(runtime, red, green, blue, alpha)
    }

    /// Makes a pen, which can take the place of the colour of a line or an outline.
    #[primitive("make-pen", IMAGE, Impure)]
    #[example(
        r#"(make-pen "red" 4 "dot" "round" "bevel")"#,
        r#"(make-pen "red" 4 'dot 'round 'bevel)"#
    )]
    fn new_pen(
        runtime: &mut Runtime,
        color: Given<Ink>,
        width: PenWidth,
        style: Given<Dashes>,
        cap: Given<Cap>,
        join: Given<Join>,
    ) -> Value {
        let color = match color.value.as_symbol() {
            Some(name) => runtime.heap.text(runtime.symbols.name(name)),
            None => color.value,
        };
        let [style, cap, join] = [style.value, cap.value, join.value]
            .map(|word| word.as_text().map_or(word, |text| runtime.symbol(&text.to_string())));
        let width = width.0.to_number().to_value(&mut runtime.heap);
        runtime.heap.structure(StructureId::PEN, &[color, width, style, cap, join])
    }

    /// Another name for `make-pen`.
    #[primitive("pen", IMAGE, Impure)]
    #[example(r#"(pen-width (pen "red" 4 "solid" "butt" "miter"))"#, "4")]
    fn new_pen_by_type_name(
        runtime: &mut Runtime,
        color: Given<Ink>,
        width: PenWidth,
        style: Given<Dashes>,
        cap: Given<Cap>,
        join: Given<Join>,
    ) -> Value {
        new_pen(runtime, color, width, style, cap, join)
    }

    /// Whether the value is a color structure, or a string or symbol that names a colour.
    #[primitive("image-color?", IMAGE, Impure)]
    #[example(r#"(image-color? "Light Blue")"#, "#true")]
    fn is_image_color(runtime: &mut Runtime, value: Value) -> bool {
        Color::parse(runtime, value).is_some()
    }

    /// The opaque colour that a string or a symbol names, or `#false`.
    #[primitive("%named-color", INTERNAL, Impure)]
    fn named_color(runtime: &mut Runtime, name: Value) -> Value {
        let color = with_word(runtime, name, Color::named);
        color.map_or(Value::FALSE, |it| color_value(runtime, Color { alpha: u8::MAX, ..it }))
    }

    /// Whether the value is "solid", "outline" or an opacity from 0 to 255.
    #[primitive("mode?", IMAGE, Impure)]
    #[example("(mode? 128)", "#true")]
    fn is_mode(runtime: &mut Runtime, value: Value) -> bool {
        Mode::parse(runtime, value).is_some()
    }

    /// Whether the value is "solid", "dot", "long-dash", "short-dash" or "dot-dash".
    #[primitive("pen-style?", IMAGE, Impure)]
    #[example(r#"(pen-style? "long-dash")"#, "#true")]
    fn is_pen_style(runtime: &mut Runtime, value: Value) -> bool {
        Dashes::parse(runtime, value).is_some()
    }

    /// Whether the value is a way to end a line: "round", "projecting" or "butt".
    #[primitive("pen-cap?", IMAGE, Impure)]
    #[example("(pen-cap? 'butt)", "#true")]
    fn is_pen_cap(runtime: &mut Runtime, value: Value) -> bool {
        Cap::parse(runtime, value).is_some()
    }

    /// Whether the value is a way to turn a corner: "round", "bevel" or "miter".
    #[primitive("pen-join?", IMAGE, Impure)]
    #[example(r#"(pen-join? "butt")"#, "#false")]
    fn is_pen_join(runtime: &mut Runtime, value: Value) -> bool {
        Join::parse(runtime, value).is_some()
    }
);
