//! The surface that writes SVG. Text becomes outlines, so the file needs no fonts.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use htdpc_runtime::{Error, Result};

use super::{Surface, stroke};
use crate::bitmap::Bitmap;
use crate::color::Color;
use crate::geometry::path::Step;
use crate::geometry::{Affine, Path, Spot};
use crate::image::{Cap, Join, Pen};

pub struct Svg {
    text: String,
    crops: usize,
}

impl Svg {
    const MAX_BYTES: usize = 256 << 20;

    pub fn new(Spot { x: width, y: height }: Spot) -> Svg {
        let text = format!(
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
             <svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" stroke-miterlimit=\"{}\">\n",
            stroke::MITER_LIMIT
        );
        Svg { text, crops: 0 }
    }

    pub fn finish(self) -> String {
        self.text + "</svg>\n"
    }

    fn add(&mut self, element: String) -> Result<()> {
        self.text += &element;
        self.text.push('\n');
        if self.text.len() > Svg::MAX_BYTES {
            let limit = Svg::MAX_BYTES >> 20;
            return Err(Error::new(format!("the image needs more than {limit} MiB as SVG")));
        }
        Ok(())
    }
}

impl Surface for Svg {
    fn fill(&mut self, path: &Path, color: Color, opacity: u8) -> Result<()> {
        self.add(format!(r#"<path d="{}" {}/>"#, data(path), paint("fill", color, opacity)))
    }

    fn stroke(&mut self, path: &Path, pen: &Pen) -> Result<()> {
        let cap = match pen.cap {
            Cap::Round => "round",
            Cap::Projecting => "square",
            Cap::Butt => "butt",
        };
        let join = match pen.join {
            Join::Round => "round",
            Join::Bevel => "bevel",
            Join::Miter => "miter",
        };
        let dashes = pen.dash_pattern().map_or(String::new(), |(lengths, start)| {
            format!(r#" stroke-dasharray="{}" stroke-dashoffset="{start}""#, numbers(lengths))
        });
        self.add(format!(
            "<path d=\"{}\" fill=\"none\" {} stroke-width=\"{}\" stroke-linecap=\"{cap}\" \
             stroke-linejoin=\"{join}\"{dashes}/>",
            data(path),
            paint("stroke", pen.color, u8::MAX),
            pen.drawn_width(),
        ))
    }

    fn stamp(&mut self, bitmap: &Bitmap, Affine { origin, x_step, y_step }: Affine) -> Result<()> {
        self.add(format!(
            "<image width=\"{}\" height=\"{}\" transform=\"matrix({})\" \
             href=\"data:image/png;base64,{}\"/>",
            bitmap.width(),
            bitmap.height(),
            coordinates(&[x_step, y_step, origin]),
            BASE64_STANDARD.encode(bitmap.to_png()?),
        ))
    }

    fn begin_crop(&mut self, corners: [Spot; 4]) {
        self.crops += 1;
        self.text += &format!(
            "<clipPath id=\"crop{id}\"><polygon points=\"{}\"/></clipPath>\n\
             <g clip-path=\"url(#crop{id})\">\n",
            coordinates(&corners),
            id = self.crops,
        );
    }

    fn end_crop(&mut self) {
        self.text += "</g>\n";
    }
}

fn paint(property: &str, Color { red, green, blue, alpha }: Color, opacity: u8) -> String {
    let color = format!(r##"{property}="#{red:02x}{green:02x}{blue:02x}""##);
    if alpha == u8::MAX && opacity == u8::MAX {
        return color;
    }
    let opacity = f64::from(alpha) * f64::from(opacity) / (255.0 * 255.0);
    format!(r#"{color} {property}-opacity="{}""#, numbers([opacity]))
}

fn data(path: &Path) -> String {
    let steps = path.steps.iter().map(|step| match *step {
        Step::Move(to) => format!("M{}", coordinates(&[to])),
        Step::Line(to) => format!("L{}", coordinates(&[to])),
        Step::Curve(spots) => format!("C{}", coordinates(&spots)),
        Step::Close => "Z".to_owned(),
    });
    steps.collect()
}

fn coordinates(spots: &[Spot]) -> String {
    numbers(spots.iter().flat_map(|spot| [spot.x, spot.y]))
}

fn numbers(numbers: impl IntoIterator<Item = f64>) -> String {
    // Adding zero removes the sign of a negative zero.
    let rounded = numbers.into_iter().map(|x| ((x * 1e4).round() / 1e4 + 0.0).to_string());
    rounded.collect::<Vec<_>>().join(" ")
}
