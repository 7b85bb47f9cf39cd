//! Source text, and spans of it.

use serde::{Deserialize, Serialize};

crate::ids! {
    FileId;
}

/// A file's text, decoded, with `\n` for every line ending.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct SourceFile {
    pub name: String,
    pub text: String,
}

/// A range of bytes in a [`SourceFile`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Span {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

/// The column, counted from 0, that follows a character at `column`. As in Racket, a tab moves to
/// the next multiple of 8.
pub fn column_after(column: usize, character: char) -> usize {
    match character {
        '\n' => 0,
        '\t' => column / 8 * 8 + 8,
        _ => column + 1,
    }
}
