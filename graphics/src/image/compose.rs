//! Putting images on, under and beside each other.

use htdpc_runtime::{Error, Result};

use super::{Image, Ink, Pen, Shape, Style};
use crate::color::Color;
use crate::geometry::{Point, Scalar};

/// A line through an image by which it is aligned, along either axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Alignment {
    Start,
    Middle,
    End,
    Baseline,
    Pinhole,
}

/// Which of two overlaid images passes its pinhole on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Top,
    Bottom,
}

impl Image {
    /// Where the two places cross.
    fn anchor(&self, (x, y): (Alignment, Alignment)) -> Result<Point> {
        let along = |place, axis: fn(Point) -> Scalar| match place {
            Alignment::Start => Ok(Scalar::ZERO),
            Alignment::Middle => Ok(axis(self.size) / 2),
            Alignment::End => Ok(axis(self.size)),
            Alignment::Baseline => Ok(self.baseline),
            Alignment::Pinhole => self.pinhole.map(axis).ok_or_else(|| {
                let selector = if x == Alignment::Pinhole { "point-x" } else { "point-y" };
                Error::new(format!("{selector}: expects a point, given #false"))
                    .with_hint("only an image that has a pinhole can be aligned by its pinhole")
            }),
        };
        Ok(Point::new(along(x, |point| point.x)?, along(y, |point| point.y)?))
    }

    /// This image on top of another whose top-left corner is at `offset` from this one's.
    pub fn over(self, offset: Point, bottom: Image, pinhole_from: Side) -> Image {
        let (top_at, bottom_at) = (excess(-offset), excess(offset));
        Image {
            size: (self.size + top_at).max(bottom.size + bottom_at),
            baseline: (self.baseline + top_at.y).max(bottom.baseline + bottom_at.y),
            pinhole: match pinhole_from {
                Side::Top => self.pinhole.map(|pinhole| pinhole + top_at),
                Side::Bottom => bottom.pinhole.map(|pinhole| pinhole + bottom_at),
            },
            shape: Shape::group(vec![bottom.shape.at(bottom_at), self.shape.at(top_at)]),
        }
    }

    /// The offset from this image at which another lines up with it.
    pub fn alignment(&self, places: (Alignment, Alignment), other: &Image) -> Result<Point> {
        Ok(self.anchor(places)? - other.anchor(places)?)
    }

    pub fn beside(self, place: Alignment, right: Image) -> Result<Image> {
        let drop = self.alignment((Alignment::Start, place), &right)?.y;
        // The image that reaches further below its baseline is the one with the text.
        let (left_descent, right_descent) = (self.descent(), right.descent());
        let baseline = if left_descent < right_descent {
            Some(right.baseline + positive_part(drop))
        } else {
            (left_descent > right_descent).then(|| self.baseline + positive_part(-drop))
        };
        let offset = Point::new(self.size.x, drop);
        let both = self.over(offset, right, Side::Top);
        Ok(Image { baseline: baseline.unwrap_or(both.baseline), ..both })
    }

    pub fn above(self, place: Alignment, lower: Image) -> Result<Image> {
        let offset = Point::new(self.alignment((place, Alignment::Start), &lower)?.x, self.size.y);
        Ok(self.over(offset, lower, Side::Top))
    }

    fn descent(&self) -> Scalar {
        self.size.y - self.baseline
    }

    /// The part of the image with the given top-left corner and size.
    pub fn cropped(self, corner: Point, size: Point) -> Image {
        Image {
            shape: Shape::crop(size.corners(), vec![self.shape.at(-corner)]),
            size,
            baseline: size.y.min(self.baseline),
            pinhole: self.pinhole.map(|pinhole| pinhole - corner),
        }
    }

    /// The scene with this image's anchor at `spot`, and nothing outside the scene's box.
    pub fn placed(
        self,
        spot: Point,
        places: (Alignment, Alignment),
        scene: Image,
    ) -> Result<Image> {
        let (corner, size) = (spot - self.anchor(places)?, scene.size);
        Ok(self.over(-corner, scene, Side::Bottom).cropped(excess(-corner), size))
    }

    /// The image with a shape on top, cut off at the image's box.
    pub fn decorated(self, shape: Shape) -> Image {
        let visible = Shape::crop(self.size.corners(), vec![shape.into()]);
        Image { shape: Shape::group(vec![self.shape.into(), visible.into()]), ..self }
    }

    /// The image with a line one pixel wide just inside its edge.
    pub fn framed(self, color: Color) -> Image {
        let pen = Ink::Pen(Pen::round(color, 2.0));
        let border = Image::rectangle(self.size, Style::Outline(pen));
        self.decorated(border.shape)
    }

    pub fn scene(size: Point, background: Style) -> Image {
        let paper = Image::rectangle(size, background);
        paper.framed(Color::BLACK).cropped(Point::ORIGIN, size)
    }
}

fn positive_part(x: Scalar) -> Scalar {
    if x > Scalar::ZERO { x } else { Scalar::ZERO }
}

/// How far a point lies right of and below the origin.
fn excess(point: Point) -> Point {
    Point::new(positive_part(point.x), positive_part(point.y))
}
