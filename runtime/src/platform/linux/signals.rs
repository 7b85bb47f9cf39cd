//! Interrupts and faults.

use std::cell::Cell;
use std::ffi::{c_int, c_void};
use std::sync::Once;
use std::{io, mem, ptr};

use super::stack::StackSpace;
use super::{checked, context};
use crate::platform::pending::{self, Reason};
use crate::platform::watcher::Watcher;

thread_local! {
    /// Points to this thread's `&dyn Watcher`, or is null. A thin pointer changes in one step.
    static WATCHER: Cell<*const ()> = const { Cell::new(ptr::null()) };
}

/// Calls `run`, and consults `watcher` on any signal meanwhile. Handlers run in `stack`'s
/// area for them.
///
/// # Safety
/// `run` must not unwind.
pub unsafe fn watch<T>(
    watcher: &dyn Watcher,
    stack: &StackSpace,
    run: impl FnOnce() -> T,
) -> io::Result<T> {
    static INSTALL: Once = Once::new();
    INSTALL.call_once(|| install(libc::SIGSEGV, on_fault, 0));
    let area = stack.for_handlers();
    let ours = libc::stack_t { ss_sp: area.start as *mut _, ss_flags: 0, ss_size: area.len() };
    let mut theirs = ours;
    // SAFETY: the area outlives this call, after which the thread has its own again.
    checked(unsafe { libc::sigaltstack(&ours, &mut theirs) })?;
    WATCHER.set((&raw const watcher).cast());
    let result = run();
    WATCHER.set(ptr::null());
    // SAFETY: this restores what the thread had.
    checked(unsafe { libc::sigaltstack(&theirs, ptr::null_mut()) })?;
    Ok(result)
}

fn watcher<'a>() -> Option<&'a dyn Watcher> {
    // SAFETY: the pointer is set only while its target is alive, and handlers do not keep it.
    unsafe { WATCHER.get().cast::<&dyn Watcher>().as_ref().copied() }
}

/// Makes Ctrl-C an interrupt instead of the end of the process.
pub fn catch_ctrl_c() {
    install(libc::SIGINT, on_interrupt, 0);
}

/// Makes a request to terminate act as Ctrl-C does.
pub fn catch_termination() {
    install(libc::SIGTERM, on_interrupt, 0);
}

/// A parent that ignores `SIGCHLD`, as it may have inherited, is not told how its children end.
pub(super) fn keep_exit_statuses() {
    // SAFETY: zero is a valid `sigaction`, and the default action runs no code.
    unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        libc::sigaction(libc::SIGCHLD, ptr::null(), &mut action);
        if action.sa_sigaction == libc::SIG_IGN {
            libc::signal(libc::SIGCHLD, libc::SIG_DFL);
        }
    }
}

/// Keeps Ctrl-C away from the calling thread, so that it reaches the one that runs the program.
pub fn leave_ctrl_c_to_other_threads() {
    change_mask(libc::SIG_BLOCK, libc::SIGINT);
}

fn change_mask(how: c_int, signal: c_int) {
    // SAFETY: zero is a valid `sigset_t`, and the pointers are to a local.
    unsafe {
        let mut signals = mem::zeroed();
        libc::sigaddset(&mut signals, signal);
        libc::pthread_sigmask(how, &signals, ptr::null_mut());
    }
}

/// Makes writing to a closed pipe an error instead of the end of the process.
pub fn survive_closed_pipes() {
    ignore(libc::SIGPIPE);
}

pub(super) fn ignore(signal: c_int) {
    // SAFETY: ignoring a signal runs no code.
    unsafe { libc::signal(signal, libc::SIG_IGN) };
}

type Handler = unsafe extern "C" fn(c_int, *mut libc::siginfo_t, *mut c_void);

/// The calling thread gets the signal even if it inherited a mask that blocks it.
pub(super) fn install(signal: c_int, handler: Handler, flags: c_int) {
    // SAFETY: zero is a valid `sigaction`, and the handlers do only what a signal allows.
    unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        action.sa_sigaction = handler as usize;
        action.sa_flags = libc::SA_SIGINFO | libc::SA_ONSTACK | flags;
        libc::sigfillset(&mut action.sa_mask);
        libc::sigaction(signal, &action, ptr::null_mut());
    }
    change_mask(libc::SIG_UNBLOCK, signal);
}

pub(super) unsafe extern "C" fn on_interrupt(
    signal: c_int,
    _: *mut libc::siginfo_t,
    context: *mut c_void,
) {
    pending::note(if signal == libc::SIGALRM { Reason::TimeIsUp } else { Reason::CtrlC });
    if let Some(watcher) = watcher() {
        // SAFETY: the kernel supplies the context of the interrupted thread.
        stop_soon(watcher, unsafe { &mut *context.cast() });
    }
}

unsafe extern "C" fn on_fault(signal: c_int, info: *mut libc::siginfo_t, context: *mut c_void) {
    // SAFETY: the kernel supplies valid arguments.
    let (address, context) = unsafe { ((*info).si_addr() as usize, &mut *context.cast()) };
    match watcher().map(|watcher| (watcher, watcher.absorb_fault(address))) {
        Some((watcher, Ok(true))) => stop_soon(watcher, context),
        Some((_, Err(_))) => {
            let message = b"error: the stack is full, and the system refused memory to recover\n";
            let _ = rustix::io::write(rustix::stdio::stderr(), message);
            // SAFETY: `_exit` has no preconditions.
            unsafe { libc::_exit(2) }
        }
        // A real fault. It happens again on return, and ends the process as it would have.
        // SAFETY: the default action runs no code of ours.
        _ => _ = unsafe { libc::signal(signal, libc::SIG_DFL) },
    }
}

fn stop_soon(watcher: &dyn Watcher, context: &mut libc::ucontext_t) {
    let reached = context::instruction_pointer(context);
    if let Some(target) = watcher.stop_soon(reached) {
        context::divert(context, target, reached);
    }
}
