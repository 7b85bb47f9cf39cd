//! Quick fixes: the edits that errors' hints suggest. A hint is only text, so each kind is known by
//! its wording, and a test applies one of each.

use htdpc_front::source::{Header, HeaderForm, Source};
use htdpc_runtime::data::diagnostic::Diagnostic as Error;
use lsp_types::{CodeAction, CodeActionKind, CodeActionOrCommand, Range, TextEdit, WorkspaceEdit};

use super::errors;
use crate::lsp::analysis::{Analysis, MAIN, bytes};

/// The fixes for the errors on the lines of `range`.
pub fn quick_fixes(analysis: &Analysis, range: Range) -> Vec<CodeActionOrCommand> {
    let mut actions = Vec::new();
    for error in errors::all(analysis).filter(|_| !analysis.main().is_wxme) {
        let diagnostic = errors::translate(analysis, error);
        if diagnostic.range.end.line < range.start.line
            || range.end.line < diagnostic.range.start.line
        {
            continue;
        }
        for (title, edits) in error.hints.iter().filter_map(|hint| fix(analysis, error, hint)) {
            let changes = [(analysis.main().uri.clone(), edits)];
            actions.push(CodeActionOrCommand::CodeAction(CodeAction {
                title,
                kind: Some(CodeActionKind::QUICKFIX),
                diagnostics: Some(vec![diagnostic.clone()]),
                edit: Some(WorkspaceEdit::new(changes.into())),
                is_preferred: Some(true),
                ..CodeAction::default()
            }));
        }
    }
    actions
}

/// A title and the edits.
fn fix(analysis: &Analysis, error: &Error, hint: &str) -> Option<(String, Vec<TextEdit>)> {
    let text = &analysis.main().text;
    let place = bytes(error.span.filter(|span| span.file == MAIN)?);
    let after = |words: &str| hint.split_once(words).map(|(_, rest)| rest);
    let replace =
        |new: &str| Some((format!("Change to {new}"), vec![text.edit(place.clone(), new)]));
    if let Some(name) = after("did you mean ") {
        let name = name.strip_suffix('?')?;
        // The error may be about a whole form, of which the name is one part.
        analysis.main().outline().starting_at(place.start)?.word().and_then(|_| replace(name))
    } else if hint.starts_with("to compute with ") {
        replace(after(", write ")?)
    } else if let Some(empty) = after("the empty list is written ") {
        replace(empty)
    } else if hint == "separate arguments with spaces alone" {
        let is_spaced = text.as_str()[place.end..].starts_with(char::is_whitespace);
        Some((
            "Remove the comma".to_owned(),
            vec![text.edit(place, if is_spaced { "" } else { " " })],
        ))
    } else if let Some(library) = after(": add (require ") {
        let (form, header) = (format!("(require {library}"), header(analysis)?);
        let edit = match header.form {
            HeaderForm::Missing => text.edit(0..0, format!("{form}\n")),
            _ => text.edit(bytes(header.span).end..bytes(header.span).end, format!("\n{form}")),
        };
        Some((format!("Add {form}"), vec![edit]))
    } else if let Some(level) = after(" (#lang ") {
        let (line, header) = (format!("#lang {}", level.strip_suffix(')')?), header(analysis)?);
        let edit = match header.form {
            HeaderForm::LangLine => text.edit(bytes(header.span), &line),
            HeaderForm::Missing => text.edit(0..0, format!("{line}\n")),
            HeaderForm::DrRacket | HeaderForm::Module => return None,
        };
        Some((format!("Switch to {line}"), vec![edit]))
    } else if hint.starts_with("retype it as a straight quote") {
        let line = text.line(text.position(error.labels.last()?.0.start as usize).line as usize);
        let quotes = text.as_str()[line.clone()].match_indices(['“', '”', '‘', '’']);
        let edits = quotes.map(|(at, quote)| {
            let straight = if matches!(quote, "“" | "”") { "\"" } else { "'" };
            text.edit(line.start + at..line.start + at + quote.len(), straight)
        });
        Some(("Straighten the quotes on this line".to_owned(), edits.collect()))
    } else {
        None
    }
}

fn header(analysis: &Analysis) -> Option<Header> {
    let source = Source::decode("", analysis.main().text.as_str().as_bytes()).ok()?;
    source.header(MAIN, analysis.front.language()).ok()
}
