//! A mutable table's storage: open addressing with linear probing, and no tombstones.

use super::{Entry, FIRST_PART_VARIANT};
use crate::memory::heap::Heap;
use crate::memory::value::layout::WORD;
use crate::memory::value::{Kind, Object};
use crate::{Result, Value};

const SMALLEST_CAPACITY: usize = 8;
/// Fills the fields of a slot that holds no entry.
const VACANT: Value = Value::FALSE;

/// A power of two of slots, at least one of them vacant.
#[derive(Clone, Copy)]
pub struct Slots(pub Object);

impl Slots {
    pub fn new(heap: &mut Heap) -> Slots {
        Slots::vacant(heap, SMALLEST_CAPACITY)
    }

    fn vacant(heap: &mut Heap, capacity: usize) -> Slots {
        let length = capacity * Entry::FIELDS;
        Slots(heap.object_from(Kind::Table, FIRST_PART_VARIANT, length, |_| VACANT))
    }

    /// New slots for `count` entries whose keys all differ.
    pub fn holding(
        heap: &mut Heap,
        count: usize,
        entries: impl IntoIterator<Item = Entry>,
    ) -> Result<Slots> {
        let capacity = (count * 2).next_power_of_two().max(SMALLEST_CAPACITY);
        heap.ensure_room(capacity * Entry::FIELDS, WORD)?;
        let slots = Slots::vacant(heap, capacity);
        for entry in entries {
            let (index, _) = slots.probe(entry.hash, |_| Ok(false))?;
            slots.store(heap, index, entry);
        }
        Ok(slots)
    }

    #[cold]
    pub fn doubled(self, heap: &mut Heap) -> Result<Slots> {
        Slots::holding(heap, self.capacity(), self.entries())
    }

    #[inline]
    pub fn value(self) -> Value {
        self.0.value()
    }

    #[inline]
    fn capacity(self) -> usize {
        self.0.len() / Entry::FIELDS
    }

    #[inline]
    pub fn is_crowded_by(self, count: usize) -> bool {
        count * 3 > self.capacity() * 2
    }

    #[inline]
    fn at(self, index: usize) -> Option<Entry> {
        Entry::load(self.0, index * Entry::FIELDS)
    }

    pub fn entries(self) -> impl Iterator<Item = Entry> {
        (0..self.capacity()).filter_map(move |index| self.at(index))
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
        while let Some(entry) = self.at(index) {
            if entry.hash == hash && is_key(entry.key)? {
                return Ok((index, Some(entry)));
            }
            index = (index + 1) & mask;
        }
        Ok((index, None))
    }

    #[inline]
    pub fn store(self, heap: &mut Heap, index: usize, entry: Entry) {
        self.fill(heap, index, entry.fields());
    }

    #[inline]
    fn fill(self, heap: &mut Heap, index: usize, fields: [Value; Entry::FIELDS]) {
        for (offset, field) in fields.into_iter().enumerate() {
            heap.set(self.0, index * Entry::FIELDS + offset, field);
        }
    }

    /// Empties a slot, and moves back each later entry that a probe would no longer reach.
    pub fn vacate(self, heap: &mut Heap, mut hole: usize) {
        let mask = self.capacity() - 1;
        let mut index = (hole + 1) & mask;
        while let Some(entry) = self.at(index) {
            let distance_from = |start: usize| index.wrapping_sub(start) & mask;
            if distance_from(entry.hash as usize) >= distance_from(hole) {
                self.store(heap, hole, entry);
                hole = index;
            }
            index = (index + 1) & mask;
        }
        self.fill(heap, hole, [VACANT; Entry::FIELDS]);
    }
}
