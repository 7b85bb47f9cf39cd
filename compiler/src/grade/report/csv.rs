//! A row for each submission, and a column for each check.

use htdpc_runtime::data::terminal::{printable_line, shorten};
use htdpc_runtime::harness::record::Record;
use htdpc_runtime::harness::report::Report;

use super::Scheme;

const STUDENT_HEADINGS: [&str; 3] = ["student", "late", "notes"];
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
const EXAMPLE_HEADINGS: [&str; 3] = ["examples_valid", "faults_caught", "faults_missed"];
const LONGEST_CELL: usize = 1000;

pub struct Csv {
    scheme: Scheme,
    byte_order_mark: &'static str,
}

impl Csv {
    pub fn new(scheme: &Scheme, byte_order_mark: &'static str) -> Csv {
        Csv { scheme: scheme.clone(), byte_order_mark }
    }
}

impl Report for Csv {
    fn begin(&mut self) -> String {
        let Scheme { checks, names_students, has_examples } = &self.scheme;
        let student = names_students.then_some(STUDENT_HEADINGS).into_iter().flatten();
        let examples = has_examples.then_some(EXAMPLE_HEADINGS).into_iter().flatten();
        let checks = checks.iter().map(|check| &*check.marks.name);
        let headings = student.chain(HEADINGS).chain(examples).chain(checks);
        self.byte_order_mark.to_owned() + &row(headings.map(str::to_owned))
    }

    /// A record with no grade has empty cells, which no gradebook takes for a zero.
    fn add(&mut self, record: &Record) -> String {
        let (findings, grade) = (record.findings(), record.grade.unwrap_or_default());
        let graded =
            |value: &dyn ToString| record.grade.map_or(String::new(), |_| value.to_string());
        let student: Option<[String; STUDENT_HEADINGS.len()]> = (findings.student.as_ref())
            .map(|it| [it.name.clone(), it.late.to_string(), findings.notes.join("; ")]);
        let cells: [String; HEADINGS.len()] = [
            record.file.clone(),
            record.language.map_or("", |language| language.short_name()).to_owned(),
            record.status().name().to_owned(),
            graded(&grade.score),
            findings.unscored_out_of.unwrap_or(grade.max_score).to_string(),
            graded(&grade.own_checks.passed),
            graded(&grade.own_checks.total),
            record.error.as_ref().map(|fault| fault.message.clone()).unwrap_or_default(),
        ];
        let examples: Option<[String; EXAMPLE_HEADINGS.len()]> =
            self.scheme.has_examples.then(|| {
                let examples = findings.examples.clone().unwrap_or_default();
                [graded(&examples.valid), graded(&examples.caught.len()), examples.missed.join(" ")]
            });
        let checks = record.checks.iter().map(|check| graded(&check.score()));
        let cells = student.into_iter().flatten().chain(cells);
        row(cells.chain(examples.into_iter().flatten()).chain(checks))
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
