//! One page that needs nothing else. Its script shows a step at a time; without it, all are listed.

use std::fmt::Write;
use std::rc::Rc;

use base64::prelude::{BASE64_STANDARD, Engine};
use htdpc_graphics::geometry::Point;
use htdpc_graphics::image::Image;
use htdpc_runtime::data::source::SourceFile;
use htdpc_runtime::data::terminal::{counted, printable};
use rustc_hash::FxHashMap;

use super::text::{NO_STEPS, verdict};
use crate::step::layout::{Content, Run, lay_out};
use crate::step::sexp::PICTURE;
use crate::step::{Outcome, Scene, Step};

/// The columns of text on each side of a step.
const WIDTH: usize = 64;
/// A picture with a longer side than this is shown as text.
const MOST_PIXELS: f64 = 4096.0;

pub fn beginning(source: &SourceFile) -> String {
    let line =
        |(index, text)| format!("<span data-line=\"{}\">{}</span>\n", index + 1, escape(text));
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>Stepping {name}</title>\n<style>\n{}</style>\n</head>\n<body>\n<h1>{name}</h1>\n\
         {CONTROLS}<pre id=\"source\">{}</pre>\n<main>\n",
        include_str!("page.css"),
        source.text.lines().enumerate().map(line).collect::<String>(),
        name = escape(&source.name),
    )
}

const CONTROLS: &str = r#"<nav hidden>
<button id="back" title="Left arrow">Back</button>
<button id="next" title="Right arrow">Next</button>
<button id="over" title="o">Step over</button>
<input id="place" type="range" min="0" aria-label="Step">
<output id="count"></output>
</nav>
"#;

pub fn ending(steps: usize, is_cut_short: bool) -> String {
    let note = match steps {
        _ if is_cut_short => format!("<p>The page stops after {}.</p>\n", counted(steps, "step")),
        0 => format!("<p>{NO_STEPS}</p>\n"),
        _ => String::new(),
    };
    format!("{note}</main>\n<script>\n{}</script>\n</body>\n</html>\n", include_str!("page.js"))
}

/// Each picture is written once, as a style that every use of it names.
#[derive(Default)]
pub struct Page {
    /// Holding the image keeps its address from being used again.
    by_address: FxHashMap<*const Image, (Rc<Image>, Option<usize>)>,
    by_contents: FxHashMap<Vec<u8>, usize>,
    new_styles: String,
}

impl Page {
    pub fn step(&mut self, step: &Step, number: usize) -> String {
        let before = self.scene(&step.before);
        let (class, after) = match &step.outcome {
            Outcome::Reduced(scene) => ("after", self.scene(scene)),
            other => {
                let (_, label, message) = verdict(other);
                let class = if let Outcome::Checked(Ok(())) = other { "good" } else { "bad" };
                (class, format!("<b>{label}</b>{}", escape(message)))
            }
        };
        let Step { depth, shallowest, line, .. } = step;
        format!(
            "{}<section data-line=\"{}\" data-depth=\"{depth}\" data-shallowest=\"{shallowest}\">\
             <h2>{}</h2><pre class=\"before\">{before}</pre><pre class=\"{class}\">{after}</pre>\
             </section>\n",
            std::mem::take(&mut self.new_styles),
            line.unwrap_or(0),
            escape(&step.title(number)),
        )
    }

    fn scene(&mut self, scene: &Scene) -> String {
        let mut html = String::new();
        for line in lay_out(scene, WIDTH, ["", ""]) {
            html += &" ".repeat(line.indent);
            line.runs.iter().for_each(|run| html += &self.run(run));
            html.push('\n');
        }
        html
    }

    fn run(&mut self, run: &Run) -> String {
        let html = match &run.content {
            Content::Text(text) => escape(text),
            Content::Picture(image) => match self.picture(image) {
                Some(number) => format!("<i class=\"p{number}\" role=\"img\" title=\"image\"></i>"),
                None => escape(PICTURE),
            },
        };
        if run.is_marked { format!("<mark>{html}</mark>") } else { html }
    }

    fn picture(&mut self, image: &Rc<Image>) -> Option<usize> {
        if let Some((_, number)) = self.by_address.get(&Rc::as_ptr(image)) {
            return *number;
        }
        let number = self.draw(image);
        self.by_address.insert(Rc::as_ptr(image), (image.clone(), number));
        number
    }

    fn draw(&mut self, image: &Image) -> Option<usize> {
        let size = image.rounded_size().max(Point::new(1, 1));
        let (width, height) = (size.x.to_f64(), size.y.to_f64());
        if width.max(height) > MOST_PIXELS {
            return None;
        }
        let png = image.render(Point::ORIGIN, size).ok()?.to_png().ok()?;
        let next = self.by_contents.len();
        Some(*self.by_contents.entry(png).or_insert_with_key(|png| {
            _ = writeln!(
                self.new_styles,
                "<style>.p{next} {{ width: {width}px; aspect-ratio: {width} / {height}; \
                 background-image: url(data:image/png;base64,{}); }}</style>",
                BASE64_STANDARD.encode(png)
            );
            next
        }))
    }
}

fn escape(text: &str) -> String {
    printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
