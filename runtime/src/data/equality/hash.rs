//! Hash codes that agree with each equivalence, and survive collections.

use std::hash::{Hash, Hasher};

use rustc_hash::FxHasher;

use crate::data::equivalence::{Equivalence, mix};
use crate::data::hash_table::{Entry, HashTable};
use crate::data::shape::Shape;
use crate::memory::value::{Characters, Kind};
use crate::{Runtime, Value};

/// Only this many parts of a value count, which bounds the work on huge and cyclic keys.
const MAX_PARTS: usize = 4096;
/// Parts that lie deeper than this wait in a work list.
const MAX_DEPTH: u32 = 16;
/// How deep tables within tables count, and how much of each value in one.
const MAX_TABLES: u32 = 2;
const PARTS_PER_ENTRY: usize = 64;

impl Runtime {
    /// A code that equivalent values share. It fits in a small integer.
    #[inline]
    pub fn hash_code(&mut self, sameness: Equivalence, value: Value) -> u64 {
        let mut code = Code::default();
        match sameness {
            _ if value.is_only_equal_to_itself() => code.add_immediate(value),
            Equivalence::Eq => {
                code.add(value.boxed_double().unwrap_or_else(|| self.heap.identity(value)))
            }
            Equivalence::Eqv => code.add(self.eqv_code(value)),
            Equivalence::Equal => match value.as_text() {
                Some(text) => code.add(text_code(text.characters())),
                None => code = Digest::of(self, value, MAX_PARTS, 0),
            },
        }
        code.finish()
    }

    fn eqv_code(&mut self, value: Value) -> u64 {
        if let Some(x) = value.as_flonum() {
            if x.is_nan() { 0 } else { x.to_bits() }
        } else if let Some(digits) = value.as_digits() {
            digits.limbs().iter().copied().fold(digits.negative.into(), mix)
        } else if let Some(n) = value.as_bignum() {
            n.iter_u64_digits().fold(n.sign() as u64, mix)
        } else if let Some(parts) = value.as_object(Kind::Ratio).or(value.as_object(Kind::Complex))
        {
            parts.fields().map(|part| self.eqv_code(part)).fold(0, mix)
        } else {
            self.heap.identity(value)
        }
    }

    #[inline(never)]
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

/// All that goes in is mixed, except for the low bits of the last small integer. So the keys that a
/// program counts through, such as `7` or `(list 3 7)`, lie in runs that share a line of the cache.
#[derive(Clone, Copy, Default)]
struct Code {
    mixed: u64,
    place_in_run: u64,
}

impl Code {
    const RUN: u64 = 8;

    #[inline(always)]
    fn add(&mut self, word: u64) {
        self.mixed = mix(self.mixed, word);
    }

    #[inline(always)]
    fn add_immediate(&mut self, value: Value) {
        let Some(integer) = value.as_fixnum().map(i64::cast_unsigned) else {
            return self.add(value.bits());
        };
        // The integer before this one gets its turn in the bits that are left out.
        let earlier = std::mem::replace(&mut self.place_in_run, integer % Code::RUN);
        self.add((integer - self.place_in_run + earlier) << 1);
    }

    #[inline(always)]
    fn finish(self) -> u64 {
        (self.mixed >> 3) + self.place_in_run
    }
}

/// The code of the parts of a value so far.
struct Digest {
    code: Code,
    /// How many more parts count.
    room: usize,
    postponed: Vec<Value>,
    /// How many tables are around the value.
    tables: u32,
}

impl Digest {
    #[inline]
    fn of(runtime: &mut Runtime, value: Value, room: usize, tables: u32) -> Code {
        let mut digest = Digest { code: Code::default(), room, postponed: Vec::new(), tables };
        digest.add_compound(runtime, value, 0);
        while let Some(part) = digest.postponed.pop() {
            digest.add_compound(runtime, part, 0);
        }
        digest.code
    }

    /// A sum, since equal tables may hold their entries in different orders.
    #[cold]
    fn table_code(&self, runtime: &mut Runtime, table: HashTable) -> u64 {
        if self.tables == MAX_TABLES {
            return table.len() as u64;
        }
        let code = |entry: Entry| {
            mix(
                entry.hash.into(),
                Digest::of(runtime, entry.value, PARTS_PER_ENTRY, self.tables + 1).finish(),
            )
        };
        table.unordered_entries().into_iter().map(code).fold(0, u64::wrapping_add)
    }

    #[inline(always)]
    fn add(&mut self, runtime: &mut Runtime, part: Value, depth: u32) {
        self.room = self.room.saturating_sub(1);
        if part.is_only_equal_to_itself() {
            self.code.add_immediate(part);
        } else if depth < MAX_DEPTH {
            self.add_compound(runtime, part, depth + 1);
        } else {
            self.postponed.push(part);
        }
    }

    fn add_compound(&mut self, runtime: &mut Runtime, mut value: Value, depth: u32) {
        while let Some(pair) = value.as_pair().filter(|_| self.room > 0) {
            self.add(runtime, pair.first(), depth);
            value = pair.rest();
        }
        if value.is_only_equal_to_itself() {
            return self.code.add_immediate(value);
        }
        let (code, fields) = match value.shape(&runtime.tables) {
            Shape::Pair(_) => return,
            Shape::Vector(it) | Shape::Box(it) => (it.len() as u64, Some((it, it.len()))),
            Shape::Structure(it, visible) => (it.variant().into(), Some((it, visible))),
            Shape::Table(table) => (self.table_code(runtime, table), None),
            Shape::Atom => (runtime.atom_code(value), None),
        };
        self.code.add(code);
        let Some((object, count)) = fields else { return };
        for field in object.fields().take(count) {
            if self.room == 0 {
                break;
            }
            self.add(runtime, field, depth);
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
