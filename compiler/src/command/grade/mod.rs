//! `htdpc grade`: an instructor's suite, run against the definitions of untrusted submissions.

mod comments;
mod csv;
mod gradescope;
mod rules;
mod sandbox;
mod suite;

use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use htdpc_runtime::diagnostic::{Diagnostic, Phase, Renderer};
use htdpc_runtime::driver::record::{Event, Fault, Record};
use htdpc_runtime::driver::report::{Format, Publisher, Report};
use htdpc_runtime::driver::{Exit, Sink, tell};
use htdpc_runtime::io::worlds::Audience;
use htdpc_runtime::terminal::{Style, counted, printable_line};
use htdpc_runtime::{Runtime, interrupt};

use super::batch::{self, Batch};
use super::options::{BatchOptions, EngineOptions, SourceOptions};
use super::{compile, files};
use crate::expand;
use rules::Rules;
use sandbox::Sandbox;
use suite::Suite;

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
    #[arg(long, value_enum, default_value_t)]
    format: GradeFormat,

    /// In folders, take only the files with this name
    #[arg(long, value_name = "FILE")]
    name: Option<OsString>,

    /// A file or folder that every submission may read; may be repeated
    #[arg(long, value_name = "PATH")]
    data: Vec<PathBuf>,

    #[command(flatten)]
    rules: Rules,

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

#[derive(ValueEnum, Clone, Copy, Default, PartialEq, Eq)]
enum GradeFormat {
    #[default]
    Human,
    Json,
    Junit,
    Tap,
    Csv,
    Gradescope,
}

impl GradeFormat {
    fn style(self) -> Style {
        if self == GradeFormat::Human { Format::Human.style() } else { Style::PLAIN }
    }

    fn report(self, suite: &Suite, files: usize) -> Box<dyn Report> {
        match self {
            GradeFormat::Human => Format::Human.report(files),
            GradeFormat::Json => Format::Json.report(files),
            GradeFormat::Junit => Format::Junit.report(files),
            GradeFormat::Tap => Format::Tap.report(files),
            GradeFormat::Csv => Box::new(csv::Csv::new(suite)),
            GradeFormat::Gradescope => Box::new(gradescope::Gradescope::new(suite)),
        }
    }
}

impl Grade {
    pub fn execute(self) -> io::Result<Exit> {
        let Some(suite) = Suite::load(&self.suite, self.for_expander())? else {
            return Ok(Exit::TROUBLE);
        };
        self.rules.vet()?;
        let submissions = self.find_submissions(&suite)?;
        if submissions.is_empty() {
            return self.report_absence(&suite);
        }
        let readable = self.data.iter().chain(&self.source.library_path);
        let sandbox = Sandbox::new(readable, suite.sources(), &submissions)?;
        let submissions = self.batch.share(submissions);
        let batch = Batch {
            options: &self.batch,
            engine: &self.engine,
            style: self.format.style(),
            share_input: false,
        };
        let work = |index: usize, sink: Sink| {
            self.grade(&batch, &suite, &sandbox, (index, &submissions[index]), sink);
        };
        let amend = |index, record: &mut Record| {
            sandbox.clear_scratch(index);
            suite.score(record);
        };
        batch.run(&submissions, self.format.report(&suite, submissions.len()), work, amend)?;
        Ok(if interrupt::check().is_ok() { Exit::SUCCESS } else { Exit::PROGRAM_FAULT })
    }

    fn for_expander(&self) -> expand::Options {
        expand::Options {
            language: self.source.language.or(self.rules.require_language),
            assigned_names: self.rules.student_defines.clone(),
            ..self.source.for_expander()
        }
    }

    /// Grades one submission, in its child process.
    fn grade(
        &self,
        batch: &Batch,
        suite: &Suite,
        sandbox: &Sandbox,
        (index, path): (usize, &Path),
        sink: Sink,
    ) {
        let loader = sandbox.enter(index, path);
        let Some(mut expander) =
            compile::expand_with(loader.clone(), path, &self.for_expander(), batch.style, sink)
        else {
            return;
        };
        let admitted: Result<_, Diagnostic> =
            self.rules.enforce(&expander, &loader).and_then(|()| {
                loader.trust_from_now_on();
                suite.add_to(&mut expander)
            });
        match admitted {
            Ok(joint) => {
                let program = suite.arrange(expander.finish(), joint);
                let confine = |runtime: &mut Runtime| {
                    runtime.files.confinement = Some(loader.rules());
                    runtime.worlds.options.audience = Audience::Tester;
                };
                batch.test(program, confine, sink);
            }
            Err(diagnostic) => {
                let renderer = Renderer::new(&expander.program().tables.files, batch.style);
                sink(Event::Stopped(Fault::new(&renderer, &diagnostic)));
            }
        }
    }

    /// Every file that may be a student's work, so that none goes unmarked without a word.
    fn find_submissions(&self, suite: &Suite) -> io::Result<Vec<PathBuf>> {
        let data: Vec<_> = self.data.iter().filter_map(|path| path.canonicalize().ok()).collect();
        let mut skipped = Vec::new();
        let found = files::find(&self.paths, |path| {
            let named = match &self.name {
                Some(name) => path.file_name() == Some(name),
                None => files::has_source_extension(path),
            };
            let is_instructors = || {
                let real = sandbox::locate(path);
                suite.sources().contains(&real) || data.contains(&real)
            };
            if !named || is_instructors() {
                return false;
            }
            let wanted = self.name.is_some() || files::is_program(path, true);
            skipped.extend((!wanted).then(|| path.to_owned()));
            wanted
        })?;
        if let Some(first) = skipped.iter().min() {
            let (files, first) =
                (counted(skipped.len(), "file"), printable_line(&first.to_string_lossy()));
            tell(&format!(
                "note: skipped {files} in no teaching language, such as {first}; see --name\n"
            ));
        }
        Ok(found)
    }

    /// Gradescope needs results even if the student handed in nothing that can be graded.
    fn report_absence(&self, suite: &Suite) -> io::Result<Exit> {
        if self.format != GradeFormat::Gradescope {
            return Err(batch::nothing_found(&self.paths));
        }
        let message = match &self.name {
            Some(name) => format!("the submission has no file named {}", name.display()),
            None => "the submission has no file in a teaching language".to_owned(),
        };
        let mut record = Record::default();
        record.apply(Event::Stopped(Fault::without_place(Phase::Read, message)));
        suite.score(&mut record);
        Publisher::run(self.format.report(suite, 1), |publisher| publisher.add(&record))?;
        Ok(Exit::SUCCESS)
    }
}
