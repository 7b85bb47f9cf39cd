//! A record as the flat list of test cases that JUnit and TAP expect.

use crate::data::diagnostic::Location;
use crate::harness::record::{CheckStatus, Record};

pub struct Case<'a> {
    pub name: String,
    pub place: Option<&'a Location>,
    pub status: CheckStatus,
    pub message: &'a str,
    pub explanation: &'a str,
    /// The actual and the expected value.
    pub values: [Option<&'a str>; 2],
}

/// The file's error, its checks and its violations. A file with none of these is one passed case.
pub fn cases(record: &Record) -> Vec<Case<'_>> {
    let case = |name: &str, status| Case {
        name: name.to_owned(),
        place: None,
        status,
        message: "",
        explanation: "",
        values: [None; 2],
    };
    let error = record.error.iter().map(|fault| Case {
        place: fault.place.as_ref(),
        message: &fault.message,
        explanation: &fault.explanation,
        ..case("the program", CheckStatus::stopped_in(fault.phase))
    });
    let checks = record.checks.iter().map(|check| Case {
        name: check.name(),
        place: Some(&check.place),
        status: check.verdict.status,
        message: check.verdict.message.as_deref().unwrap_or_default(),
        explanation: &check.verdict.explanation,
        values: [check.verdict.actual.as_deref(), check.verdict.expected.as_deref()],
    });
    let violations = record.signature_violations.iter().zip(1..).map(|(violation, number)| Case {
        place: Some(&violation.place),
        message: &violation.message,
        explanation: &violation.explanation,
        ..case(&format!("signature violation {number}"), CheckStatus::Failed)
    });
    let mut cases: Vec<Case> = error.chain(checks).chain(violations).collect();
    let status = |passed| if passed { CheckStatus::Passed } else { CheckStatus::Failed };
    if let Some(examples) = &record.findings().examples {
        let message = examples.problems.first().map_or("", String::as_str);
        cases.push(Case { message, ..case("the checks are valid", status(examples.valid)) });
        for (names, caught) in [(&examples.caught, true), (&examples.missed, false)] {
            let catches = |name| case(&format!("the checks catch {name}"), status(caught));
            cases.extend(names.iter().map(catches));
        }
    }
    for mutant in record.findings().mutants.iter().flatten() {
        let Location { line, column, .. } = mutant.place;
        cases.push(Case {
            place: Some(&mutant.place),
            message: &mutant.change,
            explanation: &mutant.explanation,
            ..case(&format!("mutant at {line}:{column}: {}", mutant.change), status(mutant.caught))
        });
    }
    if cases.is_empty() {
        cases.push(case("the program", CheckStatus::Passed));
    }
    cases
}
