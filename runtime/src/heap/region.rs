//! Reserved address space. It costs memory only where it has been touched.

use std::io;
use std::ops::Range;

pub const PAGE: usize = 4 << 10;
pub const HUGE_PAGE: usize = 2 << 20;

pub struct Region {
    mapping: Range<usize>,
    start: usize,
    size: usize,
}

impl Region {
    /// Reserves zeroed memory that starts on a huge-page boundary.
    pub fn reserve(size: usize) -> io::Result<Region> {
        let length = size + HUGE_PAGE;
        let protection = libc::PROT_READ | libc::PROT_WRITE;
        let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | libc::MAP_NORESERVE;
        // SAFETY: a new anonymous mapping overlaps nothing.
        let base = unsafe { libc::mmap(std::ptr::null_mut(), length, protection, flags, -1, 0) };
        if base == libc::MAP_FAILED {
            let (cause, mebibytes) = (io::Error::last_os_error(), length >> 20);
            let message = format!(
                "cannot reserve {mebibytes} MiB of address space ({cause}); \
                 lower --memory, or raise `ulimit -v`"
            );
            return Err(io::Error::new(cause.kind(), message));
        }
        let base = base as usize;
        Ok(Region { mapping: base..base + length, start: base.next_multiple_of(HUGE_PAGE), size })
    }

    pub fn addresses(&self) -> Range<usize> {
        self.start..self.start + self.size
    }

    /// Asks for huge pages, which usually make fresh memory cheaper to touch.
    pub fn prefer_huge_pages(&self, range: Range<usize>) {
        // SAFETY: this advice changes no contents.
        unsafe { libc::madvise(range.start as *mut _, range.len(), libc::MADV_HUGEPAGE) };
    }

    /// Makes `range` fault when it is touched, or stop doing so. It is safe in a signal handler.
    ///
    /// # Safety
    /// Nothing but a stack that expects the fault may use the range.
    pub unsafe fn set_forbidden(&self, range: Range<usize>, forbidden: bool) {
        let protection =
            if forbidden { libc::PROT_NONE } else { libc::PROT_READ | libc::PROT_WRITE };
        // SAFETY: the caller vouches for the range.
        unsafe { libc::mprotect(range.start as *mut _, range.len(), protection) };
    }

    /// Gives the whole pages of `range` back to the system.
    ///
    /// # Safety
    /// Nothing may need their contents.
    pub unsafe fn release(&self, range: Range<usize>) {
        let start = range.start.next_multiple_of(PAGE);
        if start < range.end {
            assert!(self.start <= start && range.end <= self.start + self.size);
            // SAFETY: the pages are ours, and the caller has no more use for them.
            unsafe { libc::madvise(start as *mut _, range.end - start, libc::MADV_DONTNEED) };
        }
    }
}

impl Drop for Region {
    fn drop(&mut self) {
        // SAFETY: this is the mapping that `reserve` made, and its owner is going away.
        unsafe { libc::munmap(self.mapping.start as *mut _, self.mapping.len()) };
    }
}
