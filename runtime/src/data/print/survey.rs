//! What has to be known about a whole value before its first character is printed.

use rustc_hash::FxHashMap;

use super::structure::prefab_key;
use crate::Value;
use crate::data::shape::Shape;
use crate::data::tables::Tables;
use crate::memory::value::Kind;

/// A value that unfolds to a tree of at most this many parts is quickly seen to have no cycle.
const SMALL_TREE: usize = 100_000;

#[derive(Default)]
pub struct Survey {
    objects: FxHashMap<Value, Facts>,
    /// The objects that occur twice, in the order of their second occurrences.
    pub repeated: Vec<Value>,
    pub cyclic: bool,
}

#[derive(Clone, Copy, Default)]
pub struct Facts {
    /// How many objects come before this one, from left to right.
    pub position: usize,
    /// The object's index in [`Survey::repeated`].
    pub repetition: Option<usize>,
    /// Whether the object is or holds a transparent structure, which no quotation can express.
    pub unquotable: bool,
    finished: bool,
}

/// What the caller needs to learn, besides whether there is a cycle.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Interest {
    Cycles,
    Quotability,
    Sharing,
}

/// Says which values have an identity worth showing.
pub type Counts = fn(Value, &Tables) -> bool;

enum Visit {
    Enter(Value),
    Leave,
}

impl Survey {
    pub fn of(value: Value, tables: &Tables, interest: Interest, counts: Counts) -> Survey {
        let mut survey = Survey::default();
        let is_atom = matches!(value.shape(tables), Shape::Atom);
        if !is_atom && (interest == Interest::Sharing || !is_plain_tree(value, tables, interest)) {
            survey.explore(value, tables, counts);
        }
        survey
    }

    pub fn facts(&self, value: Value) -> Facts {
        self.objects.get(&value).copied().unwrap_or_default()
    }

    fn explore(&mut self, value: Value, tables: &Tables, counts: Counts) {
        let (mut visits, mut ancestors) = (vec![Visit::Enter(value)], Vec::new());
        while let Some(visit) = visits.pop() {
            let unquotable = match visit {
                Visit::Enter(value) if !counts(value, tables) => false,
                Visit::Enter(value) if self.objects.contains_key(&value) => self.revisit(value),
                Visit::Enter(value) => {
                    let (shape, position) = (value.shape(tables), self.objects.len());
                    self.objects.insert(value, Facts { position, ..Facts::default() });
                    ancestors.push(value);
                    visits.push(Visit::Leave);
                    for_parts_in_reverse(shape, |part| visits.push(Visit::Enter(part)));
                    matches!(shape, Shape::Structure(it, _) if prefab_key(it, tables).is_none())
                }
                Visit::Leave => {
                    let facts = ancestors.pop().and_then(|value| self.objects.get_mut(&value));
                    facts.is_some_and(|facts| {
                        facts.finished = true;
                        facts.unquotable
                    })
                }
            };
            if unquotable && let Some(&holder) = ancestors.last() {
                self.objects.entry(holder).or_default().unquotable = true;
            }
        }
    }

    /// Notes another occurrence, and says whether the object is unquotable.
    fn revisit(&mut self, value: Value) -> bool {
        let facts = self.objects.entry(value).or_default();
        self.cyclic |= !facts.finished;
        if facts.repetition.is_none() {
            facts.repetition = Some(self.repeated.len());
            self.repeated.push(value);
        }
        facts.unquotable
    }
}

/// Whether a look that remembers nothing shows that there is nothing to find.
fn is_plain_tree(value: Value, tables: &Tables, interest: Interest) -> bool {
    let mut pending = vec![value];
    for _ in 0..SMALL_TREE {
        let Some(value) = pending.pop() else { return true };
        let is_structure = value.kind() == Some(Kind::Structure);
        if pending.len() > SMALL_TREE || is_structure && interest == Interest::Quotability {
            break;
        }
        for_parts_in_reverse(value.shape(tables), |part| {
            pending.extend(Some(part).filter(|part| part.is_pointer()));
        });
    }
    false
}

fn for_parts_in_reverse(shape: Shape, mut visit: impl FnMut(Value)) {
    match shape {
        Shape::Pair(pair) => [pair.rest(), pair.first()].into_iter().for_each(visit),
        Shape::Vector(object) | Shape::Box(object) => object.fields().rev().for_each(visit),
        Shape::Structure(object, visible) => object.fields().take(visible).rev().for_each(visit),
        Shape::Table(table) => {
            for entry in table.entries().into_iter().rev() {
                visit(entry.value);
                visit(entry.key);
            }
        }
        Shape::Atom => {}
    }
}
