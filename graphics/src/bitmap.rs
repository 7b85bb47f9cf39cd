//! Grids of pixels, and the file formats that hold them.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::io::Cursor;
use std::rc::{Rc, Weak};

use htdpc_runtime::platform;
use htdpc_runtime::{Error, Result};
use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{ExtendedColorType, ImageEncoder, ImageError, ImageReader};

use crate::color::Color;
use crate::color::pixel::{self, Pixel};
use crate::geometry::Point;
use crate::ledger::Charge;

#[derive(Debug, PartialEq, Eq)]
pub struct Bitmap {
    width: usize,
    height: usize,
    pixels: Vec<Pixel>,
    _charge: Charge,
}

impl Bitmap {
    pub const MAX_SIDE: usize = 1 << 20;
    const MAX_PIXELS: usize = 1 << 26;
    const REMEMBERED_FILES: usize = 64;

    /// A transparent bitmap. The size is rounded up.
    pub fn new(size: Point) -> Result<Bitmap> {
        let [width, height] = Bitmap::drawable(size)?;
        let pixels = vec![0; width * height];
        Ok(Bitmap { width, height, _charge: Charge::new(size_of_val(&pixels[..])), pixels })
    }

    /// The size in whole pixels, if a bitmap can have it.
    fn drawable(size: Point) -> Result<[usize; 2]> {
        let [width, height] = [size.x, size.y].map(|side| side.to_f64().ceil());
        let refuse = |why| Error::new(format!("an image of {width} by {height} pixels {why}"));
        if width.min(height) < 0.0 && width * height != 0.0 {
            let hint = "rotating or flipping a crop that holds nothing can give a negative size";
            return Err(refuse("cannot be drawn").with_hint(hint));
        }
        let side_fits = |side| side <= Bitmap::MAX_SIDE as f64;
        if !(side_fits(width) && side_fits(height) && width * height <= Bitmap::MAX_PIXELS as f64) {
            return Err(refuse("is too large to draw").with_hint(format!(
                "the limits are {} pixels in all and {} on a side",
                Bitmap::MAX_PIXELS,
                Bitmap::MAX_SIDE
            )));
        }
        Ok([width as usize, height as usize])
    }

    /// Takes the colours row by row.
    pub fn from_colors(size: Point, colors: impl IntoIterator<Item = Color>) -> Result<Bitmap> {
        let mut bitmap = Bitmap::new(size)?;
        for (pixel, color) in bitmap.pixels.iter_mut().zip(colors) {
            *pixel = pixel::from_color(color);
        }
        Ok(bitmap)
    }

    /// Reads a PNG, a JPEG, a BMP or the first frame of a GIF. A file that is read again while its
    /// pixels are in use, as when a world's every frame names it, is not decoded again.
    pub fn decode_shared(file: &[u8]) -> Result<Rc<Bitmap>> {
        thread_local!(static RECENT: RefCell<VecDeque<(Vec<u8>, Weak<Bitmap>)>> = RefCell::default());
        RECENT.with_borrow_mut(|recent| {
            recent.retain(|(_, bitmap)| bitmap.strong_count() > 0);
            let known = recent.iter().find(|(contents, _)| contents == file);
            if let Some(bitmap) = known.and_then(|(_, bitmap)| bitmap.upgrade()) {
                return Ok(bitmap);
            }
            let bitmap = Rc::new(Bitmap::decode(file)?);
            recent.truncate(Bitmap::REMEMBERED_FILES - 1);
            recent.push_front((file.to_vec(), Rc::downgrade(&bitmap)));
            Ok(bitmap)
        })
    }

    fn decode(file: &[u8]) -> Result<Bitmap> {
        let format = image::guess_format(file).ok().filter(|format| format.reading_enabled());
        let format = format.ok_or_else(|| Error::new("it is not a PNG, JPEG, GIF or BMP file"))?;
        let reader = || ImageReader::with_format(Cursor::new(file), format);
        let damaged = |problem: ImageError| Error::new(problem.to_string());
        // A small file can unpack to a vast picture, so its header is judged first.
        let (width, height) = reader().into_dimensions().map_err(damaged)?;
        let size = Point::new(width as usize, height as usize);
        Bitmap::drawable(size)?;
        let decoded = reader().decode().map_err(damaged)?;
        let channels = decoded.color().channel_count() as usize;
        let depth = decoded.color().bytes_per_pixel() as usize / channels;
        // Of a wide sample, only the most significant byte is kept.
        let top = if platform::LITTLE_ENDIAN { depth - 1 } else { 0 };
        let colors = decoded.as_bytes().chunks_exact(channels * depth).map(|samples| {
            let sample = |index: usize| samples[index * depth + top];
            let alpha = if channels.is_multiple_of(2) { sample(channels - 1) } else { u8::MAX };
            let [red, green, blue] = if channels < 3 { [0; 3] } else { [0, 1, 2] }.map(sample);
            Color { red, green, blue, alpha }
        });
        Bitmap::from_colors(size, colors)
    }

    pub fn to_png(&self) -> Result<Vec<u8>> {
        let samples: Vec<u8> = self.colors().flat_map(Color::rgba).collect();
        let (width, height) = (self.width as u32, self.height as u32);
        let mut file = Vec::new();
        PngEncoder::new_with_quality(&mut file, CompressionType::Default, FilterType::Adaptive)
            .write_image(&samples, width, height, ExtendedColorType::Rgba8)
            .map_err(|problem| Error::new(format!("cannot make a PNG file: {problem}")))?;
        Ok(file)
    }

    pub fn width(&self) -> usize {
        self.width
    }

    pub fn height(&self) -> usize {
        self.height
    }

    /// Row by row.
    pub fn pixels(&self) -> &[Pixel] {
        &self.pixels
    }

    pub fn pixels_mut(&mut self) -> &mut [Pixel] {
        &mut self.pixels
    }

    pub fn colors(&self) -> impl Iterator<Item = Color> {
        self.pixels.iter().copied().map(pixel::to_color)
    }
}

#[cfg(test)]
mod tests {
    use image::{ImageFormat, Rgb, RgbImage};

    use super::*;

    const FORMATS: [ImageFormat; 4] =
        [ImageFormat::Png, ImageFormat::Jpeg, ImageFormat::Gif, ImageFormat::Bmp];

    fn orange_file(format: ImageFormat) -> Vec<u8> {
        let mut file = Cursor::new(Vec::new());
        RgbImage::from_pixel(5, 3, Rgb([250, 120, 10])).write_to(&mut file, format).unwrap();
        file.into_inner()
    }

    #[test]
    fn every_format_is_read() {
        for format in FORMATS {
            let bitmap = Bitmap::decode(&orange_file(format)).unwrap();
            assert_eq!((bitmap.width(), bitmap.height()), (5, 3), "{format:?}");
            for color in bitmap.colors() {
                let mut levels = color.rgba().into_iter().zip([250, 120, 10, 255]);
                assert!(levels.all(|(a, b)| a.abs_diff(b) <= 2), "{format:?}: {color:?}");
            }
        }
    }

    #[test]
    fn a_file_cut_short_is_an_error() {
        for format in FORMATS {
            assert!(Bitmap::decode(&orange_file(format)[..20]).is_err(), "{format:?}");
        }
    }

    #[test]
    fn a_vast_picture_is_refused_by_its_header() {
        let mut file = orange_file(ImageFormat::Gif);
        file[6..10].fill(0xff);
        let error = Bitmap::decode(&file).unwrap_err();
        assert_eq!(error.message(), "an image of 65535 by 65535 pixels is too large to draw");
    }

    #[test]
    fn transparency_survives_a_png_file() {
        let colors = (0..=255).map(|alpha| Color::from_rgba([200, 100, 7, alpha]));
        let bitmap = Bitmap::from_colors(Point::new(16, 16), colors).unwrap();
        assert_eq!(Bitmap::decode(&bitmap.to_png().unwrap()).unwrap(), bitmap);
    }
}
