//! Hash tables, mutable and persistent, in the collected heap.
//!
//! A table is a `Kind::Table` object whose variant is its [`Flavor`].
//! Every entry keeps its key's hash code, so nothing is rehashed when a table grows
//! or the collector moves a key. Hashing and comparing keys is left to
//! [`equality`](super::equality), which must itself look inside tables.

mod flat;
mod order;
#[cfg(test)]
mod tests;
mod trie;

use crate::data::equivalence::{Equivalence, mix};
use crate::memory::heap::Heap;
use crate::memory::value::{Kind, Object};
use crate::{Result, Value};
use flat::Slots;
use trie::Trie;

const SIZE: usize = 0;
const STORAGE: usize = 1;
/// The serial number of the next key to be added.
const ADDITIONS: usize = 2;
/// The variants from here up belong to the objects inside a table.
const FIRST_PART_VARIANT: u32 = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct HashTable(Object);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Flavor {
    pub equivalence: Equivalence,
    pub mutable: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Entry {
    pub hash: u32,
    /// It is greater than those of the keys that were added before this one.
    serial: u32,
    pub key: Value,
    pub value: Value,
}

impl Entry {
    /// In a trie, an entry takes this many consecutive fields of an object.
    const FIELDS: usize = 3;
    /// The hash code and the serial number share one small integer, and keep these bits each.
    pub(crate) const MASK: u32 = u32::MAX >> 2;

    #[inline]
    fn pack(hash: u32, serial: u32) -> Value {
        Value::count((serial as usize) << u32::BITS | hash as usize)
    }

    #[inline]
    fn unpack(codes: Value) -> Option<(u32, u32)> {
        codes.as_fixnum().map(|codes| (codes as u32, (codes >> u32::BITS) as u32))
    }

    #[inline]
    fn load(object: Object, start: usize) -> Option<Entry> {
        let (hash, serial) = Entry::unpack(object.get(start))?;
        Some(Entry { hash, serial, key: object.get(start + 1), value: object.get(start + 2) })
    }

    #[inline]
    fn fields(self) -> [Value; Entry::FIELDS] {
        [Entry::pack(self.hash, self.serial), self.key, self.value]
    }
}

/// Where a key is, or where it would go.
pub(crate) struct Search {
    hash: u32,
    found: Option<Entry>,
    /// In a mutable table, the storage and an index into it.
    slot: Option<(Slots, usize)>,
}

#[derive(Clone, Copy, Default)]
struct Counts {
    size: usize,
    additions: usize,
}

impl Value {
    #[inline]
    pub fn as_hash_table(self) -> Option<HashTable> {
        self.as_object(Kind::Table).filter(|it| it.variant() < FIRST_PART_VARIANT).map(HashTable)
    }
}

impl HashTable {
    pub fn new(heap: &mut Heap, flavor: Flavor) -> HashTable {
        let storage = if flavor.mutable { Slots::new(heap).value() } else { Trie::EMPTY.value() };
        HashTable::assemble(heap, flavor, Counts::default(), storage)
    }

    #[inline]
    fn assemble(heap: &mut Heap, flavor: Flavor, counts: Counts, storage: Value) -> HashTable {
        let variant = (flavor.equivalence as u32) << 1 | u32::from(flavor.mutable);
        let fields = [Value::count(counts.size), storage, Value::count(counts.additions)];
        HashTable(heap.object(Kind::Table, variant, &fields))
    }

    #[inline]
    fn counts(self) -> Counts {
        Counts { size: self.len(), additions: self.0.get(ADDITIONS).as_count().unwrap_or(0) }
    }

    #[inline]
    fn set_counts(self, heap: &mut Heap, counts: Counts) {
        heap.set(self.0, SIZE, Value::count(counts.size));
        heap.set(self.0, ADDITIONS, Value::count(counts.additions));
    }

    #[inline]
    pub fn value(self) -> Value {
        self.0.value()
    }

    #[inline]
    pub fn flavor(self) -> Flavor {
        let equivalence = match self.0.variant() >> 1 {
            0 => Equivalence::Eq,
            1 => Equivalence::Eqv,
            _ => Equivalence::Equal,
        };
        Flavor { equivalence, mutable: self.0.variant() & 1 == 1 }
    }

    #[inline]
    pub fn len(self) -> usize {
        self.0.get(SIZE).as_count().unwrap_or(0)
    }

    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    /// The storage of a mutable table.
    #[inline]
    fn slots(self) -> Option<Slots> {
        self.0.get(STORAGE).as_object(Kind::Table).filter(|_| self.flavor().mutable).map(Slots)
    }

    /// The storage of a persistent table.
    #[inline]
    fn trie(self) -> Trie {
        Trie(self.0.get(STORAGE))
    }

    /// The entry with this hash code whose key `is_key` accepts.
    #[inline]
    pub fn find(
        self,
        hash: u32,
        is_key: impl FnMut(Value) -> Result<bool>,
    ) -> Result<Option<Entry>> {
        match self.slots() {
            Some(slots) => Ok(slots.probe(hash, is_key)?.1),
            None => self.trie().find(hash, is_key),
        }
    }

    /// The entries, in the order in which a program sees them.
    pub fn entries(self) -> Vec<Entry> {
        let mut entries = self.unordered_entries();
        order::arrange(&mut entries, self.flavor(), order::Shared::First);
        entries
    }

    /// The entries, in the order in which a loop over a set sees them.
    pub(crate) fn entries_by_position(self) -> Vec<Entry> {
        let mut entries = self.unordered_entries();
        order::arrange(&mut entries, self.flavor(), order::Shared::Last);
        entries
    }

    pub(crate) fn unordered_entries(self) -> Vec<Entry> {
        match self.slots() {
            Some(slots) => slots.entries().collect(),
            None => self.trie().entries(),
        }
    }

    /// One of the keys, which is the same one until the table changes. That of a small table is the
    /// one that a loop over a set would begin with; finding that takes a look at them all.
    pub(crate) fn some_key(self) -> Option<Value> {
        const SMALL: usize = 32;
        let entry = match self.slots() {
            _ if self.len() <= SMALL => self.entries_by_position().first().copied(),
            // Always beginning at one slot would leave a long vacant stretch there.
            Some(slots) => slots.entry_from(mix(0, self.len() as u64) as usize),
            None => self.trie().leftmost(),
        };
        entry.map(|entry| entry.key)
    }

    /// Looks for the key that has this hash code and that `is_key` accepts, so as to change it.
    #[inline]
    pub(crate) fn search(
        self,
        hash: u32,
        is_key: impl FnMut(Value) -> Result<bool>,
    ) -> Result<Search> {
        Ok(match self.slots() {
            Some(slots) => {
                let (index, found) = slots.probe(hash, is_key)?;
                Search { hash, found, slot: Some((slots, index)) }
            }
            None => Search { hash, found: self.trie().find(hash, is_key)?, slot: None },
        })
    }

    /// Maps the key of `search` to `value`. A mutable table changes and is returned; any other
    /// yields a new one.
    #[inline]
    pub(crate) fn insert_at(
        self,
        heap: &mut Heap,
        search: Search,
        key: Value,
        value: Value,
    ) -> Result<HashTable> {
        let (entry, counts) = self.successor(search.found, search.hash, key, value);
        let Some((slots, index)) = search.slot else {
            let trie = self.trie().with(heap, entry);
            return Ok(HashTable::assemble(heap, self.flavor(), counts, trie.value()));
        };
        if search.found.is_some() {
            slots.update(heap, entry);
        } else if counts.additions <= slots.room() {
            slots.add(heap, index, entry);
            self.set_counts(heap, counts);
        } else {
            let roomier = slots.with_more_room(heap, self.len())?;
            self.move_to(heap, roomier);
            let search = self.search(search.hash, |_| Ok(false))?;
            return self.insert_at(heap, search, key, value);
        }
        Ok(self)
    }

    /// Gives a mutable table new storage, in which its entries have been numbered afresh.
    fn move_to(self, heap: &mut Heap, slots: Slots) {
        heap.set(self.0, STORAGE, slots.value());
        self.set_counts(heap, Counts { size: self.len(), additions: self.len() });
    }

    /// The entry that takes the place of `old`, and the table's counts afterwards.
    #[inline]
    fn successor(self, old: Option<Entry>, hash: u32, key: Value, value: Value) -> (Entry, Counts) {
        let Counts { size, additions } = self.counts();
        match old {
            Some(old) => (Entry { value, ..old }, self.counts()),
            None => (
                Entry { hash, serial: additions as u32 & Entry::MASK, key, value },
                Counts { size: size + 1, additions: additions + 1 },
            ),
        }
    }

    /// Drops the key of `search`, in the manner of [`HashTable::insert_at`].
    pub(crate) fn remove_at(self, heap: &mut Heap, search: Search) -> HashTable {
        let Some(old) = search.found else { return self };
        let fewer = Counts { size: self.len().saturating_sub(1), ..self.counts() };
        let Some((slots, index)) = search.slot else {
            let trie = self.trie().without(heap, old);
            return HashTable::assemble(heap, self.flavor(), fewer, trie.value());
        };
        slots.vacate(heap, index, old);
        self.set_counts(heap, fewer);
        // A walk visits every slot, so it must not pay for keys that are gone.
        if slots.is_too_roomy_for(fewer.size)
            && let Ok(smaller) = Slots::holding(heap, slots.entries().collect())
        {
            self.move_to(heap, smaller);
        }
        self
    }

    /// Drops every key, in the manner of [`HashTable::remove`].
    pub fn clear(self, heap: &mut Heap) -> HashTable {
        let empty = HashTable::new(heap, self.flavor());
        if !self.flavor().mutable {
            return empty;
        }
        self.set_counts(heap, empty.counts());
        heap.set(self.0, STORAGE, empty.0.get(STORAGE));
        self
    }

    pub fn mutable_copy(self, heap: &mut Heap) -> Result<HashTable> {
        let slots = Slots::holding(heap, self.unordered_entries())?;
        let counts = Counts { size: self.len(), additions: self.len() };
        let flavor = Flavor { mutable: true, ..self.flavor() };
        Ok(HashTable::assemble(heap, flavor, counts, slots.value()))
    }
}
