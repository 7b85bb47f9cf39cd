//! Runs an instrumented program and its checks, and hands each step to the viewer as it is made.

use std::cell::RefCell;
use std::rc::Rc;
use std::time::Duration;

use htdpc_front::interpret::Interpreter;
use htdpc_runtime::data::interrupt::Deadline;
use htdpc_runtime::data::tables::EntryId;
use htdpc_runtime::data::terminal::{Style, shorten};
use htdpc_runtime::execution::engine::{Engine, Stop};
use htdpc_runtime::harness::Session;
use htdpc_runtime::harness::record::{CheckStatus, Event, Verdict};
use htdpc_runtime::memory::error::{ErrorKind, Limit};
use htdpc_runtime::{Error, Runtime, Value};

use super::Viewer;
use super::instrument::Script;
use super::reduce::Reducer;
use super::scene::Outcome;

/// How many characters of an error's message a step keeps.
const MESSAGE_LIMIT: usize = 4000;

pub fn run<V: Viewer + 'static>(
    runtime: &mut Runtime,
    interpreter: Interpreter,
    script: Script,
    step_timeout: Duration,
    viewer: V,
) -> V {
    let reducer = Reducer::new(script);
    let mut checks = runtime.tables.checks.clone();
    checks.retain(|check| reducer.has_check(check.span));
    let deadline = Deadline::after(step_timeout).ok();
    let guide = Guide { reducer, viewer, step_timeout, deadline, is_over: false };
    let guide = Rc::new(RefCell::new(guide));

    let observer = guide.clone();
    runtime.observer =
        Some(Box::new(move |runtime, operands| observer.borrow_mut().observe(runtime, operands)));
    let sink = &mut |event| match event {
        Event::Started(index) => guide.borrow_mut().reducer.start_check(checks[index].span),
        Event::Checked(verdict) => guide.borrow_mut().end_check(verdict),
        _ => {}
    };
    Session::new(runtime, &mut Guided(interpreter, &guide), Style::PLAIN, sink).run(&checks);
    runtime.observer = None;
    Rc::into_inner(guide).expect("the observer is gone").into_inner().viewer
}

struct Guide<V> {
    reducer: Reducer,
    viewer: V,
    step_timeout: Duration,
    deadline: Option<Deadline>,
    /// Whether the program has failed, or the viewer has seen enough.
    is_over: bool,
}

impl<V: Viewer> Guide<V> {
    fn observe(&mut self, runtime: &mut Runtime, operands: &[Value]) -> Result<Value, Error> {
        self.may_continue()?;
        let answer = self.reducer.observe(runtime, operands);
        if self.show_steps() {
            runtime.ports.take_captured();
        }
        self.may_continue().map(|()| answer)
    }

    /// Stops the program in the one way that neither it nor a check can catch.
    fn may_continue(&self) -> Result<(), Error> {
        if self.is_over {
            Err(Error::of_kind(ErrorKind::Exit(0), "stepping is over"))
        } else {
            Ok(())
        }
    }

    /// Says whether there were any. The clock does not run while the viewer looks.
    fn show_steps(&mut self) -> bool {
        let steps = self.reducer.take_steps();
        if steps.is_empty() {
            return false;
        }
        self.deadline = None;
        for step in steps {
            let is_last = matches!(step.outcome, Outcome::Failed(_));
            self.is_over = self.is_over || self.viewer.show(step).is_break() || is_last;
        }
        self.deadline = Deadline::after(self.step_timeout).ok();
        true
    }

    fn fail(&mut self, error: &Error) {
        let message = shorten(error.message(), MESSAGE_LIMIT);
        let outcome = match error.kind() {
            ErrorKind::Exit(_) => return self.is_over = true,
            ErrorKind::Program if self.reducer.is_testing() => Outcome::Caught(message),
            ErrorKind::Limit(Limit::Time) => Outcome::Failed(format!(
                "ran out of time (the limit is {} s for one step)",
                self.step_timeout.as_secs_f64()
            )),
            _ => Outcome::Failed(message),
        };
        self.reducer.abandon(outcome);
        self.show_steps();
    }

    /// As in Racket, a check that refuses its other operands ends the program.
    fn end_check(&mut self, verdict: Verdict) {
        let message = verdict.message.unwrap_or_default();
        self.reducer.abandon(match verdict.status {
            CheckStatus::Passed => Outcome::Checked(Ok(())),
            _ if self.reducer.is_testing() => Outcome::Checked(Err(message)),
            _ => Outcome::Failed(message),
        });
        self.show_steps();
    }
}

/// Tells the guide of every error, even one that `check-error` goes on to catch.
struct Guided<'a, V>(Interpreter, &'a RefCell<Guide<V>>);

impl<V: Viewer> Guided<'_, V> {
    fn attempt<T>(
        &mut self,
        work: impl FnOnce(&mut Interpreter) -> Result<T, Stop>,
    ) -> Result<T, Stop> {
        self.1.borrow().may_continue()?;
        work(&mut self.0).inspect_err(|stop| self.1.borrow_mut().fail(&stop.error))
    }
}

impl<V: Viewer> Engine for Guided<'_, V> {
    fn run_top_level(&mut self, runtime: &mut Runtime) -> Result<(), Stop> {
        self.attempt(|engine| engine.run_top_level(runtime))
    }

    fn evaluate(&mut self, runtime: &mut Runtime, entry: EntryId) -> Result<Value, Stop> {
        self.attempt(|engine| engine.evaluate(runtime, entry))
    }

    fn call(
        &mut self,
        runtime: &mut Runtime,
        function: Value,
        arguments: &[Value],
    ) -> Result<Value, Stop> {
        self.attempt(|engine| engine.call(runtime, function, arguments))
    }
}
