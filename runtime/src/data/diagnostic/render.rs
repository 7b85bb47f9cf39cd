//! Shows a diagnostic beside its source.

use std::fmt;
use std::ops::Range;

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Snippet};
use serde::{Deserialize, Serialize};

use super::Diagnostic;
use crate::data::source::{FileId, SourceFile, Span, column_after};
use crate::data::terminal::{Style, printable, printable_line, shorten};
use crate::memory::index::Table;

/// Turns spans into locations and excerpts, for one set of files.
pub struct Renderer {
    files: Table<FileId, IndexedFile>,
    style: Style,
}

/// The word that a diagnostic begins with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    /// A check whose answer was wrong.
    Failure,
    Warning,
}

/// A position as people count it: from 1, and in characters.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Location {
    pub file: String,
    pub line: usize,
    pub column: usize,
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", printable_line(&self.file), self.line, self.column)
    }
}

impl Renderer {
    pub fn new(files: &Table<FileId, SourceFile>, style: Style) -> Renderer {
        Renderer { files: files.map(IndexedFile::new), style }
    }

    pub fn style(&self) -> Style {
        self.style
    }

    pub fn place(&self, span: Span) -> Location {
        let file = &self.files[span.file];
        let start = file.range(span).start;
        let line = file.line_of(start);
        let column = file.text[file.line_starts[line]..start].chars().fold(0, column_after);
        Location { file: file.name.clone(), line: line + 1, column: column + 1 }
    }

    /// The text of `span` on one line, in at most about `limit` characters.
    pub fn quote(&self, span: Span, limit: usize) -> String {
        let file = &self.files[span.file];
        let words: Vec<_> = file.text[file.range(span)].split_whitespace().take(limit).collect();
        shorten(&printable(&words.join(" ")), limit)
    }

    pub fn error(&self, diagnostic: &Diagnostic) -> String {
        self.render(Severity::Error, diagnostic, &[])
    }

    /// The message, the marked source, the hints, and then each of `details` as it is.
    pub fn render(
        &self,
        severity: Severity,
        diagnostic: &Diagnostic,
        details: &[String],
    ) -> String {
        let level = match severity {
            Severity::Error => Level::ERROR,
            Severity::Failure => Level::ERROR.with_name("failed"),
            Severity::Warning => Level::WARNING,
        };
        let message = printable(&diagnostic.message);
        let mut lines = message.lines();
        let hint = |hint: &String| Level::HELP.with_name("hint").message(printable(hint));
        let continued: Vec<_> = lines.clone().skip(1).collect();
        let continued = (!continued.is_empty()).then(|| continued.join("\n"));
        let group = Group::with_title(level.primary_title(lines.next().unwrap_or_default()))
            .elements(self.snippets(diagnostic))
            .elements(continued.map(|text| Level::NOTE.no_name().message(text)))
            .elements(diagnostic.hints.iter().map(hint));
        let renderer = match self.style.color {
            true => annotate_snippets::Renderer::styled(),
            false => annotate_snippets::Renderer::plain(),
        };
        let mut text = renderer.term_width(self.style.width).render(&[group]) + "\n";
        for line in details.iter().flat_map(|detail| detail.lines()) {
            text += &format!("  {line}\n");
        }
        text
    }

    /// One excerpt for each file that the diagnostic mentions, the file at fault first.
    fn snippets(&self, diagnostic: &Diagnostic) -> Vec<Snippet<'_, Annotation<'_>>> {
        let primary = diagnostic.span.map(|span| {
            let label = diagnostic.labels.iter().find(|label| label.0 == span);
            Mark { span, kind: AnnotationKind::Primary, label: label.map(|label| &*label.1) }
        });
        let others = diagnostic.labels.iter().filter(|label| Some(label.0) != diagnostic.span);
        let others = others.map(|(span, label)| Mark {
            span: *span,
            kind: AnnotationKind::Context,
            label: Some(label),
        });
        let mut marks: Vec<Mark> = primary.into_iter().chain(others).collect();
        let mut snippets = Vec::new();
        while let Some(file) = marks.first().map(|mark| mark.span.file) {
            let here: Vec<Mark> = marks.extract_if(.., |mark| mark.span.file == file).collect();
            snippets.push(self.files[file].snippet(&here));
        }
        snippets
    }
}

struct Mark<'a> {
    span: Span,
    kind: AnnotationKind,
    label: Option<&'a str>,
}

struct IndexedFile {
    name: String,
    text: String,
    line_starts: Vec<usize>,
}

impl IndexedFile {
    /// A longer span is marked only on its first line.
    const TALLEST_MARK: usize = 6;

    fn new(file: &SourceFile) -> IndexedFile {
        let later_lines = file.text.match_indices('\n').map(|(index, _)| index + 1);
        let line_starts = [0].into_iter().chain(later_lines).collect();
        IndexedFile { name: file.name.clone(), text: file.text.clone(), line_starts }
    }

    fn range(&self, span: Span) -> Range<usize> {
        let start = self.text.floor_char_boundary(span.start as usize);
        start..self.text.ceil_char_boundary(span.end as usize).max(start)
    }

    fn line_of(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset) - 1
    }

    fn end_of_line(&self, line: usize) -> usize {
        self.line_starts.get(line + 1).map_or(self.text.len(), |next| next - 1)
    }

    fn marked_range(&self, span: Span) -> Range<usize> {
        let range = self.range(span);
        let first = self.line_of(range.start);
        let tall = self.line_of(range.end) - first >= IndexedFile::TALLEST_MARK;
        if tall { range.start..self.end_of_line(first) } else { range }
    }

    /// Only the lines from the first mark to the last are handed on, however long the file is.
    fn snippet(&self, marks: &[Mark]) -> Snippet<'static, Annotation<'static>> {
        let ranges: Vec<_> = marks.iter().map(|mark| self.marked_range(mark.span)).collect();
        let first = self.line_of(ranges.iter().map(|range| range.start).min().unwrap_or(0));
        let last = self.line_of(ranges.iter().map(|range| range.end).max().unwrap_or(0));
        let start = self.line_starts[first];
        // The library makes the ASCII controls visible. The others become a character of the same
        // size in UTF-8, so that the ranges hold.
        let source = self.text[start..self.end_of_line(last)]
            .replace(|c| ('\u{80}'..='\u{9f}').contains(&c), "¿");
        let annotations = marks.iter().zip(ranges).map(|(mark, range)| {
            let annotation = mark.kind.span(range.start - start..range.end - start);
            annotation.label(mark.label.map(printable_line))
        });
        Snippet::source(source)
            .path(printable_line(&self.name))
            .line_start(first + 1)
            .annotations(annotations)
    }
}
