//! The compiler's passes recurse on the shape of a program, so they get a thread with room for that.

use std::cell::Cell;
use std::{hint, io, panic, thread};

use htdpc_runtime::platform;

/// Only the pages in use cost memory.
const BYTES: usize = 1 << 30;
/// About what it takes to compile an assignment.
const ARENA_BYTES: usize = 4 << 20;

thread_local!(static IS_DEEP: Cell<bool> = const { Cell::new(false) });

/// Does `work` on a deep stack, which is the caller's own if it has one.
pub fn enter<T: Send>(work: impl FnOnce() -> T + Send) -> io::Result<T> {
    if IS_DEEP.get() { Ok(work()) } else { spawn(work, || {}) }
}

/// Does `work` on a new thread. The caller does `meanwhile`, and then only waits.
pub fn spawn<T: Send>(work: impl FnOnce() -> T + Send, meanwhile: impl FnOnce()) -> io::Result<T> {
    thread::scope(|scope| {
        let worker = thread::Builder::new().stack_size(size()).spawn_scoped(scope, || {
            IS_DEEP.set(true);
            widen_arena();
            work()
        })?;
        meanwhile();
        Ok(worker.join().unwrap_or_else(|payload| panic::resume_unwind(payload)))
    })
}

/// glibc grows a thread's arena with a system call for each page, but never takes that back. The
/// first of these blocks is mapped apart, which teaches it to put the second in the arena.
fn widen_arena() {
    for _ in 0..2 {
        let mut block = Vec::<u8>::new();
        let _ = block.try_reserve_exact(ARENA_BYTES);
        hint::black_box(block);
    }
}

/// Where address space is scarce, most of it is left for the program.
fn size() -> usize {
    let Some(spare) = platform::spare_address_space() else { return BYTES };
    platform::conserve_address_space();
    BYTES.min(spare / 12)
}
