//! Writing the steps out, up to a limit.

mod html;
mod json;
pub mod text;

use std::io::{self, Write};
use std::ops::ControlFlow;

use htdpc_runtime::data::source::SourceFile;
use htdpc_runtime::data::terminal::Style;

use super::{Step, Viewer};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Human(Style),
    /// One object a line.
    Json,
    /// One page that needs nothing else.
    Html,
}

/// A viewer that writes each step as it comes.
pub struct Report<W> {
    out: W,
    format: Format,
    limit: usize,
    written: usize,
    page: html::Page,
    trouble: Option<io::Error>,
    /// Whether the program failed, or one of its checks did.
    pub has_fault: bool,
    /// Whether there were more steps than the limit.
    pub is_cut_short: bool,
}

impl<W: Write> Report<W> {
    pub fn new(out: W, format: Format, limit: usize) -> Report<W> {
        let (page, trouble) = (html::Page::default(), None);
        Report {
            out,
            format,
            limit,
            written: 0,
            page,
            trouble,
            has_fault: false,
            is_cut_short: false,
        }
    }

    /// Writes what follows the last step.
    ///
    /// # Errors
    /// Some of the report could not be written.
    pub fn finish(&mut self) -> io::Result<()> {
        self.trouble.take().map_or(Ok(()), Err)?;
        let ending = match self.format {
            Format::Html => html::ending(self.written, self.is_cut_short),
            Format::Human(_) if self.written == 0 => format!("{}\n", text::NO_STEPS),
            _ => String::new(),
        };
        self.out.write_all(ending.as_bytes())?;
        self.out.flush()
    }

    fn write(&mut self, text: &str) -> ControlFlow<()> {
        self.trouble = self.out.write_all(text.as_bytes()).err();
        if self.trouble.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

impl<W: Write> Viewer for Report<W> {
    fn begin(&mut self, source: &SourceFile) -> ControlFlow<()> {
        match self.format {
            Format::Html => self.write(&html::beginning(source)),
            _ => ControlFlow::Continue(()),
        }
    }

    fn show(&mut self, step: Step) -> ControlFlow<()> {
        if self.written == self.limit {
            self.is_cut_short = true;
            return ControlFlow::Break(());
        }
        self.written += 1;
        self.has_fault |= step.is_fault();
        let text = match self.format {
            Format::Human(style) => text::step(&step, self.written, style),
            Format::Json => json::step(&step),
            Format::Html => self.page.step(&step, self.written),
        };
        self.write(&text)
    }
}
