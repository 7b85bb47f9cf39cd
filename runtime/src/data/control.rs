//! The catchers that wait on the program's stack, and the dynamic state that unwinding restores.
//!
//! The prelude builds handlers, escapes, `dynamic-wind` and test cases from one operation, which
//! calls a function under a catcher. An engine knows only a catcher's position on its own stack.
//! When a call fails, it asks which catcher takes the error, drops the frames above that one, and
//! returns a [`Caught`] from it.

use std::time::Duration;

use crate::data::interrupt::{self, Allowance};
use crate::data::io::Redirections;
use crate::data::tables::SiteId;
use crate::data::trace::Trace;
use crate::memory::error::{Cause, ErrorKind, Limit};
use crate::memory::heap::{Heap, Root};
use crate::memory::value::Foreign;
use crate::{Error, Value};

/// What a catcher takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Catches {
    /// Only an escape to this very catcher.
    Escape,
    Exceptions,
    /// Exceptions, and escapes that pass through.
    Exits,
    /// Whatever ends one test and not the whole run, a limit included. No program can ask for this.
    Faults,
}

impl Catches {
    pub fn named(name: &str) -> Option<Catches> {
        match name {
            "escape" => Some(Catches::Escape),
            "exceptions" => Some(Catches::Exceptions),
            "exits" => Some(Catches::Exits),
            "faults" => Some(Catches::Faults),
            _ => None,
        }
    }
}

/// An error that a catcher has stopped, with the calls that were pending above the catcher.
pub struct Caught {
    pub error: Error,
    pub trace: Trace,
}

impl Caught {
    /// Whether a handler could have taken it.
    pub(crate) fn is_exception(&self) -> bool {
        self.error.kind() == ErrorKind::Program
            && !matches!(self.error.cause(), Cause::Escape(_) | Cause::Unsupported)
    }
}

impl Foreign for Caught {
    fn printed(&self) -> String {
        "#<caught>".to_owned()
    }

    fn bytes(&self) -> usize {
        4 * size_of::<Caught>() + self.error.message().len()
    }
}

pub(crate) struct Catcher {
    pub catches: Catches,
    /// Where it is on the engine's stack.
    pub position: usize,
    /// Never the same for two catchers, and greater for an inner one.
    pub serial: usize,
    /// The innermost call in the program's own text, for a catcher of faults.
    pub site: SiteId,
    pub extent: Extent,
}

/// How much dynamic state is in force.
#[derive(Clone, Copy, Default)]
pub(crate) struct Extent {
    pub bindings: usize,
    pub redirections: Redirections,
    pub promises: usize,
    pub tests: usize,
}

/// The time that the tests within one stage of a run may take.
#[derive(Clone, Copy)]
pub(crate) struct TestTime {
    pub each: Duration,
    /// In [`interrupt::work_time`].
    pub end: Duration,
}

pub(crate) struct Control {
    pub catchers: Vec<Catcher>,
    pub serials: usize,
    /// A list of each box that is bound and its outer contents, innermost first.
    pub trail: Root,
    pub bindings: usize,
    /// How many catchers of faults there are. Only the innermost one's deadline runs.
    pub tests: usize,
    deadline: Option<Allowance>,
    pub test_time: Option<TestTime>,
    /// The trace so far of an error that is being raised again.
    pub resumed: Option<Trace>,
}

impl Control {
    pub fn new(heap: &mut Heap) -> Control {
        Control {
            catchers: Vec::new(),
            serials: 0,
            trail: heap.root(Value::EMPTY),
            bindings: 0,
            tests: 0,
            deadline: None,
            test_time: None,
            resumed: None,
        }
    }

    pub fn innermost(&self) -> Option<&Catcher> {
        self.catchers.last()
    }

    pub fn is_waiting(&self, serial: usize) -> bool {
        self.catchers.binary_search_by_key(&serial, |catcher| catcher.serial).is_ok()
    }

    /// Removes the innermost catcher, whose function has returned.
    pub fn leave(&mut self) {
        if let Some(catcher) = self.catchers.pop() {
            self.set_tests(catcher.extent.tests);
        }
    }

    pub fn set_tests(&mut self, count: usize) {
        if std::mem::replace(&mut self.tests, count) != count {
            self.deadline = None;
            if count > 0 {
                self.start_deadline();
            }
        }
    }

    /// Allows the time of one test, from now until a test begins or ends.
    pub fn start_deadline(&mut self) {
        // If the system has no timer to spare, the stage's own limit still holds.
        self.deadline = self.test_time.and_then(|time| Allowance::of(time.each).ok());
    }

    pub fn end_stage(&mut self) {
        (self.tests, self.deadline) = (0, None);
    }

    /// The index of the catcher that takes the error.
    pub fn taker(&self, error: &Error) -> Option<usize> {
        use Catches::{Escape, Exceptions, Exits, Faults};
        self.catchers.iter().rposition(|catcher| match (error.kind(), error.cause()) {
            (ErrorKind::Program, Cause::Escape(target)) => match catcher.catches {
                Escape => catcher.serial == target,
                other => other != Exceptions,
            },
            (ErrorKind::Program, Cause::Unsupported)
            | (ErrorKind::Missing | ErrorKind::Limit(Limit::Recursion | Limit::Memory), _) => {
                catcher.catches == Faults
            }
            (ErrorKind::Program, _) => matches!(catcher.catches, Exceptions | Exits | Faults),
            (ErrorKind::Exit(_) | ErrorKind::Limit(Limit::Output), _) => {
                catcher.catches == Faults && self.test_time.is_some()
            }
            (ErrorKind::Limit(Limit::Time), _) => {
                catcher.catches == Faults
                    && self.test_time.is_some_and(|it| interrupt::work_time() < it.end)
            }
            _ => false,
        })
    }
}
