//! Reserved address space. It costs memory only where it has been touched.
//!
//! Windows charges for memory when it is committed, and a heap reserves far more than it will use.
//! So the first touch of each huge page faults, and a handler commits that page.

use std::io;
use std::ops::Range;
use std::sync::{Mutex, MutexGuard, PoisonError};

use windows_sys::Win32::Foundation::EXCEPTION_ACCESS_VIOLATION;
use windows_sys::Win32::System::Diagnostics::Debug::{
    EXCEPTION_CONTINUE_EXECUTION, EXCEPTION_CONTINUE_SEARCH, EXCEPTION_POINTERS,
};
use windows_sys::Win32::System::Memory::PAGE_READWRITE;

use super::give_up;
use super::handler::Handler;
pub use super::pages::HUGE_PAGE;
use super::pages::{self, PAGE, Reservation};

pub fn page_size() -> usize {
    PAGE
}

pub fn shun_huge_pages() {}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Untouched,
    Committed,
    Forbidden,
}

/// The state of each huge page of one region.
struct Ledger {
    start: usize,
    pages: Vec<State>,
}

impl Ledger {
    fn page(&mut self, address: usize) -> Option<&mut State> {
        self.pages.get_mut(address.checked_sub(self.start)? / HUGE_PAGE)
    }
}

/// Nothing touches a region while it holds this lock, so the handler may take it.
fn ledgers() -> MutexGuard<'static, Vec<Ledger>> {
    static LEDGERS: Mutex<Vec<Ledger>> = Mutex::new(Vec::new());
    LEDGERS.lock().unwrap_or_else(PoisonError::into_inner)
}

pub struct Region(Reservation);

impl Region {
    /// Reserves zeroed memory that starts on a huge-page boundary.
    pub fn reserve(size: usize) -> io::Result<Region> {
        static COMMITTER: Handler = Handler::new(on_fault);
        COMMITTER.install()?;
        let reservation = Reservation::new(size.next_multiple_of(HUGE_PAGE))?;
        let pages = vec![State::Untouched; size.div_ceil(HUGE_PAGE)];
        ledgers().push(Ledger { start: reservation.addresses().start, pages });
        Ok(Region(reservation))
    }

    pub fn addresses(&self) -> Range<usize> {
        self.0.addresses()
    }

    pub fn prefer_huge_pages(&self, _range: Range<usize>) {}

    /// Makes the whole huge pages of `range` fault when they are touched, or stop doing so.
    ///
    /// # Safety
    /// Nothing may need their contents, and whatever uses them must expect the fault.
    pub unsafe fn set_forbidden(&self, range: Range<usize>, forbidden: bool) -> io::Result<()> {
        // SAFETY: the caller vouches for the range.
        unsafe { self.empty(range, if forbidden { State::Forbidden } else { State::Untouched }) }
    }

    /// Gives the whole huge pages of `range` back to the system. If it refuses, they stay in use.
    ///
    /// # Safety
    /// Nothing may need their contents.
    pub unsafe fn release(&self, range: Range<usize>) {
        // SAFETY: the caller vouches for the range.
        let _ = unsafe { self.empty(range, State::Untouched) };
    }

    unsafe fn empty(&self, range: Range<usize>, new: State) -> io::Result<()> {
        let (start, mut ledgers) = (self.addresses().start, ledgers());
        let ledger = ledgers.iter_mut().find(|it| it.start == start).expect("a region has one");
        for index in (range.start - start).div_ceil(HUGE_PAGE)..(range.end - start) / HUGE_PAGE {
            if ledger.pages[index] == State::Committed {
                let page = start + index * HUGE_PAGE;
                // SAFETY: the page is ours, and the caller has no more use for it.
                unsafe { pages::decommit(page..page + HUGE_PAGE) }?;
            }
            ledger.pages[index] = new;
        }
        Ok(())
    }
}

impl Drop for Region {
    fn drop(&mut self) {
        ledgers().retain(|ledger| ledger.start != self.addresses().start);
    }
}

unsafe extern "system" fn on_fault(exception: *mut EXCEPTION_POINTERS) -> i32 {
    // SAFETY: the system supplies a valid record.
    let record = unsafe { &*(*exception).ExceptionRecord };
    if record.ExceptionCode != EXCEPTION_ACCESS_VIOLATION {
        return EXCEPTION_CONTINUE_SEARCH;
    }
    let (address, mut ledgers) = (record.ExceptionInformation[1], ledgers());
    let state = ledgers.iter_mut().find_map(|ledger| ledger.page(address));
    let Some(state @ State::Untouched) = state else { return EXCEPTION_CONTINUE_SEARCH };
    let page = address - address % HUGE_PAGE;
    // SAFETY: the page is in a region, which lives as long as its ledger.
    if let Err(cause) = unsafe { pages::commit(page..page + HUGE_PAGE, PAGE_READWRITE) } {
        give_up("get more memory from the system", cause)
    }
    *state = State::Committed;
    EXCEPTION_CONTINUE_EXECUTION
}
