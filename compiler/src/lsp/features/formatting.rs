//! Indentation, as edits.

use lsp_types::{Position, Range, TextEdit};

use crate::format::{self, Change};
use crate::lsp::analysis::File;

/// Indents the lines of `range`, or all of them, or says why not.
pub fn indent(file: &File, range: Option<Range>) -> Result<Vec<TextEdit>, String> {
    if file.is_wxme {
        return Err("this file is in DrRacket's own format, and not plain text".to_owned());
    }
    let lines = range.map_or(0..usize::MAX, |Range { start, end }| {
        let has_last = end.character > 0 || end.line == start.line;
        start.line as usize..end.line as usize + usize::from(has_last)
    });
    match format::changes(file.text.as_str(), lines) {
        Ok(changes) => Ok(changes.into_iter().map(edit).collect()),
        Err(reason) => Err(match reason.span {
            Some(span) => {
                let line = file.text.position(span.start as usize).line + 1;
                format!("{} (line {line})", reason.message)
            }
            None => reason.message,
        }),
    }
}

/// Indents a line that has just been begun, in a form that need not be finished.
pub fn indent_new_line(file: &File, line: usize) -> Vec<TextEdit> {
    let line = file.text.line(line);
    let margin_end = line.end - file.spelling(line).trim_start_matches([' ', '\t']).len();
    let change = format::change_to_last_line(file.spelling(0..margin_end));
    change.filter(|_| !file.is_wxme).map(edit).into_iter().collect()
}

fn edit(Change { line, present, wanted }: Change) -> TextEdit {
    let at = |column| Position::new(line as u32, column as u32);
    TextEdit::new(Range::new(at(0), at(present)), " ".repeat(wanted))
}
