//! The bottom of the old space, where long-lived data gathers. Most major collections take it to be
//! live, and so cost nothing for it.
//!
//! Objects keep their order, so a pointer to a higher address is either within one minor collection's
//! survivors or the result of an assignment. The write barrier reports those, and the ones that lead
//! out of the tenured part are roots.

use std::ops::Range;

use super::scan::each_pointer;
use crate::memory::value::Value;
use crate::memory::value::layout::WORD;

const BITS: usize = u64::BITS as usize;

pub struct Tenured {
    space: Range<usize>,
    /// A bit for each word that may point beyond `space`. It is only as long as it needs to be.
    leads_out: Vec<u64>,
}

impl Tenured {
    pub fn empty(start: usize) -> Tenured {
        Tenured { space: start..start, leads_out: Vec::new() }
    }

    pub fn end(&self) -> usize {
        self.space.end
    }

    /// Takes note of a slot of the old space, and of what it now holds.
    #[inline]
    pub fn note(&mut self, slot: usize, value: Value) {
        if slot < self.space.end && value.is_pointer() && value.bits() as usize >= self.space.end {
            let index = (slot - self.space.start) / WORD;
            if self.leads_out.len() <= index / BITS {
                self.leads_out.resize(index / BITS + 1, 0);
            }
            self.leads_out[index / BITS] |= 1 << (index % BITS);
        }
    }

    pub fn each_root(&mut self, mut visit: impl FnMut(&mut Value)) {
        for (position, &bits) in self.leads_out.iter().enumerate() {
            let mut bits = bits;
            while bits != 0 {
                let index = position * BITS + bits.trailing_zeros() as usize;
                // SAFETY: the word is a field of an object, and tenured objects stay where they are.
                visit(unsafe { &mut *((self.space.start + index * WORD) as *mut Value) });
                bits &= bits - 1;
            }
        }
    }

    /// Takes in the objects below `end`.
    ///
    /// # Safety
    /// Whole objects must lie between the present end and `end`, and point only to intact ones.
    pub unsafe fn extend(&mut self, end: usize) {
        let start = std::mem::replace(&mut self.space.end, end);
        // SAFETY: the caller vouches for the objects.
        unsafe { each_pointer(start..end, |slot, value| self.note(slot, value)) };
    }
}
