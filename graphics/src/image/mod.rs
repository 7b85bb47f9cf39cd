//! The image model: what 2htdp/image builds, with no pixels until they are needed.
//!
//! An [`Image`] is a [`Shape`] with a size, a baseline and perhaps a pinhole. Combining images
//! takes constant time, and only rotation and flipping copy them.

mod compose;
pub mod curve;
mod ellipse;
mod figure;
mod lines;
pub mod polygons;
mod shape;
mod style;
mod text;
mod transform;

use std::rc::Rc;

pub use compose::{Alignment, Side};
pub use ellipse::Ellipse;
pub use figure::{Body, End, Figure, Pull, Stamp, Vertex};
pub use shape::{Layer, Piece, Shape};
pub use style::{Cap, Dashes, Ink, Join, Pen, Style};

#[doc(hidden)]
pub use crate::released::image::*;

use crate::bitmap::Bitmap;
use crate::color::Color;
use crate::geometry::{Bounds, Point, Scalar};

#[derive(Clone)]
pub struct Image {
    pub shape: Shape,
    /// The width and height, unrounded. The shape may draw outside them.
    pub size: Point,
    /// The distance from the top to the line that text stands on.
    pub baseline: Scalar,
    pub pinhole: Option<Point>,
}

impl Image {
    fn new(shape: Shape, size: Point) -> Image {
        Image { shape, size, baseline: size.y, pinhole: None }
    }

    /// The shape, moved so that `bounds` is the image's box.
    fn within(shape: Shape, bounds: Bounds) -> Image {
        Image::new(shape.shifted(-bounds.min), bounds.size())
    }

    fn of_figure(figure: Figure) -> Image {
        let bounds = figure.bounds();
        Image::within(Shape::figure(figure), bounds)
    }

    /// An upright body in the middle of a box.
    pub fn of_body(body: Body, size: Point) -> Image {
        Image::new(Shape::figure(Figure::Body(size.halved(), Scalar::ZERO, body)), size)
    }

    pub fn polygon<V: Into<Vertex>>(vertices: impl IntoIterator<Item = V>, style: Style) -> Image {
        Image::of_figure(Figure::Polygon(vertices.into_iter().map(Into::into).collect(), style))
    }

    pub fn rectangle(size: Point, style: Style) -> Image {
        Image::polygon(size.corners(), style)
    }

    /// An image with no width or no height.
    pub fn blank(size: Point) -> Image {
        Image::rectangle(size, Style::solid(Color::BLACK))
    }

    pub fn ellipse(size: Point, style: Style) -> Image {
        if size.x == Scalar::ZERO || size.y == Scalar::ZERO {
            return Image::rectangle(size, style);
        }
        Image::of_body(Body::Ellipse(Ellipse { size, wedge: None, style }), size)
    }

    pub fn wedge(radius: Scalar, degrees: Scalar, style: Style) -> Image {
        let size = Point::new(radius * 2, radius * 2);
        let body = Body::Ellipse(Ellipse { size, wedge: Some(degrees), style });
        Image::of_figure(Figure::Body(Point::ORIGIN, Scalar::ZERO, body))
    }

    /// A bitmap with `density` of its pixels to each unit of length.
    pub fn bitmap(bitmap: Rc<Bitmap>, density: Scalar) -> Image {
        let factor = Scalar::from(1) / density;
        let stamp = Stamp { bitmap, scale: Point::new(factor, factor), flipped: false };
        let size = stamp.size();
        Image::of_body(Body::Stamp(stamp), size)
    }

    /// The size in whole pixels, as a program sees it.
    pub fn rounded_size(&self) -> Point {
        Point::new(self.size.x.round(), self.size.y.round())
    }

    pub fn with_pinhole(self, pinhole: Option<Point>) -> Image {
        Image { pinhole, ..self }
    }

    pub fn with_centered_pinhole(self) -> Image {
        let center = Point::new(self.size.x, self.baseline).halved();
        self.with_pinhole(Some(center))
    }
}

impl From<Rc<Bitmap>> for Image {
    fn from(bitmap: Rc<Bitmap>) -> Image {
        Image::bitmap(bitmap, 1.into())
    }
}
