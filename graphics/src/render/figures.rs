//! The paths that figures draw.

use htdpc_runtime::Result;

use super::Surface;
use crate::color::Color;
use crate::geometry::{Affine, Path, Spot};
use crate::image::curve::control_points;
use crate::image::{Body, Ellipse, Figure, Ink, Join, Pen, Pull, Stamp, Style, Vertex};
use crate::text::Glyph;

pub struct Painter<'a> {
    pub surface: &'a mut dyn Surface,
}

impl Painter<'_> {
    pub fn new(surface: &mut dyn Surface) -> Painter<'_> {
        Painter { surface }
    }

    pub fn draw(&mut self, figure: &Figure) -> Result<()> {
        match figure {
            Figure::Polygon(vertices, style) => self.draw_path(polygon(vertices), *style),
            Figure::Segment(ends, Style::Outline(ink)) => {
                // A segment has no corners, but a mitre would make a spike of a tight bend.
                let pen = Pen { join: Join::Round, ..ink.pen() };
                self.draw_path(Path::curve(control_points(ends)), Style::Outline(Ink::Pen(pen)))
            }
            Figure::Segment(ends, solid) => {
                self.draw_path(Path::curve(control_points(ends)), *solid)
            }
            Figure::Body(center, degrees, body) => {
                let (center, degrees) = (Spot::from(*center), degrees.to_f64());
                match body {
                    Body::Ellipse(shape) => {
                        let path = ellipse(shape).map(|spot| center + spot.turned(degrees));
                        self.draw_path(path, shape.style)
                    }
                    Body::Glyph(glyph) => self.draw_glyph(center, degrees, glyph),
                    Body::Stamp(stamp) => self.draw_stamp(center, degrees, stamp),
                }
            }
        }
    }

    /// An outline without a pen runs through the middles of pixels, which keeps it crisp.
    fn draw_path(&mut self, path: Path, style: Style) -> Result<()> {
        match style {
            Style::Solid(color, opacity) => self.surface.fill(&path, color, opacity),
            Style::Outline(Ink::Pen(pen)) => self.surface.stroke(&path, &pen),
            Style::Outline(ink) => {
                self.surface.stroke(&path.map(|spot| spot.map(|x| x.floor() + 0.5)), &ink.pen())
            }
        }
    }

    /// A glyph starts on a whole pixel.
    fn draw_glyph(&mut self, center: Spot, degrees: f64, glyph: &Glyph) -> Result<()> {
        let metrics = glyph.metrics();
        let stretch = |spot: Spot| Spot::new(spot.x, spot.y * glyph.stretch);
        let corner = center - (stretch(metrics.size().into()) * 0.5).turned(degrees);
        let start = corner + stretch(Spot::new(0, metrics.ascent).turned(degrees));
        let start = start.snapped().map(|x| (x + 0.5).floor());
        [glyph.outline()].into_iter().chain(glyph.underline()).try_for_each(|path| {
            let path = path.map(|spot| start + stretch(spot.turned(degrees)));
            self.surface.fill(&path, glyph.color, u8::MAX)
        })
    }

    fn draw_stamp(&mut self, center: Spot, degrees: f64, stamp: &Stamp) -> Result<()> {
        let Spot { x, y } = stamp.scale.into();
        let x_step = Spot::new(x, 0).turned(degrees);
        let y_step = Spot::new(0, if stamp.flipped { -y } else { y }).turned(degrees);
        let (width, height) = (stamp.bitmap.width() as f64, stamp.bitmap.height() as f64);
        let origin = (center - (x_step * width + y_step * height) * 0.5).snapped();
        self.surface.stamp(&stamp.bitmap, Affine { origin, x_step, y_step })
    }

    /// Cross hairs, in white and black so that they show on any colour.
    pub fn draw_pinhole(&mut self, at: Spot, size: Spot) -> Result<()> {
        for (color, shift) in [(Color::WHITE, 0.5), (Color::BLACK, -0.5)] {
            let pen = Pen::round(Color { alpha: 128, ..color }, 1.0);
            let Spot { x, y } = at.map(|x| x + shift);
            self.surface
                .stroke(&Path::line(Spot::new(x, 0.5), Spot::new(x, size.y - 0.5)), &pen)?;
            self.surface
                .stroke(&Path::line(Spot::new(0.5, y), Spot::new(size.x - 0.5, y)), &pen)?;
        }
        Ok(())
    }
}

fn polygon(vertices: &[Vertex]) -> Path {
    let mut path = Path::default();
    let Some(first) = vertices.first() else { return path };
    path.move_to(first.point.into());
    for (from, to) in vertices.iter().zip(vertices[1..].iter().chain([first])) {
        let (start, end) = (Spot::from(from.point), Spot::from(to.point));
        let reach = |pull: Pull| (end - start).turned(-pull.degrees) * pull.strength;
        path.curve_to(start + reach(from.leaving), end - reach(to.arriving), end);
    }
    path.close();
    path
}

/// An upright ellipse or wedge around the origin, with a curve for each quarter.
fn ellipse(ellipse: &Ellipse) -> Path {
    let mut path = Path::default();
    let east = Spot::new(1, 0);
    if ellipse.wedge.is_some() {
        path.move_to(Spot::default());
        path.line_to(east);
    } else {
        path.move_to(east);
    }
    let (mut from, mut remaining) = (east, ellipse.wedge.map_or(360.0, |wedge| wedge.to_f64()));
    while remaining > 0.0 {
        let sweep = remaining.min(90.0);
        let to = if sweep == 90.0 { from.perpendicular() } else { from.turned(sweep) };
        let reach = 4.0 / 3.0 * (sweep / 4.0).to_radians().tan();
        path.curve_to(from + from.perpendicular() * reach, to - to.perpendicular() * reach, to);
        (from, remaining) = (to, remaining - sweep);
    }
    path.close();
    // A whole ellipse runs clockwise, which shows in where its dashes fall.
    let (radii, down) =
        (Spot::from(ellipse.size) * 0.5, if ellipse.wedge.is_some() { 1.0 } else { -1.0 });
    path.map(|spot| Spot::new(spot.x * radii.x, spot.y * radii.y * down))
}
