//! When to collect, and how much.

const MIB: usize = 1 << 20;
/// Small enough to stay in a second-level cache.
const SMALLEST_NURSERY: usize = MIB / 2;
/// A larger one is only for a program that already holds more than this.
const LARGE_NURSERY: usize = 16 * MIB;
pub const LARGEST_NURSERY: usize = 32 * MIB;
const SMALLEST_OLD_BUDGET: usize = 12 * MIB;
/// Bounds how long a tenured object outlives its use.
const MOST_PARTIALS_IN_A_ROW: usize = 8;

/// How much of the old space a major collection takes in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    /// All but the tenured part.
    Partial,
    Full,
}

pub struct Policy {
    pub collect_always: bool,
    pub nursery_bytes: usize,
    /// Bounds the garbage that a process holds beyond its limit, in the nursery and in the old space.
    pub largest_growth: usize,
    /// The size of the old space after the last sweep that followed a stage.
    pub swept_bytes: usize,
    pub sweep_is_due: bool,
    /// What the last major collection kept.
    pub live_bytes: usize,
    minors_since_major: usize,
    partials_in_a_row: usize,
    pub next_extent: Extent,
}

impl Policy {
    pub fn new(memory_limit: usize, collect_always: bool) -> Policy {
        let largest_growth = memory_limit / 8;
        Policy {
            collect_always,
            nursery_bytes: if collect_always { 0 } else { SMALLEST_NURSERY.min(largest_growth) },
            largest_growth,
            swept_bytes: 0,
            sweep_is_due: false,
            live_bytes: 0,
            minors_since_major: 0,
            partials_in_a_row: 0,
            next_extent: Extent::Full,
        }
    }

    /// How much may be promoted between major collections. One costs in step with the live data and
    /// the stack, so waiting in proportion keeps the total linear.
    pub fn growth(&self, stack_bytes: usize) -> usize {
        let share = match self.next_extent {
            Extent::Partial => self.live_bytes / 3,
            Extent::Full => self.live_bytes * 2 / 3,
        };
        (share + stack_bytes).max(SMALLEST_OLD_BUDGET).min(self.largest_growth)
    }

    pub fn major_is_due(&self, old_bytes: usize, stack_bytes: usize) -> bool {
        self.sweep_is_due
            || old_bytes > self.live_bytes + self.growth(stack_bytes)
            || self.collect_always && self.minors_since_major * 256 >= self.live_bytes + stack_bytes
    }

    /// Gives objects longer to die when many survive, and returns to the cache when few do.
    pub fn after_minor(&mut self, survived: usize) {
        self.minors_since_major += 1;
        if self.collect_always {
            return;
        }
        if survived > self.nursery_bytes / 24 {
            self.nursery_bytes *= 2;
        } else if survived < self.nursery_bytes / 256 {
            self.nursery_bytes = (self.nursery_bytes / 2).max(SMALLEST_NURSERY);
        }
        let largest = self.live_bytes.clamp(LARGE_NURSERY, LARGEST_NURSERY);
        self.nursery_bytes = self.nursery_bytes.min(largest).min(self.largest_growth);
    }

    /// Given the old space's size before and after. While most of what is promoted soon dies, the
    /// rest of the heap can be left alone.
    pub fn after_major(&mut self, extent: Extent, before: usize, after: usize) {
        let (promoted, freed) = (before.saturating_sub(self.live_bytes), before - after);
        self.partials_in_a_row =
            if extent == Extent::Full { 0 } else { self.partials_in_a_row + 1 };
        let is_steady = freed >= promoted / 4 || self.collect_always;
        let may_skip = is_steady && self.partials_in_a_row < MOST_PARTIALS_IN_A_ROW;
        self.next_extent = if may_skip { Extent::Partial } else { Extent::Full };
        self.live_bytes = after;
        if std::mem::take(&mut self.sweep_is_due) {
            self.swept_bytes = after;
        }
        self.minors_since_major = 0;
    }
}
