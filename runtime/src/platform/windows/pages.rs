//! Reserving address space, and committing memory to it.

use std::ops::Range;
use std::{io, ptr};

use windows_sys::Win32::System::Memory::{
    MEM_COMMIT, MEM_DECOMMIT, MEM_RELEASE, MEM_RESERVE, PAGE_PROTECTION_FLAGS, PAGE_READWRITE,
    VirtualAlloc, VirtualFree,
};

use super::checked;

pub const PAGE: usize = 4 << 10;
/// The unit in which a heap is committed. Windows gives true huge pages only to the privileged.
pub const HUGE_PAGE: usize = 2 << 20;

/// Addresses that fault until they are committed.
pub struct Reservation {
    base: usize,
    size: usize,
}

impl Reservation {
    pub fn new(size: usize) -> io::Result<Reservation> {
        let length = size + HUGE_PAGE;
        // SAFETY: a new reservation overlaps nothing.
        let base = unsafe { VirtualAlloc(ptr::null(), length, MEM_RESERVE, PAGE_READWRITE) };
        checked((!base.is_null()).into()).map_err(|cause| {
            let mebibytes = length >> 20;
            let message = format!(
                "cannot reserve {mebibytes} MiB of address space ({cause}); lower --memory"
            );
            io::Error::new(cause.kind(), message)
        })?;
        Ok(Reservation { base: base as usize, size })
    }

    /// They start on a huge-page boundary.
    pub fn addresses(&self) -> Range<usize> {
        let start = self.base.next_multiple_of(HUGE_PAGE);
        start..start + self.size
    }
}

impl Drop for Reservation {
    fn drop(&mut self) {
        // SAFETY: this is the reservation that `new` made, and its owner is going away.
        unsafe { VirtualFree(self.base as *mut _, 0, MEM_RELEASE) };
    }
}

/// Pages that are committed already keep their contents.
///
/// # Safety
/// The range must be in a [`Reservation`], and whatever uses it must expect this protection.
pub unsafe fn commit(range: Range<usize>, protection: PAGE_PROTECTION_FLAGS) -> io::Result<()> {
    // SAFETY: the caller vouches for the range.
    let start = unsafe { VirtualAlloc(range.start as _, range.len(), MEM_COMMIT, protection) };
    checked((!start.is_null()).into())
}

/// # Safety
/// The range must be in a [`Reservation`] and not empty, and nothing may need its contents.
pub unsafe fn decommit(range: Range<usize>) -> io::Result<()> {
    // SAFETY: the caller vouches for the range.
    checked(unsafe { VirtualFree(range.start as *mut _, range.len(), MEM_DECOMMIT) })
}
