//! `htdpc test`.

use std::io;
use std::path::{Path, PathBuf};

use clap::Args;
use htdpc_runtime::Runtime;
use htdpc_runtime::data::terminal::Style;
use htdpc_runtime::harness::isolate::Pool;
use htdpc_runtime::harness::record::Record;
use htdpc_runtime::harness::report::Format;
use htdpc_runtime::harness::{Exit, Sink, child};
use serde::{Deserialize, Serialize};

use super::coverage::{CoverageOptions, Survey};
use super::options::{BatchOptions, EngineOptions, SourceOptions, format_among};
use super::surroundings::Surroundings;
use super::{batch, watch};
use crate::mutants::{self, Mutator};
use crate::{RunOptions, codegen, load, run};

/// With this many programs, the time for them all matters more than that for any one.
const MANY: usize = 8;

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

    /// Make small faults in the program, and report those that its checks miss
    #[arg(long)]
    mutants: bool,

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
  htdpc test --mutants examples/grading/submissions/ben/lists.rkt
  htdpc test --check-timeout 2 --format json examples/grading/submissions
  htdpc test --shard 2/4 --format junit examples/grading/submissions > report.xml";

#[derive(Serialize, Deserialize)]
enum Errand {
    File(PathBuf, Style),
    Mutant(mutants::Errand),
}

impl Test {
    pub fn execute(self) -> io::Result<Exit> {
        child::run_errand(|errand, sink| {
            let run = self.batch.for_running(&self.engine);
            match errand {
                Errand::File(path, style) => self.test_in_child(&path, &run, style, sink),
                Errand::Mutant(errand) => errand.run(&self.source.for_loading(), &run, sink),
            }
        });
        if self.watch {
            watch::repeat(&self.paths, |sources| self.test_all(sources))
        } else {
            self.test_all(&mut |_| {})
        }
    }

    /// `sources` is told of the files that each program was made from.
    fn test_all(&self, sources: &mut dyn FnMut(&[PathBuf])) -> io::Result<Exit> {
        let programs = batch::programs(&self.paths, &self.source)?;
        let (run, division) = (self.batch.for_running(&self.engine), self.batch.for_dividing());
        let pool = Pool { share_input: programs.len() == 1, ..division.pool(&run) };
        let programs = division.shard.select(programs);
        let style = self.format.style();
        let errand = |index: usize| Errand::File(programs[index].clone(), style);
        let are_many = programs.len() >= MANY;
        if are_many {
            htdpc_front::index_library();
        }
        let work = |index: usize, sink: Sink| {
            if are_many {
                codegen::keep_to_one_thread();
            }
            self.test_in_child(&programs[index], &run, style, sink)
        };
        let names: Vec<_> = programs.iter().map(|path| path.display()).collect();
        let loading = &self.source.for_loading();
        let mutator =
            Mutator { load: loading, run: &run, batch: &division, style, wrap: Errand::Mutant };
        let mut survey = Survey::new(&self.coverage);
        let exit = batch::publish(self.format.report(names.len()), names.len(), |publish| {
            let deliver = |index: usize, mut record: Record| {
                if self.mutants {
                    // SAFETY: as below.
                    #[expect(unsafe_code)]
                    unsafe {
                        mutator.try_on(&programs[index], &mut record)
                    };
                }
                sources(&record.sources);
                survey.add(&record);
                publish(record)
            };
            // SAFETY: the command's only other thread is the main one, which waits for this one.
            #[expect(unsafe_code)]
            unsafe {
                pool.run_apart(&names, errand, work, deliver)
            }
        })?;
        Ok(exit.max(Exit::from_outcome(survey.report(self.format))))
    }

    fn test_in_child(&self, path: &Path, run: &RunOptions, style: Style, sink: Sink) {
        let options = htdpc_front::Options {
            coverage: self.coverage.are_given(),
            entry: htdpc_front::Entry::Test,
            ..self.source.for_front_end()
        };
        if let Some(front) = load::compile(path, &options, style, sink) {
            let set_up = |runtime: &mut Runtime| self.surroundings.set_up_for_tester(runtime, path);
            run::test_in_child(front.finish(), run, set_up, style, sink);
        }
    }
}
