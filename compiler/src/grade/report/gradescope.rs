//! Gradescope's `results.json`. Students read it, so it shows nothing of the suite but the text of
//! a check beside that check's own result, and nothing that the program printed.

use htdpc_runtime::data::terminal::printable;
use htdpc_runtime::harness::findings::Examples;
use htdpc_runtime::harness::record::{CheckRecord, CheckStatus, Fault, Record, Visibility};
use htdpc_runtime::harness::report::Report;
use serde::Serialize;

use crate::grade::suite::SuiteCheck;

const TEXT: &str = "text";

pub struct Gradescope {
    checks: Vec<SuiteCheck>,
}

#[derive(Serialize)]
struct Results {
    score: Option<f64>,
    max_score: f64,
    output: String,
    output_format: &'static str,
    test_output_format: &'static str,
    test_name_format: &'static str,
    visibility: Visibility,
    stdout_visibility: Visibility,
    tests: Vec<Test>,
}

#[derive(Serialize)]
struct Test {
    name: String,
    score: f64,
    max_score: f64,
    status: &'static str,
    visibility: Visibility,
    output: String,
    output_format: &'static str,
}

impl Gradescope {
    pub fn new(checks: &[SuiteCheck]) -> Gradescope {
        Gradescope { checks: checks.to_vec() }
    }
}

impl Report for Gradescope {
    fn add(&mut self, record: &Record) -> String {
        let (findings, grade) = (record.findings(), record.grade.unwrap_or_default());
        let tests = self.checks.iter().zip(&record.checks).map(|(check, result)| Test {
            name: printable(&check.marks.name),
            score: result.score(),
            max_score: check.marks.points,
            status: if result.passed() { "passed" } else { "failed" },
            visibility: check.marks.visibility,
            output: printable(&feedback(check, result, &record.file)),
            output_format: TEXT,
        });
        let tests = tests.chain(findings.examples.as_ref().map(examples));
        let notes = findings.notes.iter().map(|note| format!("Note: {note}."));
        let mut parts = Vec::from_iter(notes.chain([overview(record), own_failures(record)]));
        parts.retain(|part| !part.is_empty());
        let results = Results {
            score: record.grade.map(|grade| grade.score),
            max_score: findings.unscored_out_of.unwrap_or(grade.max_score),
            output: printable(&parts.join("\n\n")),
            output_format: TEXT,
            test_output_format: TEXT,
            test_name_format: TEXT,
            visibility: Visibility::Visible,
            stdout_visibility: Visibility::Hidden,
            tests: tests.filter(|_| record.grade.is_some()).collect(),
        };
        serde_json::to_string(&results).expect("the results have only text keys") + "\n"
    }
}

/// Once a check has begun, why the file stopped may depend on a hidden one.
fn overview(record: &Record) -> String {
    let began = record.checks.iter().any(|check| check.verdict.status != CheckStatus::NotRun);
    let in_suite = |fault: &Fault| {
        let file = fault.place.as_ref().map(|place| &place.file);
        record.checks.iter().any(|check| Some(&check.place.file) == file)
    };
    match &record.error {
        Some(_) if record.grade.is_none() => {
            "There is no score: the grader failed, and not your work. Please tell the course staff."
                .to_owned()
        }
        Some(fault) if record.checks.is_empty() => fault.explanation.clone(),
        Some(_) if began => String::new(),
        Some(fault) if in_suite(fault) => "The checks could not be set up.".to_owned(),
        Some(fault) => format!("No check could run.\n\n{}", fault.explanation),
        None => String::new(),
    }
}

/// These come from a run with no suite, so they can give nothing of it away.
fn own_failures(record: &Record) -> String {
    const SHOWN: usize = 20;
    let failures = &record.findings().own_failures;
    let shown = String::from_iter(failures.iter().take(SHOWN).map(|text| format!("\n{text}")));
    match failures.len() {
        0 => String::new(),
        count => format!("{count} of your own checks did not pass.\n{shown}"),
    }
}

/// The faulty solutions are not named, since a name may say what to test.
fn examples(examples: &Examples) -> Test {
    let lines = [vec![examples.summary()], examples.problems.clone()].concat();
    Test {
        name: "your checks".to_owned(),
        score: examples.score(),
        max_score: (examples.caught.len() + examples.missed.len()) as f64 * examples.points_each,
        status: if examples.are_complete() { "passed" } else { "failed" },
        visibility: Visibility::Visible,
        output: printable(&lines.join("\n")),
        output_format: TEXT,
    }
}

fn feedback(check: &SuiteCheck, result: &CheckRecord, submission: &str) -> String {
    let verdict = &result.verdict;
    let outcome = match (verdict.status, &verdict.message) {
        _ if check.marks.visibility == Visibility::Hidden => return String::new(),
        (CheckStatus::Passed, _) => return String::new(),
        (_, Some(message)) => message,
        (_, None) => "This check did not run.",
    };
    let mut text = format!("{}\n\n{outcome}\n", check.text);
    if let Some(place) = verdict.error_place.as_ref().filter(|place| place.file == submission) {
        text += &format!("at line {}, column {}\n", place.line, place.column);
    }
    if let Some((actual, expected)) = verdict.actual.as_ref().zip(verdict.expected.as_ref()) {
        text += &format!("actual:   {actual}\nexpected: {expected}\n");
    }
    text
}
