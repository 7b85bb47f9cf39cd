//! `htdpc test --coverage`.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};

use clap::Args;
use htdpc_runtime::data::terminal::Style;
use htdpc_runtime::harness::record::Record;
use htdpc_runtime::harness::report::{Format, publish};
use htdpc_runtime::harness::{Exit, tell};

use crate::coverage::{self, Coverage, Score};
use crate::files::{self, output};

#[derive(Args, Clone, Debug, Default, PartialEq)]
#[command(next_help_heading = "Coverage")]
pub struct CoverageOptions {
    /// Show the expressions that never ran; each option below implies this one
    #[arg(long)]
    coverage: bool,

    /// Write the coverage as a web page
    #[arg(long, value_name = "FILE", value_parser = report_path)]
    coverage_html: Option<PathBuf>,

    /// Write the coverage as an LCOV tracefile
    #[arg(long, value_name = "FILE", value_parser = report_path)]
    coverage_lcov: Option<PathBuf>,

    /// Fail if a smaller share of the expressions ran
    #[arg(long, value_name = "PERCENT", value_parser = percentage)]
    min_coverage: Option<f64>,

    /// Leave out the definitions that still have the `...` of a template
    #[arg(long)]
    skip_templates: bool,
}

fn report_path(text: &str) -> Result<PathBuf, &'static str> {
    let is_source = files::has_source_extension(Path::new(text));
    if is_source { Err("that is the name of a program") } else { Ok(text.into()) }
}

fn percentage(text: &str) -> Result<f64, &'static str> {
    let number = text.strip_suffix('%').unwrap_or(text).parse().ok();
    number.filter(|number| (0.0..=100.0).contains(number)).ok_or("expected a number from 0 to 100")
}

impl CoverageOptions {
    pub fn are_given(&self) -> bool {
        *self != CoverageOptions::default()
    }
}

/// The coverage of the programs so far. A file that several of them require is in it once.
pub struct Survey<'a> {
    options: &'a CoverageOptions,
    files: BTreeMap<PathBuf, Coverage>,
}

impl Survey<'_> {
    pub fn new(options: &CoverageOptions) -> Survey<'_> {
        Survey { options, files: BTreeMap::new() }
    }

    pub fn add(&mut self, record: &Record) {
        for counts in &record.coverage {
            let file = self.files.entry(identity(Path::new(&counts.file.name)));
            let coverage =
                file.or_insert_with_key(|path| Coverage::new(path.clone(), counts.file.clone()));
            coverage.add(counts, self.options.skip_templates);
        }
    }

    /// Only a report for people shares standard output with the coverage.
    pub fn report(self, format: Format) -> io::Result<Exit> {
        let Survey { options, files } = self;
        if !options.are_given() {
            return Ok(Exit::SUCCESS);
        }
        let files: Vec<_> = files.into_values().collect();
        if let Some(path) = &options.coverage_html {
            save(path, &coverage::html(&files), &files)?;
        }
        if let Some(path) = &options.coverage_lcov {
            save(path, &coverage::lcov(&files), &files)?;
        }
        let percent = Score::of(&files).percent();
        let missed_minimum = options.min_coverage.filter(|&minimum| percent < minimum);
        let verdict = missed_minimum.map(|it| format!("That is below the minimum of {it}%.\n"));
        let text = |style| coverage::terminal(&files, style) + &verdict.unwrap_or_default();
        match format {
            Format::Human => publish(&text(format.style()))?,
            _ => tell(&text(Style::of(&io::stderr()))),
        }
        Ok(if missed_minimum.is_some() { Exit::PROGRAM_FAULT } else { Exit::SUCCESS })
    }
}

fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

fn save(path: &Path, text: &str, files: &[Coverage]) -> io::Result<()> {
    if files.iter().any(|file| file.path == identity(path)) {
        return Err(io::Error::other(format!("cannot write {}: it is a program", path.display())));
    }
    output::write(path, text)
}
