//! The stack that generated code runs on. To pass its limit is a fault, so calls make no check.

use std::cell::Cell;
use std::io;

use super::os::region::{HUGE_PAGE, page_size};
use super::os::stack::StackSpace;

/// Lies beyond the limit, and is opened so that Rust code which hits the limit can finish. No frame
/// is large enough to step over it.
const RESERVE: usize = 64 << 20;

pub struct Stack {
    pub(super) space: StackSpace,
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
        let size =
            (StackSpace::OVERHEAD + RESERVE + largest.min(1 << 40)).next_multiple_of(HUGE_PAGE);
        let space = StackSpace::reserve(size)?;
        Ok(Stack { limit: Cell::new(space.addresses().start), space, overflowed: Cell::new(false) })
    }

    pub fn top(&self) -> usize {
        self.space.addresses().end
    }

    fn bottom(&self) -> usize {
        self.space.addresses().start
    }

    /// Calls a stub that goes to this stack.
    #[inline(always)]
    pub fn occupy<T>(&self, stub: impl FnOnce() -> T) -> T {
        self.space.occupy(stub)
    }

    /// Moves the limit to `bytes` below the top.
    pub fn allow(&self, bytes: usize) -> io::Result<()> {
        let lowest = self.top().saturating_sub(bytes).max(self.bottom() + RESERVE);
        let (wanted, current) = (lowest - lowest % page_size(), self.limit.get());
        if wanted != current {
            // SAFETY: the frames fit in `bytes`, and `absorb_fault` expects the fault.
            unsafe { self.space.move_limit(current, wanted) }?;
            self.limit.set(wanted);
            if wanted > current && current > self.bottom() {
                // The heap has a claim to what an earlier recursion touched.
                // SAFETY: no frame lies that far beyond the limit.
                unsafe { self.space.release_beneath(wanted - HUGE_PAGE) };
            }
        }
        Ok(())
    }

    /// If `address` is beyond the limit, notes the overflow and lifts the limit.
    pub(super) fn absorb_fault(&self, address: usize) -> io::Result<bool> {
        let ours = (self.bottom()..self.limit.get()).contains(&address);
        if ours {
            // SAFETY: allowing access breaks nothing.
            unsafe { self.space.move_limit(self.limit.get(), self.bottom()) }?;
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
            unsafe { self.space.release_beneath(dead) };
        }
    }
}
