//! Steps for other programs to read. They are Racket's, so what a check makes of its operands is
//! left out.

use serde::Serialize;

use crate::step::{Outcome, Step};

#[derive(Serialize)]
struct Record<'a> {
    before: Vec<String>,
    #[serde(flatten)]
    outcome: Sequel<'a>,
    line: Option<usize>,
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum Sequel<'a> {
    After(Vec<String>),
    Error(&'a str),
}

pub fn step(step: &Step) -> String {
    let outcome = match &step.outcome {
        Outcome::Reduced(after) => Sequel::After(after.highlights()),
        Outcome::Failed(message) => Sequel::Error(message),
        Outcome::Caught(_) | Outcome::Checked(_) => return String::new(),
    };
    let record = Record { before: step.before.highlights(), outcome, line: step.line };
    serde_json::to_string(&record).expect("a record is valid JSON") + "\n"
}
