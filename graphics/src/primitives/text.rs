//! Text as an image.

use htdpc_runtime::{Result, Runtime, Value, primitives};

use super::arguments::{Words, keyword, parameter, whole_number};
use crate::image::{Image, Ink};
use crate::text::{Family, Lettering, Typeface, Weight};

pub struct FontSize(usize);

parameter!(FontSize, "a font-size", |_, value| whole_number(value, 1)
    .filter(|&size| size <= 255)
    .map(FontSize));

pub struct Face(Option<String>);

parameter!(Face, "a face", |_, value| match value {
    Value::FALSE => Some(Face(None)),
    _ => Some(Face(Some(value.as_text()?.to_string()))),
});

pub struct Italic(bool);

keyword!(Italic, "a style", |word| match word {
    "normal" => Some(Italic(false)),
    "italic" | "slant" => Some(Italic(true)),
    _ => None,
});
keyword!(Family, "a family", Family::named);
keyword!(Weight, "a weight", Weight::named);

/// Roughly the memory that each character's figure takes.
const BYTES_PER_CHARACTER: usize = 1024;

primitives!(
    /// A string as an image, `size` pixels high. A line break starts a new line.
    #[primitive("text", IMAGE, Impure)]
    #[example(r#"(image-width (text "" 12 "black"))"#, "0")]
    fn text(runtime: &mut Runtime, string: Words, size: FontSize, color: Ink) -> Result<Image> {
        let (face, style, weight) = (Face(None), Italic(false), Weight::Normal);
        text_font(runtime, string, size, color, face, Family::Swiss, style, weight, Value::FALSE)
    }

    /// Like `text`, in the font named by `face`. If that is #false, `family` chooses: "default",
    /// "decorative", "roman", "script", "swiss", "modern", "symbol" or "system". The style is
    /// "normal", "italic" or "slant", and the weight "normal", "bold" or "light".
    #[primitive("text/font", IMAGE, Impure)]
    #[example(
        r#"(image? (text/font "Hi" 24 "blue" #false "modern" "italic" "bold" #true))"#,
        "#true"
    )]
    fn text_font(
        runtime: &mut Runtime,
        string: Words,
        size: FontSize,
        color: Ink,
        face: Face,
        family: Family,
        style: Italic,
        weight: Weight,
        underline: Value,
    ) -> Result<Image> {
        runtime.heap.ensure_room(string.0.len(), BYTES_PER_CHARACTER)?;
        let lettering = Lettering {
            typeface: Typeface::new(face.0.as_deref(), family, weight, style.0),
            size: size.0.into(),
            color: color.color(),
            underlined: underline != Value::FALSE,
        };
        Image::text(&string.0, &lettering)
    }
);
