//! Which promises an error has broken.
//!
//! A promise whose function fails fails again, in the same way, whenever it is forced. An error
//! unwinds past every promise that is running, so a promise's error is the first since it started.

use crate::Error;

#[derive(Default)]
pub struct Promises {
    running: usize,
    errors: Vec<Error>,
}

impl Promises {
    /// Notes that a promise's function is about to run, and gives the mark to keep in the promise.
    pub fn start(&mut self) -> usize {
        self.running += 1;
        self.errors.len()
    }

    /// Notes that a promise's function has returned.
    pub fn finish(&mut self) {
        self.running -= 1;
    }

    /// Records that `error` has unwound the program.
    pub fn break_all(&mut self, error: &Error) {
        if std::mem::take(&mut self.running) > 0 {
            self.errors.push(error.clone());
        }
    }

    /// What broke the promise that has this mark, unless it is still running.
    pub fn error_since(&self, mark: usize) -> Option<&Error> {
        self.errors.get(mark)
    }
}
