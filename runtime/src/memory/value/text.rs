//! Views of strings. A string is stored as Latin-1 bytes whenever it can be, so indexing takes
//! constant time and equal strings have equal bytes. The exception is one that a change has made
//! spill; see `heap/strings.rs`.
#![allow(unsafe_code)]

use std::borrow::Cow;
use std::fmt::{self, Write};
use std::slice;

use super::layout::SPILLED;
use super::{Header, Kind, Value};

/// A string in the heap.
#[derive(Clone, Copy, Debug)]
pub struct Text(Value);

/// A string's storage. `Wide` holds at least one character beyond Latin-1, unless it spilled.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Characters<'a> {
    Narrow(&'a [u8]),
    Wide(&'a [char]),
}

impl Value {
    #[inline]
    pub fn as_text(self) -> Option<Text> {
        self.header()?.is(Kind::String).then_some(Text(self))
    }
}

impl Text {
    #[inline]
    pub fn value(self) -> Value {
        self.0
    }

    #[inline]
    pub fn characters(&self) -> Characters<'_> {
        let start = self.0.address();
        // SAFETY: a `Text` points to a string's header, which gives the width and the number of
        // the characters that follow it. They are not written while this view lives.
        unsafe {
            let header: Header = *start.cast();
            match header.variant() {
                0 => {
                    Characters::Narrow(slice::from_raw_parts(start.add(1).cast(), header.length()))
                }
                1 => Characters::Wide(slice::from_raw_parts(start.add(1).cast(), header.length())),
                _ => Characters::Wide(slice::from_raw_parts(*start.add(1) as _, header.length())),
            }
        }
    }

    #[inline]
    pub(crate) fn is_spilled(self) -> bool {
        self.0.header().is_some_and(|header| header.variant() & SPILLED != 0)
    }

    /// A narrow string's first eight characters, as a number that sorts as they do.
    #[inline]
    pub(crate) fn prefix(self) -> Option<u64> {
        // SAFETY: a string has a header and at least one word more, which is padded with zeros.
        let word = || u64::from_be(unsafe { *self.0.address().add(1) });
        matches!(self.characters(), Characters::Narrow(_)).then(word)
    }

    #[cold]
    fn has_same_characters(self, other: Text) -> bool {
        self.len() == other.len() && self.chars().eq(other.chars())
    }

    #[inline]
    pub fn len(self) -> usize {
        match self.characters() {
            Characters::Narrow(bytes) => bytes.len(),
            Characters::Wide(chars) => chars.len(),
        }
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    /// The character at `index`. Panics if there is none.
    #[inline]
    pub fn at(self, index: usize) -> char {
        match self.characters() {
            Characters::Narrow(bytes) => bytes[index].into(),
            Characters::Wide(chars) => chars[index],
        }
    }

    #[inline]
    pub fn chars(self) -> impl DoubleEndedIterator<Item = char> + ExactSizeIterator + Clone {
        (0..self.len()).map(move |index| self.at(index))
    }

    /// The string as UTF-8, which for ASCII takes no copy.
    pub fn to_str(&self) -> Cow<'_, str> {
        match self.characters() {
            Characters::Narrow(bytes) if bytes.is_ascii() => String::from_utf8_lossy(bytes),
            _ => self.chars().collect(),
        }
    }
}

impl PartialEq for Text {
    #[inline]
    fn eq(&self, other: &Text) -> bool {
        // SAFETY: a string has a header and at least one word more, with no stray bytes in it.
        let [ours, theirs] =
            [self, other].map(|text| unsafe { *text.0.address().cast::<[u64; 2]>() });
        if ours == theirs {
            // SAFETY: they have the same header, and so the same size.
            let word = |text: &Text, index| unsafe { *text.0.address().add(index) };
            let size = Header::from_word(ours[0]).map_or(0, Header::words);
            return self.is_spilled() || (2..size).all(|at| word(self, at) == word(other, at));
        }
        (ours[0] | theirs[0]) & u64::from(SPILLED << Header::VARIANT_SHIFT) != 0
            && self.has_same_characters(*other)
    }
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.chars().try_for_each(|c| f.write_char(c))
    }
}
