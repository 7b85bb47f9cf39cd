//! Scenes, which keep their size whatever is placed on them.

use htdpc_runtime::data::tables::StructureId;
use htdpc_runtime::{Error, Result, Runtime, primitives};

use super::arguments::{
    CENTERS, Given, Length, Optional, Parse, REAL_POSNS, XAlignment, YAlignment, items, parameter,
    real_posn, refined,
};
use super::colors::Mode;
use crate::color::Color;
use crate::geometry::{Point, Scalar};
use crate::image::{Alignment, Image, Ink, Style};

pub struct ImageList(Vec<Image>);

parameter!(ImageList, "an image-list", |_, value| items(value, Image::from_value).map(ImageList));

/// Posns whose coordinates may yet be anything.
struct Posns(Vec<Option<Point>>);

parameter!(Posns, "a list-of-posns", |_, value| {
    items(value, |item| item.as_structure(StructureId::POSN).map(|_| real_posn(item))).map(Posns)
});

pub struct Spots(Vec<Point>);

refined!(Spots, Posns::EXPECTED, |runtime, arguments| {
    let posns = Given::<Posns>::take(runtime, arguments)?;
    posns.require(runtime, posns.parsed.0.iter().all(Option::is_some), REAL_POSNS)?;
    Ok(Spots(posns.parsed.0.into_iter().flatten().collect()))
});

primitives!(
    /// A rectangle with a black border, white unless a colour is given.
    #[primitive("empty-scene", IMAGE, Impure)]
    #[example("(image-width (empty-scene 100 60))", "100")]
    fn empty_scene(
        runtime: &mut Runtime,
        width: Length,
        height: Length,
        color: Optional<Given<Ink>>,
    ) -> Result<Image> {
        let background = match color.0 {
            Some(color) => Mode::SOLID.with(runtime, color.blamed_on("rectangle", 4))?,
            None => Style::solid(Color::WHITE),
        };
        Ok(Image::scene(width.by(height), background))
    }

    /// Puts an image on a scene with its centre at (x, y), counted from the top left.
    #[primitive("place-image", IMAGE, Impure)]
    #[example(
        r#"(image-width (place-image (circle 10 "solid" "blue") 100 30 (empty-scene 100 60)))"#,
        "100"
    )]
    fn place_image(
        _: &mut Runtime,
        image: Image,
        x: Scalar,
        y: Scalar,
        scene: Image,
    ) -> Result<Image> {
        image.placed(Point::new(x, y), CENTERS, scene)
    }

    /// Like `place-image`, but puts the given place of the image at (x, y).
    #[primitive("place-image/align", IMAGE, Impure)]
    #[example(r#"(image-width (place-image/align (circle 10 "solid" "blue") 0 0 "left" "top" (empty-scene 100 60)))"#, "100")]
    fn place_image_align(
        _: &mut Runtime,
        image: Image,
        x: Scalar,
        y: Scalar,
        x_place: XAlignment,
        y_place: YAlignment,
        scene: Image,
    ) -> Result<Image> {
        if [x_place.0, y_place.0].contains(&Alignment::Pinhole) && image.pinhole.is_none() {
            return Err(Error::new(
                "place-image/align: when x-place or y-place is 'pinhole or \"pinhole\", \
                 the the first image argument must have a pinhole",
            ));
        }
        image.placed(Point::new(x, y), (x_place.0, y_place.0), scene)
    }

    /// Like `place-image`, but counts y up from the bottom.
    #[primitive("put-image", IMAGE, Impure)]
    #[example(
        r#"(image-height (put-image (circle 10 "solid" "blue") 10 10 (empty-scene 100 60)))"#,
        "60"
    )]
    fn put_image(
        _: &mut Runtime,
        image: Image,
        x: Scalar,
        y: Scalar,
        scene: Image,
    ) -> Result<Image> {
        let spot = Point::new(x, scene.rounded_size().y - y);
        image.placed(spot, CENTERS, scene)
    }

    /// Puts each image on a scene with its centre at the matching posn, the first on top.
    #[primitive("place-images", IMAGE, Impure)]
    #[example(r#"(image-width (place-images (list (circle 10 "solid" "blue")) (list (make-posn 5 5)) (empty-scene 100 60)))"#, "100")]
    fn place_images(
        _: &mut Runtime,
        images: ImageList,
        posns: Spots,
        scene: Image,
    ) -> Result<Image> {
        place_all("place-images", images, posns, CENTERS, scene)
    }

    /// Like `place-images`, but puts the given place of each image at its posn.
    #[primitive("place-images/align", IMAGE, Impure)]
    #[example(r#"(image-width (place-images/align (list (circle 10 "solid" "blue")) (list (make-posn 5 5)) "left" "top" (empty-scene 100 60)))"#, "100")]
    fn place_images_align(
        _: &mut Runtime,
        images: ImageList,
        posns: Spots,
        x_place: XAlignment,
        y_place: YAlignment,
        scene: Image,
    ) -> Result<Image> {
        place_all("place-images/align", images, posns, (x_place.0, y_place.0), scene)
    }
);

fn place_all(
    name: &str,
    ImageList(images): ImageList,
    Spots(spots): Spots,
    places: (Alignment, Alignment),
    scene: Image,
) -> Result<Image> {
    if images.len() != spots.len() {
        let complaint = "expected images and posns arguments to have the same length";
        return Err(Error::new(format!("{name}: {complaint}")));
    }
    let mut pairs = images.into_iter().zip(spots);
    pairs.try_rfold(scene, |scene, (image, spot)| image.placed(spot, places, scene))
}
