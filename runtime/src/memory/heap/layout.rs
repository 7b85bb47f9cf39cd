//! How much address space a heap reserves. It takes plenty, unless `ulimit` makes that scarce.

use std::ops::Range;

use crate::platform::{self, HUGE_PAGE, Stack};

const MIB: usize = 1 << 20;
/// Ends each space, so that a caller who overfills it faults before it overwrites other memory. No
/// young object is large enough to step over it.
pub const GUARD_BYTES: usize = HUGE_PAGE;

#[derive(Clone, Copy)]
pub struct Layout {
    /// Room for the registers and the slots.
    state: usize,
    old: usize,
    nursery: usize,
}

impl Layout {
    pub fn to_be_had(limit: usize, slack: usize) -> Layout {
        let roomy = Layout::roomy(limit, slack);
        match platform::spare_address_space() {
            Some(spare) if spare < roomy.total() + beside_the_heap(limit) => Layout::tight(limit),
            _ => roomy,
        }
    }

    /// A primitive may allocate a few times the size of its arguments without asking.
    fn roomy(limit: usize, slack: usize) -> Layout {
        let space = (limit.min(1 << 40) * 4 + slack).next_multiple_of(HUGE_PAGE);
        Layout { state: 256 * MIB, old: space, nursery: space }
    }

    /// The nursery holds as much as a process under test ever may, and the old space holds a full
    /// heap and all of that.
    pub fn tight(limit: usize) -> Layout {
        let limit = limit.min(1 << 40).next_multiple_of(HUGE_PAGE);
        let nursery = (limit + limit / 4 + 32 * MIB).next_multiple_of(HUGE_PAGE);
        Layout { state: 16 * MIB, old: limit + nursery, nursery }
    }

    pub fn total(self) -> usize {
        self.state + self.old + self.nursery + 2 * GUARD_BYTES
    }

    /// The old space and the nursery, in a region that begins at `start`.
    pub fn spaces(self, start: usize) -> [Range<usize>; 2] {
        let old = start + self.state;
        let nursery = old + self.old + GUARD_BYTES;
        [old..old + self.old, nursery..nursery + self.nursery]
    }
}

/// The stack, and what Rust may hold: the compiler's data, big numbers and images.
fn beside_the_heap(limit: usize) -> usize {
    Stack::reservation(limit) + limit + limit / 4 + 48 * MIB
}

/// The largest memory limit, up to `wanted`, that fits in `spare` bytes of address space.
pub fn largest_limit(wanted: usize, spare: usize) -> Option<usize> {
    let fits = |&limit: &usize| Layout::tight(limit).total() + beside_the_heap(limit) <= spare;
    (1..=wanted / MIB).rev().map(|mebibytes| mebibytes * MIB).find(fits)
}
