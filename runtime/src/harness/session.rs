//! One run of one program, stage by stage.

use std::cell::OnceCell;
use std::io;
use std::time::Duration;

use super::checks::{self, Failure};
use super::child;
use super::exit::{Exit, tell};
use super::explain::Explainer;
use super::limits::{self, TimeLimits};
use super::record::{CheckRecord, CheckStatus, Event, Fault, Record, Sink, Verdict};
use super::report::human;
use super::unit_tests::test_engine_summary;
use crate::data::control::TestTime;
use crate::data::diagnostic::{Phase, Renderer};
use crate::data::interrupt::{self, Allowance};
use crate::data::tables::Check;
use crate::data::terminal::Style;
use crate::execution::engine::{Engine, Stop};
use crate::memory::error::{ErrorKind, Limit};
use crate::{Error, Runtime};

/// How much of a program runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum Scope {
    TopLevel,
    WithChecks,
}

/// Runs a program for a person: it prints to standard output as it goes, has no time limit, and is
/// reported on standard error.
pub fn run(runtime: &mut Runtime, engine: &mut dyn Engine, scope: Scope) -> Exit {
    let checks = match scope {
        Scope::TopLevel => Vec::new(),
        Scope::WithChecks => runtime.tables.checks.clone(),
    };
    let (Ending::Requested(exit) | Ending::Finished(exit)) = run_and_tell(runtime, engine, &checks);
    exit
}

pub enum Ending {
    /// The program called `exit`.
    Requested(Exit),
    Finished(Exit),
}

/// As [`run`], with only these checks.
pub fn run_and_tell(runtime: &mut Runtime, engine: &mut dyn Engine, checks: &[Check]) -> Ending {
    interrupt::catch_ctrl_c();
    let style = Style::of(&io::stderr());
    let mut record = Record::default();
    let mut sink = |event| record.apply(event);
    if let Some(exit) = Session::new(runtime, engine, style, &mut sink).run(checks) {
        // To end on purpose is no error, but it excuses nothing that has already failed.
        record.error = None;
        record.checks.retain(|check| !check.verdict.explanation.is_empty());
        tell(&human::problems(&record));
        return Ending::Requested(exit.max(record.exit()));
    }
    tell(&human::problems(&record));
    if !record.checks.is_empty() {
        tell(&human::summary(&record, style));
    }
    Ending::Finished(record.exit())
}

/// Runs a program and its checks under limits, with its output captured.
pub fn test(
    runtime: &mut Runtime,
    engine: &mut dyn Engine,
    limits: TimeLimits,
    style: Style,
    sink: Sink,
) {
    test_fairly(runtime, engine, limits, 0, style, sink);
}

/// As [`test()`], but each of the first `assured` checks has its full time, whatever came before it.
/// The file's time begins anew for the rest.
pub fn test_fairly(
    runtime: &mut Runtime,
    engine: &mut dyn Engine,
    limits: TimeLimits,
    assured: usize,
    style: Style,
    sink: Sink,
) {
    if let Err(error) = child::guard_memory(runtime.heap.memory_limit()) {
        return sink(Event::Stopped(Fault::trouble(Phase::Run, no_timer(error).message())));
    }
    let checks = runtime.tables.checks.clone();
    runtime.unit_tests.watcher = Some(child::reach);
    runtime.ports.capture(limits::OUTPUT_BYTES);
    let mut session = Session::new(runtime, engine, style, sink);
    session.clock = Some(Clock { limits, assured, started: interrupt::work_time() });
    session.run(&checks);
}

/// A record of each check, as not yet run.
pub fn planned_checks(renderer: &Renderer, checks: &[Check]) -> Vec<CheckRecord> {
    let plan = |check: &Check| CheckRecord {
        form: check.form,
        place: renderer.place(check.span),
        verdict: Verdict::default(),
        marks: None,
    };
    checks.iter().map(plan).collect()
}

pub struct Session<'a> {
    runtime: &'a mut Runtime,
    engine: &'a mut dyn Engine,
    sink: Sink<'a>,
    style: Style,
    /// A program with no checks and no errors never needs one.
    renderer: OnceCell<Renderer>,
    clock: Option<Clock>,
}

impl<'a> Session<'a> {
    pub fn new(
        runtime: &'a mut Runtime,
        engine: &'a mut dyn Engine,
        style: Style,
        sink: Sink<'a>,
    ) -> Session<'a> {
        Session { runtime, engine, sink, style, renderer: OnceCell::new(), clock: None }
    }

    /// Runs the top level and then `checks`. Gives the code that the program asked to end with, if
    /// it called `exit`.
    pub fn run(&mut self, checks: &[Check]) -> Option<Exit> {
        let planned = match checks {
            [] => Vec::new(),
            _ => planned_checks(self.explainer().renderer, checks),
        };
        (self.sink)(Event::Planned(planned));
        let stop = self.run_stages(checks).err()?;
        let exit = match stop.error.kind() {
            ErrorKind::Exit(code) => Some(Exit(code)),
            _ => None,
        };
        if exit != Some(Exit::SUCCESS) || !checks.is_empty() {
            let fault = self.explainer().fault(&self.name_time_limit(stop));
            (self.sink)(Event::Stopped(fault));
        }
        exit
    }

    fn run_stages(&mut self, checks: &[Check]) -> Result<(), Stop> {
        self.stage(Clock::remaining, |runtime, engine| engine.run_top_level(runtime))?;
        for (index, entry) in self.runtime.tables.preparations.clone().into_iter().enumerate() {
            self.renew_time(0);
            self.may_continue()?;
            if !child::begin_preparation(index) {
                continue;
            }
            // If this fails, so will each check that needs it.
            let _ = self.stage(Clock::remaining, |runtime, engine| {
                // It has the time of one check, unless it turns out to hold tests that each do.
                runtime.control.start_deadline();
                engine.evaluate(runtime, entry)
            });
        }
        let mut failed = 0;
        for (index, check) in checks.iter().enumerate() {
            self.renew_time(index);
            self.may_continue()?;
            (self.sink)(Event::Started(index));
            let verdict =
                child::settled_verdict(index).map_or_else(|| self.run_check(check), Ok)?;
            failed += usize::from(verdict.status != CheckStatus::Passed);
            (self.sink)(Event::Checked(verdict));
        }
        if std::mem::take(&mut self.runtime.unit_tests.wants_summary) {
            self.runtime.ports.write(&test_engine_summary(checks.len(), failed))?;
            self.end_stage()?;
        }
        Ok(())
    }

    /// Under `test`, not even `exit` lets one check stop the others.
    fn run_check(&mut self, check: &Check) -> Result<Verdict, Stop> {
        match self.stage(Clock::for_check, |runtime, engine| checks::judge(runtime, engine, check))
        {
            Ok(()) => Ok(Verdict { status: CheckStatus::Passed, ..Verdict::default() }),
            Err(Failure::Mismatch(mismatch)) => Ok(self.explainer().mismatch(check, &mismatch)),
            Err(Failure::Counterexample(found)) => {
                Ok(self.explainer().counterexample(check, &found))
            }
            Err(Failure::Stopped(stop)) => match (stop.error.kind(), self.clock) {
                (ErrorKind::Exit(_), None) | (ErrorKind::Machine, _) => Err(stop),
                _ => Ok(self.explainer().stopped_check(check, &self.name_time_limit(stop))),
            },
        }
    }

    /// Runs some of the program for as long as `time` allows.
    fn stage<T, E: From<Error>>(
        &mut self,
        time: fn(Clock) -> Duration,
        work: impl FnOnce(&mut Runtime, &mut dyn Engine) -> Result<T, E>,
    ) -> Result<T, E> {
        let allowance = self.clock.map(|clock| {
            let (each, time) = (clock.limits.check, time(clock));
            self.runtime.control.test_time =
                Some(TestTime { each, end: interrupt::work_time() + time });
            Allowance::of(time)
        });
        let allowance = allowance.transpose().map_err(no_timer)?;
        let mut result = work(self.runtime, self.engine);
        if allowance.is_some_and(|allowance| allowance.was_starved()) {
            result = result.map_err(|_| limits::starved().into());
        }
        self.runtime.control.end_stage();
        let flushed = self.end_stage();
        result.and_then(|value| Ok(flushed.map(|()| value)?))
    }

    /// Undoes the dynamic state that an error left, and reports what the stage printed, the
    /// signatures that it violated and the unit tests that it ran.
    fn end_stage(&mut self) -> crate::Result<()> {
        self.runtime.heap.end_stage();
        self.runtime.ports.reset();
        self.runtime.worlds.clear_stage();
        let printed = self.runtime.ports.take_captured();
        if !printed.is_empty() {
            (self.sink)(Event::Printed(printed));
        }
        for violation in self.runtime.violations.take() {
            if let Some(violation) = self.explainer().violation(&violation) {
                (self.sink)(Event::Violated(violation));
            }
        }
        let results = self.runtime.unit_tests.take();
        if !results.is_empty() {
            let record = |result| self.explainer().unit_test(result, |it| self.name_test_limit(it));
            let records = results.iter().map(record).collect();
            (self.sink)(Event::Planned(records));
        }
        self.runtime.ports.flush()
    }

    /// A unit test outlives only the limit for one check.
    fn name_test_limit(&self, stop: Stop) -> Stop {
        match (self.clock, stop.error.kind()) {
            (Some(clock), ErrorKind::Limit(Limit::Time)) => {
                Stop { error: limits::check_out_of_time(clock.limits.check), ..stop }
            }
            _ => stop,
        }
    }

    /// Starts the file's time again, if the check with this index is assured or the first after those.
    fn renew_time(&mut self, check: usize) {
        if let Some(clock) = self.clock.as_mut().filter(|it| it.assured > 0 && check <= it.assured)
        {
            clock.started = interrupt::work_time();
        }
    }

    fn may_continue(&self) -> crate::Result<()> {
        match self.clock {
            Some(clock) if clock.remaining().is_zero() => Err(clock.out_of_time()),
            _ => interrupt::check(),
        }
    }

    /// An engine knows only that its time is up, and not which limit that was.
    fn name_time_limit(&self, stop: Stop) -> Stop {
        match (self.clock, stop.error.kind()) {
            (Some(clock), ErrorKind::Limit(Limit::Time)) => {
                Stop { error: clock.out_of_time(), ..stop }
            }
            _ => stop,
        }
    }

    fn explainer(&self) -> Explainer<'_> {
        let make = || Renderer::new(&self.runtime.tables.files, self.style);
        Explainer { runtime: self.runtime, renderer: self.renderer.get_or_init(make) }
    }
}

fn no_timer(cause: io::Error) -> Error {
    Error::of_kind(ErrorKind::Machine, format!("cannot set a timer: {cause}"))
}

#[derive(Clone, Copy)]
struct Clock {
    limits: TimeLimits,
    assured: usize,
    started: Duration,
}

impl Clock {
    fn remaining(self) -> Duration {
        self.limits.file.saturating_sub(interrupt::work_time() - self.started)
    }

    fn for_check(self) -> Duration {
        self.remaining().min(self.limits.check)
    }

    fn out_of_time(self) -> Error {
        match self.remaining() {
            Duration::ZERO => limits::file_out_of_time(self.limits.file),
            _ => limits::check_out_of_time(self.limits.check),
        }
    }
}
