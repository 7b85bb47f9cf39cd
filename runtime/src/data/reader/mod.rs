//! The reader, for source files and for the `read` primitive.
//!
//! The `lexer` finds tokens and the `parser` nests them, with a stack of its own. Only after an
//! error does `advice` go over the text again, in search of the cause, and
//! `recovery` find where to go on.

mod advice;
mod datum;
mod lexer;
mod literals;
mod notation;
mod parser;
mod recovery;
#[cfg(test)]
mod tests;

pub use advice::name_curly_quotes;
pub use datum::{Datum, DatumKind, Embedded, Picture};
pub use lexer::{closer_of, is_blank, is_delimiter};
pub use notation::Notation;
pub use parser::Reader;
pub use recovery::Recovered;

use crate::data::diagnostic::Diagnostic;
use crate::data::tables::{FileId, Language};

/// How deeply data may nest. Later stages recurse on a program's nesting and rely on this bound.
pub const MAX_NESTING: usize = 10_000;

/// How much more than its own length a text may stand for, by way of literals such as `1e9999` and
/// `#9999(0)`. It counts the bytes of numbers and the items of vectors.
pub const MAX_EXPANSION: usize = 4_000_000;

/// The size of the largest item that a vector such as `#9(item)` may repeat.
const MAX_REPEATED: usize = 1000;

/// The ways in which the languages' lexical syntaxes differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Options {
    /// Whether `0.5` is exact.
    pub exact_decimals: bool,
    /// Whether `(a . b)` is a pair.
    pub dots: bool,
    /// Whether the backquote and the comma abbreviate `quasiquote` and `unquote`.
    pub quasiquote: bool,
    pub case_sensitive: bool,
}

impl Options {
    /// For plain Scheme, and for the `read` primitive at every level.
    pub const SCHEME: Options =
        Options { exact_decimals: false, dots: true, quasiquote: true, case_sensitive: true };

    pub const TEACHING: Options = Options { exact_decimals: true, dots: false, ..Options::SCHEME };

    /// What the language's `#lang` line selects.
    pub fn of(language: Language) -> Options {
        match language {
            Language::Scheme => Options::SCHEME,
            Language::Beginning => Options { quasiquote: false, ..Options::TEACHING },
            _ => Options::TEACHING,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReadError {
    pub diagnostic: Box<Diagnostic>,
    /// The text ended inside a datum or a comment, so more input may mend the error.
    pub incomplete: bool,
}

impl From<Diagnostic> for ReadError {
    fn from(diagnostic: Diagnostic) -> ReadError {
        ReadError { diagnostic: Box::new(diagnostic), incomplete: false }
    }
}

impl From<ReadError> for Diagnostic {
    fn from(error: ReadError) -> Diagnostic {
        *error.diagnostic
    }
}

impl ReadError {
    fn at_end(diagnostic: Diagnostic) -> ReadError {
        ReadError { incomplete: true, ..diagnostic.into() }
    }
}

/// Reads every datum in the text.
pub fn read_all(text: &str, file: FileId, options: Options) -> Result<Vec<Datum>, ReadError> {
    Reader::new(text, file, options).read_to_end()
}
