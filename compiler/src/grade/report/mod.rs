//! The forms of a report on a class.

mod csv;
mod gradescope;

use htdpc_runtime::data::terminal::Style;
use htdpc_runtime::harness::report::{self, Report, human};

use super::suite::SuiteCheck;

/// The form of a report.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Text for people.
    Human,
    /// A line of JSON for each submission.
    Json,
    /// JUnit's XML.
    Junit,
    /// The Test Anything Protocol.
    Tap,
    /// A row for each submission, and a column for each check.
    Csv,
    /// Gradescope's `results.json`, on a line for each submission.
    Gradescope,
}

impl Format {
    /// A report on `records` records, each of which has these checks.
    pub(super) fn report(
        self,
        checks: &[SuiteCheck],
        records: usize,
        style: Style,
    ) -> Box<dyn Report> {
        match self {
            Format::Human => Box::new(human::Human::new(style, records)),
            Format::Json => report::Format::Json.report(records),
            Format::Junit => report::Format::Junit.report(records),
            Format::Tap => report::Format::Tap.report(records),
            Format::Csv => Box::new(csv::Csv::new(checks)),
            Format::Gradescope => Box::new(gradescope::Gradescope::new(checks)),
        }
    }
}
