//! The stack that generated code runs on. Its limit is a forbidden range of addresses, so calls
//! make no check.

use std::cell::Cell;
use std::io;
use std::ops::Range;

use super::os::region::{HUGE_PAGE, Region, page_size};

/// Lies beyond the limit, and is opened so that Rust code which hits the limit can finish. No frame
/// is large enough to step over it, so generated code needs no stack probes.
const RESERVE: usize = 64 << 20;
const SIGNAL_STACK: usize = 64 << 10;

pub struct Stack {
    region: Region,
    /// The lowest address that may be used.
    limit: Cell<usize>,
    overflowed: Cell<bool>,
}

impl Stack {
    /// The address space that a stack of `largest` bytes takes.
    pub fn reservation(largest: usize) -> usize {
        largest + RESERVE + 2 * HUGE_PAGE
    }

    pub fn new(largest: usize) -> io::Result<Stack> {
        let size = (SIGNAL_STACK + RESERVE + largest.min(1 << 40)).next_multiple_of(HUGE_PAGE);
        let region = Region::reserve(size)?;
        let Range { start, end } = region.addresses();
        region.prefer_huge_pages(start + HUGE_PAGE..end - HUGE_PAGE);
        Ok(Stack { region, limit: Cell::new(start + SIGNAL_STACK), overflowed: Cell::new(false) })
    }

    pub fn top(&self) -> usize {
        self.region.addresses().end
    }

    /// Where signal handlers run, since the program's stack may be full.
    pub(super) fn signal_stack(&self) -> Range<usize> {
        let start = self.region.addresses().start;
        start..start + SIGNAL_STACK
    }

    fn bottom(&self) -> usize {
        self.signal_stack().end
    }

    /// Moves the limit to `bytes` below the top.
    pub fn allow(&self, bytes: usize) -> io::Result<()> {
        let lowest = self.top().saturating_sub(bytes).max(self.bottom() + RESERVE);
        let (wanted, current) = (lowest - lowest % page_size(), self.limit.get());
        if wanted != current {
            let between = wanted.min(current)..wanted.max(current);
            // SAFETY: only this stack uses the region, and `absorb_fault` expects the fault.
            unsafe { self.region.set_forbidden(between, wanted > current) }?;
            self.limit.set(wanted);
            if wanted > current && current > self.bottom() {
                // The heap has a claim to what an earlier recursion touched.
                // SAFETY: no frame lies that far beyond the limit.
                unsafe { self.region.release(self.bottom()..wanted - HUGE_PAGE) };
            }
        }
        Ok(())
    }

    /// If `address` is beyond the limit, notes the overflow and lifts the limit.
    pub(super) fn absorb_fault(&self, address: usize) -> io::Result<bool> {
        let forbidden = self.bottom()..self.limit.get();
        let ours = forbidden.contains(&address);
        if ours {
            // SAFETY: allowing access breaks nothing.
            unsafe { self.region.set_forbidden(forbidden, false) }?;
            self.limit.set(self.bottom());
            self.overflowed.set(true);
        }
        Ok(ours)
    }

    pub fn overflowed(&self) -> bool {
        self.overflowed.get()
    }

    /// Gives back the memory of a recursion that overflowed.
    ///
    /// # Safety
    /// Nothing may be running on the stack, and no frame that begins below `live` may be resumed.
    pub unsafe fn recover(&self, live: usize) {
        if self.overflowed.take() {
            let dead = (live - live % page_size()).saturating_sub(HUGE_PAGE).max(self.bottom());
            // SAFETY: the frames are dead.
            unsafe { self.region.release(self.bottom()..dead) };
        }
    }
}
