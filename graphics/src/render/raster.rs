//! The surface made of pixels.

use std::ops::Range;

use htdpc_runtime::Result;

use super::clip::Clip;
use super::sample::Sampler;
use super::scan::Scanner;
use super::stencil::{Mark, Stencil, Stencils};
use super::{Surface, stroke};
use crate::bitmap::Bitmap;
use crate::color::Color;
use crate::color::pixel::{self, Pixel};
use crate::geometry::{Affine, Path, Spot};
use crate::image::Pen;

/// Borrowed rows of pixels, such as a window's buffer.
pub struct Canvas<'a> {
    pixels: &'a mut [Pixel],
    width: usize,
}

impl Canvas<'_> {
    /// Neither side may be longer than [`Bitmap::MAX_SIDE`].
    pub fn new(pixels: &mut [Pixel], width: usize) -> Canvas<'_> {
        Canvas { pixels, width }
    }

    pub fn of(bitmap: &mut Bitmap) -> Canvas<'_> {
        let width = bitmap.width();
        Canvas::new(bitmap.pixels_mut(), width)
    }

    #[inline]
    fn run(&mut self, row: usize, columns: Range<usize>) -> &mut [Pixel] {
        &mut self.pixels[row * self.width..][columns]
    }

    #[inline]
    fn paint(&mut self, row: usize, columns: Range<usize>, paint: Pixel, coverage: u8) {
        let (run, paint) = (self.run(row, columns), pixel::fade(paint, coverage));
        if pixel::is_opaque(paint) {
            run.fill(paint);
        } else {
            run.iter_mut().for_each(|under| *under = pixel::over(paint, *under));
        }
    }
}

pub struct Raster<'a> {
    canvas: Canvas<'a>,
    clip: Clip,
    scanner: Scanner,
    stencils: Stencils,
}

impl Raster<'_> {
    pub fn new(canvas: Canvas<'_>) -> Raster<'_> {
        let height = canvas.pixels.len().checked_div(canvas.width).unwrap_or(0);
        let (clip, scanner) = (Clip::new(canvas.width, height), Scanner::new(canvas.width));
        Raster { canvas, clip, scanner, stencils: Stencils::default() }
    }

    fn draw(&mut self, path: &Path, pen: Option<Pen>, paint: Pixel) -> Result<()> {
        let Raster { canvas, clip, scanner, stencils } = self;
        let reach = 1.0 + pen.map_or(0.0, |pen| pen.drawn_width() * stroke::MITER_LIMIT / 2.0);
        let path = path.snapped();
        let (min, max) = path.extent();
        let (min, max) = (min.map(|x| (x - reach).floor()), max.map(|x| x + reach));
        if paint == 0 || clip.hides((min, max)) {
            return Ok(());
        }
        let small = (max.x - min.x).max(max.y - min.y) <= Stencils::MAX_SIDE;
        let origin = if small { min } else { Spot::default() };
        let mark = Mark { path: path.map(|spot| spot - origin), pen };
        if !(small && clip.shows_all((min, max))) {
            return scanner.fill(&area(&mark, origin), clip, &mut |row, columns, coverage| {
                canvas.paint(row, columns, paint, coverage);
            });
        }
        let (left, top) = (origin.x as usize, origin.y as usize);
        let stencil = stencils.get(mark, |mark| {
            let mut stencil = Stencil::new();
            scanner.fill(
                &area(mark, origin),
                clip,
                &mut |row, columns: Range<usize>, coverage| {
                    stencil.push((row - top, columns.start - left..columns.end - left, coverage));
                },
            )?;
            Ok(stencil)
        })?;
        for (row, columns, coverage) in stencil {
            canvas.paint(top + row, left + columns.start..left + columns.end, paint, *coverage);
        }
        Ok(())
    }
}

/// The path whose inside is what a mark covers.
fn area(Mark { path, pen }: &Mark, origin: Spot) -> Path {
    pen.map_or_else(|| path.clone(), |pen| stroke::outline(path, &pen)).map(|spot| spot + origin)
}

impl Surface for Raster<'_> {
    fn fill(&mut self, path: &Path, color: Color, opacity: u8) -> Result<()> {
        self.draw(path, None, pixel::paint(color, opacity))
    }

    fn stroke(&mut self, path: &Path, pen: &Pen) -> Result<()> {
        self.draw(path, Some(*pen), pixel::paint(pen.color, u8::MAX))
    }

    fn stamp(&mut self, bitmap: &Bitmap, placement: Affine) -> Result<()> {
        let sampler = Sampler::new(bitmap, placement);
        let (min, max) = sampler.extent();
        if self.clip.hides((min, max)) {
            return Ok(());
        }
        self.scanner.fill(&Path::rectangle(min, max), &self.clip, &mut |row, columns, coverage| {
            sampler.blend(row, columns.start, self.canvas.run(row, columns), coverage);
        })
    }

    fn begin_crop(&mut self, corners: [Spot; 4]) {
        self.clip.push(corners);
    }

    fn end_crop(&mut self) {
        self.clip.pop();
    }
}
