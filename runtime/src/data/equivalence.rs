//! The ways in which values can be the same, and those that need no walk. `equal?` does, and is in
//! [`equality`](super::equality).

use crate::Value;
use crate::memory::value::Kind;

/// The three ways in which values can be the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Equivalence {
    Eq,
    Eqv,
    Equal,
}

impl Value {
    /// `eq?`: the same object. An inexact real has no identity, since compiled code may box it anew.
    #[inline]
    pub(crate) fn is_eq(self, other: Value) -> bool {
        self == other || self.boxed_double().is_some_and(|bits| other.boxed_double() == Some(bits))
    }

    /// The bits of an inexact real that is in the heap.
    #[inline]
    pub(crate) fn boxed_double(self) -> Option<u64> {
        self.as_flonum().filter(|_| self.is_pointer()).map(f64::to_bits)
    }

    /// `eqv?`: the same object, or numbers of the same exactness that print alike.
    #[inline]
    pub fn eqv(self, other: Value) -> bool {
        self == other || !self.is_only_equal_to_itself() && same_number(self, other)
    }

    /// Whether `equal?` with this value comes down to `eq?`.
    #[inline]
    pub fn is_only_equal_to_itself(self) -> bool {
        !self.is_pointer() && !self.as_flonum().is_some_and(f64::is_nan)
    }
}

fn same_number(left: Value, right: Value) -> bool {
    if let (Some(x), Some(y)) = (left.as_flonum(), right.as_flonum()) {
        return x.to_bits() == y.to_bits() || x.is_nan() && y.is_nan();
    }
    match left.kind() {
        Some(Kind::Bignum) => match left.as_digits().zip(right.as_digits()) {
            Some((a, b)) => a.negative == b.negative && a.limbs() == b.limbs(),
            None => left.as_bignum() == right.as_bignum(),
        },
        Some(kind @ (Kind::Ratio | Kind::Complex)) => {
            let parts = left.as_object(kind).zip(right.as_object(kind));
            parts.is_some_and(|(x, y)| x.fields().zip(y.fields()).all(|(x, y)| x.eqv(y)))
        }
        _ => false,
    }
}

/// Adds a word to a hash code. Folding a product's halves lets every bit of the word reach every
/// bit of the result. With a plain product, doubles that differ only in their high bits would
/// crowd together.
#[inline(always)]
pub(super) fn mix(code: u64, word: u64) -> u64 {
    let product = u128::from(code ^ word ^ 0x2d35_8dcc_aa6c_78a5) * 0x9e37_79b9_7f4a_7c15;
    product as u64 ^ (product >> 64) as u64
}
