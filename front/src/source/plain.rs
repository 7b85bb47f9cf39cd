//! A file as plain `#lang` text that behaves the same.

use std::ops::Range;

use htdpc_runtime::data::diagnostic::{Diagnostic, Phase};
use htdpc_runtime::data::reader::{Datum, DatumKind, Embedded, Picture};

use super::header::module_path;
use super::{Header, HeaderForm, Source};

const IMAGE: &str = "2htdp/image";

/// A part of the text, and what takes its place.
type Edit = (Range<usize>, String);

impl Source {
    /// The pictures in the file, in order.
    pub fn pictures(&self) -> impl Iterator<Item = &Picture> {
        self.embedded.iter().filter_map(|(_, item)| match item {
            Embedded::Picture(picture) => Some(&**picture),
            _ => None,
        })
    }

    /// `pictures` has an expression of `2htdp/image` for each of [`Source::pictures`].
    /// `has_library` says whether a teachpack, by its shortest path, can be required.
    pub fn to_plain(
        &self,
        header: &Header,
        pictures: &[String],
        has_library: impl Fn(&str) -> bool,
    ) -> Result<String, Diagnostic> {
        let body = self.convertible_body(header)?;
        let mut edits = self.item_edits(pictures);
        edits.extend(self.header_edit(header, has_library));
        if !header.options.case_sensitive {
            let spans = body.iter().map(|form| form.span.start as usize..form.span.end as usize);
            let folded = spans.filter(|it| self.file.text[it.clone()].contains(char::is_uppercase));
            edits.extend(folded.map(|span| (span.start..span.start, "#ci".to_owned())));
        }
        let mut text = apply(&self.file.text, edits);
        if !text.ends_with('\n') {
            text.push('\n');
        }
        let required = body.iter().filter_map(|form| match form.as_list()? {
            [keyword, path] if keyword.as_symbol() == Some("require") => Some(path),
            _ => None,
        });
        let mut libraries = required.chain(&header.teachpacks).filter_map(library);
        if !pictures.is_empty() && !libraries.any(|library| library == IMAGE) {
            // At the end, the library's names give way to the program's own.
            text += &format!("\n(require {IMAGE}) ; for the pictures\n");
        }
        Ok(text)
    }

    /// The forms, or none if the text has an error that will come through unchanged.
    fn convertible_body(&self, header: &Header) -> Result<Vec<Datum>, Diagnostic> {
        let is_unsupported = |(_, item): &(u32, Embedded)| matches!(item, Embedded::Unsupported(_));
        let is_needed = !header.options.case_sensitive || self.embedded.iter().any(is_unsupported);
        let body =
            self.body(header).or_else(|it| if is_needed { Err(it) } else { Ok(Vec::new()) })?;
        match quoted_picture(&body) {
            None => Ok(body),
            Some(picture) => {
                let message = "convert: a picture inside quoted data cannot be written as text";
                Err(Diagnostic::new(Phase::Syntax, picture.span, message)
                    .with_hint("build the data with `list`, or unquote the picture"))
            }
        }
    }

    fn header_edit(&self, header: &Header, has_library: impl Fn(&str) -> bool) -> Option<Edit> {
        let mut lines = format!("#lang {}", header.module);
        match header.form {
            HeaderForm::LangLine | HeaderForm::Module => return None,
            HeaderForm::Missing => return Some((0..0, lines + "\n")),
            HeaderForm::DrRacket => {}
        }
        for path in &header.teachpacks {
            let spelling = &self.file.text[path.span.start as usize..path.span.end as usize];
            lines += &match library(path).filter(|library| has_library(library)) {
                Some(library) => format!("\n(require {library})"),
                None => format!("\n#;(require {spelling}) ; htdpc does not have this teachpack"),
            };
        }
        let above = &self.file.text[..header.span.start as usize];
        let start = above.rfind(";; The first three lines of this file");
        let start = start.filter(|&start| above[start..].lines().count() == 2);
        let gap = if self.file.text[header.body_start..].starts_with('\n') { "" } else { "\n" };
        Some((start.unwrap_or(above.len())..header.body_start, lines + gap))
    }

    fn item_edits(&self, pictures: &[String]) -> Vec<Edit> {
        let mut pictures = pictures.iter().cloned();
        let edits = self.embedded.iter().map(|(offset, item)| {
            let mark = *offset as usize..*offset as usize + Embedded::MARK.len_utf8();
            let (before, after) = (&self.file.text[..mark.start], &self.file.text[mark.end..]);
            let text = match item {
                Embedded::Comment(text) => comment(text, after),
                Embedded::Fraction(number) => number.to_string(),
                Embedded::Picture(_) => pictures.next().unwrap_or_default(),
                Embedded::Unsupported(description) => format!("[{description}]"),
            };
            // An item ends the token before it, which text does not.
            let left = before.ends_with(|c| !" \t\n([{".contains(c));
            let right = after.starts_with(|c| !" \t\n)]}".contains(c));
            (mark, [" ".repeat(left.into()), text, " ".repeat(right.into())].concat())
        });
        edits.collect()
    }
}

/// A comment box as text, which is safe even inside another comment.
fn comment(text: &str, after: &str) -> String {
    let text = text.replace("|#", "| #").replace("#|", "# |");
    if after.trim_start_matches([' ', '\t']).starts_with(|c| c != '\n') {
        return format!("#| {} |#", text.replace('\n', " "));
    }
    let lines: Vec<_> =
        text.split('\n').map(|it| format!("; {it}").trim_end().to_owned()).collect();
    lines.join("\n")
}

fn library(path: &Datum) -> Option<String> {
    module_path(path).map(|path| path.trim_start_matches("teachpack/").to_owned())
}

fn quoted_picture(body: &[Datum]) -> Option<&Datum> {
    let mut pending: Vec<_> = body.iter().map(|form| (form, false)).collect();
    while let Some((datum, quoted)) = pending.pop() {
        match &datum.kind {
            DatumKind::Picture(_) if quoted => return Some(datum),
            DatumKind::List(items) => {
                let quoted = match items.first().and_then(Datum::as_symbol) {
                    Some("quote" | "quasiquote") => true,
                    Some("unquote" | "unquote-splicing") => false,
                    _ => quoted,
                };
                pending.extend(items.iter().map(|item| (item, quoted)));
            }
            DatumKind::Vector(items) => pending.extend(items.iter().map(|item| (item, true))),
            _ => {}
        }
    }
    None
}

/// An edit that begins inside an earlier one is dropped.
fn apply(text: &str, mut edits: Vec<Edit>) -> String {
    edits.sort_by_key(|(range, _)| (range.start, range.end));
    let (mut edited, mut copied) = (String::new(), 0);
    for (range, replacement) in edits {
        if let Some(kept) = text.get(copied..range.start) {
            edited.extend([kept, &replacement]);
            copied = range.end;
        }
    }
    edited + &text[copied..]
}
