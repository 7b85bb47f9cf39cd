//! The area that a pen covers.

use tiny_skia_path::{LineCap, LineJoin, PathBuilder, PathSegment, Stroke, StrokeDash};

use crate::geometry::path::Step;
use crate::geometry::{Path, Spot};
use crate::image::{Cap, Dashes, Join, Pen};

/// A mitred corner may be this many times as long as the pen is wide.
pub const MITER_LIMIT: f64 = 10.0;

/// The path whose inside is what `pen` draws along `path`.
pub fn outline(path: &Path, pen: &Pen) -> Path {
    let mut outline = Path::default();
    let spot = |point: tiny_skia_path::Point| Spot::new(point.x, point.y);
    for segment in stroked(path, pen).iter().flat_map(|stroked| stroked.segments()) {
        match segment {
            PathSegment::MoveTo(to) => outline.move_to(spot(to)),
            PathSegment::LineTo(to) => outline.line_to(spot(to)),
            PathSegment::QuadTo(control, to) => outline.quadratic_to(spot(control), spot(to)),
            PathSegment::CubicTo(a, b, to) => outline.curve_to(spot(a), spot(b), spot(to)),
            PathSegment::Close => outline.close(),
        }
    }
    outline
}

fn stroked(path: &Path, pen: &Pen) -> Option<tiny_skia_path::Path> {
    let mut lines = polyline(path, pen.dashes == Dashes::Solid)?;
    if let Some((lengths, start)) = pen.dash_pattern() {
        let lengths = lengths.into_iter().map(|length| length as f32).collect();
        lines = lines.dash(&StrokeDash::new(lengths, start as f32)?, 1.0)?;
    }
    let stroke = Stroke {
        width: pen.drawn_width() as f32,
        miter_limit: MITER_LIMIT as f32,
        line_cap: match pen.cap {
            Cap::Round => LineCap::Round,
            Cap::Projecting => LineCap::Square,
            Cap::Butt => LineCap::Butt,
        },
        line_join: match pen.join {
            Join::Round => LineJoin::Round,
            Join::Bevel => LineJoin::Bevel,
            Join::Miter => LineJoin::Miter,
        },
        dash: None,
    };
    lines.stroke(&stroke, 1.0)
}

/// The corners of a path of one part. If its direction does not matter, they are put in a standard
/// order, so that rounding errors cannot tell a figure from the same one drawn backward.
fn polyline(path: &Path, reversible: bool) -> Option<tiny_skia_path::Path> {
    let (mut corners, mut closed) = (Vec::new(), false);
    path.flatten(&mut |step| match step {
        Step::Move(to) | Step::Line(to) | Step::Curve([.., to]) => corners.push(to),
        Step::Close => closed = true,
    });
    corners.dedup();
    if closed && corners.len() > 1 && corners.first() == corners.last() {
        corners.pop();
    }
    if reversible && closed {
        let least =
            (0..corners.len()).reduce(|a, b| if corners[b] < corners[a] { b } else { a })?;
        corners.rotate_left(least);
    }
    let free = corners.get_mut(usize::from(closed)..)?;
    if reversible && free.last() < free.first() {
        free.reverse();
    }
    let mut lines = PathBuilder::new();
    let (first, rest) = corners.split_first()?;
    lines.move_to(first.x as f32, first.y as f32);
    // A line of no length still has its caps.
    for corner in if rest.is_empty() { &corners[..] } else { rest } {
        lines.line_to(corner.x as f32, corner.y as f32);
    }
    if closed {
        lines.close();
    }
    lines.finish()
}
