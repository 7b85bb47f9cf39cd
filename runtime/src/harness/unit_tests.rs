//! Puts the results of rackunit's tests into words.

use super::explain::Explainer;
use super::record::{CheckRecord, CheckStatus, Verdict};
use crate::data::control::Caught;
use crate::data::diagnostic::{Diagnostic, Phase, Severity};
use crate::data::difference::QUOTED;
use crate::data::source::Span;
use crate::data::tables::{Check, CheckForm, FileId};
use crate::data::terminal::{printable, printable_line, shorten};
use crate::data::unit_tests::{Complaint, TestOutcome, TestResult};
use crate::execution::engine::Stop;

/// The most characters of a value that are shown to people.
const SHOWN: usize = 2000;

impl Explainer<'_> {
    /// `reword` names the limit that stopped a test.
    pub fn unit_test(self, result: &TestResult, reword: impl Fn(Stop) -> Stop) -> CheckRecord {
        let start = Span { file: FileId(0), start: 0, end: 0 };
        let span = self.runtime.tables.sites[result.site].span.unwrap_or(start);
        let title = match &result.name {
            Some(name) => format!("{} \"{}\"", result.form, printable_line(name)),
            None => result.form.clone(),
        };
        let verdict = match &result.outcome {
            TestOutcome::Passed => Verdict { status: CheckStatus::Passed, ..Verdict::default() },
            TestOutcome::Stopped(caught) => {
                let check = Check { form: CheckForm::Expect, span, operands: Vec::new() };
                self.stopped_check(&check, &reword(stop(caught)))
            }
            TestOutcome::Failed(caught, complaint) => {
                let failed = self.diagnose(&stop(caught)).span.unwrap_or(span);
                self.complain(complaint, failed, (span, &title))
            }
        };
        CheckRecord::of_unit_test(&title, self.renderer.place(span), verdict)
    }

    fn complain(self, complaint: &Complaint, failed: Span, (test, title): (Span, &str)) -> Verdict {
        let Complaint { check, message, actual, expected, difference, others } = complaint;
        let check = check.as_deref().unwrap_or("check");
        let values = actual.as_ref().zip(expected.as_ref());
        let headline = match (message, values) {
            (Some(message), _) => shorten(message, SHOWN),
            (None, Some(_)) => "the actual value is not the expected one".to_owned(),
            (None, None) => "the check failed".to_owned(),
        };
        let mut diagnostic = Diagnostic::new(Phase::Run, failed, format!("{check}: {headline}"));
        if failed != test {
            diagnostic = diagnostic.with_label(test, format!("in {title}"));
        }

        let compared = [("actual", actual), ("expected", expected)].into_iter();
        let compared = compared.filter_map(|(label, text)| Some((label, text.as_ref()?)));
        let rows = compared.chain(others.iter().map(|(label, text)| (&**label, text)));
        let row = |(label, text): (&str, &String)| {
            printable(&format!("{:9} {}", format!("{label}:"), shorten(text, SHOWN)))
        };
        let details = Vec::from_iter(rows.map(row).chain(difference.as_deref().map(printable)));

        let quote = |text: &String| shorten(text, QUOTED);
        let mut clauses = Vec::from_iter(message.as_ref().map(|_| headline.clone()));
        clauses.extend(values.map(|(actual, expected)| {
            format!("expected {}, but got {}", quote(expected), quote(actual))
        }));
        clauses.extend(difference.clone());
        clauses.extend(others.iter().map(|(label, text)| format!("{label} {}", quote(text))));
        let summary = if clauses.is_empty() { headline } else { clauses.join("; ") };
        Verdict {
            status: CheckStatus::Failed,
            message: Some(format!("{check}: {summary}")),
            actual: actual.clone(),
            expected: expected.clone(),
            error_place: (failed != test).then(|| self.renderer.place(failed)),
            explanation: self.renderer.render(Severity::Failure, &diagnostic, &details),
        }
    }
}

fn stop(caught: &Caught) -> Stop {
    Stop { error: caught.error.clone(), trace: caught.trace.clone() }
}

/// What Racket's `(test)` prints, without its account of each failure.
pub fn test_engine_summary(total: usize, failed: usize) -> String {
    let ran = format!("Ran {total} test{}.", if total == 1 { "" } else { "s" });
    match (total, failed) {
        (0, _) => String::new(),
        (1, 0) => "The test passed!\n".to_owned(),
        (2, 0) => "Both tests passed!\n".to_owned(),
        (_, 0) => format!("All {total} tests passed!\n"),
        _ if failed == total => format!("{ran}\n0 tests passed.\n"),
        _ => format!("{ran}\n{failed} of the {total} tests failed.\n"),
    }
}
