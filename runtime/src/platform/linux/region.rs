//! Reserved address space. It costs memory only where it has been touched.

use std::ops::Range;
use std::{io, ptr};

use rustix::mm::{self, Advice, MapFlags, MprotectFlags, ProtFlags};

/// A multiple of every [`page_size`].
pub const HUGE_PAGE: usize = 2 << 20;

pub fn page_size() -> usize {
    rustix::param::page_size()
}

/// Serves this process's later page faults with small pages, if the system allows that.
pub fn shun_huge_pages() {
    let _ = rustix::thread::disable_transparent_huge_pages(true);
}

pub struct Region {
    mapping: Range<usize>,
    start: usize,
    size: usize,
}

impl Region {
    /// Reserves zeroed memory that starts on a huge-page boundary.
    pub fn reserve(size: usize) -> io::Result<Region> {
        let length = size + HUGE_PAGE;
        let protection = ProtFlags::READ | ProtFlags::WRITE;
        let flags = MapFlags::PRIVATE | MapFlags::NORESERVE;
        // SAFETY: a new anonymous mapping overlaps nothing.
        let mapped = unsafe { mm::mmap_anonymous(ptr::null_mut(), length, protection, flags) };
        let base = mapped.map_err(|cause| {
            let message = format!(
                "cannot reserve {} MiB of address space ({cause}); \
                 lower --memory, or raise `ulimit -v`",
                length >> 20
            );
            io::Error::new(cause.kind(), message)
        })? as usize;
        Ok(Region { mapping: base..base + length, start: base.next_multiple_of(HUGE_PAGE), size })
    }

    pub fn addresses(&self) -> Range<usize> {
        self.start..self.start + self.size
    }

    /// Asks for huge pages, which usually make fresh memory cheaper to touch. The system may refuse.
    pub fn prefer_huge_pages(&self, range: Range<usize>) {
        // SAFETY: this advice changes no contents.
        let _ = unsafe { mm::madvise(range.start as *mut _, range.len(), Advice::LinuxHugepage) };
    }

    /// Makes `range` fault when it is touched, or stop doing so. It is safe in a signal handler.
    ///
    /// # Safety
    /// The range must be in this region, and whatever uses it must expect the fault.
    pub unsafe fn set_forbidden(&self, range: Range<usize>, forbidden: bool) -> io::Result<()> {
        let access = MprotectFlags::READ | MprotectFlags::WRITE;
        let protection = if forbidden { MprotectFlags::empty() } else { access };
        // SAFETY: the caller vouches for the range.
        Ok(unsafe { mm::mprotect(range.start as *mut _, range.len(), protection) }?)
    }

    /// Gives the whole pages of `range` back to the system. If it refuses, they only stay in use.
    ///
    /// # Safety
    /// Nothing may need their contents.
    pub unsafe fn release(&self, range: Range<usize>) {
        let start = range.start.next_multiple_of(page_size());
        if start < range.end {
            assert!(self.start <= start && range.end <= self.start + self.size);
            // SAFETY: the pages are ours, and the caller has no more use for them.
            let _ =
                unsafe { mm::madvise(start as *mut _, range.end - start, Advice::LinuxDontNeed) };
        }
    }
}

impl Drop for Region {
    fn drop(&mut self) {
        // SAFETY: this is the mapping that `reserve` made, and its owner is going away.
        let _ = unsafe { mm::munmap(self.mapping.start as *mut _, self.mapping.len()) };
    }
}
