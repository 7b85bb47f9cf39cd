//! What counts as a match between Racket's answer and a record from `htdpc`.

use std::sync::LazyLock;

use regex_lite::{Regex, escape};
use serde::Deserialize;

/// Racket's messages that speak to its own implementers. Any error of the same phase matches.
static INTERNAL: LazyLock<Regex> = LazyLock::new(|| {
    pattern(concat!(
        r"contract violation|arity mismatch|/c\b|bad syntax|must be of a|illegal use|^application:",
        r"|^read(-syntax)?:|a value that is|a valid-|[23]th |output-port|\(->|\(lambda |^expects",
        r"|^expected|#<|^standard-module-name-resolver|^open-(in|out)put-file|cannot open module",
    ))
});
/// How Racket prints a function.
const FUNCTION: &str = r"\(lambda (?:\(a1[ .a\dargs]*\)|\(\)|args) \.\.\.\)";
static INEXACT_COMPLEX: LazyLock<Regex> = LazyLock::new(|| pattern(r"#i\S*\di\b"));
static FLOAT: LazyLock<Regex> = LazyLock::new(|| pattern(r"[-+]?\d+\.?\d*(?:e[-+]?\d+)?"));

fn pattern(text: &str) -> Regex {
    Regex::new(text).unwrap()
}

/// What Racket did.
#[derive(Deserialize)]
pub struct Answer {
    stdout: String,
    error: Option<Fault>,
    checks: Option<Tally>,
    rackunit: Option<UnitTally>,
}

#[derive(Debug, Deserialize)]
struct UnitTally {
    total: usize,
    failed: usize,
}

#[derive(Debug, Deserialize)]
struct Fault {
    phase: String,
    message: String,
    line: Option<u32>,
    /// Racket counts from 0, and `htdpc` from 1.
    column: Option<u32>,
}

#[derive(Debug, PartialEq, Deserialize)]
struct Tally {
    total: usize,
    /// The line of each check that failed.
    failed: Vec<u32>,
    violations: usize,
}

/// What `htdpc` did.
#[derive(Deserialize)]
pub struct Record {
    stdout: String,
    error: Option<Fault>,
    checks: Vec<Check>,
    signature_violations: Vec<serde::de::IgnoredAny>,
}

#[derive(Deserialize)]
struct Check {
    line: u32,
    status: String,
}

impl Record {
    fn tally(&self) -> Tally {
        let failures = self.checks.iter().filter(|check| check.status != "passed");
        let mut failed: Vec<u32> = failures.map(|check| check.line).collect();
        failed.sort_unstable();
        Tally { total: self.checks.len(), failed, violations: self.signature_violations.len() }
    }
}

impl Answer {
    /// Whether the program never starts.
    pub fn is_rejection(&self) -> bool {
        self.error.as_ref().is_some_and(|fault| matches!(&*fault.phase, "read" | "syntax"))
    }

    /// With `any_wording`, an error need only be of the same phase.
    pub fn compare(&self, record: &Record, any_wording: bool) -> Result<(), String> {
        let (printed, tally) = (&record.stdout, record.tally());
        match (&self.error, &record.error) {
            // Racket abandons the remaining checks, and `htdpc` carries on.
            (Some(wanted), _) if wanted.phase == "check" => {
                let matches = !tally.failed.is_empty() && printed.starts_with(&self.stdout);
                return require(matches, || format!("{tally:?}, {printed:?}; Racket: {wanted:?}"));
            }
            (Some(wanted), Some(found)) if wanted.is_matched_by(found, any_wording) => {}
            (None, None) => {}
            (wanted, found) => return Err(format!("{found:?}; Racket: {wanted:?}")),
        }
        compare_output(&self.stdout, printed)?;
        let Some(wanted) = &self.checks else { return Ok(()) };
        if let Some(unit) = &self.rackunit {
            let counts = (wanted.total + unit.total, wanted.failed.len() + unit.failed);
            let matches = counts == (tally.total, tally.failed.len());
            return require(matches, || format!("{tally:?}; Racket: {wanted:?}, {unit:?}"));
        }
        require(*wanted == tally, || format!("{tally:?}; Racket: {wanted:?}"))
    }
}

impl Fault {
    fn is_matched_by(&self, found: &Fault, any_wording: bool) -> bool {
        let loose = any_wording
            || self.phase == "read"
            || self.phase == "syntax" && !self.message.contains(": ")
            || INTERNAL.is_match(&self.message);
        let same_place = self.line.is_none()
            || (found.line, found.column) == (self.line, self.column.map(|column| column + 1));
        found.phase == self.phase
            && !found.message.is_empty()
            && (loose || found.gist() == self.gist() && same_place)
    }

    /// The name that a syntax error blames, or the line that `check-error` would compare.
    fn gist(&self) -> &str {
        let line = self.message.lines().next().unwrap_or_default();
        match line.split_once(": ") {
            Some((name, _)) if self.phase == "syntax" => name,
            _ => line,
        }
    }
}

fn require(holds: bool, complaint: impl FnOnce() -> String) -> Result<(), String> {
    if holds { Ok(()) } else { Err(complaint()) }
}

fn compare_output(wanted: &str, found: &str) -> Result<(), String> {
    let complain = |wanted, found| format!("printed {found:?}; Racket: {wanted:?}");
    let [wanted_lines, found_lines] = [wanted, found].map(|text| text.split('\n'));
    for (wanted, found) in wanted_lines.clone().zip(found_lines.clone()) {
        require(same_line(wanted, found), || complain(wanted, found))?;
    }
    require(wanted_lines.count() == found_lines.count(), || complain(wanted, found))
}

/// A function may print by name, and an inexact complex number may differ in its last digits.
fn same_line(wanted: &str, found: &str) -> bool {
    wanted == found || same_but_for_functions(wanted, found) || same_but_for_rounding(wanted, found)
}

fn same_but_for_functions(wanted: &str, found: &str) -> bool {
    let between: Vec<_> = pattern(FUNCTION).split(wanted).map(escape).collect();
    let function_or_name = format!(r"(?:{FUNCTION}|[^\s()]+)");
    between.len() > 1 && pattern(&format!("^{}$", between.join(&function_or_name))).is_match(found)
}

fn same_but_for_rounding(wanted: &str, found: &str) -> bool {
    INEXACT_COMPLEX.is_match(wanted)
        && FLOAT.replace_all(wanted, "") == FLOAT.replace_all(found, "")
        && floats(wanted).zip(floats(found)).all(|(x, y)| is_close(x, y))
}

fn floats(line: &str) -> impl Iterator<Item = f64> {
    FLOAT.find_iter(line).map(|float| float.as_str().parse().unwrap())
}

fn is_close(x: f64, y: f64) -> bool {
    (x - y).abs() <= (1e-12 * x.abs().max(y.abs())).max(1e-15)
}

#[cfg(test)]
mod tests {
    use serde_json::{Value as Json, json};

    use super::*;

    #[test]
    fn only_a_function_itself_may_differ() {
        let wanted = "(list 1 (lambda (a1) ...) (lambda args ...) 2.5)";
        assert!(same_line(wanted, "(list 1 add1 + 2.5)"));
        assert!(same_line(wanted, "(list 1 (lambda (a1 a2) ...) + 2.5)"));
        for wrong in [
            "",
            "add1",
            "(list 7 add1 + 2.5)",
            "(list 1 add1 + 235)",
            "(list 1 add1 2.5)",
            "(list 1 add1 sub1 + 2.5)",
            "(list 1 (list) + 2.5)",
            "(list 1 add1 + 2.5) 3",
            "0 (list 1 add1 + 2.5)",
        ] {
            assert!(!same_line(wanted, wrong), "{wrong}");
        }
    }

    #[test]
    fn only_a_complex_number_may_be_rounded() {
        assert!(same_line("#i1.0000000000000002+2.0i", "#i1.0+2.0i"));
        assert!(!same_line("#i1.001+2.0i", "#i1.0+2.0i"));
        assert!(!same_line("#i1.0000000000000002", "#i1.0"));
    }

    #[test]
    fn every_line_counts() {
        assert!(compare_output("1\n", "1\n\n").is_err());
        assert!(compare_output("1\n2\n", "1\n3\n").is_err());
    }

    /// Judges a record that differs from an empty one in `found`.
    fn matches(mut wanted: Json, found: Json) -> bool {
        wanted["stdout"] = json!("");
        let mut record = json!({"stdout": "", "checks": [], "signature_violations": []});
        record.as_object_mut().unwrap().extend(found.as_object().unwrap().clone());
        let answer: Answer = serde_json::from_value(wanted).unwrap();
        answer.compare(&serde_json::from_value(record).unwrap(), false).is_ok()
    }

    #[test]
    fn an_error_must_agree_in_phase_name_and_place() {
        let error = |phase: &str, message: &str, column: u32| json!({"error": {"phase": phase, "message": message, "line": 2, "column": column}});
        let wanted = || error("syntax", "x: this variable is not defined", 4);
        assert!(matches(wanted(), error("syntax", "x: in other words", 5)));
        assert!(!matches(wanted(), error("syntax", "x: in other words", 4)));
        assert!(!matches(wanted(), error("syntax", "y: this variable is not defined", 5)));
        assert!(!matches(wanted(), error("run", "x: this variable is not defined", 5)));
        assert!(!matches(wanted(), json!({})));
        assert!(!matches(json!({}), wanted()));
    }

    #[test]
    fn the_same_checks_must_fail() {
        let wanted = || json!({"checks": {"total": 2, "failed": [3], "violations": 0}});
        let checks = |first: &str, second: &str| json!({"checks": [{"line": 2, "status": first}, {"line": 3, "status": second}]});
        assert!(matches(wanted(), checks("passed", "failed")));
        assert!(!matches(wanted(), checks("failed", "passed")));
        assert!(!matches(wanted(), checks("passed", "passed")));
    }
}
