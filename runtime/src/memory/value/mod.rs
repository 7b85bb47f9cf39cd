//! A value is one tagged word, and this module is the only way to look behind one.
//!
//! A [`Value`] that points into the heap, and any view made from it, is good until the next
//! collection. Primitives cannot collect, so they may ignore that. Code that runs the program
//! keeps its values in [`Heap::root`](crate::memory::heap::Heap::root).
//!
//! No lifetime enforces this. It is undefined behaviour to use such a value after its heap is
//! dropped, after an engine has run without it rooted, or with another heap.

mod digits;
mod external;
mod gallery;
mod keyword;
pub mod layout;
mod list;
mod object;
mod text;

pub use digits::Digits;
pub use external::Foreign;
pub use gallery::Gallery;
#[allow(deprecated)]
pub use keyword::Keyword;
pub use layout::{Header, Kind};
pub use list::{List, Pair};
pub(crate) use object::Target;
pub use object::{Closure, FunctionId, Object, StructureId};
pub use text::{Characters, Text};

use crate::memory::symbols::Symbol;
use layout::{
    CHARACTER_TAG, FIXNUM_MAX, FIXNUM_MIN, FLONUM_BIAS, FLONUM_ROTATION, FLONUM_TAG, KEYWORD_TAG,
    PAIR_TAG, PAYLOAD_SHIFT, POINTER_MASK, SYMBOL_TAG, TAG_MASK, TRUTH_BIT,
};

/// Any value of a running program. `==` is `eq?`, but for two boxes of one inexact real.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Value(u64);

impl Value {
    pub const FALSE: Value = Value(0x07);
    pub const TRUE: Value = Value(0x07 | TRUTH_BIT);
    pub const EMPTY: Value = Value(0x27);
    pub const VOID: Value = Value(0x37);
    pub const EOF: Value = Value(0x47);
    /// Fills a variable whose definition has not run. Programs never see it.
    pub const UNDEFINED: Value = Value(0x57);
    /// Stands in for the result of a primitive that has failed.
    pub const FAILED: Value = Value(0x87);
    /// Replaces the first of a pair that the collector has moved.
    pub(crate) const MOVED: Value = Value(0x97);

    #[inline]
    pub const fn bits(self) -> u64 {
        self.0
    }

    #[inline]
    pub(crate) const fn from_bits(bits: u64) -> Value {
        Value(bits)
    }

    /// Whether the value points into the heap.
    #[inline]
    pub const fn is_pointer(self) -> bool {
        self.0 & POINTER_MASK == PAIR_TAG
    }

    #[inline]
    pub(crate) const fn address(self) -> *mut u64 {
        (self.0 & !TAG_MASK) as *mut u64
    }

    #[inline]
    pub const fn boolean(truth: bool) -> Value {
        if truth { Value::TRUE } else { Value::FALSE }
    }

    #[inline]
    pub const fn as_boolean(self) -> Option<bool> {
        if self.0 & !TRUTH_BIT == Value::FALSE.0 { Some(self.0 == Value::TRUE.0) } else { None }
    }

    /// The small integer `n`, if it fits in 63 bits.
    #[inline]
    pub const fn fixnum(n: i64) -> Option<Value> {
        if FIXNUM_MIN <= n && n <= FIXNUM_MAX { Some(Value((n << 1) as u64)) } else { None }
    }

    /// A count or an index, which is always small.
    #[inline]
    pub const fn count(n: usize) -> Value {
        debug_assert!(n <= FIXNUM_MAX as usize);
        Value((n as u64) << 1)
    }

    #[inline]
    pub const fn as_fixnum(self) -> Option<i64> {
        if self.0 & 1 == 0 { Some(self.0 as i64 >> 1) } else { None }
    }

    /// The value as a small natural number.
    #[inline]
    pub fn as_count(self) -> Option<usize> {
        self.as_fixnum()?.try_into().ok()
    }

    /// The inexact real `x`, if it needs no box.
    #[inline]
    pub const fn immediate_flonum(x: f64) -> Option<Value> {
        let bits = x.to_bits().wrapping_add(FLONUM_BIAS).rotate_left(FLONUM_ROTATION);
        if bits & TAG_MASK == FLONUM_TAG { Some(Value(bits)) } else { None }
    }

    #[inline]
    pub fn as_flonum(self) -> Option<f64> {
        let bits = if self.0 & TAG_MASK == FLONUM_TAG {
            self.0.rotate_right(FLONUM_ROTATION).wrapping_sub(FLONUM_BIAS)
        } else {
            self.raw_word(Kind::Flonum)?
        };
        Some(f64::from_bits(bits))
    }

    #[inline]
    pub const fn character(c: char) -> Value {
        Value((c as u64) << PAYLOAD_SHIFT | CHARACTER_TAG as u64)
    }

    #[inline]
    pub fn as_character(self) -> Option<char> {
        char::from_u32(self.payload(CHARACTER_TAG)?)
    }

    #[inline]
    pub const fn symbol(symbol: Symbol) -> Value {
        Value((symbol.0 as u64) << PAYLOAD_SHIFT | SYMBOL_TAG as u64)
    }

    #[inline]
    pub fn as_symbol(self) -> Option<Symbol> {
        self.payload(SYMBOL_TAG).map(Symbol)
    }

    /// The keyword, such as `#:key`, that has the symbol's name.
    #[inline]
    pub const fn keyword(name: Symbol) -> Value {
        Value((name.0 as u64) << PAYLOAD_SHIFT | KEYWORD_TAG as u64)
    }

    #[inline]
    pub fn as_keyword(self) -> Option<Symbol> {
        self.payload(KEYWORD_TAG).map(Symbol)
    }

    #[inline]
    fn payload(self, tag: u8) -> Option<u32> {
        (self.0 as u8 == tag).then_some((self.0 >> PAYLOAD_SHIFT) as u32)
    }

    #[inline]
    pub fn is_number(self) -> bool {
        self.as_fixnum().is_some()
            || self.0 & TAG_MASK == FLONUM_TAG
            || matches!(
                self.kind(),
                Some(Kind::Flonum | Kind::Bignum | Kind::Ratio | Kind::Complex)
            )
    }
}

impl std::fmt::Debug for Value {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.as_fixnum() {
            Some(n) => write!(f, "{n}"),
            None => write!(f, "{:#x}", self.0),
        }
    }
}
