//! A row for each submission, and a column for each check.

use htdpc_runtime::data::terminal::{printable_line, shorten};
use htdpc_runtime::harness::record::Record;
use htdpc_runtime::harness::report::Report;

use crate::grade::suite::SuiteCheck;

const HEADINGS: [&str; 8] = [
    "file",
    "language",
    "status",
    "score",
    "max_score",
    "own_checks_passed",
    "own_checks",
    "error",
];
const LONGEST_CELL: usize = 1000;

pub struct Csv {
    names: Vec<String>,
}

impl Csv {
    pub fn new(checks: &[SuiteCheck]) -> Csv {
        Csv { names: checks.iter().map(|check| check.marks.name.clone()).collect() }
    }
}

impl Report for Csv {
    fn begin(&mut self) -> String {
        row(HEADINGS.into_iter().map(str::to_owned).chain(self.names.iter().cloned()))
    }

    fn add(&mut self, record: &Record) -> String {
        let grade = record.grade.unwrap_or_default();
        let cells: [String; HEADINGS.len()] = [
            record.file.clone(),
            record.language.map_or("", |language| language.short_name()).to_owned(),
            record.status().name().to_owned(),
            grade.score.to_string(),
            grade.max_score.to_string(),
            grade.own_checks.passed.to_string(),
            grade.own_checks.total.to_string(),
            record.error.as_ref().map(|fault| fault.message.clone()).unwrap_or_default(),
        ];
        row(cells.into_iter().chain(record.checks.iter().map(|check| check.score().to_string())))
    }
}

fn row(cells: impl Iterator<Item = String>) -> String {
    cells.map(|text| cell(&text)).collect::<Vec<_>>().join(",") + "\r\n"
}

/// Anything but a plain word or number is quoted. Where the decimal mark is a comma, a spreadsheet
/// splits a line at semicolons, even between these quotes, so each piece is guarded as a cell is.
fn cell(text: &str) -> String {
    let text = shorten(&printable_line(text), LONGEST_CELL);
    let text = text.split(';').map(guarded).collect::<Vec<_>>().join(";");
    if text.chars().all(|c| c.is_alphanumeric() || "._/+-".contains(c)) {
        text
    } else {
        format!("\"{}\"", text.replace('"', "\"\""))
    }
}

/// An apostrophe stops a spreadsheet from taking text for a formula.
fn guarded(text: &str) -> String {
    let start = text.trim_start_matches(|c: char| c.is_whitespace() || c == '"');
    let is_formula = start.starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    if is_formula { format!("'{text}") } else { text.to_owned() }
}
