//! The forms of a report on a class.

mod csv;
mod gradescope;

use htdpc_runtime::data::terminal::Style;
use htdpc_runtime::harness::report::{self, Report, human};

use super::suite::SuiteCheck;

/// What a report must know before its first record.
#[derive(Clone, Debug)]
pub struct Scheme {
    pub checks: Vec<SuiteCheck>,
    /// Whether the records are those of students in a download.
    pub names_students: bool,
    /// Whether the students' own checks are graded.
    pub has_examples: bool,
}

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
    /// CSV with a byte-order mark, without which Excel garbles accented names.
    Excel,
}

impl Format {
    /// A report on `records` records.
    pub(super) fn report(self, scheme: &Scheme, records: usize, style: Style) -> Box<dyn Report> {
        match self {
            Format::Human => Box::new(human::Human::new(style, records)),
            Format::Json => report::Format::Json.report(records),
            Format::Junit => report::Format::Junit.report(records),
            Format::Tap => report::Format::Tap.report(records),
            Format::Csv => Box::new(csv::Csv::new(scheme, "")),
            Format::Excel => Box::new(csv::Csv::new(scheme, "\u{feff}")),
            Format::Gradescope => Box::new(gradescope::Gradescope::new(&scheme.checks)),
        }
    }
}
