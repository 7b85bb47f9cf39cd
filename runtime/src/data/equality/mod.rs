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
            self.equal_at_a_glance(left, right)
                .map_or_else(|| walk::equal(self, left, right, 0), Ok)
        }
    }

    /// Settles short lists and structures of immediate values, and most differences near the front,
    /// for less than it costs to begin a walk.
    #[inline]
    fn equal_at_a_glance(&self, mut left: Value, mut right: Value) -> Option<bool> {
        const SHORT: usize = 16;
        let differs = |part: Value| part.is_only_equal_to_itself().then_some(false);
        if let Some((x, y)) = left.as_object(Kind::Structure).zip(right.as_object(Kind::Structure))
        {
            return match x.fields().zip(y.fields()).find(|(x, y)| x != y) {
                _ if x.variant() != y.variant() => Some(false),
                Some((field, _)) => differs(field),
                None => Some(self.tables.structures[StructureId(x.variant())].transparent),
            };
        }
        for _ in 0..SHORT {
            let Some((x, y)) = left.as_list_pair().zip(right.as_list_pair()) else { break };
            if x.first() != y.first() {
                return differs(x.first());
            }
            (left, right) = (x.rest(), y.rest());
        }
        if left == right { Some(true) } else { differs(left).or(differs(right)) }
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
