//! Collecting the old space in place: mark, then slide the survivors down, keeping their order.
//!
//! A bitmap has one bit for each live word. An object's new address is then the number of set bits
//! before it, so no forwarding pointers are needed and one pass both moves and updates. Copying
//! instead would double the peak memory, and touching fresh pages costs more than this does.

use std::ops::Range;

use super::scan::each_pointer;
use crate::memory::value::layout::{PAIR_TAG, WORD};
use crate::memory::value::{Header, Value};
use crate::platform::prefetch;

const BITS: usize = u64::BITS as usize;

/// Finds all that it is shown, and all that this reaches.
pub struct Marker {
    space: Range<usize>,
    bitmap: Vec<u64>,
    /// Objects that were unmarked when they were met.
    pending: Vec<Value>,
}

impl Marker {
    /// Every pointer must be into `space`, or to an object below it, which counts as live.
    pub fn new(space: Range<usize>) -> Marker {
        Marker { bitmap: vec![0; space.len() / WORD / BITS + 1], space, pending: Vec::new() }
    }

    #[inline]
    fn index(&self, value: Value) -> usize {
        (value.bits() as usize - self.space.start) / WORD
    }

    #[inline]
    fn is_inside(&self, value: Value) -> bool {
        value.is_pointer() && value.bits() as usize >= self.space.start
    }

    #[inline]
    fn is_marked(&self, index: usize) -> bool {
        self.bitmap[index / BITS] >> (index % BITS) & 1 != 0
    }

    #[inline]
    fn mark_words(&mut self, mut index: usize, mut count: usize) {
        loop {
            let here = count.min(BITS - index % BITS);
            self.bitmap[index / BITS] |= u64::MAX >> (BITS - here) << (index % BITS);
            if here == count {
                return;
            }
            (index, count) = (index + here, count - here);
        }
    }

    #[inline]
    pub fn visit(&mut self, root: Value) {
        let mut next = self.is_inside(root).then_some(root);
        while let Some(object) = next.take().or_else(|| self.pending.pop()) {
            let index = self.index(object);
            if self.is_marked(index) {
                continue;
            }
            let fields = match object.header() {
                None => {
                    self.mark_words(index, 2);
                    0..2
                }
                Some(header) => {
                    self.mark_words(index, header.words());
                    if header.holds_values() { 1..1 + header.length() } else { 0..0 }
                }
            };
            // The first field is taken first, so a long list does not fill the work list.
            for field in fields.rev() {
                // SAFETY: the object is live, and this is one of its fields.
                let value = Value::from_bits(unsafe { *object.address().add(field) });
                if self.is_inside(value)
                    && !self.is_marked(self.index(value))
                    && let Some(later) = next.replace(value)
                {
                    prefetch(later.bits() as usize);
                    self.pending.push(later);
                }
            }
        }
    }

    /// Takes all from `start` on to be live, which costs far less than finding that out.
    ///
    /// # Safety
    /// Whole objects must lie from there to the end of the space, and point only to intact ones.
    pub unsafe fn keep_from(&mut self, start: usize) {
        if start < self.space.end {
            self.mark_words((start - self.space.start) / WORD, (self.space.end - start) / WORD);
        }
        let (kept, unknown) = (start..self.space.end, self.space.start..start);
        let visit = |_, value: Value| {
            if unknown.contains(&(value.bits() as usize)) {
                self.visit(value);
            }
        };
        // SAFETY: the caller vouches for the objects.
        unsafe { each_pointer(kept, visit) };
    }

    pub fn live_bytes(&self) -> usize {
        self.bitmap.iter().map(|bits| bits.count_ones() as usize).sum::<usize>() * WORD
    }

    pub fn is_live(&self, object: Value) -> bool {
        !self.is_inside(object) || self.is_marked(self.index(object))
    }

    pub fn finish(self) -> Relocation {
        let mut live = 0;
        let count_before = |bits: &u64| {
            live += bits.count_ones() as usize;
            live - bits.count_ones() as usize
        };
        let live_before = self.bitmap.iter().map(count_before).collect();
        let full = self.bitmap.iter().take_while(|&&bits| bits == u64::MAX).count();
        Relocation { settled_end: self.space.start + full * BITS * WORD, live_before, marks: self }
    }
}

/// Where each survivor is going.
pub struct Relocation {
    marks: Marker,
    /// For each word of the bitmap, the set bits in those before it.
    live_before: Vec<usize>,
    /// Everything below this is live, and so stays where it is. Long-lived data gathers there.
    settled_end: usize,
}

impl Relocation {
    /// The new form of a live value.
    #[inline]
    pub fn of(&self, value: Value) -> Value {
        if !value.is_pointer() || (value.bits() as usize) < self.settled_end {
            return value;
        }
        let index = self.marks.index(value);
        let earlier = self.marks.bitmap[index / BITS] & ((1 << (index % BITS)) - 1);
        let new_index = self.live_before[index / BITS] + earlier.count_ones() as usize;
        Value::from_bits(value.bits() - ((index - new_index) * WORD) as u64)
    }

    /// The new address of the first survivor from `address` on.
    pub fn of_address(&self, address: usize) -> usize {
        (self.of(Value::from_bits(address as u64 | PAIR_TAG)).bits() - PAIR_TAG) as usize
    }

    pub fn if_live(&self, object: Value) -> Option<Value> {
        self.marks.is_live(object).then(|| self.of(object))
    }

    /// The first index from `start` on whose bit is `wanted`, or the end of the bitmap.
    #[inline]
    fn seek(&self, start: usize, wanted: bool) -> usize {
        let flip = if wanted { 0 } else { u64::MAX };
        let mut mask = u64::MAX << (start % BITS);
        for (position, bits) in self.marks.bitmap[start / BITS..].iter().enumerate() {
            let candidates = (bits ^ flip) & std::mem::replace(&mut mask, u64::MAX);
            if candidates != 0 {
                return (start / BITS + position) * BITS + candidates.trailing_zeros() as usize;
            }
        }
        self.marks.bitmap.len() * BITS
    }

    /// Moves the survivors, and returns their new end.
    ///
    /// # Safety
    /// Every root must have been marked, and must be relocated exactly once.
    pub unsafe fn slide(&self) -> usize {
        let base = self.marks.space.start as *mut u64;
        let (mut to, mut start) = (base, self.seek(0, true));
        while start < self.marks.space.len() / WORD {
            let end = self.seek(start, false);
            // SAFETY: a run of marked words holds whole objects, and `to` is never ahead of `from`.
            unsafe {
                let (mut from, stop) = (base.add(start), base.add(end));
                // Most pointers stay within their run, all of which moves as far.
                let (run, distance) = (from as u64..stop as u64, from as u64 - to as u64);
                while from < stop {
                    let value = Value::from_bits(*from);
                    let words = match Header::from_word(*from) {
                        Some(raw) if !raw.holds_values() => {
                            std::hint::cold_path();
                            to.copy_from(from, raw.words());
                            raw.words()
                        }
                        _ => {
                            let is_near = value.is_pointer() && run.contains(&value.bits());
                            *to = if is_near { *from - distance } else { self.of(value).bits() };
                            1
                        }
                    };
                    (from, to) = (from.add(words), to.add(words));
                }
            }
            start = self.seek(end, true);
        }
        to as usize
    }
}
