//! Comparing and hashing values, however deep or cyclic they are.

mod cycles;
mod hash;
mod keys;
#[cfg(test)]
mod tests;
mod tolerance;
mod walk;

pub use walk::{Difference, Step};

use crate::data::equivalence::Equivalence;
use crate::data::tables::StructureId;
use crate::memory::value::{Kind, Object};
use crate::{Result, Runtime, Value};

/// About how many pairs and objects are compared before a walk begins.
const GLANCE: usize = 128;

impl Runtime {
    /// `equal?`. It fails only on an interrupt, or if a foreign object cannot be compared.
    #[inline]
    pub fn equal(&self, left: Value, right: Value) -> Result<bool> {
        if left == right {
            Ok(true)
        } else if left.is_only_equal_to_itself() {
            Ok(false)
        } else if let Some(text) = left.as_text() {
            Ok(right.as_text() == Some(text))
        } else {
            self.equal_at_a_glance(left, right, &mut { GLANCE })
                .map_or_else(|| walk::equal(self, left, right, 0), Ok)
        }
    }

    /// Settles small values, and differences near the front of large ones, for less than it costs
    /// to begin a walk. Each pair or object takes some `fuel`, which bounds the recursion.
    fn equal_at_a_glance(
        &self,
        mut left: Value,
        mut right: Value,
        fuel: &mut usize,
    ) -> Option<bool> {
        let same = |x: Value, y: Value, fuel: &mut usize| match x == y {
            false if !x.is_only_equal_to_itself() => self.equal_at_a_glance(x, y, fuel),
            verdict => Some(verdict),
        };
        while let Some((x, y)) = left.as_list_pair().zip(right.as_list_pair()) {
            *fuel = fuel.checked_sub(1)?;
            if !same(x.first(), y.first(), fuel)? {
                return Some(false);
            }
            (left, right) = (x.rest(), y.rest());
        }
        let (x, y) = (Object(left), Object(right));
        match left.kind() {
            _ if left == right => return Some(true),
            kind if kind != right.kind() => return Some(left.eqv(right)),
            Some(Kind::Structure) if x.variant() != y.variant() => return Some(false),
            Some(Kind::Structure) => {
                let structure = &self.tables.structures[StructureId(x.variant())];
                (structure.transparent && !structure.generative).then_some(())?;
            }
            Some(Kind::Vector | Kind::Dotted | Kind::Box) => {}
            Some(Kind::String) => return Some(left.as_text() == right.as_text()),
            Some(Kind::Table | Kind::Foreign) => return None,
            _ => return Some(left.eqv(right)),
        }
        *fuel = fuel.checked_sub(1 + x.len() / 8)?;
        for (x, y) in x.fields().zip(y.fields()) {
            if !same(x, y, fuel)? {
                return Some(false);
            }
        }
        Some(x.len() == y.len())
    }

    /// The value, if it is a structure such as a posn of integers, for which `equal?` is a
    /// comparison of words.
    #[inline]
    pub fn flat_structure(&self, value: Value) -> Option<Object> {
        value.as_object(Kind::Structure).filter(|object| {
            self.tables.structures[StructureId(object.variant())].transparent
                && object.fields().all(Value::is_only_equal_to_itself)
        })
    }

    #[inline]
    pub fn equivalent(&self, sameness: Equivalence, left: Value, right: Value) -> Result<bool> {
        match sameness {
            Equivalence::Eq => Ok(left.is_eq(right)),
            Equivalence::Eqv => Ok(left.eqv(right)),
            Equivalence::Equal => self.equal(left, right),
        }
    }
}
