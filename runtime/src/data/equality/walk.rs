//! Walks two values side by side, from left to right, until they differ.

use smallvec::SmallVec;

use super::cycles::Assumptions;
use crate::data::equivalence::Equivalence;
use crate::data::hash_table::{Entry, HashTable};
use crate::data::shape::Shape;
use crate::data::tables::StructureId;
use crate::memory::value::Object;
use crate::{Error, Result, Runtime, Value};

/// Telling apart two keys with one hash code takes a walk within the walk. This bounds how many.
const MAX_NESTING: u32 = 200;

/// The first parts of two values that are not alike.
#[derive(Clone, Debug)]
pub struct Difference {
    /// The way to those parts, from the outside in.
    pub path: Vec<Step>,
    pub left: Value,
    pub right: Value,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// To a list's item, counted from 0.
    Item(usize),
    /// To what remains of a list after this many items.
    Rest(usize),
    /// To a vector's element.
    Element(usize),
    Field(StructureId, usize),
    /// Into a box.
    Contents,
    /// To what a hash table holds under this key.
    Key(Value),
}

impl Runtime {
    /// Compares as `equal?` does, except that `judge` sees each two corresponding parts first, the
    /// rests of lists included. It may settle whether they are alike, or leave that to the walk.
    pub fn first_difference(
        &self,
        left: Value,
        right: Value,
        judge: impl FnMut(Value, Value) -> Result<Option<bool>>,
    ) -> Result<Option<Difference>> {
        let mut walk = Walk::new(self, 0);
        Ok(walk.run(left, right, judge)?.map(|(left, right)| {
            let path = walk.frames.iter().map(Frame::step).collect();
            Difference { path, left, right }
        }))
    }
}

pub(super) fn equal(runtime: &Runtime, left: Value, right: Value, nesting: u32) -> Result<bool> {
    if nesting > MAX_NESTING {
        return Err(Error::new("equal?: hash tables are nested too deeply as keys"));
    }
    Ok(Walk::new(runtime, nesting).run(left, right, |_, _| Ok(None))?.is_none())
}

struct Walk<'a> {
    runtime: &'a Runtime,
    /// The containers around the parts being compared, outermost first.
    frames: SmallVec<[Frame; 12]>,
    /// The keys and values that the open `Frame::Table`s have yet to compare.
    matched: Vec<Match>,
    assumptions: Assumptions,
    nesting: u32,
}

/// Two containers, and how far their comparison has come.
#[derive(Clone, Copy)]
enum Frame {
    /// Comparing the items before these rests.
    Item {
        rests: (Value, Value),
        index: usize,
    },
    /// Comparing what follows `count` items.
    Rest {
        count: usize,
    },
    Fields {
        left: Object,
        right: Object,
        begun: u32,
        count: u32,
        holder: Holder,
    },
    Table {
        key: Value,
        remaining: usize,
    },
}

#[derive(Clone, Copy)]
enum Holder {
    Vector,
    Box,
    Structure,
}

struct Match {
    key: Value,
    parts: (Value, Value),
}

impl Frame {
    fn step(&self) -> Step {
        match *self {
            Frame::Item { index, .. } => Step::Item(index),
            Frame::Rest { count } => Step::Rest(count),
            Frame::Fields { left, begun, holder, .. } => match holder {
                Holder::Vector => Step::Element(begun as usize - 1),
                Holder::Box => Step::Contents,
                Holder::Structure => Step::Field(StructureId(left.variant()), begun as usize - 1),
            },
            Frame::Table { key, .. } => Step::Key(key),
        }
    }
}

impl<'a> Walk<'a> {
    #[inline]
    fn new(runtime: &'a Runtime, nesting: u32) -> Walk<'a> {
        let (frames, matched) = (SmallVec::new(), Vec::new());
        Walk { runtime, frames, matched, assumptions: Assumptions::new(), nesting }
    }

    /// The first parts that differ. The frames are then left as they were around those parts.
    #[inline]
    fn run(
        &mut self,
        mut left: Value,
        mut right: Value,
        mut judge: impl FnMut(Value, Value) -> Result<Option<bool>>,
    ) -> Result<Option<(Value, Value)>> {
        loop {
            let alike = match judge(left, right)? {
                Some(verdict) => verdict,
                None if left == right => true,
                None => match left.as_pair().zip(right.as_pair()) {
                    Some(_) if self.assumptions.already_equal(left, right)? => true,
                    Some((x, y)) => {
                        self.enter_pairs((x.rest(), y.rest()));
                        (left, right) = (x.first(), y.first());
                        continue;
                    }
                    None => self.enter(left, right)?,
                },
            };
            if !alike {
                return Ok(Some((left, right)));
            }
            let Some(next) = self.next_parts() else { return Ok(None) };
            (left, right) = next;
        }
    }

    /// A list takes one frame, however long it is.
    #[inline]
    fn enter_pairs(&mut self, rests: (Value, Value)) {
        if let Some(frame) = self.frames.last_mut()
            && let Frame::Rest { count } = *frame
        {
            *frame = Frame::Item { rests, index: count };
        } else {
            self.frames.push(Frame::Item { rests, index: 0 });
        }
    }

    /// Whether the two are alike so far. If they have parts, a new frame will supply those.
    #[inline]
    fn enter(&mut self, left: Value, right: Value) -> Result<bool> {
        if !left.is_pointer() {
            return Ok(left.eqv(right));
        }
        let tables = &self.runtime.tables;
        let (x, y, count, holder) = match (left.shape(tables), right.shape(tables)) {
            (Shape::Structure(x, count), Shape::Structure(y, _)) if same_type(x, y, count) => {
                (x, y, count, Holder::Structure)
            }
            (Shape::Vector(x), Shape::Vector(y)) if x.len() == y.len() => {
                (x, y, x.len(), Holder::Vector)
            }
            (Shape::Box(x), Shape::Box(y)) => (x, y, 1, Holder::Box),
            (Shape::Table(x), Shape::Table(y)) => return self.enter_tables(x, y),
            _ => return same_atom(left, right),
        };
        if !self.assumptions.already_equal(left, right)? {
            let count = count as u32;
            self.frames.push(Frame::Fields { left: x, right: y, begun: 0, count, holder });
        }
        Ok(true)
    }

    #[cold]
    fn enter_tables(&mut self, left: HashTable, right: HashTable) -> Result<bool> {
        if left.flavor() != right.flavor() || left.len() != right.len() {
            return Ok(false);
        }
        if self.assumptions.already_equal(left.value(), right.value())? {
            return Ok(true);
        }
        let before = self.matched.len();
        for entry in left.entries().into_iter().rev() {
            let Some(other) = self.counterpart(entry, right)? else { return Ok(false) };
            self.matched.push(Match { key: entry.key, parts: (entry.value, other.value) });
            if entry.key != other.key {
                self.matched.push(Match { key: entry.key, parts: (entry.key, other.key) });
            }
        }
        self.frames.push(Frame::Table { key: Value::VOID, remaining: self.matched.len() - before });
        Ok(true)
    }

    /// The only entry of `table` whose key could equal that of `entry`.
    fn counterpart(&self, entry: Entry, table: HashTable) -> Result<Option<Entry>> {
        let sameness = table.flavor().equivalence;
        if sameness != Equivalence::Equal {
            return table.find(entry.hash, |key| self.runtime.equivalent(sameness, entry.key, key));
        }
        let mut candidates = 0;
        table.find(entry.hash, |_| {
            candidates += 1;
            Ok(false)
        })?;
        table.find(entry.hash, |key| {
            Ok(candidates == 1 || equal(self.runtime, entry.key, key, self.nesting + 1)?)
        })
    }

    #[inline]
    fn next_parts(&mut self) -> Option<(Value, Value)> {
        loop {
            let frame = self.frames.last_mut()?;
            match frame {
                &mut Frame::Item { rests, index } => {
                    *frame = Frame::Rest { count: index + 1 };
                    return Some(rests);
                }
                Frame::Fields { left, right, begun, count, .. } if *begun < *count => {
                    let index = *begun as usize;
                    *begun += 1;
                    return Some((left.get(index), right.get(index)));
                }
                Frame::Table { key, remaining: remaining @ 1.. } => {
                    let next = self.matched.pop()?;
                    (*key, *remaining) = (next.key, *remaining - 1);
                    return Some(next.parts);
                }
                _ => self.frames.pop(),
            };
        }
    }
}

/// A generative type's instances also have to agree in their hidden field.
#[inline]
fn same_type(left: Object, right: Object, visible: usize) -> bool {
    left.variant() == right.variant()
        && (visible..left.len()).all(|hidden| left.get(hidden) == right.get(hidden))
}

fn same_atom(left: Value, right: Value) -> Result<bool> {
    if let Some(text) = left.as_text() {
        return Ok(right.as_text() == Some(text));
    }
    match left.as_any_foreign().zip(right.as_any_foreign()) {
        Some((x, y)) => x.equals(&*y),
        None => Ok(left.eqv(right)),
    }
}
