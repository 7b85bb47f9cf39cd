//! Finding out whether huge pages pay.
//!
//! Fresh memory is usually several times cheaper to touch in huge pages. It is several times dearer
//! where the kernel must compact memory to find one, or where a virtual machine's host has taken the
//! free ones back. So as the heap grows, it times the first touch of pages that it is about to use,
//! and one slow page makes the process do without them.

use std::time::{Duration, Instant};

use crate::platform::{self, HUGE_PAGE};

/// As many small pages would have taken less.
const SLOW: Duration = Duration::from_micros(1500);

/// Watches one space grow.
pub struct Sampler {
    /// The first page that is worth timing.
    untouched: usize,
}

impl Sampler {
    pub fn new(first_huge_page: usize) -> Sampler {
        Sampler { untouched: first_huge_page }
    }

    /// Times the page that holds `address`, if the space has not reached it before.
    ///
    /// # Safety
    /// `address` must be in the space, and hold nothing.
    pub unsafe fn sample(&mut self, address: usize) {
        if address < self.untouched {
            return;
        }
        self.untouched = (address + 1).next_multiple_of(HUGE_PAGE);
        let started = Instant::now();
        // SAFETY: the caller vouches for the address.
        unsafe { (address as *mut u8).write_volatile(0) };
        if started.elapsed() > SLOW {
            platform::shun_huge_pages();
        }
    }
}
