//! WXME, the format in which DrRacket saves a program that holds anything but text.
//!
//! A file lists the classes of its items, and then has one editor. An editor is a list of styles
//! and a list of items, and an item such as a comment box holds an editor of its own. Each item
//! that is not text becomes one mark in the decoded text, which is how Racket counts lines and
//! columns too. A box that stands for an expression becomes that expression's text, on one line.

mod boxes;
mod editor;
mod stream;

use htdpc_runtime::data::diagnostic::Diagnostic;
use htdpc_runtime::data::reader::Embedded;

use super::unreadable;

/// How many bytes of text and pictures a file may hold, counting every repeat.
pub const MAX_CONTENTS: usize = 256 << 20;

/// How deeply boxes may nest.
pub const MAX_BOX_NESTING: usize = 100;

/// What may come before the format's name. DrScheme wrote the second.
const READERS: [&[u8]; 2] = [br#"#reader(lib"read.ss""wxme")"#, br#"#reader(lib"wxme.ss""mred")"#];

const VERSIONS: std::ops::RangeInclusive<u32> = 108..=111;

/// What an editor holds.
#[derive(Default)]
pub struct Document {
    pub text: String,
    /// By the offsets of their marks in the text, in order.
    pub embedded: Vec<(u32, Embedded)>,
}

enum Problem {
    /// What should have been there, and the offset where it was not.
    Expected(&'static str, usize),
    CutShort(&'static str),
    TooLarge,
    TooDeep,
    /// A collapsed expression holds an item that cannot be read, and states no length for it.
    Unreadable,
}

/// The file's contents, or `None` if it is not in this format.
pub fn decode(file: &[u8]) -> Option<Result<Document, Diagnostic>> {
    let rest = file.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(file);
    let rest = READERS.iter().find_map(|reader| rest.strip_prefix(*reader)).unwrap_or(rest);
    let (digits, rest) = rest.strip_prefix(b"WXME")?.split_at_checked(4)?;
    let version = str::from_utf8(digits).ok()?.parse().ok()?;
    if !VERSIONS.contains(&version) {
        let (oldest, newest) = VERSIONS.into_inner();
        let error = unreadable(format!(
            "this file is in version {version:04} of DrRacket's WXME format, \
             and only {oldest:04} to {newest:04} are supported"
        ));
        return Some(Err(
            error.with_hint("in DrRacket, choose Save Other, then Save Definitions As Text")
        ));
    }
    let rest = rest.strip_prefix(b" ## ").unwrap_or(rest);
    let stream = stream::Stream::new(file, file.len() - rest.len());
    Some(editor::parse(stream, version).map_err(|problem| {
        let error = unreadable(problem.message());
        if rest.starts_with(b"\r\n") {
            error.with_hint("its line endings have been changed to CRLF, as Git does on Windows")
        } else {
            error
        }
    }))
}

impl Problem {
    fn message(&self) -> String {
        match self {
            Problem::Expected(what, offset) => {
                format!("this WXME file is damaged: expected {what} near byte {offset}")
            }
            Problem::CutShort(what) => {
                format!("this WXME file is damaged: it is cut short where {what} should be")
            }
            Problem::Unreadable => "this WXME file holds an item that is not supported".into(),
            Problem::TooLarge => {
                format!("this WXME file holds too much (the limit is {} MiB)", MAX_CONTENTS >> 20)
            }
            Problem::TooDeep => {
                format!("this WXME file nests boxes too deeply (the limit is {MAX_BOX_NESTING})")
            }
        }
    }
}
