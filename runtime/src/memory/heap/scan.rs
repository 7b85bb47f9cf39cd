//! Reading a stretch of the heap word by word. No value looks like a header, so this need not know where
//! objects begin.

use std::ops::Range;

use crate::memory::value::layout::WORD;
use crate::memory::value::{Header, Value};

/// Visits each field that holds a pointer, with its address.
///
/// # Safety
/// Whole objects must fill `space`.
#[inline(always)]
pub unsafe fn each_pointer(space: Range<usize>, mut visit: impl FnMut(usize, Value)) {
    let mut slot = space.start;
    while slot < space.end {
        // SAFETY: the word is a value or a header, since raw contents are skipped.
        let value = Value::from_bits(unsafe { *(slot as *const u64) });
        if value.is_pointer() {
            visit(slot, value);
        } else if let Some(raw) = Header::from_word(value.bits()).filter(|it| !it.holds_values()) {
            // Without a branch, each address would wait for the word before it.
            std::hint::cold_path();
            slot += (raw.words() - 1) * WORD;
        }
        slot += WORD;
    }
}
