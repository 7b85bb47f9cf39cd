//! Between images and their pixels.

use std::rc::Rc;

use htdpc_runtime::data::arity::Arity;
use htdpc_runtime::library::declare::{Arguments, Parameter};
use htdpc_runtime::memory::heap::ListBuilder;
use htdpc_runtime::memory::value::List;
use htdpc_runtime::{Error, Result, Runtime, Value, primitives};

use super::arguments::{Length, Parse, items, parameter};
use super::colors::color_value;
use crate::bitmap::Bitmap;
use crate::color::Color;
use crate::geometry::{Point, Scalar};
use crate::image::Image;

pub struct ColorList(Vec<Color>);

parameter!(ColorList, "a color-list", |runtime, value| {
    let colors = items(value, |item| {
        let color = Color::parse(runtime, item)?;
        // Here a name has no alpha, so "transparent" is white.
        let named = item.as_text().is_some() || item.as_symbol().is_some();
        Some(if named { Color { alpha: u8::MAX, ..color } } else { color })
    });
    colors.map(ColorList)
});

/// An image and a part of it, which is the whole unless more arguments come first.
pub struct Region {
    corner: Point,
    size: Point,
    image: Image,
}

impl Parameter<'_> for Region {
    const ARITY: Arity = Arity { min: 1, max: Some(5) };
    const ACCEPTS: &'static str =
        "an image, perhaps after a width and height, or after x, y, width and height";

    fn take(runtime: &Runtime, arguments: &mut Arguments) -> Result<Region> {
        let count = arguments.values.len();
        if count.is_multiple_of(2) {
            let name = arguments.name;
            return Err(Error::new(format!(
                "{name}: expects 1, 3 or 5 arguments, but found {count}"
            )));
        }
        let (mut corner, mut size) = (Point::ORIGIN, None);
        if count == 5 {
            corner =
                Point::new(Scalar::next(runtime, arguments)?, Scalar::next(runtime, arguments)?);
        }
        if count >= 3 {
            size = Some(Length::next(runtime, arguments)?.by(Length::next(runtime, arguments)?));
        }
        let image = Image::next(runtime, arguments)?;
        Ok(Region { corner, size: size.unwrap_or_else(|| image.rounded_size()), image })
    }
}

/// The image of the pixels that `make` gives, unless the size leaves room for none.
fn of_pixels(size: Point, make: impl FnOnce() -> Result<Bitmap>) -> Result<Image> {
    if size.x == Scalar::ZERO || size.y == Scalar::ZERO {
        return Ok(Image::blank(size));
    }
    Ok(Rc::new(make()?).into())
}

primitives!(
    /// The colours of an image's pixels, row by row.
    #[primitive("image->color-list", IMAGE, Impure)]
    #[example(
        r#"(first (image->color-list (square 2 "solid" "red")))"#,
        "(make-color 255 0 0 255)"
    )]
    fn image_to_color_list(runtime: &mut Runtime, image: Image) -> Result<List> {
        let bitmap = image.render(Point::ORIGIN, image.rounded_size())?;
        // A structure of four fields with its header, and a pair.
        runtime.heap.ensure_room(bitmap.pixels().len(), 8 * size_of::<Value>())?;
        let mut list = ListBuilder::new();
        for color in bitmap.colors() {
            let color = color_value(runtime, color);
            list.push(&mut runtime.heap, color);
        }
        Ok(list.finish())
    }

    /// The image whose pixels have the given colours, row by row.
    #[primitive("color-list->bitmap", IMAGE, Impure)]
    #[example(r#"(image-width (color-list->bitmap (list "red" "blue") 2 1))"#, "2")]
    fn color_list_to_bitmap(
        _: &mut Runtime,
        colors: ColorList,
        width: Length,
        height: Length,
    ) -> Result<Image> {
        let (size, count) = (width.by(height), colors.0.len());
        if size.x * size.y != count.into() {
            return Err(Error::new(format!(
                "color-list->bitmap: the length of the color list to match the product of the \
                 width and the height, but the list has {count} elements and the width and height \
                 are {} and {} respectively",
                size.x, size.y
            )));
        }
        of_pixels(size, || Bitmap::from_colors(size, colors.0))
    }

    /// Draws an image, or a part of it, into a bitmap. That is quicker to draw than a complicated
    /// image, and can be flipped even if it shows text.
    #[primitive("freeze", IMAGE, Impure)]
    #[example(r#"(image-width (freeze 5 5 (circle 10 "solid" "blue")))"#, "5")]
    fn freeze(_: &mut Runtime, region: Region) -> Result<Image> {
        of_pixels(region.size, || region.image.render(region.corner, region.size))
    }
);
