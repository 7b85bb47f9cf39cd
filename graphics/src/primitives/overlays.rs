//! Stacking images, and setting them in rows and columns.

use htdpc_runtime::{Error, Result, Runtime, Value, primitives};

use super::arguments::{CENTERS, Images, Parse, XAlignment, YAlignment};
use crate::geometry::{Point, Scalar};
use crate::image::{Alignment, Image, Side};

primitives!(
    /// Puts each image on top of the next, with their centres together.
    #[primitive("overlay", IMAGE, Impure)]
    #[example(
        r#"(image-height (overlay (rectangle 30 10 "solid" "red") (circle 10 "solid" "blue")))"#,
        "20"
    )]
    fn overlay(_: &mut Runtime, images: Images) -> Result<Image> {
        images.pile_down(CENTERS)
    }

    /// Like `overlay`, but lines the images up at the given places.
    #[primitive("overlay/align", IMAGE, Impure)]
    #[example(r#"(image-width (overlay/align "left" "top" (rectangle 30 10 "solid" "red") (circle 10 "solid" "blue")))"#, "30")]
    fn overlay_align(
        _: &mut Runtime,
        x_place: XAlignment,
        y_place: YAlignment,
        images: Images,
    ) -> Result<Image> {
        images.require_pinholes("overlay/align", "x-place or y-place", &[x_place.0, y_place.0])?;
        images.pile_down((x_place.0, y_place.0))
    }

    /// Like `overlay`, but lines up the pinholes. An image without one gets one at its centre.
    #[primitive("overlay/pinhole", IMAGE, Impure)]
    #[example(r#"(image-width (overlay/pinhole (put-pinhole 0 0 (rectangle 30 10 "solid" "red")) (circle 10 "solid" "blue")))"#, "40")]
    fn overlay_pinhole(_: &mut Runtime, images: Images) -> Result<Image> {
        images.pinned().pile_down((Alignment::Pinhole, Alignment::Pinhole))
    }

    /// Like `overlay`, but moves the second image right by `dx` and down by `dy`.
    #[primitive("overlay/offset", IMAGE, Impure)]
    #[example(r#"(image-width (overlay/offset (rectangle 30 10 "solid" "red") 20 0 (circle 10 "solid" "blue")))"#, "45")]
    fn overlay_offset(
        _: &mut Runtime,
        top: Image,
        dx: Scalar,
        dy: Scalar,
        bottom: Image,
    ) -> Result<Image> {
        offset(top, CENTERS, Point::new(dx, dy), bottom)
    }

    /// Like `overlay/align`, but then moves the second image right by `dx` and down by `dy`.
    #[primitive("overlay/align/offset", IMAGE, Impure)]
    #[example(r#"(image-width (overlay/align/offset "left" "top" (rectangle 30 10 "solid" "red") 20 0 (circle 10 "solid" "blue")))"#, "40")]
    fn overlay_align_offset(
        _: &mut Runtime,
        x_place: XAlignment,
        y_place: YAlignment,
        top: Image,
        dx: Scalar,
        dy: Scalar,
        bottom: Image,
    ) -> Result<Image> {
        offset(top, (x_place.0, y_place.0), Point::new(dx, dy), bottom)
    }

    /// Puts the first image on top of the second, whose top-left corner is at (dx, dy) from the
    /// first's.
    #[primitive("overlay/xy", IMAGE, Impure)]
    #[example(r#"(image-height (overlay/xy (rectangle 30 10 "solid" "red") 0 10 (circle 10 "solid" "blue")))"#, "30")]
    fn overlay_xy(_: &mut Runtime, top: Image, dx: Scalar, dy: Scalar, bottom: Image) -> Image {
        top.over(Point::new(dx, dy), bottom, Side::Top)
    }

    /// Puts each image under the next, with their centres together.
    #[primitive("underlay", IMAGE, Impure)]
    #[example(
        r#"(image-height (underlay (rectangle 30 10 "solid" "red") (circle 10 "solid" "blue")))"#,
        "20"
    )]
    fn underlay(_: &mut Runtime, images: Images) -> Result<Image> {
        images.pile_up(CENTERS)
    }

    /// Like `underlay`, but lines the images up at the given places.
    #[primitive("underlay/align", IMAGE, Impure)]
    #[example(r#"(image-width (underlay/align "left" "top" (rectangle 30 10 "solid" "red") (circle 10 "solid" "blue")))"#, "30")]
    fn underlay_align(
        _: &mut Runtime,
        x_place: XAlignment,
        y_place: YAlignment,
        images: Images,
    ) -> Result<Image> {
        images.require_pinholes("underlay/align", "x-place or y-place", &[x_place.0, y_place.0])?;
        images.pile_up((x_place.0, y_place.0))
    }

    /// Like `underlay`, but lines up the pinholes. An image without one gets one at its centre.
    #[primitive("underlay/pinhole", IMAGE, Impure)]
    #[example(r#"(image-width (underlay/pinhole (put-pinhole 0 0 (rectangle 30 10 "solid" "red")) (circle 10 "solid" "blue")))"#, "40")]
    fn underlay_pinhole(_: &mut Runtime, images: Images) -> Result<Image> {
        images.pinned().pile_up((Alignment::Pinhole, Alignment::Pinhole))
    }

    /// Like `underlay`, but moves the second image right by `dx` and down by `dy`.
    #[primitive("underlay/offset", IMAGE, Impure)]
    #[example(r#"(image-width (underlay/offset (rectangle 30 10 "solid" "red") 20 0 (circle 10 "solid" "blue")))"#, "45")]
    fn underlay_offset(
        _: &mut Runtime,
        bottom: Image,
        dx: Scalar,
        dy: Scalar,
        top: Image,
    ) -> Result<Image> {
        offset(top, CENTERS, -Point::new(dx, dy), bottom)
    }

    /// Like `underlay/align`, but then moves the second image right by `dx` and down by `dy`.
    #[primitive("underlay/align/offset", IMAGE, Impure)]
    #[example(r#"(image-width (underlay/align/offset "left" "top" (rectangle 30 10 "solid" "red") 20 0 (circle 10 "solid" "blue")))"#, "40")]
    fn underlay_align_offset(
        _: &mut Runtime,
        x_place: XAlignment,
        y_place: YAlignment,
        bottom: Image,
        dx: Scalar,
        dy: Scalar,
        top: Image,
    ) -> Result<Image> {
        offset(top, (x_place.0, y_place.0), -Point::new(dx, dy), bottom)
    }

    /// Puts the first image under the second, whose top-left corner is at (dx, dy) from the
    /// first's.
    #[primitive("underlay/xy", IMAGE, Impure)]
    #[example(r#"(image-height (underlay/xy (rectangle 30 10 "solid" "red") 0 10 (circle 10 "solid" "blue")))"#, "30")]
    fn underlay_xy(_: &mut Runtime, bottom: Image, dx: Scalar, dy: Scalar, top: Image) -> Image {
        top.over(-Point::new(dx, dy), bottom, Side::Bottom)
    }

    /// Sets images in a row, with their centres level.
    #[primitive("beside", IMAGE, Impure)]
    #[example(
        r#"(image-width (beside (rectangle 30 10 "solid" "red") (circle 10 "solid" "blue")))"#,
        "50"
    )]
    fn beside(_: &mut Runtime, images: Images) -> Result<Image> {
        images.join(|left, right| left.beside(Alignment::Middle, right))
    }

    /// Sets images in a row, lined up at the given height.
    #[primitive("beside/align", IMAGE, Impure)]
    #[example(r#"(image-height (beside/align "bottom" (rectangle 30 10 "solid" "red") (circle 10 "solid" "blue")))"#, "20")]
    fn beside_align(_: &mut Runtime, y_place: YAlignment, images: Images) -> Result<Image> {
        images.require_pinholes("beside/align", "y-place", &[y_place.0])?;
        images.join(|left, right| left.beside(y_place.0, right))
    }

    /// Sets images in a column, with their centres in line.
    #[primitive("above", IMAGE, Impure)]
    #[example(
        r#"(image-height (above (rectangle 30 10 "solid" "red") (circle 10 "solid" "blue")))"#,
        "30"
    )]
    fn above(_: &mut Runtime, images: Images) -> Result<Image> {
        images.join(|upper, lower| upper.above(Alignment::Middle, lower))
    }

    /// Sets images in a column, lined up at the given place.
    #[primitive("above/align", IMAGE, Impure)]
    #[example(r#"(image-width (above/align "left" (rectangle 30 10 "solid" "red") (circle 10 "solid" "blue")))"#, "30")]
    fn above_align(_: &mut Runtime, x_place: XAlignment, images: Images) -> Result<Image> {
        images.require_pinholes("above/align", "x-place", &[x_place.0])?;
        images.join(|upper, lower| upper.above(x_place.0, lower))
    }

    /// Whether the value is "left", "middle", "center", "right" or "pinhole".
    #[primitive("x-place?", IMAGE, Impure)]
    #[example(r#"(x-place? "top")"#, "#false")]
    fn is_x_place(runtime: &mut Runtime, value: Value) -> bool {
        XAlignment::parse(runtime, value).is_some()
    }

    /// Whether the value is "top", "middle", "center", "bottom", "baseline" or "pinhole".
    #[primitive("y-place?", IMAGE, Impure)]
    #[example(r#"(y-place? "top")"#, "#true")]
    fn is_y_place(runtime: &mut Runtime, value: Value) -> bool {
        YAlignment::parse(runtime, value).is_some()
    }
);

fn offset(
    top: Image,
    places: (Alignment, Alignment),
    shift: Point,
    bottom: Image,
) -> Result<Image> {
    let offset = top.alignment(places, &bottom)? + shift;
    Ok(top.over(offset, bottom, Side::Top))
}

impl Images {
    /// Combines the images from left to right.
    fn join(self, combine: impl FnMut(Image, Image) -> Result<Image>) -> Result<Image> {
        let mut images = self.0.into_iter();
        let first = images.next().expect("the arity asks for two images");
        images.try_fold(first, combine)
    }

    /// The first image goes on top, and gives the result its pinhole.
    fn pile_down(self, places: (Alignment, Alignment)) -> Result<Image> {
        self.pile(places, Side::Top)
    }

    /// The first image goes at the bottom, and gives the result its pinhole.
    fn pile_up(mut self, places: (Alignment, Alignment)) -> Result<Image> {
        self.0.reverse();
        self.pile(places, Side::Bottom)
    }

    fn pile(self, places: (Alignment, Alignment), pinhole_from: Side) -> Result<Image> {
        self.join(|top, bottom| {
            let offset = top.alignment(places, &bottom)?;
            Ok(top.over(offset, bottom, pinhole_from))
        })
    }

    fn pinned(self) -> Images {
        let pin = |image: Image| {
            if image.pinhole.is_some() { image } else { image.with_centered_pinhole() }
        };
        Images(self.0.into_iter().map(pin).collect())
    }

    fn require_pinholes(&self, name: &str, parameters: &str, places: &[Alignment]) -> Result<()> {
        if places.contains(&Alignment::Pinhole)
            && self.0.iter().any(|image| image.pinhole.is_none())
        {
            return Err(Error::new(format!(
                "{name}: when {parameters} is 'pinhole or \"pinhole\", \
                 then all of the arguments must have pinholes"
            )));
        }
        Ok(())
    }
}
