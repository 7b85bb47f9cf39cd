//! The results of rackunit's tests, which run within the program and wait here for the harness.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use crate::data::control::Caught;
use crate::data::tables::SiteId;
use crate::memory::error::Limit;
use crate::{Error, Result};

#[derive(Default)]
pub(crate) struct UnitTests {
    pub results: Vec<TestResult>,
    /// About how much memory they take.
    pub bytes: usize,
    /// Whether the program has called `test`, which prints how its `check-` forms fared.
    pub wants_summary: bool,
    /// Hears of each milestone, and may answer with the message of a limit to raise there.
    pub watcher: Option<fn(Milestone) -> Option<String>>,
    pub next: Milestone,
}

/// The start or the end of a test that is within no other.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub(crate) struct Milestone {
    pub number: usize,
    /// Whether the heap or the stack has filled since the one before.
    pub after_full_memory: bool,
}

pub(crate) struct TestResult {
    /// `test-case`, or the name of a check.
    pub form: String,
    pub name: Option<String>,
    pub site: SiteId,
    pub outcome: TestOutcome,
}

pub(crate) enum TestOutcome {
    Passed,
    Failed(Rc<Caught>, Box<Complaint>),
    Stopped(Rc<Caught>),
}

/// What a failed check says. Its values are printed at once, since the program may change them.
#[derive(Default)]
pub(crate) struct Complaint {
    pub check: Option<String>,
    pub message: Option<String>,
    pub actual: Option<String>,
    pub expected: Option<String>,
    /// Where those two first differ.
    pub difference: Option<String>,
    /// Labels and their texts.
    pub others: Vec<(String, String)>,
}

impl UnitTests {
    pub fn pass_milestone(&mut self) -> Result<()> {
        let passed = self.next;
        self.next = Milestone { number: passed.number + 1, after_full_memory: false };
        let barrier = self.watcher.and_then(|watcher| watcher(passed));
        barrier.map_or(Ok(()), |message| Err(Error::limit(Limit::Memory, message)))
    }

    pub fn take(&mut self) -> Vec<TestResult> {
        self.bytes = 0;
        std::mem::take(&mut self.results)
    }
}
