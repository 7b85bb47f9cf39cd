//! The results of rackunit's tests, which run within the program and wait here for the harness.

use std::rc::Rc;

use crate::data::control::Caught;
use crate::data::tables::SiteId;

#[derive(Default)]
pub(crate) struct UnitTests {
    pub results: Vec<TestResult>,
    /// About how much memory they take.
    pub bytes: usize,
    /// Whether the program has called `test`, which prints how its `check-` forms fared.
    pub wants_summary: bool,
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
    pub fn take(&mut self) -> Vec<TestResult> {
        self.bytes = 0;
        std::mem::take(&mut self.results)
    }
}
