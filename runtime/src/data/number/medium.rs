//! Arithmetic on integers whose limbs are in the heap. Each result is written straight into the
//! nursery. Up to a few thousand bits, `num-bigint` would spend more time allocating than computing.

use std::cmp::Ordering;

use super::limbs;
use crate::Value;
use crate::memory::heap::Heap;
use crate::memory::value::Digits;

#[inline]
pub fn compare(a: Digits, b: Digits) -> Ordering {
    match (a.negative, b.negative) {
        (false, false) => limbs::compare(a.limbs(), b.limbs()),
        (true, true) => limbs::compare(b.limbs(), a.limbs()),
        _ => b.negative.cmp(&a.negative),
    }
}

pub fn add(heap: &mut Heap, a: Digits, b: Digits) -> Value {
    let (large, small) = if limbs::compare(a.limbs(), b.limbs()).is_ge() { (a, b) } else { (b, a) };
    let (x, y) = (large.limbs(), small.limbs());
    heap.integer_from_limbs(large.negative, x.len() + 1, |result| {
        result[x.len()] = if a.negative == b.negative {
            limbs::combine(result, x, y, u64::carrying_add).into()
        } else {
            limbs::combine(result, x, y, u64::borrowing_sub).into()
        };
        result.len()
    })
}

#[inline]
pub fn subtract(heap: &mut Heap, a: Digits, mut b: Digits) -> Value {
    b.negative = !b.negative;
    add(heap, a, b)
}

pub fn multiply(heap: &mut Heap, a: Digits, b: Digits) -> Value {
    let (x, y) = (a.limbs(), b.limbs());
    heap.integer_from_limbs(a.negative != b.negative, x.len() + y.len(), |result| {
        limbs::multiply(result, x, y);
        result.len()
    })
}

/// Rounds toward zero. Like the next two, it is `None` for a divisor of zero.
pub fn quotient(heap: &mut Heap, a: Digits, b: Digits) -> Option<Value> {
    divide(heap, a.negative != b.negative, a, b, |room, x, y| {
        room.copy_within(y.len()..=x.len().max(y.len()), 0);
        x.len().saturating_sub(y.len()) + 1
    })
}

/// It has the dividend's sign.
pub fn remainder(heap: &mut Heap, a: Digits, b: Digits) -> Option<Value> {
    divide(heap, a.negative, a, b, |_, _, y| y.len())
}

/// It has the divisor's sign.
pub fn modulo(heap: &mut Heap, a: Digits, b: Digits) -> Option<Value> {
    let remainder = remainder(heap, a, b)?;
    let is_settled = a.negative == b.negative || remainder == Value::count(0);
    Some(if is_settled { remainder } else { add(heap, remainder.as_digits()?, b) })
}

/// `choose` moves the wanted part of [`limbs::long_division`] to the front, and gives its length.
#[inline]
fn divide(
    heap: &mut Heap,
    negative: bool,
    a: Digits,
    b: Digits,
    choose: impl FnOnce(&mut [u64], &[u64], &[u64]) -> usize,
) -> Option<Value> {
    let (x, y) = (a.limbs(), b.limbs());
    let size = x.len().max(y.len()) + 1;
    (!y.is_empty()).then(|| {
        heap.integer_from_limbs(negative, size + y.len(), |room| {
            let (results, scratch) = room.split_at_mut(size);
            limbs::long_division(results, scratch, x, y);
            choose(results, x, y)
        })
    })
}
