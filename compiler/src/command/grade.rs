//! `htdpc grade`.

use std::ffi::OsString;
use std::io;
use std::path::PathBuf;

use clap::Args;
use htdpc_runtime::data::interrupt;
use htdpc_runtime::data::tables::Language;
use htdpc_runtime::data::terminal::{Style, counted, printable_line};
use htdpc_runtime::harness::report::{self, Publisher};
use htdpc_runtime::harness::{Exit, tell};

use super::batch;
use super::options::{BatchOptions, EngineOptions, SourceOptions, level, one_of};
use crate::grade::{Assignment, Format, GradeOptions, Grader, Rules};
use crate::{Error, files};

/// Run an instructor's checks against each submission's definitions
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Grade {
    /// The instructor's checks
    #[arg(long, value_name = "FILE")]
    suite: PathBuf,

    /// Submissions, and folders to search for them
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,

    /// The form of the report
    #[arg(long, default_value = "human", value_parser = one_of(FORMATS))]
    format: Format,

    /// In folders, take only the files with this name
    #[arg(long, value_name = "FILE")]
    name: Option<OsString>,

    /// A file or folder that every submission may read; may be repeated
    #[arg(long, value_name = "PATH")]
    data: Vec<PathBuf>,

    /// Refuse a submission in any other level
    #[arg(long, value_name = "LEVEL", value_parser = level())]
    require_language: Option<Language>,

    /// Refuse a submission that uses any of these built-in functions or forms
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    forbid: Vec<String>,

    /// Built-in names that students must define themselves, so that the suite tests theirs
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    student_defines: Vec<String>,

    #[command(flatten)]
    source: SourceOptions,

    #[command(flatten)]
    engine: EngineOptions,

    #[command(flatten)]
    batch: BatchOptions,
}

const EXAMPLES: &str = "\
Examples:
  cd examples/grading
  htdpc grade --suite suite.rkt submissions/
  htdpc grade --suite suite.rkt --format csv submissions/ > grades.csv
  htdpc grade --suite suite.rkt --require-language bsl --forbid reverse,append submissions/

Comments above a check in the suite describe it:
  ;; @name sums an empty list
  ;; @points 2
  ;; @visibility hidden";

const FORMATS: [(&str, Format); 6] = [
    ("human", Format::Human),
    ("json", Format::Json),
    ("junit", Format::Junit),
    ("tap", Format::Tap),
    ("csv", Format::Csv),
    ("gradescope", Format::Gradescope),
];

impl Grade {
    pub fn execute(self) -> io::Result<Exit> {
        let options = self.options();
        let assignment = match Assignment::load(&options, Style::of(&io::stderr())) {
            Ok(assignment) => assignment,
            Err(Error::Io(error)) => return Err(error),
            Err(mistakes) => {
                tell(&mistakes.to_string());
                return Ok(Exit::TROUBLE);
            }
        };
        tell(&assignment.warnings().concat());
        let class = assignment.find_class(&self.paths)?;
        note_skipped(&class.skipped);
        if class.submissions.is_empty() {
            return self.report_absence(&assignment);
        }
        let style =
            if self.format == Format::Human { report::Format::Human.style() } else { Style::PLAIN };
        let grader = Grader::new(&assignment, class.submissions, style)?;
        let report = assignment.report(self.format, grader.count(), style);
        batch::publish(report, grader.count(), |publish| {
            // SAFETY: the command's only other thread is waiting for this one.
            #[expect(unsafe_code)]
            unsafe {
                grader.run(publish)
            }
        })?;
        Ok(if interrupt::check().is_ok() { Exit::SUCCESS } else { Exit::PROGRAM_FAULT })
    }

    fn options(&self) -> GradeOptions {
        let mut options = GradeOptions::with_suite(&self.suite);
        options.name = self.name.clone();
        options.data = self.data.clone();
        options.rules = Rules {
            require_language: self.require_language,
            forbid: self.forbid.clone(),
            student_defines: self.student_defines.clone(),
        };
        options.load = self.source.for_loading();
        options.run = self.batch.for_running(&self.engine);
        options.batch = self.batch.for_dividing();
        options
    }

    /// Gradescope needs results even if the student handed in nothing that can be graded.
    fn report_absence(&self, assignment: &Assignment) -> io::Result<Exit> {
        if self.format != Format::Gradescope {
            return Err(files::nothing_found(&self.paths));
        }
        let report = assignment.report(self.format, 1, Style::PLAIN);
        Publisher::run(report, |publisher| publisher.add(&assignment.record_of_absence()))?;
        Ok(Exit::SUCCESS)
    }
}

fn note_skipped(skipped: &[PathBuf]) {
    if let Some(first) = skipped.first() {
        let (files, first) =
            (counted(skipped.len(), "file"), printable_line(&first.to_string_lossy()));
        tell(&format!(
            "note: skipped {files} in no teaching language, such as {first}; see --name\n"
        ));
    }
}
