//! What a failed check says about two images, both of which print as `#<image>`.

use htdpc_runtime::Result;
use htdpc_runtime::data::terminal::counted;
use htdpc_runtime::memory::value::Gallery;

use super::save;
use crate::bitmap::Bitmap;
use crate::color::{Color, pixel};
use crate::geometry::Point;
use crate::image::Image;

/// Sentences that say how the images differ and where they were saved, under names that begin with
/// `label`.
pub fn contrast(actual: &Image, expected: &Image, gallery: &Gallery, label: &str) -> Vec<String> {
    let whereabouts = if gallery.is_open() {
        save_all(actual, expected, gallery, label)
            .unwrap_or_else(|error| vec![format!("the images were not saved: {}", error.message())])
    } else {
        vec!["to see both images, run again with --images DIR".to_owned()]
    };
    describe(actual, expected).into_iter().chain(whereabouts).collect()
}

fn describe(actual: &Image, expected: &Image) -> Option<String> {
    let [size, wanted] = [actual, expected].map(Image::rounded_size);
    if size != wanted {
        let [size, wanted] = [size, wanted].map(|Point { x, y }| format!("{x} by {y}"));
        return Some(format!("the image is {size} pixels instead of {wanted}"));
    }
    if !actual.has_same_pinhole(expected) {
        let [found, wanted] = [actual, expected].map(|image| match image.pinhole {
            Some(Point { x, y }) => format!("a pinhole at ({x}, {y})"),
            None => "no pinhole".to_owned(),
        });
        return Some(format!("the image has {found} instead of {wanted}"));
    }
    let [actual, expected] = render_both(actual, expected).ok()?;
    let pairs = actual.pixels().iter().zip(expected.pixels());
    let mut differing = pairs.enumerate().filter(|(_, (a, b))| a != b);
    let (first, _) = differing.next()?;
    let (x, y) = (first % actual.width(), first / actual.width());
    Some(format!(
        "the images differ in {}, the first at ({x}, {y})",
        counted(1 + differing.count(), "pixel")
    ))
}

/// On canvases of one size, which holds every pixel that equality looks at.
fn render_both(actual: &Image, expected: &Image) -> Result<[Bitmap; 2]> {
    let size = actual.size_with_outline().max(expected.size_with_outline());
    Ok([actual.render(Point::ORIGIN, size)?, expected.render(Point::ORIGIN, size)?])
}

fn save_all(
    actual: &Image,
    expected: &Image,
    gallery: &Gallery,
    label: &str,
) -> Result<Vec<String>> {
    let [actual, expected] = render_both(actual, expected)?;
    let difference = highlight(&actual, &expected)?;
    let pictures = [("actual", actual), ("expected", expected), ("difference", difference)];
    let saved = pictures.iter().map(|(role, bitmap)| {
        Ok(format!("saved {}", save(bitmap, gallery, &format!("{label}-{role}"))?))
    });
    saved.collect()
}

/// A pale copy of what the two share, with every other pixel in magenta.
fn highlight(actual: &Bitmap, expected: &Bitmap) -> Result<Bitmap> {
    const MAGENTA: Color = Color::opaque(0xff00ff);
    let paper = pixel::from_color(Color::WHITE);
    let colors = actual.pixels().iter().zip(expected.pixels()).map(|(&a, &b)| {
        if a == b { pixel::to_color(pixel::over(pixel::fade(a, 48), paper)) } else { MAGENTA }
    });
    Bitmap::from_colors(Point::new(actual.width(), actual.height()), colors)
}
