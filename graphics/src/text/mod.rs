//! Fonts, and the glyphs that texts are made of.

mod fonts;
mod glyph;

pub use fonts::{Family, Typeface, Weight, font_folders};
pub use glyph::Glyph;

use crate::color::Color;
use crate::geometry::Scalar;

/// Everything about a text but its characters.
pub struct Lettering {
    pub typeface: Typeface,
    /// The height of an em in pixels.
    pub size: Scalar,
    pub color: Color,
    pub underlined: bool,
}
