//! Building a list from front to back.

use super::Heap;
use crate::memory::value::{List, Pair, Value};

/// A list under construction. It must be finished before the next collection.
pub struct ListBuilder {
    list: List,
    last: Option<Pair>,
}

impl ListBuilder {
    #[inline]
    pub fn new() -> ListBuilder {
        ListBuilder { list: List::EMPTY, last: None }
    }

    #[inline]
    pub fn push(&mut self, heap: &mut Heap, item: Value) {
        let cell = heap.cons(item, List::EMPTY);
        self.link(cell);
        self.last = cell.value().as_list_pair();
    }

    #[inline]
    fn link(&mut self, rest: List) {
        match self.last {
            // SAFETY: the pair is young and not yet shared, so it needs no barrier.
            Some(last) => unsafe { *last.rest_slot() = rest.value() },
            None => self.list = rest,
        }
    }

    #[inline]
    pub fn finish(self) -> List {
        self.list
    }

    /// The items so far, followed by `tail`.
    #[inline]
    pub fn finish_onto(mut self, tail: List) -> List {
        self.link(tail);
        self.list
    }
}

impl Default for ListBuilder {
    fn default() -> ListBuilder {
        ListBuilder::new()
    }
}
