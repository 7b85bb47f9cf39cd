//! Puts signature violations and counterexamples into words.

use super::explain::Explainer;
use super::property::Counterexample;
use super::record::{CheckStatus, Verdict, Violation};
use crate::data::diagnostic::{Diagnostic, Phase, Severity};
use crate::data::signatures;
use crate::data::tables::Check;
use crate::data::terminal::printable_line;

/// The most characters of a signature that a message quotes.
const QUOTED: usize = 60;

impl Explainer<'_> {
    pub fn violation(self, violation: &signatures::Violation) -> Option<Violation> {
        let signatures::Violation { site, subject, value } = violation;
        let span = self.runtime.tables.sites[*site].span?;
        let signature = self.renderer.quote(span, QUOTED);
        let message = format!("{subject} is {value}, which violates the signature {signature}");
        let diagnostic = Diagnostic::new(Phase::Run, span, &message);
        let explanation = self.renderer.render(Severity::Failure, &diagnostic, &[]);
        Some(Violation { place: self.renderer.place(span), message, explanation })
    }

    pub fn counterexample(self, check: &Check, found: &Counterexample) -> Verdict {
        let error = found.error.as_ref().map(|stop| self.diagnose(stop));
        let shown = found.trial.shown.iter().map(|(label, value)| format!("{label} {value}"));
        let lines: Vec<_> =
            shown.chain(error.iter().map(|it| format!("error: {}", it.message))).collect();
        let complaint = match (&error, &found.trial.draws[..]) {
            (None, []) => "check-property: the property is false",
            (Some(_), []) => "check-property: the property raised an error",
            _ => "check-property: found a counterexample",
        };
        let error_span = error.and_then(|error| error.span);
        let mut diagnostic = Diagnostic::new(Phase::Run, check.span, complaint);
        diagnostic.labels.extend(error_span.map(|span| (span, "the error arose here".to_owned())));
        let details: Vec<_> = lines.iter().map(|line| printable_line(line)).collect();
        Verdict {
            status: CheckStatus::Failed,
            message: Some([&[complaint.to_owned()], &lines[..]].concat().join("; ")),
            error_place: error_span.map(|span| self.renderer.place(span)),
            explanation: self.renderer.render(Severity::Failure, &diagnostic, &details),
            ..Verdict::default()
        }
    }
}
