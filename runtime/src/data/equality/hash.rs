//! Hash codes that agree with each equivalence, and survive collections.

use std::hash::{Hash, Hasher};

use rustc_hash::FxHasher;
use smallvec::{SmallVec, smallvec};

use crate::data::equivalence::Equivalence;
use crate::data::shape::Shape;
use crate::memory::value::{Characters, Kind};
use crate::{Runtime, Value};

/// Only this many parts of a value count, which bounds the work on huge and cyclic keys.
const MAX_PARTS: usize = 2048;

impl Runtime {
    /// A code that equivalent values share. It fits in a small integer, and all its bits are mixed.
    #[inline]
    pub fn hash_code(&mut self, sameness: Equivalence, value: Value) -> u64 {
        let code = match sameness {
            _ if value.is_only_equal_to_itself() => value.bits(),
            Equivalence::Eq => value.boxed_double().unwrap_or_else(|| self.heap.identity(value)),
            Equivalence::Eqv => self.eqv_code(value),
            Equivalence::Equal => match value.as_text() {
                Some(text) => text_code(text.characters()),
                None => self.structural_code(value),
            },
        };
        let product = u128::from(code) * 0x9e37_79b9_7f4a_7c15;
        (product as u64 ^ (product >> 64) as u64) >> 2
    }

    fn eqv_code(&mut self, value: Value) -> u64 {
        if let Some(x) = value.as_flonum() {
            if x.is_nan() { 0 } else { x.to_bits() }
        } else if let Some(n) = value.as_bignum() {
            code_of(&*n)
        } else if let Some(parts) = value.as_object(Kind::Ratio).or(value.as_object(Kind::Complex))
        {
            code_of((self.eqv_code(parts.get(0)), self.eqv_code(parts.get(1))))
        } else {
            self.heap.identity(value)
        }
    }

    fn structural_code(&mut self, value: Value) -> u64 {
        let mut hasher = FxHasher::default();
        let mut pending: SmallVec<[Value; 32]> = smallvec![value];
        for room in (0..MAX_PARTS).rev() {
            let Some(part) = pending.pop() else { break };
            let room = room.saturating_sub(pending.len());
            let code = match part.shape(&self.tables) {
                _ if part.is_only_equal_to_itself() => part.bits(),
                Shape::Pair(pair) => {
                    pending.extend([pair.rest(), pair.first()]);
                    1
                }
                Shape::Vector(object) | Shape::Box(object) => {
                    pending.extend(object.fields().take(room));
                    object.len() as u64
                }
                Shape::Structure(object, visible) => {
                    pending.extend(object.fields().take(visible));
                    object.variant().into()
                }
                Shape::Table(table) => table.fingerprint(),
                Shape::Atom => self.atom_code(part),
            };
            hasher.write_u64(code);
        }
        hasher.finish()
    }

    fn atom_code(&mut self, value: Value) -> u64 {
        if let Some(text) = value.as_text() {
            text_code(text.characters())
        } else if let Some(object) = value.as_any_foreign() {
            object.hash_code()
        } else {
            self.eqv_code(value)
        }
    }
}

#[inline]
fn text_code(characters: Characters) -> u64 {
    match characters {
        Characters::Narrow(bytes) => code_of(bytes),
        Characters::Wide(chars) => wide_code(chars),
    }
}

/// A string that has been changed may be wide, and yet equal to a narrow one.
fn wide_code(chars: &[char]) -> u64 {
    if chars.iter().any(|&c| u8::try_from(c).is_err()) {
        return code_of(chars);
    }
    code_of(chars.iter().map(|&c| c as u8).collect::<Vec<u8>>())
}

#[inline]
fn code_of(data: impl Hash) -> u64 {
    let mut hasher = FxHasher::default();
    data.hash(&mut hasher);
    hasher.finish()
}
