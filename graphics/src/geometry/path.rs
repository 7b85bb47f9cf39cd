//! Paths in floating point, and their approximation by straight lines.

use super::spot::{HORIZON, Spot};

/// How far, in pixels, the lines that stand for a curve may stray from it.
pub const TOLERANCE: f64 = 0.1;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Step {
    Move(Spot),
    Line(Spot),
    /// A cubic Bézier curve: two control points and the end.
    Curve([Spot; 3]),
    Close,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Path {
    end: Spot,
    pub steps: Vec<Step>,
}

impl Path {
    pub fn line(from: Spot, to: Spot) -> Path {
        Path { steps: vec![Step::Move(from), Step::Line(to)], end: to }
    }

    pub fn curve([start, first, second, end]: [Spot; 4]) -> Path {
        let mut path = Path::default();
        path.move_to(start);
        path.curve_to(first, second, end);
        path
    }

    pub fn rectangle(min: Spot, max: Spot) -> Path {
        let mut path = Path::line(min, Spot::new(max.x, min.y));
        path.line_to(max);
        path.line_to(Spot::new(min.x, max.y));
        path.close();
        path
    }

    pub fn move_to(&mut self, spot: Spot) {
        self.steps.push(Step::Move(spot));
        self.end = spot;
    }

    pub fn line_to(&mut self, spot: Spot) {
        self.steps.push(Step::Line(spot));
        self.end = spot;
    }

    pub fn curve_to(&mut self, first: Spot, second: Spot, end: Spot) {
        let straight = first == self.end && second == end;
        self.steps.push(if straight { Step::Line(end) } else { Step::Curve([first, second, end]) });
        self.end = end;
    }

    pub fn quadratic_to(&mut self, control: Spot, end: Spot) {
        let toward_control = |from: Spot| from + (control - from) * (2.0 / 3.0);
        self.curve_to(toward_control(self.end), toward_control(end), end);
    }

    pub fn close(&mut self) {
        self.steps.push(Step::Close);
    }

    /// Moves every point, control points included.
    pub fn map(mut self, change: impl Fn(Spot) -> Spot) -> Path {
        for step in &mut self.steps {
            match step {
                Step::Move(spot) | Step::Line(spot) => *spot = change(*spot),
                Step::Curve(spots) => *spots = spots.map(&change),
                Step::Close => {}
            }
        }
        self.end = change(self.end);
        self
    }

    /// The corners of a box that holds the path.
    pub fn extent(&self) -> (Spot, Spot) {
        Spot::extent(
            self.steps
                .iter()
                .flat_map(|step| match step {
                    Step::Move(spot) | Step::Line(spot) => std::slice::from_ref(spot),
                    Step::Curve(spots) => spots,
                    Step::Close => &[],
                })
                .copied(),
        )
    }

    /// The path on the grid. One that leaves the grid first gets a corner wherever it crosses the
    /// horizon, so that bringing its far points back does not bend the part that can be seen.
    pub fn snapped(&self) -> Path {
        let (min, max) = self.extent();
        if [min.x, min.y, max.x, max.y].iter().all(|at| at.abs() <= HORIZON) {
            return self.clone().map(Spot::snapped);
        }
        let (mut path, mut start) = (Path::default(), Spot::default());
        for &step in &self.steps {
            match step {
                Step::Move(to) => {
                    start = to;
                    path.move_to(to);
                }
                Step::Line(to) => path.far_line_to(to),
                Step::Curve([first, second, end]) => {
                    divide([path.end, first, second, end], &mut |[.., to]| path.far_line_to(to));
                }
                Step::Close => {
                    path.far_line_to(start);
                    path.close();
                }
            }
        }
        path.map(Spot::snapped)
    }

    /// A line with a corner wherever it crosses the horizon.
    fn far_line_to(&mut self, to: Spot) {
        let (from, way) = (self.end, to - self.end);
        let crossings = |side: f64| [(side - from.x) / way.x, (side - from.y) / way.y];
        let mut shares = [-HORIZON, HORIZON].map(crossings);
        let shares = shares.as_flattened_mut();
        shares.sort_by(f64::total_cmp);
        for &share in shares.iter().filter(|&&share| 0.0 < share && share < 1.0) {
            self.line_to(from + way * share);
        }
        self.line_to(to);
    }

    /// Visits the steps with lines in place of the curves. Points are first snapped, so that
    /// rounding errors cannot change how a curve is divided.
    pub fn flatten(&self, visit: &mut impl FnMut(Step)) {
        let mut at = Spot::default();
        for &step in &self.steps {
            match step {
                Step::Move(spot) => {
                    at = spot.snapped();
                    visit(Step::Move(at));
                }
                Step::Line(spot) => {
                    at = spot.snapped();
                    visit(Step::Line(at));
                }
                Step::Curve(spots) => {
                    let [first, second, end] = spots.map(Spot::snapped);
                    divide([at, first, second, end], &mut |[.., to]| visit(Step::Line(to)));
                    at = end;
                }
                Step::Close => visit(Step::Close),
            }
        }
    }
}

/// Visits the parts of a cubic curve that are each nearly straight.
pub fn divide(curve: [Spot; 4], visit: &mut impl FnMut([Spot; 4])) {
    const MAX_HALVINGS: u32 = 14;
    halve(curve, MAX_HALVINGS, visit);
}

fn halve(curve @ [a, b, c, d]: [Spot; 4], halvings: u32, visit: &mut impl FnMut([Spot; 4])) {
    let strays = |control: Spot| control.squared_distance_to_segment(a, d) >= TOLERANCE * TOLERANCE;
    if halvings == 0 || !(strays(b) || strays(c)) {
        return visit(curve);
    }
    let middle = |p: Spot, q: Spot| (p + q) * 0.5;
    let (ab, bc, cd) = (middle(a, b), middle(b, c), middle(c, d));
    let (abc, bcd) = (middle(ab, bc), middle(bc, cd));
    let split = middle(abc, bcd);
    halve([a, ab, abc, split], halvings - 1, visit);
    halve([split, bcd, cd, d], halvings - 1, visit);
}
