//! Collecting the old space in place: mark, then slide the survivors down, keeping their order.
//!
//! A bitmap has one bit for each live word. An object's new address is then the number of set bits
//! before it, so no forwarding pointers are needed and one pass both moves and updates. Copying
//! instead would double the peak memory, and touching fresh pages costs more than this does.

use std::ops::Range;

use super::copy::unfinished;
use crate::memory::value::layout::{PAIR_TAG, WORD};
use crate::memory::value::{Header, Value};

const BITS: usize = u64::BITS as usize;

/// Finds all that it is shown, and all that this reaches.
pub struct Marker {
    space: Range<usize>,
    /// All from here on is marked.
    kept: usize,
    bitmap: Vec<u64>,
    /// The fields that are left of each object on the way to the current one.
    interrupted: Vec<Range<*mut u64>>,
}

impl Marker {
    /// Every pointer must be into `space`, or to an object below it, which counts as live.
    pub fn new(space: Range<usize>) -> Marker {
        Marker {
            bitmap: vec![0; space.len() / WORD / BITS + 1],
            kept: space.end,
            space,
            interrupted: Vec::new(),
        }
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
        if self.is_inside(root) {
            let mut root = [root.bits()];
            // SAFETY: a root is a live value.
            unsafe { self.scan(root.as_mut_ptr_range()) }
        }
    }

    /// Takes all from `start` on to be live, which costs far less than finding that out.
    ///
    /// # Safety
    /// Whole objects must lie from there to the end of the space, and point only to intact ones.
    pub unsafe fn keep_from(&mut self, start: usize) {
        if start < self.space.end {
            self.mark_words((start - self.space.start) / WORD, (self.space.end - start) / WORD);
            let end = std::mem::replace(&mut self.kept, start);
            // SAFETY: the caller vouches for them.
            unsafe { self.scan(start as *mut u64..end as *mut u64) }
        }
    }

    /// Goes depth first, which is the order that the objects were copied in.
    ///
    /// # Safety
    /// Each word must be a live value, or begin a whole object.
    unsafe fn scan(&mut self, Range { start: mut next, mut end }: Range<*mut u64>) {
        let undecided = self.space.start..self.kept;
        // SAFETY: raw contents are skipped, and the fields of a live object are live.
        unsafe {
            loop {
                while next < end {
                    let value = Value::from_bits(*next);
                    next = next.add(1);
                    if !value.is_pointer() {
                        let raw = Header::from_word(value.bits()).filter(|it| !it.holds_values());
                        next = raw.map_or(next, |header| next.add(header.words() - 1));
                    } else if undecided.contains(&(value.bits() as usize))
                        && !self.is_marked(self.index(value))
                    {
                        let (first, words) = match value.header() {
                            None => (0, 2),
                            Some(header) if header.holds_values() => (1, 1 + header.length()),
                            Some(raw) => (raw.words(), raw.words()),
                        };
                        self.mark_words(self.index(value), words);
                        if let Some(rest) = unfinished(next..end) {
                            self.interrupted.push(rest);
                        }
                        (next, end) = (value.address().add(first), value.address().add(words));
                    }
                }
                let Some(rest) = self.interrupted.pop() else { return };
                (next, end) = (rest.start, rest.end);
            }
        }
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
