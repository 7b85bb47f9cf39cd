//! The region that the crops around a figure leave visible.
//!
//! Crops are parallelograms, so their intersection is convex and meets each sample line in one
//! span. Trimming spans, rather than multiplying by a mask, means that cropping twice at the same
//! place is the same as cropping once.

use std::ops::Range;

use super::scan::{Edge, LINES, line_below};
use crate::geometry::{Spot, UNITS, to_units};

pub struct Clip {
    frame: Frame,
    /// The frames that the open crops replaced.
    outer: Vec<Frame>,
    /// The sides of rotated crops. Each hides what is left of it if it winds up, and otherwise what
    /// is right of it.
    slanted: Vec<Edge>,
}

/// The upright box around the region.
#[derive(Clone)]
struct Frame {
    units: Range<i32>,
    lines: Range<i32>,
    /// How many of the slanted sides apply.
    sides: usize,
}

impl Clip {
    pub fn new(width: usize, height: usize) -> Clip {
        let (units, lines) = (0..width as i32 * UNITS, 0..height as i32 * LINES);
        Clip { frame: Frame { units, lines, sides: 0 }, outer: Vec::new(), slanted: Vec::new() }
    }

    pub fn push(&mut self, mut corners: [Spot; 4]) {
        let (units, lines) = on_grid(Spot::extent(corners));
        let (across, down) = (corners[1] - corners[0], corners[3] - corners[0]);
        if across.x * down.y < across.y * down.x {
            corners.reverse();
        }
        for (index, &from) in corners.iter().enumerate() {
            let to = corners[(index + 1) % 4];
            let side = Edge::new(from, to).filter(|_| to_units(from.x) != to_units(to.x));
            // A scene is cropped again for each image placed on it.
            let is_new = |side: &Edge| !self.slanted.iter().rev().take(4).any(|old| old == side);
            self.slanted.extend(side.filter(is_new));
        }
        let frame = Frame {
            units: overlap(&self.frame.units, units),
            lines: overlap(&self.frame.lines, lines),
            sides: self.slanted.len(),
        };
        self.outer.push(std::mem::replace(&mut self.frame, frame));
    }

    pub fn pop(&mut self) {
        self.frame = self.outer.pop().expect("crops end after they begin");
        self.slanted.truncate(self.frame.sides);
    }

    /// Whether nothing can show of a box with these corners.
    pub fn hides(&self, corners: (Spot, Spot)) -> bool {
        let (units, lines) = on_grid(corners);
        overlap(&self.frame.units, units).is_empty() || overlap(&self.frame.lines, lines).is_empty()
    }

    /// Whether all of a box with these corners is sure to show.
    pub fn shows_all(&self, corners: (Spot, Spot)) -> bool {
        let (units, lines) = on_grid(corners);
        let holds = |outer, inner: Range<i32>| overlap(outer, inner.clone()) == inner;
        self.is_upright() && holds(&self.frame.units, units) && holds(&self.frame.lines, lines)
    }

    pub fn lines(&self) -> Range<i32> {
        self.frame.lines.clone()
    }

    /// Whether every line has the same span.
    pub fn is_upright(&self) -> bool {
        self.slanted.is_empty()
    }

    /// The visible units of a sample line.
    #[inline]
    pub fn span(&self, line: i32) -> Range<i32> {
        let mut span = self.frame.units.clone();
        for side in &self.slanted {
            match side.winding {
                _ if !(side.top..side.bottom).contains(&line) => {}
                1 => span.end = span.end.min(side.crossing_at(line)),
                _ => span.start = span.start.max(side.crossing_at(line)),
            }
        }
        span
    }
}

/// The units and the sample lines of a box with these corners.
fn on_grid((min, max): (Spot, Spot)) -> (Range<i32>, Range<i32>) {
    let [left, top, right, bottom] = [min.x, min.y, max.x, max.y].map(to_units);
    (left..right, line_below(top)..line_below(bottom))
}

fn overlap(a: &Range<i32>, b: Range<i32>) -> Range<i32> {
    a.start.max(b.start)..a.end.min(b.end)
}
