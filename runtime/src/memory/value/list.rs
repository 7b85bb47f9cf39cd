//! Views of pairs and lists.
#![allow(unsafe_code)]

use super::layout::{PAIR_TAG, TAG_MASK};
use super::{Kind, Value};

/// Between a walk's guesses, so that a short or a scattered list pays little for wrong ones.
const PLAIN_STEPS: usize = 12;

/// A pair, whether or not its rest is a list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pair(*mut Value);

/// A list, and an iterator over its items. One that `shared` tied in a cycle has no end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct List(Value);

impl Value {
    /// The value as a pair whose rest is a list.
    #[inline]
    pub fn as_list_pair(self) -> Option<Pair> {
        // Unlike a mask, the subtraction folds into the loads that follow.
        (self.0 & TAG_MASK == PAIR_TAG).then(|| Pair((self.0 - PAIR_TAG) as *mut Value))
    }

    /// The value as any pair, dotted or not.
    #[inline]
    pub fn as_pair(self) -> Option<Pair> {
        self.as_list_pair().or_else(|| Some(Pair(self.as_object(Kind::Dotted)?.slot(0))))
    }

    /// The value as a list, in constant time.
    #[inline]
    pub fn as_list(self) -> Option<List> {
        (self.0 & TAG_MASK == PAIR_TAG || self == Value::EMPTY).then_some(List(self))
    }
}

impl Pair {
    #[inline]
    pub fn first(self) -> Value {
        // SAFETY: a `Pair` points to two initialised values.
        unsafe { *self.first_slot() }
    }

    #[inline]
    pub fn rest(self) -> Value {
        // SAFETY: as in `first`.
        unsafe { *self.rest_slot() }
    }

    #[inline]
    pub(crate) fn first_slot(self) -> *mut Value {
        self.0
    }

    #[inline]
    pub(crate) fn rest_slot(self) -> *mut Value {
        self.0.wrapping_add(1)
    }
}

impl List {
    pub const EMPTY: List = List(Value::EMPTY);

    #[inline]
    pub(crate) fn starting_at(pair: *mut u64) -> List {
        List(Value(pair as u64 | PAIR_TAG))
    }

    /// What remains of the list.
    #[inline]
    pub fn value(self) -> Value {
        self.0
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.0 == Value::EMPTY
    }

    /// The rest of the list from the first item that is `wanted`, which is empty if there is none.
    ///
    /// A plain walk waits for each pair's rest before it can load the next. But a long list mostly lies
    /// at even steps in memory, so this one supposes where the next pair is, and only confirms that.
    #[inline(always)]
    pub(crate) fn seek(mut self, mut wanted: impl FnMut(Value) -> bool) -> List {
        let mut visit = |list: List| list.0.as_list_pair().filter(|it| !wanted(it.first()));
        loop {
            let mut stride = 0;
            for _ in 0..PLAIN_STEPS {
                let Some(pair) = visit(self) else { return self };
                (self.0, stride) = (pair.rest(), pair.rest().0.wrapping_sub(self.0.0));
            }
            loop {
                let Some(pair) = visit(self) else { return self };
                if pair.rest().0.wrapping_sub(self.0.0) != stride {
                    self.0 = pair.rest();
                    break;
                }
                self.0.0 = self.0.0.wrapping_add(stride);
            }
        }
    }
}

impl Iterator for List {
    type Item = Value;

    #[inline]
    fn next(&mut self) -> Option<Value> {
        let pair = self.0.as_list_pair()?;
        self.0 = pair.rest();
        Some(pair.first())
    }

    #[inline]
    fn fold<B, F: FnMut(B, Value) -> B>(self, base: B, mut combine: F) -> B {
        let mut so_far = Some(base);
        self.seek(|item| {
            so_far = so_far.take().map(|it| combine(it, item));
            false
        });
        so_far.expect("each step puts one back")
    }
}
