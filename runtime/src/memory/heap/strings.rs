//! Changing strings.
//!
//! A character is stored in place if the string stays as narrow as it can be, since comparison
//! relies on that. Otherwise the string *spills*: its characters move to Rust's memory, and the
//! object, whose size cannot change, keeps their address.

use super::Heap;
use crate::memory::value::layout::SPILLED;
use crate::memory::value::{Characters, Header, Kind, Text};

impl Heap {
    /// Panics if the string has no such index.
    pub(crate) fn set_character(&mut self, text: Text, index: usize, c: char) {
        assert!(index < text.len());
        let is_narrow = matches!(text.characters(), Characters::Narrow(_));
        let contents = text.value().address().wrapping_add(1);
        if !text.is_spilled() && is_narrow != u8::try_from(c).is_ok() {
            self.spill(text, is_narrow);
        }
        // SAFETY: the index is within the string, whose variant says where and how it is stored.
        // The caller holds no view of its characters.
        unsafe {
            if text.is_spilled() {
                *(*contents as *mut char).add(index) = c;
            } else if is_narrow {
                *contents.cast::<u8>().add(index) = c as u8;
            } else {
                *contents.cast::<char>().add(index) = c;
            }
        }
    }

    #[cold]
    fn spill(&mut self, text: Text, is_narrow: bool) {
        let characters: Box<[char]> = text.chars().collect();
        let (object, bytes) = (text.value().address(), size_of_val(&*characters));
        let header = Header::new(Kind::String, SPILLED | u32::from(!is_narrow), text.len());
        // SAFETY: a string has a header and at least one word more. The new header gives the same size.
        unsafe {
            *object.cast() = [header.bits(), Box::into_raw(characters).cast::<char>() as u64]
        };
        let young = self.is_young(object as usize);
        self.side.adopt(text.value(), young, bytes);
        self.charge(bytes);
    }

    /// Marks a string as one that the program may not change.
    pub(crate) fn freeze(&mut self, text: Text) {
        let young = self.is_young(text.value().address() as usize);
        self.side.freeze(text.value(), young);
    }

    /// Whether the string was frozen. The first `literals` slots hold constants, whose strings are
    /// frozen only now, so that a program which never asks does not pay.
    pub(crate) fn is_frozen(&mut self, text: Text, literals: usize) -> bool {
        for slot in std::mem::replace(&mut self.side.literals_frozen, literals)..literals {
            if let Some(literal) = self.slot(slot).as_text() {
                self.freeze(literal);
            }
        }
        self.side.is_frozen(text.value(), self.is_young(text.value().address() as usize))
    }
}
