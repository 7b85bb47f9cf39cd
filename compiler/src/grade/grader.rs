//! Grading a class's submissions, each in confined child processes.

use std::io;
use std::path::PathBuf;

use htdpc_runtime::Runtime;
use htdpc_runtime::data::diagnostic::Phase;
use htdpc_runtime::data::io::worlds::Audience;
use htdpc_runtime::data::terminal::Style;
use htdpc_runtime::harness::Sink;
use htdpc_runtime::harness::record::{Event, Fault, Record};
use serde::{Deserialize, Serialize};

use super::class::{Class, Submission};
use super::download::Ticket;
use super::sandbox::{Plan, Sandbox};
use super::trial::Trial;
use super::{Assignment, GradeOptions, front_end};
use crate::{Error, codegen, run};

pub struct Grader<'a> {
    assignment: &'a Assignment<'a>,
    /// Only those of this shard. The sandbox hides the others too.
    submissions: Vec<Submission>,
    sandbox: Sandbox,
    style: Style,
}

impl<'a> Grader<'a> {
    /// `style` is that of the explanations in the records.
    pub fn new(assignment: &'a Assignment, class: Class, style: Style) -> io::Result<Grader<'a>> {
        let options = assignment.options;
        let sandbox = Sandbox::new(options, &assignment.secrets(), &class.submissions)?;
        let submissions = options.batch.shard.select(class.submissions);
        Ok(Grader { assignment, submissions, sandbox, style })
    }

    /// How many records there will be.
    pub fn count(&self) -> usize {
        self.submissions.len()
    }

    /// A line on what the kernel cannot enforce, if anything.
    pub fn warning(&self) -> Option<String> {
        let gap = self.sandbox.gap()?;
        Some(format!("note: {gap}, so htdpc's own rules stand alone there\n"))
    }

    /// Gives `deliver` each record as soon as those before it are done, and keeps none.
    ///
    /// # Safety
    /// As for [`grade`](super::grade()), and the options must not be on another thread's stack.
    #[expect(unsafe_code)]
    pub unsafe fn run(&self, mut deliver: impl FnMut(Record) -> io::Result<()>) -> io::Result<()> {
        let (options, trials) = (self.assignment.options, self.assignment.trials());
        let job =
            |index: usize| (&self.submissions[index / trials.len()], trials[index % trials.len()]);
        let work = |index, sink: Sink| {
            let (submission, trial) = job(index);
            // SAFETY: this is a fresh child.
            unsafe { self.try_in_child(index, submission, trial, sink) }
        };
        let errand = |index| Errand {
            index,
            submission: match job(index).0 {
                Submission::File(path) => Pointer::File(path.clone()),
                Submission::Handin(handin) => Pointer::Handin(handin.ticket()),
            },
            plan: self.sandbox.plan.clone(),
            style: self.style,
        };
        htdpc_front::index_library();
        let mut results = Vec::new();
        let finish = |index, mut record: Record| {
            self.sandbox.clear_scratch(index);
            let (submission, trial) = job(index);
            if let Submission::Handin(handin) = submission {
                record.findings_mut().student = Some(handin.student());
            }
            results.push((trial, record));
            if results.len() < trials.len() {
                return Ok(());
            }
            deliver(self.assignment.mark(std::mem::take(&mut results)))
        };
        let names = Vec::from_iter((0..self.count() * trials.len()).map(|index| job(index).0));
        // SAFETY: the caller vouches for the other threads.
        unsafe { options.batch.pool(&options.run).run_apart(&names, errand, work, finish) }
    }

    /// # Safety
    /// As for [`Sandbox::enter`].
    #[expect(unsafe_code)]
    unsafe fn try_in_child(&self, index: usize, submission: &Submission, trial: Trial, sink: Sink) {
        let Assignment { options, solutions, .. } = self.assignment;
        // SAFETY: the caller vouches for the process.
        let disk = match unsafe { self.sandbox.enter(index, submission, options) } {
            Ok(disk) => disk,
            Err(fault) => return sink(Event::Stopped(*fault)),
        };
        codegen::keep_to_one_thread();
        let (mut limits, style) = (options.run.clone(), self.style);
        let program = match trial {
            Trial::Suite(suite) => {
                limits.assured_checks = suite.checks().len();
                front_end::with_suite(&disk, suite, options, style, sink)
            }
            Trial::Own => front_end::alone(&disk, options, style, sink).map(|it| it.finish()),
            Trial::Correct(solution) | Trial::Faulty(solution) => {
                // Otherwise a check could fail a faulty solution by luck.
                limits.seed.get_or_insert(0);
                front_end::with_solution(&disk, solution, solutions, options, sink)
            }
        };
        let Some(program) = program else { return };
        let confine = |runtime: &mut Runtime| {
            runtime.files.confinement = Some(disk.rules());
            runtime.worlds.options.audience = Audience::Tester;
        };
        let sink: Sink = match trial {
            Trial::Faulty(_) => &mut run::until_failure(sink),
            _ => sink,
        };
        run::test_in_child(program, &limits, confine, style, sink);
    }
}

/// One trial of one submission, for a child that is no fork.
#[derive(Serialize, Deserialize)]
pub struct Errand {
    index: usize,
    submission: Pointer,
    plan: Plan,
    style: Style,
}

#[derive(Serialize, Deserialize)]
enum Pointer {
    File(PathBuf),
    Handin(Ticket),
}

impl Errand {
    /// Reads the instructor's files again, and then does as a fork would.
    ///
    /// # Safety
    /// As for [`Sandbox::enter`].
    #[expect(unsafe_code)]
    pub unsafe fn run(self, options: &GradeOptions, sink: Sink) {
        let Errand { index, submission, plan, style } = self;
        let attempt = || -> Result<(), Error> {
            let assignment = &Assignment::load(options, style)?;
            let submission = match submission {
                Pointer::File(path) => Submission::File(path),
                Pointer::Handin(ticket) => {
                    Submission::Handin(ticket.redeem(options.layout.expect("it has a download"))?)
                }
            };
            let (sandbox, trials) = (Sandbox::following(plan)?, assignment.trials());
            let grader = Grader { assignment, submissions: Vec::new(), sandbox, style };
            // SAFETY: the caller vouches for the process.
            unsafe { grader.try_in_child(index, &submission, trials[index % trials.len()], sink) };
            Ok(())
        };
        let message = match attempt() {
            Ok(()) => return,
            Err(Error::Io(cause)) => format!("cannot prepare to grade: {cause}"),
            // The mistakes would show the instructor's text.
            Err(_) => "the instructor's files have changed since grading began".to_owned(),
        };
        sink(Event::Stopped(Fault::trouble(Phase::Read, message)));
    }
}
