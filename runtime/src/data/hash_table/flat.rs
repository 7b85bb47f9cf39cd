//! A mutable table's storage. The first half is an index, with open addressing, linear probing and
//! no tombstones. The second has the keys and values, in the order in which they came.
//!
//! So a search for a missing key stays within the index, and a new key is written beside the last.

use super::{Entry, FIRST_PART_VARIANT};
use crate::memory::heap::Heap;
use crate::memory::value::layout::WORD;
use crate::memory::value::{Kind, Object};
use crate::{Result, Value};

const SMALLEST_CAPACITY: usize = 8;
/// Fills a slot that holds no entry, and the fields that no slot refers to.
const VACANT: Value = Value::FALSE;

/// A power of two of slots, and room for half as many entries. A slot holds an entry's codes, of
/// which the serial number is its place in that room.
#[derive(Clone, Copy)]
pub struct Slots(pub Object);

impl Slots {
    pub fn new(heap: &mut Heap) -> Slots {
        Slots(heap.object_from(Kind::Table, FIRST_PART_VARIANT, 2 * SMALLEST_CAPACITY, |_| VACANT))
    }

    /// Vacant slots for `count` entries and half as many again. `field` gives the keys and values.
    fn around(heap: &mut Heap, count: usize, field: impl Fn(usize) -> Value) -> Result<Slots> {
        let capacity = (count * 3).next_power_of_two().max(SMALLEST_CAPACITY);
        heap.ensure_room(2 * capacity, WORD)?;
        let field = |index: usize| match index.wrapping_sub(capacity) {
            index if index < 2 * count => field(index),
            _ => VACANT,
        };
        Ok(Slots(heap.object_from(Kind::Table, FIRST_PART_VARIANT, 2 * capacity, field)))
    }

    /// New slots for entries whose keys all differ. They keep their order, and are numbered afresh.
    pub fn holding(heap: &mut Heap, mut entries: Vec<Entry>) -> Result<Slots> {
        entries.sort_unstable_by_key(|entry| entry.serial);
        let field = |index: usize| [entries[index / 2].key, entries[index / 2].value][index % 2];
        let slots = Slots::around(heap, entries.len(), field)?;
        (0..).zip(&entries).for_each(|(serial, entry)| slots.index(heap, entry.hash, serial));
        Ok(slots)
    }

    /// New slots for the `count` entries, once these are full.
    #[cold]
    pub fn with_more_room(self, heap: &mut Heap, count: usize) -> Result<Slots> {
        if count < self.room() {
            return Slots::holding(heap, self.entries().collect());
        }
        let slots = Slots::around(heap, count, |index| self.0.get(self.capacity() + index))?;
        let codes = (0..self.capacity()).filter_map(|index| self.codes(index));
        codes.for_each(|(hash, serial)| slots.index(heap, hash, serial));
        Ok(slots)
    }

    #[inline]
    fn index(self, heap: &mut Heap, hash: u32, serial: u32) {
        let mask = self.capacity() - 1;
        let mut index = hash as usize & mask;
        while self.0.get(index) != VACANT {
            index = (index + 1) & mask;
        }
        heap.set(self.0, index, Entry::pack(hash, serial));
    }

    #[inline]
    pub fn value(self) -> Value {
        self.0.value()
    }

    #[inline]
    fn capacity(self) -> usize {
        self.0.len() / 2
    }

    /// How many entries can be added, counting those that have been removed.
    #[inline]
    pub fn room(self) -> usize {
        self.capacity() / 2
    }

    #[inline]
    pub fn is_too_roomy_for(self, count: usize) -> bool {
        self.room() > 12 * (count + 4)
    }

    /// The hash code and the serial number in a slot.
    #[inline]
    fn codes(self, index: usize) -> Option<(u32, u32)> {
        Entry::unpack(self.0.get(index))
    }

    #[inline]
    fn key_field(self, serial: u32) -> usize {
        self.capacity() + 2 * serial as usize
    }

    #[inline]
    fn entry(self, (hash, serial): (u32, u32)) -> Entry {
        let field = self.key_field(serial);
        Entry { hash, serial, key: self.0.get(field), value: self.0.get(field + 1) }
    }

    pub fn entries(self) -> impl Iterator<Item = Entry> {
        (0..self.capacity()).filter_map(move |index| Some(self.entry(self.codes(index)?)))
    }

    /// The first entry from a slot onward, going round.
    pub fn entry_from(self, start: usize) -> Option<Entry> {
        let mask = self.capacity() - 1;
        let codes = (0..=mask).find_map(|step| self.codes(start.wrapping_add(step) & mask));
        Some(self.entry(codes?))
    }

    /// The slot that holds a key, with its entry, or else the vacant slot where it belongs.
    #[inline]
    pub fn probe(
        self,
        hash: u32,
        mut is_key: impl FnMut(Value) -> Result<bool>,
    ) -> Result<(usize, Option<Entry>)> {
        let mask = self.capacity() - 1;
        let mut index = hash as usize & mask;
        while let Some(codes) = self.codes(index) {
            if codes.0 == hash && is_key(self.entry(codes).key)? {
                return Ok((index, Some(self.entry(codes))));
            }
            index = (index + 1) & mask;
        }
        Ok((index, None))
    }

    /// Puts a new entry in a vacant slot.
    #[inline]
    pub fn add(self, heap: &mut Heap, index: usize, entry: Entry) {
        heap.set(self.0, index, Entry::pack(entry.hash, entry.serial));
        heap.set(self.0, self.key_field(entry.serial), entry.key);
        self.update(heap, entry);
    }

    /// Changes the value of an entry that is here.
    #[inline]
    pub fn update(self, heap: &mut Heap, entry: Entry) {
        heap.set(self.0, self.key_field(entry.serial) + 1, entry.value);
    }

    /// Removes the entry in a slot, and moves back each later one that a probe would no longer reach.
    pub fn vacate(self, heap: &mut Heap, mut hole: usize, entry: Entry) {
        self.add(heap, hole, Entry { key: VACANT, value: VACANT, ..entry });
        let mask = self.capacity() - 1;
        let mut index = (hole + 1) & mask;
        while let Some((hash, _)) = self.codes(index) {
            let distance_from = |start: usize| index.wrapping_sub(start) & mask;
            if distance_from(hash as usize) >= distance_from(hole) {
                heap.set(self.0, hole, self.0.get(index));
                hole = index;
            }
            index = (index + 1) & mask;
        }
        heap.set(self.0, hole, VACANT);
    }
}
