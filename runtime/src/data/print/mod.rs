//! Printing values, however deep or cyclic they are.
//!
//! A `Survey` first finds the parts that are shared. A `Printer` then works
//! through a stack of tasks and writes one line to a `Page`, and `layout` may break that line.

mod atom;
mod collections;
mod constructor;
mod datum;
mod format;
mod layout;
mod page;
mod printer;
mod structure;
mod survey;
#[cfg(test)]
mod tests;

pub(crate) use atom::is_graphic;
pub use atom::{write_bytes, write_string, write_symbol};

use crate::data::interrupt;
use crate::data::io::OutputPort;
use crate::data::tables::Language;
use crate::memory::value::Kind;
use crate::{Result, Runtime, Value};
use page::Page;
use printer::Printer;

/// How many characters of a value an error message shows.
pub const ERROR_WIDTH: usize = 256;
/// Long output leaves the printer in pieces of about this many bytes.
const PIECE: usize = 16 << 10;

/// The three ways to print.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// For people: strings and characters appear bare.
    Display,
    /// For `read`.
    Write,
    /// As an expression of the program's language.
    Print,
}

/// How one language prints.
#[derive(Clone, Copy, Debug)]
struct Dialect {
    /// Values are constructor calls, booleans are spelled out, and numbers show their exactness.
    teaching: bool,
    /// `(list 1 2)` instead of nested `cons`.
    abbreviates_lists: bool,
    /// A part that occurs twice is named, even outside a cycle.
    shows_sharing: bool,
}

impl Dialect {
    fn of(language: Language) -> Dialect {
        let (teaching, abbreviates_lists, shows_sharing) = match language {
            Language::Beginning => (true, false, false),
            Language::BeginningWithLists
            | Language::Intermediate
            | Language::IntermediateWithLambda => (true, true, false),
            Language::Advanced => (true, true, true),
            Language::Scheme => (false, true, false),
        };
        Dialect { teaching, abbreviates_lists, shows_sharing }
    }
}

impl Runtime {
    /// The value as an error message shows it.
    pub fn describe(&self, value: Value) -> String {
        self.show(value, Style::Print, ERROR_WIDTH)
    }

    /// The value on one line. Text of more than `cap` characters is cut to that, and ends in `...`.
    pub fn show(&self, value: Value, style: Style, cap: usize) -> String {
        let mut page = Page::default();
        Printer::new(self, value, style).write_at_most(&mut page, cap);
        page.text
    }

    /// The value as an expression, on as many lines as it takes to stay within `width` columns.
    /// `cap` is as for [`Runtime::show`].
    pub fn lay_out(&self, value: Value, width: usize, cap: usize) -> String {
        let mut page = Page::with_groups();
        Printer::new(self, value, Style::Print).write_at_most(&mut page, cap);
        layout::break_lines(&page, width, layout::Manner::Compact)
    }

    /// The whole text of a value, if it fits in memory.
    pub fn render(&self, value: Value, style: Style) -> Result<String> {
        Ok(self.fill(Page::default(), Printer::new(self, value, style))?.text)
    }

    /// The value as `pretty-print` shows it.
    pub fn render_pretty(&self, value: Value, style: Style) -> Result<String> {
        let page = self.fill(Page::with_groups(), Printer::pretty(self, value, style))?;
        Ok(layout::break_lines(&page, layout::PRETTY_WIDTH, layout::Manner::Pretty))
    }

    fn fill(&self, mut page: Page, mut printer: Printer) -> Result<Page> {
        while !printer.write_more(&mut page, PIECE) {
            interrupt::check()?;
            self.heap.ensure_room(page.bytes(), 4)?;
        }
        Ok(page)
    }

    /// Writes a value to a port, piece by piece.
    pub fn print_to(&self, port: &OutputPort, value: Value, style: Style) -> Result<()> {
        let (mut page, mut printer) = (Page::default(), Printer::new(self, value, style));
        printer.screen = Some(port).filter(|&port| std::ptr::eq(port, &**self.ports.stdout()));
        while !printer.write_more(&mut page, PIECE) {
            interrupt::check()?;
            port.write(&page.text)?;
            page.text.clear();
        }
        interrupt::check()?;
        port.write(&page.text)
    }

    /// Prints the result of an expression at the top level, on a line of its own.
    pub fn print_result(&self, value: Value) -> Result<()> {
        let results = match value.as_object(Kind::Values) {
            Some(values) => values.fields().collect(),
            None => vec![value],
        };
        for result in results.into_iter().filter(|&result| result != Value::VOID) {
            self.print_to(self.ports.output(), result, Style::Print)?;
            self.ports.write("\n")?;
        }
        Ok(())
    }
}
