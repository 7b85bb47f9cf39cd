//! The images of htdp/image, whose functions are in the prelude. Each has a pinhole, which unlike
//! 2htdp/image's is never drawn, and their edges are not smoothed.

use std::any::Any;
use std::rc::Rc;

use htdpc_runtime::memory::value::{Foreign, Gallery};
use htdpc_runtime::{Result, Runtime, Value, primitives};

use crate::bitmap::Bitmap;
use crate::color::Color;
use crate::geometry::{Point, Scalar};
use crate::image::Image;
use crate::ledger;

pub(super) struct Pinned {
    pub image: Image,
    pinhole: Point,
}

impl Foreign for Pinned {
    fn printed(&self) -> String {
        self.image.printed()
    }

    fn present(&self, gallery: &Gallery, on_terminal: bool) -> Option<String> {
        self.image.present(gallery, on_terminal)
    }

    fn contrast(&self, expected: &dyn Foreign, gallery: &Gallery, label: &str) -> Vec<String> {
        match self.other_pinhole(expected) {
            Some(Point { x, y }) => {
                let Point { x: own_x, y: own_y } = self.pinhole;
                vec![format!("the pinhole is at ({own_x}, {own_y}), and should be at ({x}, {y})")]
            }
            None => self.image.contrast(expected, gallery, label),
        }
    }

    fn bytes(&self) -> usize {
        self.image.bytes()
    }

    fn is_image(&self) -> bool {
        true
    }

    fn equals(&self, other: &dyn Foreign) -> Result<bool> {
        Ok(self.other_pinhole(other).is_none() && Foreign::equals(&self.image, other)?)
    }

    fn hash_code(&self) -> u64 {
        self.image.hash_code()
    }
}

impl Pinned {
    /// The pinhole of `other`, if it has one that differs from this one's.
    fn other_pinhole(&self, other: &dyn Foreign) -> Option<Point> {
        let other = (other as &dyn Any).downcast_ref::<Pinned>()?;
        Some(other.pinhole).filter(|&pinhole| pinhole != self.pinhole)
    }
}

fn pinhole(image: Value) -> Option<Point> {
    Some(image.as_foreign::<Pinned>()?.pinhole)
}

primitives!(
    #[primitive("%pin", INTERNAL, Impure)]
    fn pin(runtime: &mut Runtime, image: Image, x: Scalar, y: Scalar) -> Result<Value> {
        runtime.heap.ensure_room(1, ledger::live_bytes())?;
        Ok(runtime.heap.foreign(Rc::new(Pinned { image, pinhole: Point::new(x, y) })))
    }

    /// `#false` for an image that `%pin` did not make.
    #[primitive("%pin-x", INTERNAL, Impure)]
    fn pin_x(_: &mut Runtime, image: Value) -> Option<Scalar> {
        pinhole(image).map(|pinhole| pinhole.x)
    }

    #[primitive("%pin-y", INTERNAL, Impure)]
    fn pin_y(_: &mut Runtime, image: Value) -> Option<Scalar> {
        pinhole(image).map(|pinhole| pinhole.y)
    }

    /// The pixels that a shape covers for the most part, in an opaque `color`.
    #[primitive("%unsmoothed", INTERNAL, Impure)]
    fn unsmoothed(_: &mut Runtime, shape: Image, color: Color) -> Result<Image> {
        let size = shape.rounded_size();
        if size.x == Scalar::ZERO || size.y == Scalar::ZERO {
            return Ok(Image::blank(size));
        }
        let smooth = shape.render(Point::ORIGIN, size)?;
        let alphas =
            smooth.colors().map(|pixel| if pixel.alpha > u8::MAX / 2 { u8::MAX } else { 0 });
        Ok(Rc::new(Bitmap::from_colors(size, alphas.map(|alpha| Color { alpha, ..color }))?).into())
    }
);
