//! `htdpc check`.

use std::io;
use std::path::PathBuf;

use clap::Args;
use htdpc_front::{Entry, Options};
use htdpc_runtime::data::terminal::{counted, printable_line};
use htdpc_runtime::harness::Exit;
use htdpc_runtime::harness::record::Record;
use htdpc_runtime::harness::report::{Format, Publisher, Report, human};

use super::options::{SourceOptions, format_among};
use super::{batch, compile};
use crate::load::{self, Disk};

/// Report read and syntax errors, and run nothing
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Check {
    /// Programs, and folders to search for them
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,

    /// The form of the report
    #[arg(long, default_value = "human", value_parser = format_among(&["human", "json"]))]
    format: Format,

    #[command(flatten)]
    source: SourceOptions,
}

const EXAMPLES: &str = "\
Examples:
  htdpc check examples/library.rkt
  htdpc check --format json examples";

impl Check {
    pub fn execute(self) -> io::Result<Exit> {
        let files = batch::programs(&self.paths, &self.source)?;
        let options = Options { entry: Entry::Check, ..self.source.for_front_end() };
        let style = self.format.style();
        let report = match self.format {
            Format::Human => Box::new(Errors::default()),
            format => format.report(files.len()),
        };
        Publisher::run(report, |publisher| {
            files.iter().try_for_each(|file| {
                let mut record = Record::new(file.display().to_string());
                load::expand(Disk::default(), file, &options, style, &mut |event| {
                    record.apply(event)
                });
                compile::note_assumed_language(&record);
                publisher.add(&record)
            })
        })
    }
}

/// The report for people, which has no checks to speak of.
#[derive(Default)]
struct Errors {
    files: usize,
    faulty: usize,
}

impl Report for Errors {
    fn add(&mut self, record: &Record) -> String {
        self.files += 1;
        self.faulty += usize::from(record.error.is_some());
        match &record.error {
            Some(fault) if fault.place.is_none() && fault.exit == Exit::PROGRAM_FAULT => {
                format!("{}: {}", printable_line(&record.file), human::problems(record))
            }
            _ => human::problems(record),
        }
    }

    fn end(&mut self) -> String {
        match (self.faulty, counted(self.files, "file")) {
            (0, files) => format!("No errors in {files}.\n"),
            (faulty, files) => format!("Errors in {faulty} of {files}.\n"),
        }
    }
}
