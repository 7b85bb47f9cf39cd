//! Stopping generated code on a stack overflow or an interrupt.
//!
//! Generated code holds nothing that needs cleaning up, so it can be abandoned at any instruction.
//! Rust code is left to finish: the handler makes a collection due, and the safepoint on the way
//! out of the primitive finds the reason.

use std::io;
use std::ops::Range;

use super::host::Host;
use super::os::signals;
use super::stack::Stack;
use super::stubs;
use super::watcher::Watcher;

/// What a handler needs to know about the running code.
pub struct Watch<'a> {
    allocation_limit: *mut usize,
    stack: &'a Stack,
    code: Range<usize>,
    abandon: usize,
}

impl<'a> Watch<'a> {
    /// # Safety
    /// `pinned` must outlive the watch, and `code` must hold only code that was generated for `H`.
    pub unsafe fn new<H: Host>(
        pinned: *mut H::Pinned,
        stack: &'a Stack,
        code: Range<usize>,
    ) -> Watch<'a> {
        let allocation_limit = pinned.wrapping_byte_add(H::LIMIT).cast();
        Watch { allocation_limit, stack, code, abandon: stubs::abandon::<H> as *const () as usize }
    }

    /// Calls `run`, which enters generated code, with the handlers watching it.
    pub fn during<T>(&self, run: impl FnOnce() -> T) -> io::Result<T> {
        // SAFETY: nothing unwinds through generated code.
        let result = unsafe { signals::watch(self, &self.stack.space, run) };
        // SAFETY: `run` has left the stack.
        unsafe { self.stack.recover(self.stack.top()) };
        result
    }
}

impl Watcher for Watch<'_> {
    fn absorb_fault(&self, address: usize) -> io::Result<bool> {
        self.stack.absorb_fault(address)
    }

    fn stop_soon(&self, reached: usize) -> Option<usize> {
        // SAFETY: the pinned state outlives the watch, and any value of the limit is valid.
        unsafe { self.allocation_limit.write_volatile(0) };
        self.code.contains(&reached).then_some(self.abandon)
    }
}
