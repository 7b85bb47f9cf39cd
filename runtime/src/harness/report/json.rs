//! One line of JSON for each file. Scripts rely on these names.

use serde::Serialize;

use super::Report;
use crate::data::diagnostic::{Location, Phase};
use crate::harness::findings::{Examples, Findings};
use crate::harness::record::{CheckRecord, CheckStatus, Fault, Record, Tally, Visibility};

pub struct Json;

impl Report for Json {
    fn add(&mut self, record: &Record) -> String {
        json_text(&File::new(record)) + "\n"
    }
}

/// JSON allows the controls beyond ASCII to stand as they are, but a terminal may obey them and
/// some readers end a line at them.
pub(super) fn json_text(value: &impl Serialize) -> String {
    let json = serde_json::to_string(value).expect("records have only text keys");
    let mut text = String::with_capacity(json.len());
    for c in json.chars() {
        match c {
            '\x7f'..='\u{9f}' | '\u{2028}' | '\u{2029}' => text += &format!("\\u{:04x}", c as u32),
            _ => text.push(c),
        }
    }
    text
}

#[derive(Serialize)]
struct File<'a> {
    version: u32,
    file: &'a str,
    language: Option<&'static str>,
    status: &'static str,
    stdout: &'a str,
    stdout_truncated: bool,
    error: Option<Error<'a>>,
    errors: Vec<Error<'a>>,
    checks: Vec<Check<'a>>,
    signature_violations: Vec<Violation<'a>>,
    #[serde(flatten)]
    grade: Option<Grade>,
    #[serde(flatten)]
    student: Option<Student<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    examples: Option<&'a Examples>,
    #[serde(skip_serializing_if = "Option::is_none")]
    mutants: Option<Vec<Mutant<'a>>>,
}

#[derive(Serialize)]
struct Grade {
    score: Option<f64>,
    max_score: f64,
    own_checks: Tally,
}

#[derive(Serialize)]
struct Student<'a> {
    student: &'a str,
    late: bool,
    notes: &'a [String],
}

#[derive(Serialize)]
struct Mutant<'a> {
    line: usize,
    column: usize,
    change: &'a str,
    status: &'static str,
}

#[derive(Serialize)]
struct Error<'a> {
    phase: Phase,
    message: &'a str,
    line: Option<usize>,
    column: Option<usize>,
    /// Present when the place is not in the record's own file.
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<&'a str>,
}

#[derive(Serialize)]
struct Check<'a> {
    form: &'a str,
    line: usize,
    column: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<&'a str>,
    status: CheckStatus,
    message: Option<&'a str>,
    actual: Option<&'a str>,
    expected: Option<&'a str>,
    /// Where the check's error arose.
    #[serde(skip_serializing_if = "Option::is_none")]
    error_at: Option<&'a Location>,
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<&'a str>,
    #[serde(flatten)]
    marks: Option<Marks>,
}

#[derive(Serialize)]
struct Marks {
    score: Option<f64>,
    max_score: f64,
    visibility: Visibility,
}

#[derive(Serialize)]
struct Violation<'a> {
    line: usize,
    column: usize,
    message: &'a str,
}

impl File<'_> {
    fn new(record: &Record) -> File<'_> {
        let error = |fault| Error::new(fault, &record.file);
        let violations = record.signature_violations.iter().map(|violation| Violation {
            line: violation.place.line,
            column: violation.place.column,
            message: &violation.message,
        });
        let Findings { student, notes, examples, mutants, .. } = record.findings();
        let mutants = mutants.as_ref().map(|all| {
            all.iter().map(|mutant| Mutant {
                line: mutant.place.line,
                column: mutant.place.column,
                change: &mutant.change,
                status: if mutant.caught { "caught" } else { "missed" },
            })
        });
        File {
            version: 1,
            file: &record.file,
            language: record.language.map(|language| language.short_name()),
            status: record.status().name(),
            stdout: &record.stdout,
            stdout_truncated: record.stdout_truncated,
            error: record.error.as_ref().map(error),
            errors: record.compile_errors().into_iter().map(error).collect(),
            checks: record.checks.iter().map(|check| Check::new(check, record)).collect(),
            signature_violations: violations.collect(),
            grade: Grade::new(record),
            student: student.as_ref().map(|it| Student { student: &it.name, late: it.late, notes }),
            examples: examples.as_ref(),
            mutants: mutants.map(Iterator::collect),
        }
    }
}

impl Grade {
    fn new(record: &Record) -> Option<Grade> {
        let max_score =
            record.grade.map(|it| it.max_score).or(record.findings().unscored_out_of)?;
        let own_checks = record.grade.unwrap_or_default().own_checks;
        Some(Grade { score: record.grade.map(|grade| grade.score), max_score, own_checks })
    }
}

impl<'a> Error<'a> {
    fn new(fault: &'a Fault, own_file: &str) -> Error<'a> {
        let location = fault.place.as_ref();
        Error {
            phase: fault.phase,
            message: &fault.message,
            line: location.map(|at| at.line),
            column: location.map(|at| at.column),
            file: location.map(|at| &*at.file).filter(|file| *file != own_file),
        }
    }
}

impl<'a> Check<'a> {
    fn new(check: &'a CheckRecord, record: &'a Record) -> Check<'a> {
        Check {
            form: record.form_of(check),
            line: check.place.line,
            column: check.place.column,
            file: Some(&*check.place.file).filter(|file| *file != record.file),
            status: check.verdict.status,
            message: check.verdict.message.as_deref(),
            actual: check.verdict.actual.as_deref(),
            expected: check.verdict.expected.as_deref(),
            error_at: check.verdict.error_place.as_ref(),
            name: check.marks.as_ref().map(|marks| &*marks.name),
            marks: check.marks.as_ref().filter(|_| record.is_graded()).map(|marks| Marks {
                score: record.grade.map(|_| check.score()),
                max_score: marks.points,
                visibility: marks.visibility,
            }),
        }
    }
}
