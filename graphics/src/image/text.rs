//! Text. Each character is an image of its own, a whole number of pixels wide and never kerned, so
//! a word equals its letters set side by side.

use htdpc_runtime::Result;
use htdpc_runtime::data::interrupt;

use super::{Alignment, Body, Image};
use crate::text::{Glyph, Lettering};

impl Image {
    pub fn text(text: &str, lettering: &Lettering) -> Result<Image> {
        // A break at either end is dropped, but only if another is left.
        let inner = text.strip_prefix('\n').unwrap_or(text);
        let Some((first, rest)) = inner.strip_suffix('\n').unwrap_or(inner).split_once('\n') else {
            return row(text, lettering);
        };
        rest.split('\n').try_fold(row(first, lettering)?, |upper, line| {
            upper.above(Alignment::Start, row(line, lettering)?)
        })
    }
}

fn row(text: &str, lettering: &Lettering) -> Result<Image> {
    let mut characters = text.chars();
    let first = letter(characters.next(), lettering);
    characters.try_fold(first, |left, character| {
        interrupt::check()?;
        left.beside(Alignment::Baseline, letter(Some(character), lettering))
    })
}

/// One character, or the empty text.
fn letter(character: Option<char>, lettering: &Lettering) -> Image {
    let glyph = Glyph::new(character, lettering);
    let metrics = glyph.metrics();
    let image = Image::of_body(Body::Glyph(glyph), metrics.size());
    Image { baseline: metrics.ascent.into(), ..image }
}
