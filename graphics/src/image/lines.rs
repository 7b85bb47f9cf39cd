//! Lines, curves and polygons that make an image grow to hold them.

use super::{End, Figure, Image, Ink, Shape, Side, Style, Vertex, curve};
use crate::geometry::{Bounds, Point};

impl Shape {
    pub fn line(from: Point, to: Point, ink: Ink) -> Shape {
        Shape::figure(Figure::Segment([from.into(), to.into()], Style::Outline(ink)))
    }
}

impl Image {
    /// A line from the origin.
    pub fn line(to: Point, ink: Ink) -> Image {
        let shape = Shape::line(Point::ORIGIN, to, ink).shifted(-to.min(Point::ORIGIN));
        Image::new(shape, Point::new(to.x.abs() + 1, to.y.abs() + 1))
    }

    pub fn with_line(self, from: Point, to: Point, ink: Ink) -> Image {
        self.extended(Shape::line(from, to, ink), Bounds::around([from, to]))
    }

    /// Unlike a line, a curve takes room for the width of its pen.
    pub fn with_curve(self, ends: [End; 2], style: Style) -> Image {
        let ink = match style {
            Style::Solid(color, _) => Ink::Color(color),
            Style::Outline(ink) => ink,
        };
        let bounds = curve::bounds(&ends, &ink.pen());
        self.extended(Shape::figure(Figure::Segment(ends, style)), bounds)
    }

    pub fn with_polygon(self, vertices: Vec<Vertex>, style: Style) -> Image {
        let corner = Bounds::around(vertices.iter().map(|vertex| vertex.point)).min;
        Image::polygon(vertices, style).over(-corner, self, Side::Top)
    }

    /// Adds a shape on top. The pinhole does not move with the rest.
    fn extended(self, shape: Shape, bounds: Bounds) -> Image {
        let shift = -bounds.min.min(Point::ORIGIN);
        Image {
            shape: Shape::group(vec![self.shape.at(shift), shape.at(shift)]),
            size: (bounds.max + shift).max(self.size + shift),
            baseline: self.baseline + shift.y,
            pinhole: self.pinhole,
        }
    }
}
