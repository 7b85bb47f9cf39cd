//! Keeps the results of unit tests when a limit costs a child its life.
//!
//! Unit tests run within the program, so a new attempt cannot leave one out as it does a check.
//! Instead the child announces each [`Milestone`], and the next attempt raises the limit's error at
//! the last one that was announced. Just inside a test, that fails the test alone. Just after one,
//! it stops the top level in good order, with the results so far.

use std::collections::BTreeMap;

use crate::data::unit_tests::Milestone;

/// A program may make tests without end, and its attempts must end.
const MOST_BARRIERS: usize = 100;

/// The message of the limit to raise, by the number of the milestone.
pub(super) type Barriers = BTreeMap<usize, String>;

/// What a parent has heard of one attempt's unit tests.
#[derive(Default)]
pub(super) struct Progress {
    /// The last milestone of the stage that is running.
    last: Option<usize>,
    /// Where each test began that filled the memory and was stopped gently.
    suspects: Vec<usize>,
}

impl Progress {
    pub fn reach(&mut self, milestone: Milestone) {
        let previous = self.last.replace(milestone.number);
        self.suspects.extend(previous.filter(|_| milestone.after_full_memory));
    }

    pub fn begin_stage(&mut self) {
        self.last = None;
    }

    /// Adds a barrier for the next attempt, and says whether there was one to add. What a suspect
    /// left behind may be to blame, so those go first.
    pub fn bar(&self, barriers: &mut Barriers, message: &str) -> bool {
        let is_open = |number: &usize| !barriers.contains_key(number);
        let mut blamed = Vec::from_iter(self.suspects.iter().copied().filter(is_open));
        if blamed.is_empty() {
            blamed.extend(self.last.filter(is_open));
        }
        let goes_on = !blamed.is_empty() && barriers.len() < MOST_BARRIERS;
        if goes_on {
            barriers.extend(blamed.into_iter().map(|number| (number, message.to_owned())));
        }
        goes_on
    }
}
