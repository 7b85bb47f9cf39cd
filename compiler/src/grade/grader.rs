//! Grading a class's submissions, each in a confined child process.

use std::io;
use std::path::PathBuf;

use htdpc_runtime::Runtime;
use htdpc_runtime::data::io::worlds::Audience;
use htdpc_runtime::data::terminal::Style;
use htdpc_runtime::harness::Sink;
use htdpc_runtime::harness::record::Record;

use super::sandbox::Sandbox;
use super::{Assignment, front_end};
use crate::run;

pub struct Grader<'a> {
    assignment: &'a Assignment<'a>,
    /// Only those of this shard. The sandbox hides the others too.
    submissions: Vec<PathBuf>,
    sandbox: Sandbox,
    style: Style,
}

impl<'a> Grader<'a> {
    /// `style` is that of the explanations in the records.
    pub fn new(
        assignment: &'a Assignment,
        submissions: Vec<PathBuf>,
        style: Style,
    ) -> io::Result<Grader<'a>> {
        let Assignment { options, suite } = assignment;
        let readable = options.data.iter().chain(&options.load.library_path);
        let sandbox = Sandbox::new(readable, suite.sources(), &submissions)?;
        let submissions = options.batch.shard.select(submissions);
        Ok(Grader { assignment, submissions, sandbox, style })
    }

    /// How many records there will be.
    pub fn count(&self) -> usize {
        self.submissions.len()
    }

    /// Gives `deliver` each record as soon as those before it are done, and keeps none.
    ///
    /// # Safety
    /// As for [`grade`](super::grade()), and the options must not be on another thread's stack.
    #[expect(unsafe_code)]
    pub unsafe fn run(&self, mut deliver: impl FnMut(Record) -> io::Result<()>) -> io::Result<()> {
        let Assignment { options, suite } = self.assignment;
        let names: Vec<_> = self.submissions.iter().map(|path| path.display()).collect();
        let work = |index, sink: Sink| self.grade_in_child(index, sink);
        let finish = |index, mut record| {
            self.sandbox.clear_scratch(index);
            suite.score(&mut record);
            deliver(record)
        };
        // SAFETY: the caller vouches for the other threads.
        unsafe { options.batch.pool(&options.run).run_forked(&names, work, finish) }
    }

    fn grade_in_child(&self, index: usize, sink: Sink) {
        let Assignment { options, suite } = self.assignment;
        let path = &self.submissions[index];
        let disk = self.sandbox.enter(index, path);
        let joined = front_end::join(path, &disk, suite.file(), options, self.style, sink);
        let Some((mut program, joint)) = joined else { return };
        suite.arrange(&mut program.tables.checks, joint);
        let confine = |runtime: &mut Runtime| {
            runtime.files.confinement = Some(disk.rules());
            runtime.worlds.options.audience = Audience::Tester;
        };
        run::test_in_child(program, &options.run, confine, self.style, sink);
    }
}
