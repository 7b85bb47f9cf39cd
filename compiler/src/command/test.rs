//! `htdpc test`.

use std::io;
use std::path::PathBuf;

use clap::Args;
use htdpc_runtime::Runtime;
use htdpc_runtime::driver::report::Format;
use htdpc_runtime::driver::{Exit, Sink};

use super::batch::{self, Batch};
use super::coverage::{CoverageOptions, Survey};
use super::options::{BatchOptions, EngineOptions, SourceOptions, format_among};
use super::surroundings::Surroundings;
use super::{compile, watch};
use crate::expand;

/// Run each program and its checks, under limits
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Test {
    /// Programs, and folders to search for them
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,

    /// The form of the report
    #[arg(long, default_value = "human")]
    #[arg(value_parser = format_among(&["human", "json", "junit", "tap"]))]
    format: Format,

    /// Run again whenever a program, or a file that it requires, is saved
    #[arg(long)]
    watch: bool,

    #[command(flatten)]
    source: SourceOptions,

    #[command(flatten)]
    engine: EngineOptions,

    #[command(flatten)]
    batch: BatchOptions,

    #[command(flatten)]
    surroundings: Surroundings,

    #[command(flatten)]
    coverage: CoverageOptions,
}

const EXAMPLES: &str = "\
Examples:
  htdpc test examples/library.rkt
  htdpc test --watch examples/library.rkt
  htdpc test --coverage --skip-templates examples/library.rkt
  htdpc test --check-timeout 2 --format json examples/grading/submissions
  htdpc test --shard 2/4 --format junit examples/grading/submissions > report.xml";

impl Test {
    pub fn execute(self) -> io::Result<Exit> {
        if self.watch {
            watch::repeat(&self.paths, |sources| self.test_all(sources))
        } else {
            self.test_all(&mut |_| {})
        }
    }

    /// `sources` is told of the files that each program was made from.
    fn test_all(&self, sources: &mut dyn FnMut(&[PathBuf])) -> io::Result<Exit> {
        let programs = batch::programs(&self.paths, &self.source)?;
        let batch = Batch {
            options: &self.batch,
            engine: &self.engine,
            style: self.format.style(),
            share_input: programs.len() == 1,
        };
        let programs = self.batch.share(programs);
        let options =
            expand::Options { coverage: self.coverage.are_given(), ..self.source.for_expander() };
        let work = |index: usize, sink: Sink| {
            let path = &programs[index];
            if let Some(expander) = compile::expand(path, &options, batch.style, sink) {
                let set_up =
                    |runtime: &mut Runtime| self.surroundings.set_up_for_tester(runtime, path);
                batch.test(expander.finish(), set_up, sink);
            }
        };
        let report = self.format.report(programs.len());
        let mut survey = Survey::new(&self.coverage);
        let exit = batch.run(&programs, report, work, |_, record| {
            sources(&record.sources);
            survey.add(record);
        })?;
        Ok(exit.max(Exit::from_outcome(survey.report(self.format))))
    }
}
