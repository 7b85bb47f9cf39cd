//! Positions in floating point, and the grid that they are drawn on.

use std::ops::{Add, Mul, Sub};

use super::Point;

/// Positions are counted in units, this many to a pixel.
pub const UNITS: i32 = 256;
/// How many pixels the grid reaches from the origin, so that no arithmetic on units overflows.
pub const HORIZON: f64 = (1 << 21) as f64;

/// Rounds to units. A position beyond the horizon is brought back to it.
pub fn to_units(pixels: f64) -> i32 {
    const FAR: f64 = HORIZON * UNITS as f64;
    // The bias makes truncation round the same way on both sides of zero.
    ((pixels * f64::from(UNITS)).clamp(-FAR, FAR) + (FAR + 0.5)) as i32 - FAR as i32
}

/// A position in pixels.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct Spot {
    pub x: f64,
    pub y: f64,
}

impl Spot {
    pub fn new(x: impl Into<f64>, y: impl Into<f64>) -> Spot {
        Spot { x: x.into(), y: y.into() }
    }

    /// Turned counterclockwise about the origin.
    pub fn turned(self, degrees: f64) -> Spot {
        if degrees == 0.0 {
            return self;
        }
        let (sin, cos) = degrees.to_radians().sin_cos();
        Spot::new(self.x * cos + self.y * sin, self.y * cos - self.x * sin)
    }

    /// Turned counterclockwise by exactly a right angle.
    pub fn perpendicular(self) -> Spot {
        Spot { x: self.y, y: -self.x }
    }

    /// Moved to the nearest unit.
    pub fn snapped(self) -> Spot {
        self.map(|x| f64::from(to_units(x)) / f64::from(UNITS))
    }

    pub fn dot(self, other: Spot) -> f64 {
        self.x * other.x + self.y * other.y
    }

    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    pub fn map(self, change: impl Fn(f64) -> f64) -> Spot {
        Spot { x: change(self.x), y: change(self.y) }
    }

    /// The top-left and bottom-right corners of the box around some spots.
    pub fn extent(spots: impl IntoIterator<Item = Spot>) -> (Spot, Spot) {
        let far = Spot::new(f64::INFINITY, f64::INFINITY);
        spots.into_iter().fold((far, far * -1.0), |(min, max), Spot { x, y }| {
            (Spot::new(min.x.min(x), min.y.min(y)), Spot::new(max.x.max(x), max.y.max(y)))
        })
    }

    pub fn squared_distance_to_segment(self, from: Spot, to: Spot) -> f64 {
        let (along, offset) = (to - from, self - from);
        let length = along.dot(along);
        let share = if length == 0.0 { 0.0 } else { (offset.dot(along) / length).clamp(0.0, 1.0) };
        let gap = offset - along * share;
        gap.dot(gap)
    }
}

impl From<Point> for Spot {
    fn from(point: Point) -> Spot {
        Spot { x: point.x.to_f64(), y: point.y.to_f64() }
    }
}

impl Add for Spot {
    type Output = Spot;

    fn add(self, other: Spot) -> Spot {
        Spot { x: self.x + other.x, y: self.y + other.y }
    }
}

impl Sub for Spot {
    type Output = Spot;

    fn sub(self, other: Spot) -> Spot {
        Spot { x: self.x - other.x, y: self.y - other.y }
    }
}

impl Mul<f64> for Spot {
    type Output = Spot;

    fn mul(self, factor: f64) -> Spot {
        Spot { x: self.x * factor, y: self.y * factor }
    }
}

/// A change of coordinates, given by where it takes the origin and a step along each axis.
#[derive(Clone, Copy, Debug)]
pub struct Affine {
    pub origin: Spot,
    pub x_step: Spot,
    pub y_step: Spot,
}

impl Affine {
    pub fn apply(&self, spot: Spot) -> Spot {
        self.origin + (self.x_step * spot.x + self.y_step * spot.y)
    }

    pub fn inverse(&self) -> Affine {
        let (x, y) = (self.x_step, self.y_step);
        let area = x.x * y.y - x.y * y.x;
        let x_step = Spot::new(y.y / area, -x.y / area);
        let y_step = Spot::new(-y.x / area, x.x / area);
        Affine { origin: x_step * -self.origin.x - y_step * self.origin.y, x_step, y_step }
    }
}
