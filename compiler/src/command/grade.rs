//! `htdpc grade`.

use std::ffi::OsString;
use std::io;
use std::path::PathBuf;

use clap::Args;
use htdpc_runtime::data::interrupt;
use htdpc_runtime::data::tables::Language;
use htdpc_runtime::data::terminal::{Style, counted, printable_line};
use htdpc_runtime::harness::record::Record;
use htdpc_runtime::harness::report::{self, Publisher};
use htdpc_runtime::harness::{Exit, child, tell};

use super::batch;
use super::options::{BatchOptions, EngineOptions, SourceOptions, level, one_of};
use crate::grade::{Assignment, Class, Errand, Format, GradeOptions, Grader, Layout, Rules};
use crate::{Error, files};

/// Run an instructor's checks against each submission's definitions
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Grade {
    /// The instructor's checks
    #[arg(long, value_name = "FILE", required_unless_present = "correct")]
    suite: Option<PathBuf>,

    /// Submissions, and folders to search for them
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,

    /// PATH is a class's download, as a folder or a zip file, with one record for each student
    #[arg(long, value_parser = one_of(LAYOUTS))]
    layout: Option<Layout>,

    /// A solution that the student's own checks must pass; may be repeated
    #[arg(long, value_name = "FILE")]
    correct: Vec<PathBuf>,

    /// A solution that the student's own checks earn points for failing; may be repeated
    #[arg(long, value_name = "FILE", requires = "correct")]
    faulty: Vec<PathBuf>,

    /// What each faulty solution is worth
    #[arg(long, value_name = "POINTS", default_value_t = 1.0)]
    points_per_fault: f64,

    /// The definitions that solutions supply [default: the functions that they all define]
    #[arg(long, value_name = "NAMES", value_delimiter = ',', requires = "correct")]
    under_test: Vec<String>,

    /// Refuse to grade if the kernel lacks Landlock or seccomp, as Windows does
    #[arg(long)]
    require_confinement: bool,

    /// The form of the report
    #[arg(long, default_value = "human", value_parser = one_of(FORMATS))]
    format: Format,

    /// In folders, take only the files with this name; with --layout, look for it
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
  htdpc grade --suite suite.rkt --layout canvas --name lists.rkt --format excel canvas/
  htdpc grade --correct solution.rkt --faulty faulty/skips-last.rkt submissions/
  htdpc grade --suite suite.rkt --require-language bsl --forbid reverse,append submissions/

Comments above a check in the suite describe it:
  ;; @name sums an empty list
  ;; @points 2
  ;; @visibility hidden";

const LAYOUTS: [(&str, Layout); 3] =
    [("canvas", Layout::Canvas), ("moodle", Layout::Moodle), ("folders", Layout::Folders)];

const FORMATS: [(&str, Format); 7] = [
    ("human", Format::Human),
    ("json", Format::Json),
    ("junit", Format::Junit),
    ("tap", Format::Tap),
    ("csv", Format::Csv),
    ("excel", Format::Excel),
    ("gradescope", Format::Gradescope),
];

impl Grade {
    pub fn execute(self) -> io::Result<Exit> {
        let options = self.options();
        // SAFETY: this is called only in a fresh child.
        #[expect(unsafe_code)]
        child::run_errand(|errand: Errand, sink| unsafe { errand.run(&options, sink) });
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
        note_passed_over(&class);
        if class.submissions.is_empty() {
            return self.report_absence(&assignment);
        }
        let style =
            if self.format == Format::Human { report::Format::Human.style() } else { Style::PLAIN };
        batch::catch_interrupts();
        let grader = Grader::new(&assignment, class, style)?;
        tell(&grader.warning().unwrap_or_default());
        let report = assignment.report(self.format, grader.count(), style);
        let mut exit = Exit::SUCCESS;
        batch::publish(report, grader.count(), |publish| {
            let publish = |record: Record| {
                if let Some(fault) = record.error.as_ref().filter(|it| it.exit == Exit::TROUBLE) {
                    let complaint = format!("no score for {}: {}", record.file, fault.message);
                    exit = Exit::from_outcome(Err(io::Error::other(complaint)));
                }
                publish(record)
            };
            // SAFETY: the command's only other thread is waiting for this one.
            #[expect(unsafe_code)]
            unsafe {
                grader.run(publish)
            }
        })?;
        Ok(if interrupt::check().is_ok() { exit } else { exit.max(Exit::PROGRAM_FAULT) })
    }

    fn options(&self) -> GradeOptions {
        let suite = self.suite.as_ref();
        let mut options = suite.map_or_else(GradeOptions::without_suite, GradeOptions::with_suite);
        options.layout = self.layout;
        options.correct = self.correct.clone();
        options.faulty = self.faulty.clone();
        options.points_per_fault = self.points_per_fault;
        options.under_test = self.under_test.clone();
        options.explain_own_checks = self.format == Format::Gradescope;
        options.require_confinement = self.require_confinement;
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
        if self.format != Format::Gradescope || self.layout.is_some() {
            return Err(files::nothing_found(&self.paths));
        }
        let report = assignment.report(self.format, 1, Style::PLAIN);
        Publisher::run(report, |publisher| publisher.add(&assignment.record_of_absence()))?;
        Ok(Exit::SUCCESS)
    }
}

fn note_passed_over(Class { skipped, notes, .. }: &Class) {
    tell(&notes.concat());
    if let Some(first) = skipped.first() {
        let (files, first) =
            (counted(skipped.len(), "file"), printable_line(&first.to_string_lossy()));
        tell(&format!(
            "note: skipped {files} in no teaching language, such as {first}; see --name\n"
        ));
    }
}
