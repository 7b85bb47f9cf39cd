//! A persistent table's storage: a trie on the bits of the hash codes, copied along one path for
//! each change. Its depth is bounded by the length of a code, so these functions may recurse.

use super::{Entry, FIRST_PART_VARIANT};
use crate::memory::heap::Heap;
use crate::memory::value::{Kind, Object};
use crate::{Result, Value};

const BITS_PER_LEVEL: u32 = 4;
/// A bitmap of the children that are present, and then those children.
const BRANCH: u32 = FIRST_PART_VARIANT + 1;
/// The entries that have one hash code; nearly always a single entry.
const LEAF: u32 = FIRST_PART_VARIANT + 2;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Trie(pub Value);

enum Node {
    Empty,
    Leaf(Leaf),
    Branch(Branch),
}

#[derive(Clone, Copy)]
struct Leaf(Object);

#[derive(Clone, Copy)]
struct Branch(Object);

impl Trie {
    pub const EMPTY: Trie = Trie(Value::EMPTY);

    #[inline]
    pub fn value(self) -> Value {
        self.0
    }

    #[inline]
    fn node(self) -> Node {
        match self.0.as_object(Kind::Table) {
            None => Node::Empty,
            Some(object) if object.variant() == LEAF => Node::Leaf(Leaf(object)),
            Some(object) => Node::Branch(Branch(object)),
        }
    }

    #[inline]
    pub fn find(
        mut self,
        hash: u32,
        mut is_key: impl FnMut(Value) -> Result<bool>,
    ) -> Result<Option<Entry>> {
        let mut level = 0;
        while let Node::Branch(branch) = self.node() {
            self = branch.child(bit(hash, level));
            level += 1;
        }
        if let Node::Leaf(leaf) = self.node() {
            for entry in leaf.entries() {
                if entry.hash == hash && is_key(entry.key)? {
                    return Ok(Some(entry));
                }
            }
        }
        Ok(None)
    }

    pub fn entries(self) -> Vec<Entry> {
        let (mut entries, mut pending) = (Vec::new(), vec![self]);
        while let Some(trie) = pending.pop() {
            match trie.node() {
                Node::Empty => {}
                Node::Leaf(leaf) => entries.extend(leaf.entries()),
                Node::Branch(branch) => pending.extend(branch.0.fields().skip(1).map(Trie)),
            }
        }
        entries
    }

    pub fn leftmost(self) -> Option<Entry> {
        match self.node() {
            Node::Empty => None,
            Node::Leaf(leaf) => leaf.entries().next(),
            Node::Branch(branch) => Trie(branch.0.get(1)).leftmost(),
        }
    }

    /// Adds `entry`, in place of the entry that has the very same key, if there is one.
    pub fn with(self, heap: &mut Heap, entry: Entry) -> Trie {
        self.edit(heap, entry.hash, 0, &Edit { drop: entry.key, add: Some(entry) })
    }

    /// Drops an entry that `find` returned.
    pub fn without(self, heap: &mut Heap, entry: Entry) -> Trie {
        self.edit(heap, entry.hash, 0, &Edit { drop: entry.key, add: None })
    }

    fn edit(self, heap: &mut Heap, hash: u32, level: u32, edit: &Edit) -> Trie {
        let branch = match self.node() {
            Node::Empty => return Leaf::single(heap, edit.add),
            Node::Leaf(leaf) if leaf.hash() == hash => return leaf.edited(heap, edit),
            Node::Leaf(leaf) => Branch::around(heap, bit(leaf.hash(), level), self),
            Node::Branch(branch) => branch,
        };
        let position = bit(hash, level);
        let child = branch.child(position).edit(heap, hash, level + 1, edit);
        branch.with_child(heap, position, child)
    }
}

/// A change to the entries that have one hash code.
struct Edit {
    drop: Value,
    add: Option<Entry>,
}

/// The bit that stands for a hash code in the bitmap of a branch at `level`.
#[inline]
fn bit(hash: u32, level: u32) -> usize {
    1 << (hash >> (level * BITS_PER_LEVEL) & ((1 << BITS_PER_LEVEL) - 1))
}

impl Leaf {
    fn single(heap: &mut Heap, entry: Option<Entry>) -> Trie {
        entry.map_or(Trie::EMPTY, |it| Trie(heap.object(Kind::Table, LEAF, &it.fields()).value()))
    }

    fn hash(self) -> u32 {
        Entry::load(self.0, 0).map_or(0, |entry| entry.hash)
    }

    #[inline]
    fn entries(self) -> impl Iterator<Item = Entry> {
        (0..self.0.len() / Entry::FIELDS)
            .filter_map(move |index| Entry::load(self.0, index * Entry::FIELDS))
    }

    fn edited(self, heap: &mut Heap, edit: &Edit) -> Trie {
        let mut kept = self.entries().filter(|entry| entry.key != edit.drop).peekable();
        if kept.peek().is_none() {
            return Leaf::single(heap, edit.add);
        }
        let fields: Vec<Value> = kept.chain(edit.add).flat_map(Entry::fields).collect();
        Trie(heap.object(Kind::Table, LEAF, &fields).value())
    }
}

impl Branch {
    fn around(heap: &mut Heap, bit: usize, child: Trie) -> Branch {
        Branch(heap.object(Kind::Table, BRANCH, &[Value::count(bit), child.0]))
    }

    #[inline]
    fn bitmap(self) -> usize {
        self.0.get(0).as_count().unwrap_or(0)
    }

    #[inline]
    fn field_of(self, bit: usize) -> usize {
        1 + (self.bitmap() & (bit - 1)).count_ones() as usize
    }

    #[inline]
    fn child(self, bit: usize) -> Trie {
        if self.bitmap() & bit == 0 { Trie::EMPTY } else { Trie(self.0.get(self.field_of(bit))) }
    }

    fn with_child(self, heap: &mut Heap, bit: usize, child: Trie) -> Trie {
        let (had, has) = (self.bitmap() & bit != 0, child != Trie::EMPTY);
        let bitmap = if has { self.bitmap() | bit } else { self.bitmap() & !bit };
        if bitmap == 0 {
            return Trie::EMPTY;
        }
        let changed = self.field_of(bit);
        let field = |index| match index {
            0 => Value::count(bitmap),
            _ if index < changed => self.0.get(index),
            _ if index == changed && has => child.0,
            _ => self.0.get(index + usize::from(had) - usize::from(has)),
        };
        let length = self.0.len() + usize::from(has) - usize::from(had);
        Trie(heap.object_from(Kind::Table, BRANCH, length, field).value())
    }
}
