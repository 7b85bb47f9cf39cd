//! An image's size, baseline and pinhole.

use htdpc_runtime::{Error, Result, Runtime, Value, primitives};

use crate::geometry::{Point, Scalar};
use crate::image::Image;

fn whole_pixels(runtime: &mut Runtime, length: Scalar) -> Result<Value> {
    let pixels = length.round().to_number().to_exact().ok_or_else(|| {
        let length = length.to_number().to_value(&mut runtime.heap);
        Error::new(format!("exact: no exact representation for {}", runtime.describe(length)))
            .with_hint("the image was made with a size that is not finite")
    })?;
    Ok(pixels.to_value(&mut runtime.heap))
}

primitives!(
    /// Whether the value is an image.
    #[primitive("image?", IMAGE, Pure)]
    #[example("(image? empty-image)", "#true")]
    fn is_image(_: &mut Runtime, value: Value) -> bool {
        Image::from_value(value).is_some()
    }

    /// An image's width, rounded to whole pixels.
    #[primitive("image-width", IMAGE, Pure)]
    #[example(r#"(image-width (rectangle 30 10 "solid" "red"))"#, "30")]
    fn image_width(runtime: &mut Runtime, image: Image) -> Result<Value> {
        whole_pixels(runtime, image.size.x)
    }

    /// An image's height, rounded to whole pixels.
    #[primitive("image-height", IMAGE, Pure)]
    #[example(r#"(image-height (rectangle 30 10 "solid" "red"))"#, "10")]
    fn image_height(runtime: &mut Runtime, image: Image) -> Result<Value> {
        whole_pixels(runtime, image.size.y)
    }

    /// The distance from the top of an image to the line that its text stands on. Without text,
    /// that is its height.
    #[primitive("image-baseline", IMAGE, Pure)]
    #[example(r#"(image-baseline (rectangle 30 10 "solid" "red"))"#, "10")]
    fn image_baseline(runtime: &mut Runtime, image: Image) -> Result<Value> {
        whole_pixels(runtime, image.baseline)
    }

    /// Gives an image a pinhole at (x, y). Images can be lined up by their pinholes, which show as
    /// cross hairs.
    #[primitive("put-pinhole", IMAGE, Impure)]
    #[example(r#"(pinhole-y (put-pinhole 2 7 (rectangle 30 10 "solid" "red")))"#, "7")]
    fn put_pinhole(_: &mut Runtime, x: Scalar, y: Scalar, image: Image) -> Image {
        image.with_pinhole(Some(Point::new(x, y)))
    }

    /// Gives an image a pinhole at its centre.
    #[primitive("center-pinhole", IMAGE, Impure)]
    #[example(r#"(pinhole-x (center-pinhole (rectangle 30 10 "solid" "red")))"#, "15")]
    fn center_pinhole(_: &mut Runtime, image: Image) -> Image {
        image.with_centered_pinhole()
    }

    /// Removes an image's pinhole.
    #[primitive("clear-pinhole", IMAGE, Impure)]
    #[example(
        r#"(pinhole-x (clear-pinhole (center-pinhole (rectangle 30 10 "solid" "red"))))"#,
        "#false"
    )]
    fn clear_pinhole(_: &mut Runtime, image: Image) -> Image {
        image.with_pinhole(None)
    }

    /// The distance from an image's left edge to its pinhole, or #false if it has none.
    #[primitive("pinhole-x", IMAGE, Pure)]
    #[example(r#"(pinhole-x (rectangle 30 10 "solid" "red"))"#, "#false")]
    fn pinhole_x(_: &mut Runtime, image: Image) -> Option<Scalar> {
        image.pinhole.map(|pinhole| pinhole.x)
    }

    /// The distance from an image's top to its pinhole, or #false if it has none.
    #[primitive("pinhole-y", IMAGE, Pure)]
    #[example(r#"(pinhole-y (center-pinhole (rectangle 30 10 "solid" "red")))"#, "5")]
    fn pinhole_y(_: &mut Runtime, image: Image) -> Option<Scalar> {
        image.pinhole.map(|pinhole| pinhole.y)
    }
);
