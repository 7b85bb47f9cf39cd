//! Views of the integers whose limbs are at hand: the small ones, and those stored in their objects.
#![allow(unsafe_code)]

use std::slice;

use super::layout::{EXTERNAL, NEGATIVE};
use super::{Kind, Value};

/// An integer of at most [`MAX_LIMBS`](super::layout::MAX_LIMBS) limbs, as a sign and a magnitude.
#[derive(Clone, Copy, Debug)]
pub struct Digits {
    pub negative: bool,
    length: usize,
    /// Null for a small integer, whose one limb is `small`.
    start: *const u64,
    small: u64,
}

impl Value {
    #[inline]
    pub fn as_digits(self) -> Option<Digits> {
        if let Some(n) = self.as_fixnum() {
            let (negative, length) = (n < 0, usize::from(n != 0));
            return Some(Digits {
                negative,
                length,
                start: std::ptr::null(),
                small: n.unsigned_abs(),
            });
        }
        let header = self.header().filter(|it| it.is(Kind::Bignum) && it.variant() != EXTERNAL)?;
        let (negative, start) = (header.variant() == NEGATIVE, self.address().wrapping_add(1));
        Some(Digits { negative, length: header.length(), start, small: 0 })
    }
}

impl Digits {
    /// The magnitude, least significant limb first. The last limb is not zero.
    #[inline]
    pub fn limbs(&self) -> &[u64] {
        let start = if self.start.is_null() { &raw const self.small } else { self.start };
        // SAFETY: the object's header gave the length, and its limbs are never written again.
        unsafe { slice::from_raw_parts(start, self.length) }
    }

    /// The magnitude in 32-bit digits, which is all that `num-bigint` is built from.
    pub(super) fn half_limbs(&self) -> &[u32] {
        const { assert!(crate::platform::LITTLE_ENDIAN) };
        // SAFETY: any limb is two valid halves.
        unsafe { self.limbs().align_to().1 }
    }
}
