//! The errors that are found without running anything.

use htdpc_front::tree::{Check, Expr, ItemKind, Kind};
use htdpc_runtime::data::diagnostic::Diagnostic as Error;
use htdpc_runtime::data::source::Span;
use htdpc_runtime::data::tables::CheckForm;
use lsp_types::{Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, Range};

use crate::lsp::analysis::{Analysis, MAIN, bytes, file_of};
use crate::lsp::outline::Shape;

/// An editor is of no use with more.
const MAX_SHOWN: usize = 1000;

pub fn diagnostics(analysis: &Analysis) -> Vec<Diagnostic> {
    if analysis.main().is_wxme {
        let message = "this file is in DrRacket's own format; htdpc convert rewrites it as text";
        return vec![diagnostic(analysis, None, message.to_owned())];
    }
    all(analysis).map(|error| translate(analysis, error)).collect()
}

pub fn all(analysis: &Analysis) -> impl Iterator<Item = &Error> {
    let errors = analysis.expansion.errors.iter().flat_map(|errors| errors.all());
    errors.chain(in_checks(analysis)).take(MAX_SHOWN)
}

/// The errors that fail only the check that they are in. A `check-error` may be expecting its own.
pub fn in_checks(analysis: &Analysis) -> Vec<&Error> {
    let errors = analysis.items().filter_map(|item| match &item.kind {
        ItemKind::Check(Check { form, operands }) if *form != CheckForm::Error => {
            match operands.first() {
                Some(Expr { kind: Kind::Postponed(_, error), .. }) => Some(&**error),
                _ => None,
            }
        }
        _ => None,
    });
    errors.collect()
}

pub fn translate(analysis: &Analysis, error: &Error) -> Diagnostic {
    let mut message = error.message.clone();
    message.extend(error.hints.iter().map(|hint| format!("\nhint: {hint}")));
    let mut diagnostic = diagnostic(analysis, error.span, message);
    let labels = error.labels.iter().filter_map(|(span, label)| related(analysis, *span, label));
    diagnostic.related_information.get_or_insert_default().extend(labels);
    diagnostic
}

/// An error in the main file. One that lies in another is shown where that is required.
pub fn diagnostic(analysis: &Analysis, place: Option<Span>, message: String) -> Diagnostic {
    let main = analysis.main();
    let mut diagnostic = Diagnostic {
        range: if main.is_wxme { Range::default() } else { main.text.range(main.text.line(0)) },
        severity: Some(DiagnosticSeverity::ERROR),
        source: Some("htdpc".to_owned()),
        message,
        ..Diagnostic::default()
    };
    match place {
        Some(span) if span.file == MAIN => diagnostic.range = main.text.range(bytes(span)),
        Some(span) if let Some(file) = file_of(&analysis.files, span) => {
            let name = file.path.file_name().unwrap_or_default().to_string_lossy();
            let requires = main.outline().items.iter().filter(|it| it.head() == Some("require"));
            let paths =
                requires.flat_map(|it| it.descendants()).filter(|it| it.shape == Shape::Literal);
            let likeliest =
                paths.min_by_key(|it| !main.spelling(it.range.clone()).contains(&*name));
            diagnostic.range =
                likeliest.map_or(diagnostic.range, |it| main.text.range(it.range.clone()));
            diagnostic.message = format!("in {name}: {}", diagnostic.message);
            diagnostic.related_information =
                related(analysis, span, "it is here").map(|it| vec![it]);
        }
        _ => {}
    }
    diagnostic
}

fn related(analysis: &Analysis, span: Span, message: &str) -> Option<DiagnosticRelatedInformation> {
    let location = analysis.location(span)?;
    Some(DiagnosticRelatedInformation { location, message: message.to_owned() })
}
