//! What a regular expression searches. The engine sees only UTF-8, whatever the program gave.

use std::cell::Cell;
use std::ops::Range;
use std::rc::Rc;

use super::Dialect;
use crate::Value;
use crate::data::bytes::Bytes;
use crate::memory::heap::Heap;

/// Stands in the text for a byte that is not UTF-8, and is as long.
const SUBSTITUTE: char = '\x1A';

pub struct Subject {
    pub text: String,
    origin: Origin,
    is_ascii: bool,
    /// The last offset that was asked about, and its position. The next is usually near.
    latest: Cell<(usize, usize)>,
}

enum Origin {
    Characters,
    /// Bytes, for an expression that matches characters. The text has the same offsets.
    Utf8(Vec<u8>),
    /// Bytes, for an expression that matches bytes. The text has a character for each.
    Latin1,
}

impl Subject {
    pub fn of_string(text: String, dialect: Dialect) -> Subject {
        if dialect.bytes {
            return Subject::of_bytes(text.into_bytes(), dialect);
        }
        Subject {
            is_ascii: text.is_ascii(),
            text,
            origin: Origin::Characters,
            latest: Cell::default(),
        }
    }

    pub fn of_bytes(bytes: Vec<u8>, dialect: Dialect) -> Subject {
        let is_ascii = bytes.is_ascii();
        if dialect.bytes {
            let text = bytes.into_iter().map(char::from).collect();
            return Subject { text, origin: Origin::Latin1, is_ascii, latest: Cell::default() };
        }
        let mut text = String::new();
        for chunk in bytes.utf8_chunks() {
            text.push_str(chunk.valid());
            text.extend(chunk.invalid().iter().map(|_| SUBSTITUTE));
        }
        Subject { text, origin: Origin::Utf8(bytes), is_ascii, latest: Cell::default() }
    }

    /// The program's index for an offset in the text.
    pub fn position(&self, offset: usize) -> usize {
        if self.is_ascii || matches!(self.origin, Origin::Utf8(_)) {
            return offset;
        }
        let (from, known) = self.latest.get();
        let distance = self.text[from.min(offset)..from.max(offset)].chars().count();
        let position = if from <= offset { known + distance } else { known - distance };
        self.latest.set((offset, position));
        position
    }

    /// A part of the text, as a string or a byte string.
    pub fn part(&self, heap: &mut Heap, range: Range<usize>) -> Value {
        let bytes = match &self.origin {
            Origin::Characters => return heap.text(&self.text[range]),
            Origin::Utf8(bytes) => bytes[range].to_vec(),
            Origin::Latin1 => self.text[range].chars().map(|c| c as u8).collect(),
        };
        heap.foreign(Rc::new(Bytes::mutable(bytes)))
    }
}
