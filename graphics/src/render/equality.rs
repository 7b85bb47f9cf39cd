//! When two images are `equal?`.

use htdpc_runtime::Result;
use htdpc_runtime::data::interrupt;

use crate::geometry::Point;
use crate::image::{Image, Shape};

impl Image {
    /// The rounded sizes and the pinholes must agree, and then the figures or else the pixels.
    pub fn equals(&self, other: &Image) -> Result<bool> {
        if !self.has_same_pinhole(other) || self.rounded_size() != other.rounded_size() {
            return Ok(false);
        }
        if same_pieces(&self.shape, &other.shape)? {
            return Ok(true);
        }
        let canvas = self.size_with_outline();
        Ok(self.render(Point::ORIGIN, canvas)? == other.render(Point::ORIGIN, canvas)?)
    }

    /// An exact pinhole differs from an inexact one in the same place.
    pub fn has_same_pinhole(&self, other: &Image) -> bool {
        match (self.pinhole, other.pinhole) {
            (Some(a), Some(b)) => a.x.is_identical(b.x) && a.y.is_identical(b.y),
            (a, b) => a.is_none() && b.is_none(),
        }
    }

    /// An outline on the right or bottom edge is drawn one pixel outside the image.
    pub fn size_with_outline(&self) -> Point {
        self.rounded_size() + Point::new(1, 1)
    }
}

fn same_pieces(a: &Shape, b: &Shape) -> Result<bool> {
    if a.is_same(b) {
        return Ok(true);
    }
    let (mut a, mut b) = (a.pieces(), b.pieces());
    loop {
        interrupt::check()?;
        match (a.next(), b.next()) {
            (None, None) => return Ok(true),
            (first, second) if first != second => return Ok(false),
            _ => {}
        }
    }
}
