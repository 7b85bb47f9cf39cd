//! The course of a segment, and the room that it takes.

use std::f64::consts::TAU;

use super::{Cap, End, Pen, Pull};
use crate::geometry::path::{TOLERANCE, divide};
use crate::geometry::{Bounds, Point, Spot};

/// The ends and control points of a line or a curve.
pub fn control_points([from, to]: &[End; 2]) -> [Spot; 4] {
    let (start, end) = (Spot::from(from.point), Spot::from(to.point));
    let reach =
        |pull: Pull| Spot::new(pull.strength * (end - start).length(), 0).turned(pull.degrees);
    [start, start + reach(from.pull), end - reach(to.pull), end]
}

/// The box around what `pen` covers along a segment, if it drew no dashes.
///
/// This decides an image's size, so it follows Racket's approximations: the curve is measured only
/// where it is divided, and a round cap is part of a polygon.
pub fn bounds(ends: &[End; 2], pen: &Pen) -> Bounds {
    let (curve, radius) = (control_points(ends).map(Spot::snapped), pen.drawn_width() / 2.0);
    // A step of `radius` in the direction in which a curve leaves its first point.
    let heading = |[start, rest @ ..]: [Spot; 4]| {
        let way = rest
            .into_iter()
            .find(|&next| next != start)
            .map_or(Spot::new(1, 0), |next| next - start);
        way * (radius / way.length())
    };
    let mut covered = Vec::new();
    let mut cross = |at: Spot, heading: Spot| {
        let side = heading.perpendicular().snapped();
        covered.extend([at + side, at - side]);
    };
    divide(curve, &mut |part| cross(part[0], heading(part)));
    let [start, first, second, end] = curve;
    let ends = [(start, heading(curve)), (end, heading([end, second, first, start]))];
    for (at, inward) in ends {
        cross(at, inward);
        if pen.cap == Cap::Projecting {
            cross(at - inward.snapped(), inward);
        }
    }
    if pen.cap == Cap::Round {
        for (at, inward) in ends {
            let outward = nib(radius).filter(|&corner| start == end || corner.dot(inward) < 0.0);
            covered.extend(outward.map(|corner| at + corner));
        }
    }
    let (min, max) = Spot::extent(covered);
    Bounds::around([min, max].map(|spot| Point::new(spot.x, spot.y)))
}

/// The corners of the polygon that stands for a round pen.
fn nib(radius: f64) -> impl Iterator<Item = Spot> {
    let count = (TAU / (1.0 - TOLERANCE / radius).acos()).ceil() as u32;
    let count = count.next_multiple_of(2).max(4);
    let corner =
        move |index| Spot::new(radius, 0).turned(360.0 * f64::from(index) / f64::from(count));
    (0..count).map(corner).map(Spot::snapped)
}
