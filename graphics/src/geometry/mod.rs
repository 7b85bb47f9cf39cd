//! Points, boxes and paths. The y axis points down, and angles run counterclockwise. Images are
//! measured in [`Point`]s, which may be exact, and drawn in [`Spot`]s, which are not.
//!
//! Sizes are rounded only when a program asks for them, and outlines snap to whole pixels, so the
//! last bit of a sum can show. Here and in [`crate::image`], the order of the arithmetic is
//! therefore part of the behaviour.

pub mod path;
mod scalar;
mod spot;

use std::ops::{Add, Neg, Sub};

pub use path::Path;
pub use scalar::Scalar;
pub use spot::{Affine, Spot, UNITS, to_units};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point {
    pub x: Scalar,
    pub y: Scalar,
}

impl Point {
    pub const ORIGIN: Point = Point { x: Scalar::ZERO, y: Scalar::ZERO };

    pub fn new(x: impl Into<Scalar>, y: impl Into<Scalar>) -> Point {
        Point { x: x.into(), y: y.into() }
    }

    pub fn polar(length: Scalar, radians: Scalar) -> Point {
        Point::new(length * radians.cos(), length * radians.sin())
    }

    pub fn scaled(self, factors: Point) -> Point {
        Point::new(factors.x * self.x, factors.y * self.y)
    }

    pub fn halved(self) -> Point {
        Point::new(self.x / 2, self.y / 2)
    }

    /// The reflection in the x axis.
    pub fn flipped(self) -> Point {
        Point::new(self.x, -self.y)
    }

    pub fn min(self, other: Point) -> Point {
        Point::new(self.x.min(other.x), self.y.min(other.y))
    }

    pub fn max(self, other: Point) -> Point {
        Point::new(self.x.max(other.x), self.y.max(other.y))
    }

    /// The corners of the rectangle between the origin and this point.
    pub fn corners(self) -> [Point; 4] {
        [Point::ORIGIN, Point::new(self.x, 0), self, Point::new(0, self.y)]
    }
}

impl Add for Point {
    type Output = Point;

    fn add(self, other: Point) -> Point {
        Point::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Point;

    fn sub(self, other: Point) -> Point {
        Point::new(self.x - other.x, self.y - other.y)
    }
}

impl Neg for Point {
    type Output = Point;

    fn neg(self) -> Point {
        Point::new(-self.x, -self.y)
    }
}

/// A turn about the origin. Exact right angles keep exact points exact.
#[derive(Clone, Copy, Debug)]
pub struct Rotation {
    pub degrees: Scalar,
    unit: Point,
}

impl Rotation {
    /// `degrees` is at least 0 and less than 360.
    pub fn new(degrees: Scalar) -> Rotation {
        let unit = match degrees.as_integer() {
            Some(90) => Point::new(0, 1),
            Some(180) => Point::new(-1, 0),
            Some(270) => Point::new(0, -1),
            _ => Point::polar(1.into(), degrees.radians()),
        };
        Rotation { degrees, unit }
    }

    pub fn apply(self, point: Point) -> Point {
        let (Point { x, y }, Point { x: cos, y: sin }) = (as_complex(point), self.unit);
        as_complex(Point::new(cos * x + sin * y, cos * y - sin * x))
    }

    /// Turns a chain of points by turning each step from one to the next.
    pub fn apply_to_chain<'a>(self, points: impl IntoIterator<Item = &'a mut Point>) {
        let (mut before, mut after) = (Point::ORIGIN, Point::ORIGIN);
        for point in points {
            after = as_complex(after + self.apply(as_complex(*point) - before));
            before = as_complex(std::mem::replace(point, after));
        }
    }
}

/// Racket rotates with complex numbers, whose parts are both exact or both inexact.
fn as_complex(point: Point) -> Point {
    let Point { x, y } = point;
    if x.is_exact() == y.is_exact() || y.as_integer() == Some(0) {
        point
    } else {
        Point::new(x.to_f64(), y.to_f64())
    }
}

/// An upright box, by its top-left and bottom-right corners.
#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    pub min: Point,
    pub max: Point,
}

impl Bounds {
    /// The least box that holds the points, or an empty one at the origin.
    pub fn around(points: impl IntoIterator<Item = Point>) -> Bounds {
        let boxes = points.into_iter().map(|point| Bounds { min: point, max: point });
        boxes.reduce(Bounds::union).unwrap_or(Bounds { min: Point::ORIGIN, max: Point::ORIGIN })
    }

    /// The box around a rectangle that is centred on the origin and turned.
    pub fn of_turned_rectangle(size: Point, degrees: Scalar) -> Bounds {
        let (rotation, half) = (Rotation::new(degrees), size.halved());
        let corners = [half, -half, half.flipped(), -half.flipped()];
        Bounds::around(corners.map(|corner| rotation.apply(corner)))
    }

    pub fn size(self) -> Point {
        self.max - self.min
    }

    pub fn shifted(self, by: Point) -> Bounds {
        Bounds { min: self.min + by, max: self.max + by }
    }

    pub fn union(self, other: Bounds) -> Bounds {
        Bounds { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    /// Boxes that do not meet give one of negative size, as in Racket.
    pub fn intersection(self, other: Bounds) -> Bounds {
        Bounds { min: self.min.max(other.min), max: self.max.min(other.max) }
    }
}
