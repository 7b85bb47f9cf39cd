//! Which promises an error has broken. A promise whose function fails fails again, in the same way,
//! whenever it is forced.

use rustc_hash::FxHashMap;

use crate::Error;
use crate::memory::error::Cause;

#[derive(Default)]
pub struct Promises {
    started: usize,
    /// The marks of those whose functions are running, outermost first.
    running: Vec<usize>,
    errors: FxHashMap<usize, Error>,
}

impl Promises {
    /// Notes that a promise's function is about to run, and gives the mark to keep in the promise.
    pub fn start(&mut self) -> usize {
        self.started += 1;
        self.running.push(self.started);
        self.started
    }

    /// Notes that a promise's function has returned.
    pub fn finish(&mut self) {
        self.running.pop();
    }

    pub fn depth(&self) -> usize {
        self.running.len()
    }

    /// Records that `error` has unwound all but the outermost `depth`. As in Racket, a promise that
    /// was left by an escape seems to be running still.
    pub fn break_beyond(&mut self, depth: usize, error: &Error) {
        let broken = self.running.drain(depth..);
        let error = match error.cause() {
            Cause::Escape(_) => return,
            // The value will be gone by then.
            Cause::Raise => error.clone().with_cause(Cause::Stated("exn:fail")),
            _ => error.clone(),
        };
        self.errors.extend(broken.map(|mark| (mark, error.clone())));
    }

    /// What broke the promise that has this mark, unless it is still running.
    pub fn error_since(&self, mark: usize) -> Option<&Error> {
        self.errors.get(&mark)
    }
}
