//! The memory of the program's stack.
//!
//! A handler runs on the stack that faulted, so it cannot be the one to commit that stack. Instead
//! the thread adopts this stack as its own while the program runs. The system then commits a page
//! whenever the guard page is touched, and at the limit it raises an overflow with room to spare.
//! No frame may step over the guard page, so here generated code probes a large one.

use std::cell::Cell;
use std::hint::black_box;
use std::io;
use std::mem::MaybeUninit;
use std::ops::Range;

use windows_sys::Win32::System::Memory::{PAGE_GUARD, PAGE_READWRITE};

use super::pages::{self, PAGE, Reservation};
use super::thread_block::Bounds;

/// The room for the handler of an overflow.
const GUARANTEE: usize = 64 << 10;
/// The system commits nothing this far beneath the floor, and so the stack must end this far
/// beneath its limit.
const CUSHION: usize = GUARANTEE + 4 * PAGE;
/// What is committed to begin with.
const FIRST_BYTES: usize = 64 << 10;

pub struct StackSpace {
    reservation: Reservation,
    /// While the thread is not on this stack.
    saved: Cell<Bounds>,
}

impl StackSpace {
    /// The part of a reservation that holds no frames.
    pub const OVERHEAD: usize = 4 * CUSHION;

    pub fn reserve(size: usize) -> io::Result<StackSpace> {
        let reservation = Reservation::new(size)?;
        let Range { start, end: top } = reservation.addresses();
        let (floor, end) = (top - FIRST_BYTES, start + StackSpace::OVERHEAD - CUSHION);
        // SAFETY: nothing uses the reservation yet.
        unsafe { pages::commit(floor..top, PAGE_READWRITE).and_then(|()| guard_beneath(floor)) }?;
        let saved = Cell::new(Bounds { top, floor, end, guarantee: GUARANTEE as u32 });
        Ok(StackSpace { reservation, saved })
    }

    /// Where frames may be.
    pub fn addresses(&self) -> Range<usize> {
        let Range { start, end } = self.reservation.addresses();
        start + StackSpace::OVERHEAD..end
    }

    /// Calls `run`, which must go straight to this stack, and return as soon as it has left it.
    #[inline(never)]
    pub fn occupy<T>(&self, run: impl FnOnce() -> T) -> T {
        touch_ahead();
        let own = Bounds::of_thread();
        // SAFETY: the few frames on the way to this stack have their pages already.
        unsafe { self.saved.get().install() };
        let result = run();
        self.saved.set(Bounds::of_thread());
        // SAFETY: the thread is on its own stack again.
        unsafe { own.install() };
        result
    }

    pub(super) fn is_occupied(&self) -> bool {
        Bounds::of_thread().top == self.addresses().end
    }

    fn bounds(&self) -> Bounds {
        if self.is_occupied() { Bounds::of_thread() } else { self.saved.get() }
    }

    fn change_bounds(&self, change: impl FnOnce(&mut Bounds)) {
        // Otherwise the system could move the floor in between.
        touch_ahead();
        let mut bounds = self.bounds();
        change(&mut bounds);
        if self.is_occupied() {
            // SAFETY: they are still the bounds of the stack that the thread is on.
            unsafe { bounds.install() }
        } else {
            self.saved.set(bounds)
        }
    }

    /// Makes the stack overflow at about `to`.
    ///
    /// # Safety
    /// No frame beneath `to` may be resumed, apart from the caller's.
    pub unsafe fn move_limit(&self, _from: usize, to: usize) -> io::Result<()> {
        let here = &raw const to as usize;
        let to = if self.is_occupied() { to.min(here - here % PAGE - 2 * PAGE) } else { to };
        // SAFETY: the caller vouches for the frames.
        unsafe { self.raise_floor(to) }?;
        self.change_bounds(|bounds| bounds.end = to - CUSHION);
        Ok(())
    }

    /// Gives back the memory beneath `end`. If the system refuses, it only stays in use.
    ///
    /// # Safety
    /// No frame that begins there may be resumed.
    pub unsafe fn release_beneath(&self, end: usize) {
        // SAFETY: the caller vouches for the frames. A failure leaves the old guard in its place.
        let _ = unsafe { self.raise_floor(end) };
    }

    unsafe fn raise_floor(&self, floor: usize) -> io::Result<()> {
        let old = self.bounds().floor;
        if floor <= old {
            return Ok(());
        }
        // SAFETY: all of this is in the reservation, and holds only dead frames.
        unsafe {
            guard_beneath(floor)?;
            self.change_bounds(|bounds| bounds.floor = floor);
            pages::decommit(old - CUSHION..floor - PAGE)
        }
    }

    /// An overflow uses up the guard page. If `absorb` moves the limit out of the way, this makes a
    /// new one, beneath the room that the handler was given.
    pub(super) fn survive(&self, absorb: impl FnOnce() -> io::Result<bool>) -> io::Result<bool> {
        let used = self.bounds().floor;
        let floor = (used - CUSHION).max(self.bounds().end + PAGE).min(used - PAGE);
        if !absorb()? {
            return Ok(false);
        }
        // SAFETY: both are in the reservation, and no frame has reached the new guard.
        unsafe { pages::commit(floor..used, PAGE_READWRITE).and_then(|()| guard_beneath(floor)) }?;
        self.change_bounds(|bounds| bounds.floor = floor);
        Ok(true)
    }
}

/// # Safety
/// The page beneath `floor` must be in a stack's reservation, and hold no live frame.
unsafe fn guard_beneath(floor: usize) -> io::Result<()> {
    // SAFETY: the caller vouches for the page.
    unsafe { pages::commit(floor - PAGE..floor, PAGE_READWRITE | PAGE_GUARD) }
}

/// Has the system commit the next page beneath the caller.
#[inline(never)]
fn touch_ahead() {
    black_box(&mut MaybeUninit::<[u8; PAGE]>::uninit());
}
