//! The memory of the program's stack. All that lies beneath the limit is forbidden.

use std::io;
use std::ops::Range;

use super::region::{HUGE_PAGE, Region};

pub struct StackSpace(Region);

impl StackSpace {
    /// The part of a reservation that holds no frames.
    pub const OVERHEAD: usize = 64 << 10;

    pub fn reserve(size: usize) -> io::Result<StackSpace> {
        let region = Region::reserve(size)?;
        let Range { start, end } = region.addresses();
        region.prefer_huge_pages(start + HUGE_PAGE..end - HUGE_PAGE);
        Ok(StackSpace(region))
    }

    /// Where frames may be.
    pub fn addresses(&self) -> Range<usize> {
        self.for_handlers().end..self.0.addresses().end
    }

    /// Where signal handlers run, since the program's stack may be full.
    pub(super) fn for_handlers(&self) -> Range<usize> {
        let start = self.0.addresses().start;
        start..start + StackSpace::OVERHEAD
    }

    /// Calls `run`, which must go straight to this stack, and return as soon as it has left it.
    #[inline(always)]
    pub fn occupy<T>(&self, run: impl FnOnce() -> T) -> T {
        run()
    }

    /// Makes the stack overflow at `to` instead of `from`. It is safe in a signal handler.
    ///
    /// # Safety
    /// Whatever runs on the stack must expect the fault.
    pub unsafe fn move_limit(&self, from: usize, to: usize) -> io::Result<()> {
        // SAFETY: the caller vouches for the fault.
        unsafe { self.0.set_forbidden(from.min(to)..from.max(to), to > from) }
    }

    /// Gives back the memory beneath `end`. If the system refuses, it only stays in use.
    ///
    /// # Safety
    /// No frame that begins there may be resumed.
    pub unsafe fn release_beneath(&self, end: usize) {
        // SAFETY: the caller vouches for the frames.
        unsafe { self.0.release(self.addresses().start..end) }
    }
}
