//! Scaling, rotating and flipping.
//!
//! A rotated or flipped image is measured afresh from its figures, so it can be tighter than the
//! original: a rotated circle is no larger, and a crop wider than its contents shrinks to them.

use htdpc_runtime::Result;
use htdpc_runtime::data::interrupt;

use super::{Figure, Image, Layer, Piece, Shape};
use crate::geometry::{Bounds, Point, Rotation, Scalar};

#[derive(Clone, Copy)]
enum Motion {
    Rotate(Rotation),
    Flip,
}

impl Image {
    pub fn scaled(self, factors: Point) -> Image {
        Image {
            shape: self.shape.scaled(factors),
            size: self.size.scaled(factors),
            baseline: factors.y * self.baseline,
            pinhole: self.pinhole.map(|pinhole| pinhole.scaled(factors)),
        }
    }

    /// `degrees` is at least 0 and less than 360.
    pub fn rotated(&self, degrees: Scalar) -> Result<Image> {
        self.moved(Motion::Rotate(Rotation::new(degrees)))
    }

    pub fn flipped_vertically(&self) -> Result<Image> {
        self.moved(Motion::Flip)
    }

    pub fn flipped_horizontally(&self) -> Result<Image> {
        self.rotated(270.into())?.flipped_vertically()?.rotated(90.into())
    }

    fn moved(&self, motion: Motion) -> Result<Image> {
        let mut group = Group::default();
        let mut open_crops = Vec::new();
        for piece in self.shape.pieces() {
            interrupt::check()?;
            match piece {
                Piece::Figure(mut figure) => {
                    motion.move_figure(&mut figure)?;
                    let bounds = figure.bounds();
                    group.add(Shape::figure(figure), bounds);
                }
                Piece::BeginCrop(mut corners) => {
                    motion.move_points(&mut corners);
                    open_crops.push((corners, std::mem::take(&mut group)));
                }
                Piece::EndCrop => {
                    let (corners, outer) = open_crops.pop().expect("crops end after they begin");
                    let inner = std::mem::replace(&mut group, outer);
                    let bounds = Bounds::around(corners).intersection(inner.bounds());
                    group.add(Shape::crop(corners, inner.layers), bounds);
                }
            }
        }
        let bounds = group.bounds();
        let mut pinhole = self.pinhole;
        motion.move_points(pinhole.as_mut_slice());
        let image = Image::within(Shape::group(group.layers), bounds);
        Ok(image.with_pinhole(pinhole.map(|pinhole| pinhole - bounds.min)))
    }
}

impl Motion {
    fn move_figure(self, figure: &mut Figure) -> Result<()> {
        match self {
            Motion::Rotate(rotation) => figure.rotate(rotation),
            Motion::Flip => figure.flip()?,
        }
        Ok(())
    }

    fn move_points(self, points: &mut [Point]) {
        match self {
            Motion::Rotate(rotation) => rotation.apply_to_chain(points),
            Motion::Flip => points.iter_mut().for_each(|point| *point = point.flipped()),
        }
    }
}

/// The moved pieces so far, of the whole image or of one crop.
#[derive(Default)]
struct Group {
    layers: Vec<Layer>,
    bounds: Option<Bounds>,
}

impl Group {
    fn add(&mut self, shape: Shape, bounds: Bounds) {
        self.layers.push(shape.into());
        self.bounds = Some(self.bounds.map_or(bounds, |before| before.union(bounds)));
    }

    fn bounds(&self) -> Bounds {
        self.bounds.unwrap_or_else(|| Bounds::around([]))
    }
}
