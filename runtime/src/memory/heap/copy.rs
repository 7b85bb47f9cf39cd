//! Moving the nursery's survivors to the old space. The copy goes depth first, which is the order in
//! which a recursion made the objects and will visit them, so both spaces are read in sequence.

use std::ops::Range;

use crate::memory::value::layout::{OBJECT_TAG, PAIR_TAG, TAG_MASK};
use crate::memory::value::{Header, Value};
use crate::platform::prefetch;

/// A parent lies after its children, and those small steps back hide the sequence from the processor.
const LOOKAHEAD: usize = 2048;

/// Moves whatever young value it is shown, and all that this reaches.
pub struct Copier {
    nursery: usize,
    next: *mut u64,
}

impl Copier {
    pub fn new(nursery: usize, destination: usize) -> Copier {
        Copier { nursery, next: destination as *mut u64 }
    }

    #[inline]
    fn must_move(&self, value: Value) -> bool {
        value.is_pointer() && value.bits() as usize >= self.nursery
    }

    #[inline]
    pub fn visit(&mut self, root: &mut Value) {
        if self.must_move(*root) {
            // SAFETY: a root is a live value, and this one is young.
            *root = unsafe { self.evacuate(*root) };
        }
    }

    #[inline]
    unsafe fn evacuate(&mut self, value: Value) -> Value {
        // SAFETY: `value` points to a whole object, and the destination has room for every object
        // that exists.
        unsafe {
            if let Some(moved) = forwarded(value) {
                return moved;
            }
            let (from, to) = (value.address(), self.next);
            if value.bits() & TAG_MASK == PAIR_TAG {
                self.evacuate_spine(value);
                return Value::from_bits(to as u64 | PAIR_TAG);
            }
            let words = (*from.cast::<Header>()).words();
            // Copying too much is harmless here, and cheaper than a loop.
            if words <= 4 {
                *to.cast::<[u64; 4]>() = *from.cast();
            } else if words <= 8 {
                *to.cast::<[u64; 8]>() = *from.cast();
            } else {
                to.copy_from_nonoverlapping(from, words);
            }
            self.next = to.add(words);
            *from = to as u64 | OBJECT_TAG;
            Value::from_bits(*from)
        }
    }

    /// Copies a run of pairs side by side, so that walking the list later is sequential.
    #[inline]
    unsafe fn evacuate_spine(&mut self, mut pair: Value) {
        let mut to = self.next;
        // SAFETY: as in `evacuate`; the rest of a pair is another pair or the empty list.
        unsafe {
            loop {
                let from = pair.address();
                let [first, rest] = *from.cast::<[Value; 2]>();
                *from.cast() = [Value::MOVED.bits(), to as u64 | PAIR_TAG];
                let following = to.add(2);
                if !self.must_move(rest) || *rest.address() == Value::MOVED.bits() {
                    *to.cast() = [first, rest];
                    self.next = following;
                    return;
                }
                *to.cast() = [first.bits(), following as u64 | PAIR_TAG];
                (pair, to) = (rest, following);
            }
        }
    }

    /// Moves all that the copies from `start` on reach, and returns the end of the copies.
    ///
    /// # Safety
    /// The destination must hold whole objects from `start` on.
    pub unsafe fn finish(mut self, start: usize) -> usize {
        let Range { start: mut scan, mut end } = start as *mut u64..self.next;
        let mut interrupted = Vec::new();
        // SAFETY: each word is a value or a header, apart from raw contents, which are skipped.
        unsafe {
            loop {
                while scan < end {
                    let (slot, value) = (scan, Value::from_bits(*scan));
                    scan = scan.add(1);
                    if self.must_move(value) {
                        prefetch(value.bits() as usize + LOOKAHEAD);
                        let copy = self.next;
                        *slot = self.evacuate(value).bits();
                        if copy < self.next {
                            if let Some(rest) = unfinished(scan..end) {
                                interrupted.push(rest);
                            }
                            (scan, end) = (copy, self.next);
                        }
                    } else if let Some(header) = Header::from_word(value.bits())
                        && !header.holds_values()
                    {
                        scan = slot.add(header.words());
                    }
                }
                let Some(rest) = interrupted.pop() else { return self.next as usize };
                (scan, end) = (rest.start, rest.end);
            }
        }
    }
}

/// These words from their first pointer or header on, if they have one. So a long chain of objects
/// takes no room in a work list, whichever field links them.
///
/// # Safety
/// The words must be values and headers, up to the first header.
#[inline(always)]
unsafe fn unfinished(Range { mut start, end }: Range<*mut u64>) -> Option<Range<*mut u64>> {
    while start < end {
        // SAFETY: the caller vouches for the word.
        let word = unsafe { *start };
        if Value::from_bits(word).is_pointer() || Header::from_word(word).is_some() {
            return Some(start..end);
        }
        start = start.wrapping_add(1);
    }
    None
}

/// Where an object has moved to, if it has.
///
/// # Safety
/// `value` must point to an object that is being collected.
#[inline]
pub unsafe fn forwarded(value: Value) -> Option<Value> {
    let address = value.address();
    // SAFETY: the caller vouches for the first word, and a pair has a second.
    unsafe {
        if value.bits() & TAG_MASK == PAIR_TAG {
            (*address == Value::MOVED.bits()).then(|| Value::from_bits(*address.add(1)))
        } else {
            Header::from_word(*address).is_none().then(|| Value::from_bits(*address))
        }
    }
}
