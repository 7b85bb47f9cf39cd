//! The scan converter, which finds how much of each pixel a path covers.
//!
//! A row of pixels is sampled along 15 horizontal lines, and each line is cut to a 256th of a
//! pixel. On each line, the edges that cross it mark out spans. The clip trims those, and what is
//! left is added to the row's coverage.

use std::ops::Range;

use htdpc_runtime::Result;
use htdpc_runtime::data::interrupt;

use super::clip::Clip;
use crate::geometry::path::Step;
use crate::geometry::{Path, Spot, UNITS, to_units};

/// The sample lines in a row of pixels.
pub const LINES: i32 = 15;
/// The bits below a unit that an edge keeps as it moves from line to line.
const GUARD_BITS: u32 = 24;

/// The first sample line below a height.
pub fn line_below(units: i32) -> i32 {
    (i64::from(units) * i64::from(LINES) + i64::from(UNITS / 2)).div_euclid(UNITS.into()) as i32
}

/// A side of a polygon that crosses at least one sample line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge {
    /// The first line that it crosses, and the one after the last.
    pub top: i32,
    pub bottom: i32,
    /// 1 if it runs down, -1 if up.
    pub winding: i32,
    /// Where it crosses `top`, and how far that moves with each line, with guard bits.
    x: i64,
    slope: i64,
}

impl Edge {
    pub fn new(from: Spot, to: Spot) -> Option<Edge> {
        let (upper, lower, winding) = if from.y < to.y { (from, to, 1) } else { (to, from, -1) };
        let [x0, y0, x1, y1] = [upper.x, upper.y, lower.x, lower.y].map(to_units);
        let (top, bottom) = (line_below(y0), line_below(y1));
        if top >= bottom {
            return None;
        }
        let per_unit = f64::from(x1 - x0) / f64::from(y1 - y0) * f64::from(1 << GUARD_BITS);
        let [units, lines] = [UNITS, LINES].map(f64::from);
        let drop = ((f64::from(top) + 0.5) * units - f64::from(y0) * lines) / lines;
        let x = (i64::from(x0) << GUARD_BITS) + (1 << (GUARD_BITS - 1)) + (drop * per_unit) as i64;
        Some(Edge { top, bottom, winding, x, slope: (per_unit * units / lines) as i64 })
    }

    /// The edge from `line` down.
    fn below(self, line: i32) -> Edge {
        Edge { top: line, x: self.x + self.slope * i64::from(line - self.top), ..self }
    }

    #[inline]
    fn crossing(&self) -> i32 {
        (self.x >> GUARD_BITS) as i32
    }

    pub fn crossing_at(&self, line: i32) -> i32 {
        self.below(line).crossing()
    }
}

/// Receives a row, a run of pixels in it, and how much of each is covered, out of 255.
pub trait Runs: FnMut(usize, Range<usize>, u8) {}

impl<F: FnMut(usize, Range<usize>, u8)> Runs for F {}

/// Holds buffers that serve for one path after another.
pub struct Scanner {
    /// The edges not yet reached, the highest last.
    waiting: Vec<Edge>,
    /// The edges that cross the current line.
    active: Vec<Edge>,
    row: Coverage,
}

impl Scanner {
    pub fn new(width: usize) -> Scanner {
        let row = Coverage { changes: vec![0; width + 2], changed: Vec::new() };
        Scanner { waiting: Vec::new(), active: Vec::new(), row }
    }

    pub fn fill(&mut self, path: &Path, clip: &Clip, runs: &mut impl Runs) -> Result<()> {
        self.collect_edges(path, clip.lines());
        let mut line = self.waiting.last().map_or(i32::MAX, |edge| edge.top);
        while !(self.waiting.is_empty() && self.active.is_empty()) {
            interrupt::check()?;
            let row = line / LINES;
            while line < (row + 1) * LINES {
                line = self.scan_band(line, (row + 1) * LINES, clip);
            }
            self.row.drain(row as usize, runs);
        }
        Ok(())
    }

    fn collect_edges(&mut self, path: &Path, lines: Range<i32>) {
        self.active.clear();
        self.waiting.clear();
        let mut add = |from, to| match Edge::new(from, to) {
            Some(edge) if edge.top < lines.end && edge.bottom > lines.start => {
                let edge = edge.below(edge.top.max(lines.start));
                self.waiting.push(Edge { bottom: edge.bottom.min(lines.end), ..edge });
            }
            _ => {}
        };
        let (mut start, mut at) = (Spot::default(), Spot::default());
        path.flatten(&mut |step| match step {
            Step::Move(to) => {
                add(at, start);
                (start, at) = (to, to);
            }
            Step::Line(to) | Step::Curve([.., to]) => add(std::mem::replace(&mut at, to), to),
            Step::Close => add(std::mem::replace(&mut at, start), start),
        });
        add(at, start);
        self.waiting.sort_unstable_by_key(|edge| -edge.top);
    }

    /// Scans from `start` until an edge begins or ends or `limit` is reached, and returns that line.
    fn scan_band(&mut self, start: i32, limit: i32, clip: &Clip) -> i32 {
        while let Some(edge) = self.waiting.pop_if(|edge| edge.top == start) {
            self.active.push(edge);
        }
        let next = self.waiting.last().map_or(limit, |edge| edge.top.min(limit));
        let end = self.active.iter().map(|edge| edge.bottom).fold(next, i32::min);
        let mut line = start;
        while line < end {
            self.active.sort_unstable_by_key(|edge| edge.x);
            // Edges that are in the same order on the last line have not crossed on the way.
            let steady =
                clip.is_upright() && self.active.is_sorted_by_key(|edge| edge.below(end - 1).x);
            let count = if steady { end - line } else { 1 };
            self.scan_lines(count, clip.span(line));
            line += count;
        }
        self.active.retain(|edge| edge.bottom > end);
        end
    }

    /// Adds the spans on the next `count` lines, on which the edges keep their order.
    #[inline]
    fn scan_lines(&mut self, count: i32, visible: Range<i32>) {
        let mut winding = 0;
        for edge in &mut self.active {
            let was_outside = winding == 0;
            winding += edge.winding;
            if (was_outside || winding == 0) && !visible.is_empty() {
                self.row.add_boundary(*edge, count, if was_outside { 1 } else { -1 }, &visible);
            }
            *edge = edge.below(edge.top + count);
        }
    }
}

/// One row's coverage, kept as the change from each pixel to the next, so that a span costs the
/// same whatever its length.
struct Coverage {
    changes: Vec<i32>,
    /// The pixels whose change, or whose right neighbour's, may not be zero.
    changed: Vec<usize>,
}

impl Coverage {
    /// Adds or, if `sign` is -1, removes what lies right of an edge on its first `count` lines.
    #[inline]
    fn add_boundary(&mut self, mut edge: Edge, count: i32, sign: i32, visible: &Range<i32>) {
        let crossing = |edge: &Edge| edge.crossing().max(visible.start).min(visible.end);
        let mut pixel = crossing(&edge) / UNITS;
        if edge.slope == 0 {
            return self.step_at(pixel, sign * count, sign * count * (crossing(&edge) % UNITS));
        }
        let (mut lines, mut sum) = (0, 0);
        for _ in 0..count {
            let units = crossing(&edge);
            if units / UNITS != pixel {
                self.step_at(pixel, sign * lines, sign * sum);
                (pixel, lines, sum) = (units / UNITS, 0, 0);
            }
            (lines, sum) = (lines + 1, sum + units % UNITS);
            edge.x += edge.slope;
        }
        self.step_at(pixel, sign * lines, sign * sum);
    }

    /// Starts coverage on so many lines within one pixel, of which `missed` units stay uncovered.
    #[inline]
    fn step_at(&mut self, pixel: i32, lines: i32, missed: i32) {
        let pixel = pixel as usize;
        self.changes[pixel] += lines * UNITS - missed;
        self.changes[pixel + 1] += missed;
        self.changed.push(pixel);
    }

    /// Reports the runs of equal coverage and clears the row.
    fn drain(&mut self, row: usize, runs: &mut impl Runs) {
        self.changed.sort_unstable();
        let (mut start, mut covered) = (0, 0);
        for pixel in self.changed.drain(..).flat_map(|pixel| [pixel, pixel + 1]) {
            let change = std::mem::take(&mut self.changes[pixel]);
            if change != 0 {
                if covered != 0 {
                    let whole = UNITS * LINES;
                    runs(row, start..pixel, ((covered * 255 + whole / 2) / whole) as u8);
                }
                (start, covered) = (pixel, covered + change);
            }
        }
    }
}
