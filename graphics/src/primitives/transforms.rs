//! Rotating, scaling, flipping, cropping and framing.

use htdpc_runtime::{Result, Runtime, Value, primitives};

use super::arguments::{Angle, Length, Parse, Positive, XAlignment, YAlignment};
use crate::color::Color;
use crate::geometry::{Point, Scalar};
use crate::image::{Image, Ink};

/// The image, if there is room for a copy of it that shares nothing.
fn copyable<'a>(runtime: &Runtime, image: &'a Image) -> Result<&'a Image> {
    runtime.heap.ensure_room(1, image.shape.unshared_bytes()).map(|()| image)
}

primitives!(
    /// Turns an image counterclockwise by `angle` degrees.
    #[primitive("rotate", IMAGE, Impure)]
    #[example(r#"(image-width (rotate 90 (rectangle 30 10 "solid" "red")))"#, "10")]
    fn rotate(runtime: &mut Runtime, angle: Angle, image: Image) -> Result<Image> {
        copyable(runtime, &image)?.rotated(angle.0)
    }

    /// Swaps left and right in an image that has no text.
    #[primitive("flip-horizontal", IMAGE, Impure)]
    #[example(r#"(equal? (flip-horizontal (rectangle 30 10 "solid" "red")) (rectangle 30 10 "solid" "red"))"#, "#true")]
    fn flip_horizontal(runtime: &mut Runtime, image: Image) -> Result<Image> {
        copyable(runtime, &image)?.flipped_horizontally()
    }

    /// Swaps top and bottom in an image that has no text.
    #[primitive("flip-vertical", IMAGE, Impure)]
    #[example(r#"(equal? (flip-vertical (rectangle 30 10 "solid" "red")) (rectangle 30 10 "solid" "red"))"#, "#true")]
    fn flip_vertical(runtime: &mut Runtime, image: Image) -> Result<Image> {
        copyable(runtime, &image)?.flipped_vertically()
    }

    /// Makes an image `factor` times as wide and as tall.
    #[primitive("scale", IMAGE, Impure)]
    #[example(r#"(image-width (scale 1/2 (rectangle 30 10 "solid" "red")))"#, "15")]
    fn scale(_: &mut Runtime, factor: Positive, image: Image) -> Image {
        image.scaled(Point::new(factor.0, factor.0))
    }

    /// Stretches an image by one factor across and another down.
    #[primitive("scale/xy", IMAGE, Impure)]
    #[example(r#"(image-height (scale/xy 1 3 (rectangle 30 10 "solid" "red")))"#, "30")]
    fn scale_xy(_: &mut Runtime, x_factor: Positive, y_factor: Positive, image: Image) -> Image {
        image.scaled(Point::new(x_factor.0, y_factor.0))
    }

    /// The part of an image in the box whose top-left corner is (x, y).
    #[primitive("crop", IMAGE, Impure)]
    #[example(r#"(image-width (crop 0 0 10 10 (circle 10 "solid" "blue")))"#, "10")]
    fn crop(
        _: &mut Runtime,
        x: Scalar,
        y: Scalar,
        width: Length,
        height: Length,
        image: Image,
    ) -> Image {
        image.cropped(Point::new(x, y), width.by(height))
    }

    /// The part of an image in a box that lines up with it at the given places.
    #[primitive("crop/align", IMAGE, Impure)]
    #[example(r#"(image-width (crop/align "right" "top" 10 10 (circle 10 "solid" "blue")))"#, "10")]
    fn crop_align(
        _: &mut Runtime,
        x_place: XAlignment,
        y_place: YAlignment,
        width: Length,
        height: Length,
        image: Image,
    ) -> Result<Image> {
        let size = width.by(height);
        let corner = image.alignment((x_place.0, y_place.0), &Image::blank(size))?;
        Ok(image.cropped(corner, size))
    }

    /// Draws a black line around the inside of an image's box.
    #[primitive("frame", IMAGE, Impure)]
    #[example(r#"(image-width (frame (circle 10 "solid" "blue")))"#, "20")]
    fn frame(_: &mut Runtime, image: Image) -> Image {
        image.framed(Color::BLACK)
    }

    /// Like `frame`, in the given colour.
    #[primitive("color-frame", IMAGE, Impure)]
    #[example(r#"(image-width (color-frame "red" (circle 10 "solid" "blue")))"#, "20")]
    fn color_frame(_: &mut Runtime, color: Ink, image: Image) -> Image {
        image.framed(color.color())
    }

    /// Whether the value is a finite real number.
    #[primitive("angle?", IMAGE, Pure)]
    #[example("(angle? -450)", "#true")]
    fn is_angle(runtime: &mut Runtime, value: Value) -> bool {
        Angle::parse(runtime, value).is_some()
    }
);
