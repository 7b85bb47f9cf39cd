//! Ctrl-C, timers and faults.

use std::cell::Cell;
use std::ffi::{c_int, c_void};
use std::ops::Range;
use std::sync::Once;
use std::time::Duration;
use std::{io, mem, ptr};

use super::{checked, context};
use crate::platform::pending::{self, Reason};

/// Decides what a signal means for the generated code that a thread is running. Its methods run in
/// a handler, so they may neither allocate nor lock.
pub trait Watcher {
    /// Whether a fault at `address` was expected, and the access may now be tried again.
    fn absorb_fault(&self, address: usize) -> io::Result<bool>;

    /// Asks the code to stop. If it can stop at `reached`, gives the address to resume at instead.
    fn stop_soon(&self, reached: usize) -> Option<usize>;
}

thread_local! {
    /// Points to this thread's `&dyn Watcher`, or is null. A thin pointer changes in one step.
    static WATCHER: Cell<*const ()> = const { Cell::new(ptr::null()) };
}

/// Calls `run`, and consults `watcher` on any signal meanwhile. Handlers run in `area`.
///
/// # Safety
/// `area` must be writable memory that has no other use, and `run` must not unwind.
pub unsafe fn watch<T>(
    watcher: &dyn Watcher,
    area: Range<usize>,
    run: impl FnOnce() -> T,
) -> io::Result<T> {
    static INSTALL: Once = Once::new();
    INSTALL.call_once(|| install(libc::SIGSEGV, on_fault));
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
    install(libc::SIGINT, on_interrupt);
}

/// Keeps Ctrl-C away from the calling thread, so that it reaches the one that runs the program.
pub fn leave_ctrl_c_to_other_threads() {
    // SAFETY: zero is a valid `sigset_t`, and the pointers are to a local.
    unsafe {
        let mut signals = mem::zeroed();
        libc::sigaddset(&mut signals, libc::SIGINT);
        libc::pthread_sigmask(libc::SIG_BLOCK, &signals, ptr::null_mut());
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

/// Interrupts the thread that made it with [`Reason::TimeIsUp`], until it is dropped.
pub struct Timer(libc::timer_t);

impl Timer {
    pub fn start(first: Duration, period: Duration) -> io::Result<Timer> {
        install(libc::SIGALRM, on_interrupt);
        let spec = |time: Duration| libc::timespec {
            tv_sec: time.as_secs().min(i32::MAX as u64) as _,
            tv_nsec: time.subsec_nanos().into(),
        };
        let schedule = libc::itimerspec {
            // Zero would disarm it.
            it_value: spec(first.max(Duration::from_nanos(1))),
            it_interval: spec(period),
        };
        // SAFETY: zero is a valid `sigevent`, and every pointer is to a local.
        unsafe {
            let mut event: libc::sigevent = mem::zeroed();
            event.sigev_notify = libc::SIGEV_THREAD_ID;
            event.sigev_signo = libc::SIGALRM;
            event.sigev_notify_thread_id = rustix::thread::gettid().as_raw_pid();
            let mut id = mem::zeroed();
            checked(libc::timer_create(libc::CLOCK_MONOTONIC, &mut event, &mut id))?;
            let timer = Timer(id);
            checked(libc::timer_settime(id, 0, &schedule, ptr::null_mut()))?;
            Ok(timer)
        }
    }
}

impl Drop for Timer {
    fn drop(&mut self) {
        // SAFETY: the timer is ours, and is deleted once.
        unsafe { libc::timer_delete(self.0) };
    }
}

type Handler = unsafe extern "C" fn(c_int, *mut libc::siginfo_t, *mut c_void);

fn install(signal: c_int, handler: Handler) {
    // SAFETY: zero is a valid `sigaction`, and the handlers do only what a signal allows.
    unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        action.sa_sigaction = handler as usize;
        action.sa_flags = libc::SA_SIGINFO | libc::SA_ONSTACK;
        libc::sigfillset(&mut action.sa_mask);
        libc::sigaction(signal, &action, ptr::null_mut());
    }
}

unsafe extern "C" fn on_interrupt(signal: c_int, _: *mut libc::siginfo_t, context: *mut c_void) {
    pending::note(if signal == libc::SIGINT { Reason::CtrlC } else { Reason::TimeIsUp });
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
