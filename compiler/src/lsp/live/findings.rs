//! What a live run found, as the editor shows it.

use std::ops::Range;

use htdpc_runtime::data::diagnostic::Location;
use htdpc_runtime::data::source::Span;
use htdpc_runtime::harness::record::{CheckRecord, CheckStatus, Verdict};
use lsp_types::{
    Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, DiagnosticTag, InlayHint,
};

use super::checker::Outcome;
use crate::lsp::analysis::{Analysis, MAIN, bytes, span};
use crate::lsp::features::errors;
use crate::lsp::uri;

/// How many characters of a value fit beside a check.
const MARK_WIDTH: usize = 60;

pub fn diagnostics(analysis: &Analysis, outcome: &Outcome) -> Vec<Diagnostic> {
    let report = |place: Option<&Location>, cause: Option<&Location>, message: String| {
        let place = place.and_then(|place| form_at(analysis, place));
        let mut diagnostic = errors::diagnostic(analysis, place, message);
        let cause = cause.and_then(|cause| analysis.location(form_at(analysis, cause)?));
        diagnostic.related_information.get_or_insert_default().extend(cause.map(|location| {
            DiagnosticRelatedInformation { location, message: "the error arose here".to_owned() }
        }));
        diagnostic
    };
    let known = errors::in_checks(analysis).into_iter().filter_map(|error| error.span);
    let known = Vec::from_iter(known.map(|span| span.start as usize));
    let is_known = |check: &CheckRecord| {
        let form = form_at(analysis, &check.place).map(bytes).unwrap_or_default();
        known.iter().any(|start| form.contains(start))
    };
    let mut found = Vec::new();
    for check in outcome.checks.iter().filter(|it| has_failed(it) && !is_known(it)) {
        let Verdict { error_place, .. } = &check.verdict;
        found.push(report(Some(&check.place), error_place.as_ref(), failure(&check.verdict)));
    }
    found.extend(
        outcome.violations.iter().map(|it| report(Some(&it.place), None, it.message.clone())),
    );
    match &outcome.error {
        Some(error) => found.push(report(error.place.as_ref(), None, error.message.clone())),
        // With no checks at all, everything would be dimmed.
        None if outcome.checks.is_empty() => {}
        None => found.extend(unreached(outcome).into_iter().map(|range| Diagnostic {
            range: analysis.main().text.range(range),
            severity: Some(DiagnosticSeverity::HINT),
            tags: Some(vec![DiagnosticTag::UNNECESSARY]),
            ..errors::diagnostic(analysis, None, "no check reaches this code".to_owned())
        })),
    }
    found
}

/// A mark after each check that ran.
pub fn marks(analysis: &Analysis, outcome: &Outcome) -> Vec<InlayHint> {
    let main = analysis.main();
    let mark = |check: &CheckRecord| {
        let form = form_at(analysis, &check.place).filter(|it| it.file == MAIN)?;
        let label = match (check.verdict.status, &check.verdict.actual) {
            (CheckStatus::NotRun, _) => return None,
            (CheckStatus::Passed, _) => "✓".to_owned(),
            (_, Some(actual)) => format!("✗ got {}", abridged(actual)),
            (_, None) => format!("✗ {}", abridged(&failure(&check.verdict))),
        };
        Some(InlayHint {
            position: main.text.position(form.end as usize),
            label: label.into(),
            kind: None,
            text_edits: None,
            tooltip: None,
            padding_left: Some(true),
            padding_right: None,
            data: None,
        })
    };
    outcome.checks.iter().filter_map(mark).collect()
}

fn has_failed(check: &CheckRecord) -> bool {
    !matches!(check.verdict.status, CheckStatus::Passed | CheckStatus::NotRun)
}

/// The message, with any value that it leaves out.
fn failure(Verdict { message, actual, expected, .. }: &Verdict) -> String {
    let mut text = message.clone().unwrap_or_else(|| "this check failed".to_owned());
    for (label, value) in [("actual", actual), ("expected", expected)] {
        if let Some(value) = value.as_ref().filter(|it| !text.contains(*it)) {
            text += &format!("\n{label}: {value}");
        }
    }
    text
}

fn abridged(text: &str) -> String {
    let line = text.split_whitespace().collect::<Vec<_>>().join(" ");
    match line.char_indices().nth(MARK_WIDTH) {
        Some((end, _)) => format!("{}…", &line[..end]),
        None => line,
    }
}

/// The whole of the form that begins at a place in a report.
fn form_at(analysis: &Analysis, place: &Location) -> Option<Span> {
    let path = uri::canonical(place.file.as_ref());
    let (id, file) = analysis.files.iter().find(|(_, file)| file.path == path)?;
    let start = file.text.offset_of(place);
    Some(span(
        id,
        &file.outline().starting_at(start).map_or(start..start + 1, |it| it.range.clone()),
    ))
}

/// The outermost expressions that never ran, but for those of unfinished templates.
fn unreached(outcome: &Outcome) -> Vec<Range<usize>> {
    let mut counters = Vec::from_iter(outcome.counters.iter().filter(|it| !it.in_template));
    counters.sort_by_key(|it| (it.span.start, u32::MAX - it.span.end));
    // A macro may have made several copies of one expression.
    let copies = counters.chunk_by(|a, b| a.span == b.span);
    let missed = copies.filter(|copies| copies.iter().all(|it| it.count == 0));
    let mut ranges = Vec::from_iter(missed.map(|copies| bytes(copies[0].span)));
    ranges.dedup_by(|inner, outer| inner.start < outer.end);
    ranges
}
