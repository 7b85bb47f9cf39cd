//! Drawing images, as pixels or as SVG.
//!
//! `figures` turns each figure into paths for a `Surface`. The pixel surface fills them with its
//! own scan converter, because equality is decided by pixels: two images must come out alike
//! exactly when they do in Racket, so the sampling grid and the clipping rule have to be Racket's.

mod clip;
mod equality;
mod figures;
mod raster;
mod sample;
mod scan;
mod stencil;
mod stroke;
mod svg;

use htdpc_runtime::Result;
use htdpc_runtime::data::interrupt;

pub use raster::Canvas;

use crate::bitmap::Bitmap;
use crate::color::Color;
use crate::geometry::{Affine, Path, Point, Spot};
use crate::image::{Image, Pen, Piece};

/// Something to draw on. Paths are filled by the non-zero winding rule.
trait Surface {
    fn fill(&mut self, path: &Path, color: Color, opacity: u8) -> Result<()>;

    fn stroke(&mut self, path: &Path, pen: &Pen) -> Result<()>;

    /// `placement` maps the bitmap's pixels to the surface.
    fn stamp(&mut self, bitmap: &Bitmap, placement: Affine) -> Result<()>;

    fn begin_crop(&mut self, corners: [Spot; 4]);

    fn end_crop(&mut self);
}

impl Image {
    /// Draws over what the canvas holds, from its top-left corner.
    pub fn draw(&self, canvas: Canvas) -> Result<()> {
        self.draw_on(&mut raster::Raster::new(canvas))
    }

    /// The part of the image with this top-left corner and size, on a transparent ground.
    pub fn render(&self, corner: Point, size: Point) -> Result<Bitmap> {
        let mut bitmap = Bitmap::new(size)?;
        let shape = self.shape.clone().shifted(-corner);
        let pinhole = self.pinhole.map(|pinhole| pinhole - corner);
        Image { shape, pinhole, ..*self }.draw(Canvas::of(&mut bitmap))?;
        Ok(bitmap)
    }

    pub fn to_svg(&self, size: Point) -> Result<String> {
        let mut svg = svg::Svg::new(size.into());
        self.draw_on(&mut svg)?;
        Ok(svg.finish())
    }

    fn draw_on(&self, surface: &mut dyn Surface) -> Result<()> {
        let mut painter = figures::Painter::new(surface);
        for piece in self.shape.pieces() {
            interrupt::check()?;
            match piece {
                Piece::Figure(figure) => painter.draw(&figure)?,
                Piece::BeginCrop(corners) => painter.surface.begin_crop(corners.map(Spot::from)),
                Piece::EndCrop => painter.surface.end_crop(),
            }
        }
        self.pinhole.map_or(Ok(()), |at| painter.draw_pinhole(at.into(), self.size.into()))
    }
}
