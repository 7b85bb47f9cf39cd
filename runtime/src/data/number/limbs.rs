//! Schoolbook arithmetic on magnitudes in 64-bit limbs, least significant first. `num-bigint` cannot
//! work on memory that it does not own, and its division by one limb is slow.

use std::cmp::Ordering;

use num_bigint::BigUint;

/// A one-limb divisor with its reciprocal, so that each step of a long division takes two
/// multiplications (Möller and Granlund, "Improved division by invariant integers").
struct Divisor {
    /// The divisor, shifted left until its top bit is set.
    normal: u64,
    shift: u32,
    reciprocal: u64,
}

impl Divisor {
    fn new(divisor: u64) -> Divisor {
        let shift = divisor.leading_zeros();
        let normal = divisor << shift;
        Divisor { normal, shift, reciprocal: (u128::MAX / u128::from(normal)) as u64 }
    }

    /// Brings down one limb and returns the quotient's. The running `remainder` is kept shifted.
    #[inline(always)]
    fn step(&self, remainder: &mut u64, limb: u64) -> u64 {
        let (high, low) = (*remainder | (limb >> 1 >> (63 - self.shift)), limb << self.shift);
        let estimate = (u128::from(self.reciprocal) * u128::from(high))
            .wrapping_add(u128::from(high) << 64 | u128::from(low));
        let mut quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let mut rest = low.wrapping_sub(quotient.wrapping_mul(self.normal));
        let overshot = rest > estimate as u64;
        quotient = quotient.wrapping_sub(overshot.into());
        rest = std::hint::select_unpredictable(overshot, rest.wrapping_add(self.normal), rest);
        if rest >= self.normal {
            std::hint::cold_path();
            quotient += 1;
            rest -= self.normal;
        }
        *remainder = rest;
        quotient
    }
}

pub fn divide(dividend: &BigUint, divisor: u64) -> (BigUint, u64) {
    let (divisor, limbs) = (Divisor::new(divisor), dividend.iter_u64_digits());
    let mut quotient = vec![[0; 2]; limbs.len()];
    let mut remainder = 0;
    for (slot, limb) in quotient.iter_mut().rev().zip(limbs.rev()) {
        *slot = halves(divisor.step(&mut remainder, limb));
    }
    (BigUint::from_slice(quotient.as_flattened()), remainder >> divisor.shift)
}

pub fn remainder(dividend: &BigUint, divisor: u64) -> u64 {
    let limbs = dividend.iter_u64_digits().rev();
    let (divisor, mut remainder) = (Divisor::new(divisor), 0);
    for limb in limbs {
        divisor.step(&mut remainder, limb);
    }
    remainder >> divisor.shift
}

/// `num-bigint` is built only from 32-bit digits.
#[inline(always)]
pub fn halves(limb: u64) -> [u32; 2] {
    [limb as u32, (limb >> 32) as u32]
}

/// Neither may have a leading zero.
#[inline]
pub fn compare(x: &[u64], y: &[u64]) -> Ordering {
    x.len().cmp(&y.len()).then_with(|| x.iter().rev().cmp(y.iter().rev()))
}

/// Adds or subtracts `y`, which is no longer than `x`, and returns the last carry.
#[inline(always)]
pub fn combine(
    result: &mut [u64],
    x: &[u64],
    y: &[u64],
    step: impl Fn(u64, u64, bool) -> (u64, bool),
) -> bool {
    let mut carry = false;
    for ((result, &x), &y) in result.iter_mut().zip(x).zip(y) {
        (*result, carry) = step(x, y, carry);
    }
    for (result, &x) in result.iter_mut().zip(x).skip(y.len()) {
        (*result, carry) = step(x, 0, carry);
    }
    carry
}

/// `result` is as long as the two together.
#[inline]
pub fn multiply(result: &mut [u64], x: &[u64], y: &[u64]) {
    let (long, short) = if x.len() >= y.len() { (x, y) } else { (y, x) };
    let Some((&lowest, higher)) = short.split_first() else { return result.fill(0) };
    let mut carry = 0;
    for (result, &limb) in result.iter_mut().zip(long) {
        (*result, carry) = limb.carrying_mul(lowest, carry);
    }
    result[long.len()] = carry;
    for (place, &factor) in (1..).zip(higher) {
        let mut carry = 0;
        for (result, &limb) in result[place..].iter_mut().zip(long) {
            (*result, carry) = limb.carrying_mul_add(factor, *result, carry);
        }
        result[place + long.len()] = carry;
    }
}

/// Fills `results` with the remainder of `x / y`, in as many limbs as `y` has, and then the
/// quotient. It is one limb longer than the longer operand, and `scratch` is as long as `y`.
/// This is Knuth's algorithm 4.3.1 D.
#[inline]
pub fn long_division(results: &mut [u64], scratch: &mut [u64], x: &[u64], y: &[u64]) {
    let n = y.len();
    if let (Some(x), Some(y)) = (double_limb(x), double_limb(y)) {
        let (remainder, quotient) = results.split_at_mut(n);
        for (limbs, result) in [(remainder, x % y), (quotient, x / y)] {
            limbs
                .iter_mut()
                .zip([result as u64, (result >> 64) as u64])
                .for_each(|(to, it)| *to = it);
        }
        return;
    }
    let leading = Divisor::new(y[n - 1]);
    if n == 1 {
        let mut remainder = 0;
        for (slot, &limb) in results[1..].iter_mut().zip(x).rev() {
            *slot = leading.step(&mut remainder, limb);
        }
        results[0] = remainder >> leading.shift;
        return;
    }
    shift_left(results, x, leading.shift);
    shift_left(scratch, y, leading.shift);
    let top = Divisor::new(scratch[n - 1]);
    for place in (0..results.len() - n).rev() {
        let (window, high) = results[place..=place + n].split_at_mut(n);
        high[0] = quotient_limb(window, high[0], scratch, &top);
    }
    for index in 0..n {
        let above = if index + 1 < n { results[index + 1] } else { 0 };
        results[index] = results[index] >> leading.shift | above << 1 << (63 - leading.shift);
    }
}

#[inline]
fn double_limb(limbs: &[u64]) -> Option<u128> {
    let join = |high: u128, &low: &u64| high << 64 | u128::from(low);
    (limbs.len() <= 2).then(|| limbs.iter().rfold(0, join))
}

/// Divides `window`, with `high` above it, by a `divisor` whose top bit is set. The remainder is
/// left in the window.
#[inline]
fn quotient_limb(window: &mut [u64], high: u64, divisor: &[u64], top: &Divisor) -> u64 {
    // The estimate from the leading limbs is too large by two at most.
    let next = window[window.len() - 1];
    let mut estimate = if high < top.normal { top.step(&mut { high }, next) } else { u64::MAX };
    let mut owed = 0;
    for (limb, &part) in window.iter_mut().zip(divisor) {
        let (low, carry) = part.carrying_mul(estimate, owed);
        let (difference, borrow) = limb.overflowing_sub(low);
        (*limb, owed) = (difference, carry + u64::from(borrow));
    }
    let mut high = high.wrapping_sub(owed);
    while high != 0 {
        let mut carry = false;
        for (limb, &part) in window.iter_mut().zip(divisor) {
            (*limb, carry) = limb.carrying_add(part, carry);
        }
        (estimate, high) = (estimate - 1, high.wrapping_add(carry.into()));
    }
    estimate
}

/// Fills all of `result`, for a shift of less than a limb.
#[inline]
fn shift_left(result: &mut [u64], x: &[u64], bits: u32) {
    let mut below = 0;
    for (result, &limb) in result.iter_mut().zip(x.iter().chain(std::iter::repeat(&0))) {
        *result = limb << bits | std::mem::replace(&mut below, limb) >> 1 >> (63 - bits);
    }
}
