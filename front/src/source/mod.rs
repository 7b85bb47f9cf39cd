//! From the bytes of a file to its text, its language and its data. Nothing here does any I/O.
//!
//! [`Source::decode`] undoes the encoding, [`Source::header`] finds the language, and
//! [`Source::body`] reads the rest. They are separate steps so that a caller has the text in hand
//! to show an error in, and the language to report it under.

mod encoding;
mod header;
mod plain;
mod wxme;

use htdpc_runtime::data::diagnostic::{Diagnostic, Phase};
use htdpc_runtime::data::reader::{self, Datum, DatumKind, Embedded, Options, Reader, Recovered};
use htdpc_runtime::data::source::{SourceFile, Span};
use htdpc_runtime::data::tables::{FileId, Language};

pub(crate) use header::Base;
pub use header::{Header, HeaderForm};

/// The size of the largest source file, in bytes.
pub const MAX_FILE_SIZE: usize = 64 << 20;

#[derive(Clone, Debug)]
pub struct Source {
    pub file: SourceFile,
    /// The editor's items, by the offsets of their marks in the text, in order.
    embedded: Vec<(u32, Embedded)>,
}

impl Source {
    /// An error has no span, since there is no text to place it in.
    pub fn decode(name: impl Into<String>, bytes: &[u8]) -> Result<Source, Diagnostic> {
        if bytes.len() > MAX_FILE_SIZE {
            let limit = MAX_FILE_SIZE >> 20;
            return Err(unreadable(format!("the file is too large (the limit is {limit} MiB)")));
        }
        let (text, embedded) = match wxme::decode(bytes).transpose()? {
            Some(document) => (document.text, document.embedded),
            None => (encoding::decode(bytes)?, Vec::new()),
        };
        Ok(Source { file: SourceFile { name: name.into(), text }, embedded })
    }

    /// What the start of the file says. `assumed` is the language of a file that names none.
    pub fn header(&self, id: FileId, assumed: Language) -> Result<Header, Diagnostic> {
        header::parse(self, id, assumed)
    }

    /// The module's top-level forms.
    pub fn body(&self, header: &Header) -> Result<Vec<Datum>, Diagnostic> {
        let data =
            self.reader(header.span.file, header.options, header.body_start).read_to_end()?;
        if header.form == HeaderForm::Module { module_body(data) } else { Ok(data) }
    }

    /// Like [`Source::body`], but it goes on after errors.
    pub(crate) fn recover_body(&self, header: &Header) -> Recovered {
        let reader = self.reader(header.span.file, header.options, header.body_start);
        let mut read = reader.read_with_recovery();
        if header.form != HeaderForm::Module {
            return read;
        }
        if read.errors.is_empty() {
            return match module_body(read.data) {
                Ok(data) => Recovered { data, ..Recovered::default() },
                Err(error) => Recovered { errors: vec![error], ..Recovered::default() },
            };
        }
        // The module is one form, so all of it is in doubt.
        read.errors.truncate(1);
        read.data.truncate(1);
        let damaged = vec![Span { end: self.file.text.len() as u32, ..header.span }];
        Recovered { data: module_body(read.data).unwrap_or_default(), errors: read.errors, damaged }
    }

    /// Adds the cause to a syntax error in this file, if it lies in how the text was typed.
    pub fn explain(&self, header: &Header, error: Diagnostic) -> Diagnostic {
        reader::name_curly_quotes(error, &self.file.text, header.body_start)
    }

    fn reader(&self, id: FileId, options: Options, offset: usize) -> Reader<'_> {
        Reader::new(&self.file.text, id, options).with_embedded(&self.embedded).starting_at(offset)
    }
}

/// Whether a file is in DrRacket's editor format, so that its bytes are not its text.
pub fn is_wxme(bytes: &[u8]) -> bool {
    wxme::decode(bytes).is_some()
}

/// Whether a file that was found in a folder is a program in a teaching language. A file too
/// damaged to tell counts as one, so that it gets reported.
pub fn is_teaching_file(bytes: &[u8]) -> bool {
    let Ok(source) = Source::decode("", bytes) else { return wxme::decode(bytes).is_some() };
    match source.header(FileId(0), Language::Scheme) {
        Ok(header) if header.form != HeaderForm::Missing => header.language != Language::Scheme,
        _ => source.file.text.lines().any(|line| {
            ["#lang htdp/", "#reader(lib \"htdp-"].iter().any(|header| line.starts_with(header))
        }),
    }
}

/// The forms inside `(module name language form ...)`.
fn module_body(data: Vec<Datum>) -> Result<Vec<Datum>, Diagnostic> {
    if let Some(extra) = data.get(1) {
        let message = "module: expected nothing after the module, but found something";
        return Err(Diagnostic::new(Phase::Syntax, extra.span, message));
    }
    match data.into_iter().next().map(Datum::into_kind) {
        Some(DatumKind::List(parts)) => Ok(parts.into_iter().skip(3).collect()),
        _ => Err(unreadable("expected a module, but found a dotted pair")),
    }
}

fn unreadable(message: impl AsRef<str>) -> Diagnostic {
    Diagnostic::new(Phase::Read, None, format!("read: {}", message.as_ref()))
}
