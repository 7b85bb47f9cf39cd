//! The one type through which every stage reports a fault.

mod render;

use serde::{Deserialize, Serialize};

pub use render::{Location, Renderer, Severity};

use crate::data::source::Span;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub phase: Phase,
    /// Has no file name, position or hint, and begins with the blamed name if there is one.
    pub message: String,
    pub span: Option<Span>,
    /// Other places that explain the fault.
    pub labels: Vec<(Span, String)>,
    pub hints: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Phase {
    Read,
    Syntax,
    Run,
    Limit,
}

impl Diagnostic {
    pub fn new(phase: Phase, span: impl Into<Option<Span>>, message: impl Into<String>) -> Self {
        let (span, message) = (span.into(), message.into());
        Diagnostic { phase, message, span, labels: Vec::new(), hints: Vec::new() }
    }

    pub fn with_label(mut self, span: Span, text: impl Into<String>) -> Self {
        self.labels.push((span, text.into()));
        self
    }

    pub fn with_hint(mut self, hint: impl Into<String>) -> Self {
        self.hints.push(hint.into());
        self
    }
}
