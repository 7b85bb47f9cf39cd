//! One character in one font: its measurements and its outline.

use ttf_parser::{GlyphId, OutlineBuilder};

use super::Lettering;
use super::fonts::Font;
use crate::color::Color;
use crate::geometry::{Path, Point, Scalar, Spot};

#[derive(Clone, PartialEq)]
pub struct Glyph {
    font: Font,
    content: Content,
    size: Scalar,
    /// How much taller it is drawn than its size says.
    pub stretch: f64,
    pub color: Color,
    underlined: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Content {
    Outline(GlyphId),
    /// The empty text, which has a height.
    Nothing,
    Tab,
    /// A line break that did not split its text. It is two lines high.
    Break,
}

/// In whole pixels.
#[derive(Clone, Copy)]
pub struct Metrics {
    pub advance: f64,
    pub ascent: f64,
    pub height: f64,
}

impl Metrics {
    pub fn size(self) -> Point {
        Point::new(self.advance, self.height)
    }
}

impl Glyph {
    const SPACES_IN_TAB: f64 = 8.0;
    /// The slope of an italic that is made from an upright font.
    const SLANT: f64 = 0.2;

    pub fn new(character: Option<char>, lettering: &Lettering) -> Glyph {
        let Lettering { ref typeface, size, color, underlined } = *lettering;
        let (font, content) = match character {
            None => (typeface.font(), Content::Nothing),
            Some('\t') => (typeface.font(), Content::Tab),
            Some('\n' | '\r') => (typeface.font(), Content::Break),
            Some(character) => {
                let (font, id) = typeface.find(character);
                (font, Content::Outline(id))
            }
        };
        Glyph { font, content, size, stretch: 1.0, color, underlined }
    }

    pub fn scale(&mut self, factors: Point) {
        self.size = self.size * factors.x;
        self.stretch *= (factors.y / factors.x).to_f64();
    }

    /// Pixels to each of the font's units. A scaled text takes the nearest size that `text` allows.
    fn unit(&self) -> f64 {
        self.size.round().to_f64().clamp(1.0, 255.0) / f64::from(self.font.face.units_per_em())
    }

    pub fn metrics(&self) -> Metrics {
        let (face, unit) = (self.font.face, self.unit());
        let advance_of = |id| (f64::from(face.glyph_hor_advance(id).unwrap_or(0)) * unit).round();
        let ascent = (f64::from(face.ascender()) * unit).ceil();
        let line = ascent + (-f64::from(face.descender()) * unit).ceil();
        let (advance, height) = match self.content {
            Content::Outline(id) => (advance_of(id), line),
            Content::Nothing => (0.0, line),
            Content::Tab => {
                (face.glyph_index(' ').map_or(0.0, advance_of) * Glyph::SPACES_IN_TAB, line)
            }
            Content::Break => (0.0, 2.0 * line),
        };
        Metrics { advance, ascent, height }
    }

    /// The outline in pixels, from the start of the baseline.
    pub fn outline(&self) -> Path {
        let (face, unit) = (self.font.face, self.unit());
        let mut tracer = Tracer(Path::default());
        if let Content::Outline(id) = self.content {
            face.outline_glyph(id, &mut tracer);
        }
        let slant = if self.font.slanted { Glyph::SLANT } else { 0.0 };
        tracer.0.map(|Spot { x, y }| Spot::new(x + y * slant, -y) * unit)
    }

    /// The line under the glyph, in the same coordinates as its outline.
    pub fn underline(&self) -> Option<Path> {
        let line = self.font.face.underline_metrics().filter(|_| self.underlined)?;
        let pixels = |units: i16| (f64::from(units) * self.unit()).abs().floor();
        let (top, right) = (pixels(line.position), self.metrics().advance);
        let bottom = top + pixels(line.thickness).max(1.0);
        Some(Path::rectangle(Spot::new(0, top), Spot::new(right, bottom)))
    }
}

struct Tracer(Path);

impl OutlineBuilder for Tracer {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to(Spot::new(x, y));
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to(Spot::new(x, y));
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.0.quadratic_to(Spot::new(x1, y1), Spot::new(x, y));
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.0.curve_to(Spot::new(x1, y1), Spot::new(x2, y2), Spot::new(x, y));
    }

    fn close(&mut self) {
        self.0.close();
    }
}
