//! The shape of a syntax error: a blamed name, a place and a complaint.

use std::fmt::Display;

use htdpc_runtime::data::diagnostic::{Diagnostic, Phase};
use htdpc_runtime::data::reader::Notation;
use htdpc_runtime::data::source::Span;

use super::{Identifier, Syntax, SyntaxKind};

pub type Result<T> = std::result::Result<T, Diagnostic>;

pub fn blame(name: &str, span: Span, complaint: impl Display) -> Diagnostic {
    Diagnostic::new(Phase::Syntax, span, format!("{name}: {complaint}"))
}

/// The error for a use of a part of Racket that the Scheme level lacks.
pub fn unsupported(blamed: &str, span: Span, feature: &str) -> Diagnostic {
    blame(blamed, span, format!("{LACKS} {feature}"))
}

pub fn is_unsupported(error: &Diagnostic) -> bool {
    error.message.contains(LACKS)
}

const LACKS: &str = "htdpc's subset of Racket has no";

impl Identifier {
    pub fn error(&self, complaint: impl Display) -> Diagnostic {
        blame(&self.name, self.span, complaint)
    }
}

/// What an error calls something that it did not expect.
pub fn describe(syntax: &Syntax) -> String {
    let kind = match &syntax.kind {
        SyntaxKind::Symbol(name) => return format!("the name {name}"),
        SyntaxKind::Keyword(name) => return format!("#:{name}"),
        SyntaxKind::Boolean(_) => "a boolean",
        SyntaxKind::Number(_) => "a number",
        SyntaxKind::Character(_) => "a character",
        SyntaxKind::String(_) => "a string",
        SyntaxKind::List(items) if items.is_empty() => "an empty part",
        SyntaxKind::List(_) => "a part",
        SyntaxKind::Dotted(_) => "a part with a dot",
        SyntaxKind::Vector(_) => "a vector",
        SyntaxKind::Box(_) => "a box",
        SyntaxKind::Notated(Notation::Bytes, _) => "a byte string",
        SyntaxKind::Notated(Notation::Path, _) => "a path",
        SyntaxKind::Notated(Notation::Regexp(_), _) => "a regular expression",
        SyntaxKind::Notated(Notation::Table(_), _) => "a hash table",
        SyntaxKind::Picture(_) => "an image",
    };
    kind.to_owned()
}
