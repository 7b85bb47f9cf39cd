//! What a value is made of, as printing, comparing and hashing all see it.

use crate::data::hash_table::HashTable;
use crate::data::tables::{StructureId, Tables};
use crate::memory::value::{Kind, Object, Pair, Value};

#[derive(Clone, Copy, Debug)]
pub enum Shape {
    Pair(Pair),
    Vector(Object),
    Box(Object),
    /// An instance of a transparent type, and the number of its fields that are not hidden.
    Structure(Object, usize),
    Table(HashTable),
    /// Nothing looks inside.
    Atom,
}

impl Value {
    #[inline]
    pub fn shape(self, tables: &Tables) -> Shape {
        if let Some(pair) = self.as_pair() {
            return Shape::Pair(pair);
        }
        let object = Object(self);
        match self.kind() {
            Some(Kind::Structure) => match &tables.structures[StructureId(object.variant())] {
                structure if structure.transparent => {
                    Shape::Structure(object, structure.fields.len())
                }
                _ => Shape::Atom,
            },
            Some(Kind::Vector) => Shape::Vector(object),
            Some(Kind::Box) => Shape::Box(object),
            Some(Kind::Table) => self.as_hash_table().map_or(Shape::Atom, Shape::Table),
            _ => Shape::Atom,
        }
    }
}
