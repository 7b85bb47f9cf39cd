//! The greatest common divisor, for which `num-bigint`'s own algorithm is too slow.

use num_bigint::BigUint;

use super::limbs::{halves, remainder};

fn from_limbs(limbs: &[u64]) -> BigUint {
    BigUint::new(limbs.iter().flat_map(|&limb| halves(limb)).collect())
}

/// The divisors of the odd numbers below 256, which spare everyday fractions a loop whose length
/// cannot be predicted.
static SMALL: [[u8; 128]; 128] = {
    let mut table = [[0; 128]; 128];
    let mut entry = 0;
    while entry < 128 * 128 {
        let (row, column) = (entry / 128, entry % 128);
        let (mut a, mut b) = (2 * row + 1, 2 * column + 1);
        while b != 0 {
            (a, b) = (b, a % b);
        }
        table[row][column] = a as u8;
        entry += 1;
    }
    table
};

/// The binary algorithm, after one division to bring the two to the same size.
#[inline]
pub fn word_gcd(a: u64, b: u64) -> u64 {
    let odd_part = |n: u64| n >> n.trailing_zeros();
    let (smaller, larger) = (a.min(b), a.max(b));
    if smaller <= 1 {
        return if smaller == 0 { larger } else { 1 };
    }
    let twos = (a | b).trailing_zeros();
    let (mut a, mut b) = (odd_part(smaller), odd_part(larger));
    if b >= 256 {
        // A remainder of zero would have no odd part.
        b = odd_part((b - 1) % a + 1);
    }
    while a | b >= 256 && a != b {
        (a, b) = (a.min(b), odd_part(a.abs_diff(b)));
    }
    (if a < 256 { SMALL[a as usize / 2][b as usize / 2].into() } else { a }) << twos
}

/// Lehmer's algorithm: Euclid's steps are worked out on the leading bits alone, and then applied
/// to the whole numbers many at a time.
pub fn gcd(a: &BigUint, b: &BigUint) -> BigUint {
    let (mut a, mut b) = (a.max(b).to_u64_digits(), a.min(b).to_u64_digits());
    while b.len() > 1 {
        b.resize(a.len(), 0);
        match leading_steps(&a, &b) {
            Some(matrix) => transform(&mut a, &mut b, matrix),
            None => {
                let remainder = from_limbs(&a) % from_limbs(&b);
                a = std::mem::replace(&mut b, remainder.to_u64_digits());
            }
        }
        for limbs in [&mut a, &mut b] {
            limbs.truncate(limbs.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1));
        }
    }
    let a = from_limbs(&a);
    match b.first() {
        Some(&b) => word_gcd(b, remainder(&a, b)).into(),
        None => a,
    }
}

/// The product of the steps that the top 62 bits settle, if they settle any (Knuth, 4.5.2 L).
fn leading_steps(a: &[u64], b: &[u64]) -> Option<[i64; 4]> {
    let top = a.len() - 1;
    let leading = |limbs: &[u64]| {
        let wide = u128::from(limbs[top]) << 64 | u128::from(limbs[top - 1]);
        (wide << a[top].leading_zeros() >> 66) as i64
    };
    let (mut x, mut y) = (leading(a), leading(b));
    let [mut p, mut q, mut r, mut s] = [1, 0, 0, 1];
    while y + r != 0 && y + s != 0 {
        let quotient = (x + p) / (y + r);
        if quotient != (x + q) / (y + s) {
            break;
        }
        [p, q, r, s] = [r, s, p - quotient * r, q - quotient * s];
        (x, y) = (y, x - quotient * y);
    }
    (q != 0).then_some([p, q, r, s])
}

/// Replaces `a` by `pa + qb` and `b` by `ra + sb`, both of which are natural and no longer.
fn transform(a: &mut [u64], b: &mut [u64], matrix: [i64; 4]) {
    let [p, q, r, s] = matrix.map(i128::from);
    let (mut carry_a, mut carry_b) = (0, 0);
    for (a, b) in a.iter_mut().zip(b) {
        let (x, y) = (i128::from(*a), i128::from(*b));
        carry_a += p * x + q * y;
        carry_b += r * x + s * y;
        (*a, *b) = (carry_a as u64, carry_b as u64);
        carry_a >>= 64;
        carry_b >>= 64;
    }
}
