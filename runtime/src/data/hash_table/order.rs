//! The order in which a program sees a table's entries.
//!
//! Racket promises no order, but for small integers its order is a simple function of the keys, and
//! programs come to rely on it. Any other keys come in the order in which they were added.

use std::cmp::Reverse;

use super::{Entry, Flavor};

/// Racket has two ways through an immutable table. They differ in when they reach the keys that
/// share a digit.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shared {
    First,
    Last,
}

pub fn arrange(entries: &mut [Entry], flavor: Flavor, shared: Shared) {
    if !entries.iter().all(|entry| entry.key.as_fixnum().is_some()) {
        entries.sort_unstable_by_key(|entry| entry.serial);
    } else if flavor.mutable {
        by_bucket(entries);
    } else {
        by_digits(entries, 0, shared);
    }
}

fn integer_key(entry: &Entry) -> i64 {
    entry.key.as_fixnum().unwrap_or(0)
}

/// By the key's remainder in a power of two, and then the newest first.
fn by_bucket(entries: &mut [Entry]) {
    let mask = entries.len().next_power_of_two().max(8) as i64 - 1;
    entries.sort_unstable_by_key(|entry| {
        let key = integer_key(entry);
        (key.max(!key) & mask, Reverse(entry.serial))
    });
}

/// By hexadecimal digits, the lowest first.
fn by_digits(entries: &mut [Entry], shift: u32, shared: Shared) {
    let digit = |entry: &Entry| (integer_key(entry) >> shift) as usize & 0xf;
    let mut counts = [0_usize; 16];
    entries.iter().for_each(|entry| counts[digit(entry)] += 1);
    let is_late = |entry: &Entry| (counts[digit(entry)] > 1) == (shared == Shared::Last);
    entries.sort_unstable_by_key(|entry| (is_late(entry), digit(entry)));
    for group in entries.chunk_by_mut(|a, b| digit(a) == digit(b)).filter(|it| it.len() > 1) {
        by_digits(group, shift + 4, shared);
    }
}
