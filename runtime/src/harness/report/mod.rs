//! Reports on records. Each is written as its records arrive, so a long run needs no more memory
//! than a short one.

mod cases;
pub mod human;
mod json;
mod junit;
mod tap;

use std::io::{self, Write};

use super::exit::Exit;
use super::record::Record;
use crate::data::interrupt;
use crate::data::terminal::Style;

/// A report, as the text that comes before, for and after the records.
pub trait Report {
    fn begin(&mut self) -> String {
        String::new()
    }

    fn add(&mut self, record: &Record) -> String;

    fn end(&mut self) -> String {
        String::new()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Human,
    Json,
    Junit,
    Tap,
}

impl Format {
    pub fn named(name: &str) -> Option<Format> {
        match name {
            "human" => Some(Format::Human),
            "json" => Some(Format::Json),
            "junit" => Some(Format::Junit),
            "tap" => Some(Format::Tap),
            _ => None,
        }
    }

    /// How explanations must be rendered for a report on standard output.
    pub fn style(self) -> Style {
        if self == Format::Human { Style::of(&io::stdout()) } else { Style::PLAIN }
    }

    /// A report on `files` records.
    pub fn report(self, files: usize) -> Box<dyn Report> {
        match self {
            Format::Human => Box::new(human::Human::new(self.style(), files)),
            Format::Json => Box::new(json::Json),
            Format::Junit => Box::new(junit::Junit),
            Format::Tap => Box::new(tap::Tap::new(files)),
        }
    }
}

/// Writes a piece of a report to standard output.
pub fn publish(text: &str) -> io::Result<()> {
    let mut stdout = io::stdout().lock();
    stdout.write_all(text.as_bytes())?;
    stdout.flush()
}

/// Sends a report to standard output, and keeps the worst exit code of its records.
pub struct Publisher {
    report: Box<dyn Report>,
    worst: Exit,
}

impl Publisher {
    /// Publishes the records that `produce` adds. A closed pipe ends the report quietly.
    pub fn run(
        mut report: Box<dyn Report>,
        produce: impl FnOnce(&mut Publisher) -> io::Result<()>,
    ) -> io::Result<Exit> {
        let opening = report.begin();
        let mut publisher = Publisher { report, worst: Exit::SUCCESS };
        let outcome = publish(&opening)
            .and_then(|()| produce(&mut publisher))
            .and_then(|()| publish(&publisher.report.end()));
        match outcome {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error),
            _ if interrupt::check().is_err() => Ok(publisher.worst.max(Exit::PROGRAM_FAULT)),
            _ => Ok(publisher.worst),
        }
    }

    pub fn add(&mut self, record: &Record) -> io::Result<()> {
        self.worst = self.worst.max(record.exit());
        publish(&self.report.add(record))
    }
}
