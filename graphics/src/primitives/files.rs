//! Reading and saving pictures, and the pictures that a program's source holds.

use std::io::ErrorKind;
use std::path::Path;

use htdpc_runtime::data::io::path_of_url;
use htdpc_runtime::library::declare::{Outcome, Position};
use htdpc_runtime::memory::value::{Characters, Text};
use htdpc_runtime::{Error, Result, Runtime, primitives};

use super::arguments::{Length, Optional, Parse, Positive, Words, parameter};
use crate::bitmap::Bitmap;
use crate::geometry::{Point, Scalar};
use crate::image::Image;
use crate::saved;

pub struct FileName(String);

parameter!(FileName, "a path-string", |_, value| {
    let name = value.as_text()?.to_string();
    (!name.is_empty() && !name.contains('\0')).then_some(FileName(name))
});

primitives!(
    /// Reads a PNG, JPEG, GIF or BMP file while the program runs.
    #[primitive("bitmap/file", IMAGE, Impure)]
    #[example(r#"(and (save-image (rectangle 30 10 "solid" "red") "red.png") (image? (bitmap/file "red.png")))"#, "#true")]
    fn bitmap_file(runtime: &mut Runtime, file: FileName) -> Result<Image> {
        load(runtime, "bitmap/file", &file.0)
    }

    /// Reads a picture from a `file:` URL. htdpc fetches nothing from the network.
    #[primitive("bitmap/url", IMAGE, Impure)]
    #[example(r#"(and (save-image (rectangle 30 10 "solid" "red") "url.png") (image? (bitmap/url "file:url.png")))"#, "#true")]
    fn bitmap_url(runtime: &mut Runtime, url: Words) -> Result<Image> {
        load(runtime, "bitmap/url", path_of_url("bitmap/url", &url.0)?)
    }

    /// Writes an image to a PNG file, or as much of it as fits in the given width and height.
    #[primitive("save-image", IMAGE, Impure)]
    #[example(r#"(save-image (rectangle 30 10 "solid" "red") "bar.png")"#, "#true")]
    fn save_image(
        runtime: &mut Runtime,
        image: Image,
        file: FileName,
        width: Optional<Length>,
        height: Optional<Length>,
    ) -> Result<bool> {
        let size = saved_size(runtime, "save-image", &image, [width, height])?;
        if let Some(zero) = [size.x, size.y].into_iter().find(|&side| side == Scalar::ZERO) {
            return Err(Error::new(format!("save-image: the width must not be zero, got {zero}")));
        }
        store(runtime, "save-image", &file.0, &image.render(Point::ORIGIN, size)?.to_png()?)?;
        Ok(true)
    }

    /// Like `save-image`, but writes SVG.
    #[primitive("save-svg-image", IMAGE, Impure)]
    #[example(r#"(save-svg-image (rectangle 30 10 "solid" "red") "bar.svg")"#, "")]
    fn save_svg_image(
        runtime: &mut Runtime,
        image: Image,
        file: FileName,
        width: Optional<Length>,
        height: Optional<Length>,
    ) -> Result<()> {
        let svg = image.to_svg(saved_size(runtime, "save-svg-image", &image, [width, height])?)?;
        store(runtime, "save-svg-image", &file.0, svg.as_bytes())
    }

    /// The `bitmap` form, given the contents of its file if that existed when the program was
    /// compiled.
    #[primitive("%bitmap", INTERNAL, Impure)]
    fn embedded_bitmap(
        runtime: &mut Runtime,
        file: Words,
        contents: Option<Text>,
    ) -> Result<Image> {
        match contents {
            Some(contents) => decode("bitmap", &file.0, bytes(&contents)),
            None => load(runtime, "bitmap", &file.0),
        }
    }

    /// A picture that was pasted into the source, with `density` pixels to each unit of length.
    #[primitive("%pasted-bitmap", INTERNAL, Impure)]
    fn pasted_bitmap(_: &mut Runtime, contents: Text, density: Positive) -> Result<Image> {
        let bitmap = Bitmap::decode_shared(bytes(&contents)).map_err(|problem| {
            Error::new(format!("cannot read a pasted picture: {}", problem.message()))
        })?;
        Ok(Image::bitmap(bitmap, density.0))
    }

    /// A 2htdp/image value that was pasted into the source, in the form that DrRacket saves.
    #[primitive("%pasted-drawing", INTERNAL, Impure)]
    fn pasted_drawing(_: &mut Runtime, contents: Text) -> Result<Image> {
        saved::read(bytes(&contents))
    }
);

/// Embedded data, which loads as a string of Latin-1 characters.
fn bytes(contents: &Text) -> &[u8] {
    match contents.characters() {
        Characters::Narrow(bytes) => bytes,
        Characters::Wide(_) => &[],
    }
}

fn load(runtime: &Runtime, name: &str, file: impl AsRef<Path>) -> Result<Image> {
    let path = file.as_ref().to_string_lossy();
    let contents = runtime.files.read(&file).map_err(|problem| match problem.kind() {
        ErrorKind::NotFound | ErrorKind::IsADirectory => {
            Error::new(format!("{name}: could not find the file {path}"))
        }
        _ => Error::new(format!("{name}: cannot read {path}: {problem}")),
    })?;
    decode(name, &path, &contents)
}

fn decode(name: &str, path: &str, contents: &[u8]) -> Result<Image> {
    if let Some(drawing) = saved::in_png(contents) {
        return saved::read(drawing);
    }
    let bitmap = Bitmap::decode_shared(contents).map_err(|problem| {
        Error::new(format!("{name}: cannot read {path}: {}", problem.message()))
    })?;
    Ok(bitmap.into())
}

/// A side that is left out is the image's own, which Racket checks as if it had been given.
fn saved_size(
    runtime: &mut Runtime,
    name: &str,
    image: &Image,
    [width, height]: [Optional<Length>; 2],
) -> Result<Point> {
    let mut side = |given: Optional<Length>, own: Scalar, number| match given.0 {
        Some(Length(side)) => Ok(side),
        None if own.is_negative() => {
            let own = own.into_value(runtime)?;
            Err(Position { name, number }.expects(runtime, Length::EXPECTED, own))
        }
        None => Ok(own),
    };
    let whole = image.rounded_size();
    Ok(Point::new(side(width, whole.x, 3)?, side(height, whole.y, 4)?))
}

fn store(runtime: &Runtime, name: &str, path: &str, contents: &[u8]) -> Result<()> {
    let written = runtime.files.write(path, contents);
    written.map_err(|problem| Error::new(format!("{name}: cannot write {path}: {problem}")))
}
