//! Counting how often each expression runs. Only under `test --coverage` does the expander put a
//! call of `%cover` before each one, so both engines count alike and other programs pay nothing.

use serde::{Deserialize, Serialize};

use crate::data::source::{SourceFile, Span};

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Counter {
    pub span: Span,
    /// Whether the definition that the expression is in still has the dots of a template.
    pub in_template: bool,
    pub count: u64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct FileCounts {
    pub file: SourceFile,
    pub counters: Vec<Counter>,
}
