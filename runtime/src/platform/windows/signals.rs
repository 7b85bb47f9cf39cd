//! Interrupts and stack overflows.
//!
//! Windows has no signals. An interrupt comes on a thread of its own, which suspends the one that
//! is running generated code, and changes its registers as a signal handler would.

use std::cell::Cell;
use std::os::windows::io::{AsRawHandle, OwnedHandle};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, Once, PoisonError};
use std::{io, mem, ptr};

use windows_sys::Win32::Foundation::{EXCEPTION_GUARD_PAGE, EXCEPTION_STACK_OVERFLOW};
use windows_sys::Win32::System::Console::{CTRL_BREAK_EVENT, CTRL_C_EVENT, SetConsoleCtrlHandler};
use windows_sys::Win32::System::Diagnostics::Debug::{
    CONTEXT, CONTEXT_CONTROL_AMD64, CONTEXT_INTEGER_AMD64, EXCEPTION_CONTINUE_EXECUTION,
    EXCEPTION_CONTINUE_SEARCH, EXCEPTION_POINTERS, GetThreadContext, SetThreadContext,
};
use windows_sys::Win32::System::Threading::{
    GetCurrentThreadId, OpenThread, ResumeThread, SuspendThread, THREAD_GET_CONTEXT,
    THREAD_QUERY_INFORMATION, THREAD_SET_CONTEXT, THREAD_SUSPEND_RESUME,
};
use windows_sys::core::BOOL;

use super::handler::Handler;
use super::stack::StackSpace;
use super::{checked, give_up, opened};
use crate::platform::pending::{self, Reason};
use crate::platform::watcher::Watcher;

/// One thread's stay in generated code.
struct Stay<'a> {
    thread: Arc<OwnedHandle>,
    watcher: &'a dyn Watcher,
    stack: &'a StackSpace,
}

/// Another thread uses the stay only while it holds the lock on the list, and has its owner suspended.
struct Listed(*const Stay<'static>);

// SAFETY: as above, two threads never use a stay at once.
unsafe impl Send for Listed {}

fn stays() -> MutexGuard<'static, Vec<Listed>> {
    static STAYS: Mutex<Vec<Listed>> = Mutex::new(Vec::new());
    STAYS.lock().unwrap_or_else(PoisonError::into_inner)
}

thread_local! {
    static OWN_STAY: Cell<*const Stay<'static>> = const { Cell::new(ptr::null()) };
    static OWN_HANDLE: Cell<Option<Arc<OwnedHandle>>> = const { Cell::new(None) };
}

/// A handle by which other threads can time and suspend the calling one.
pub(super) fn this_thread() -> io::Result<Arc<OwnedHandle>> {
    let access =
        THREAD_QUERY_INFORMATION | THREAD_SUSPEND_RESUME | THREAD_GET_CONTEXT | THREAD_SET_CONTEXT;
    // SAFETY: the handle is new.
    let open = || unsafe { opened(OpenThread(access, 0, GetCurrentThreadId())) }.map(Arc::new);
    let handle = OWN_HANDLE.take().map_or_else(open, Ok)?;
    OWN_HANDLE.set(Some(handle.clone()));
    Ok(handle)
}

/// Calls `run`, and consults `watcher` on any interrupt meanwhile, or an overflow of `stack`.
///
/// # Safety
/// `run` must not unwind.
pub unsafe fn watch<T>(
    watcher: &dyn Watcher,
    stack: &StackSpace,
    run: impl FnOnce() -> T,
) -> io::Result<T> {
    static RESCUER: Handler = Handler::new(on_overflow);
    RESCUER.install()?;
    let stay = Stay { thread: this_thread()?, watcher, stack };
    let stay = (&raw const stay).cast();
    OWN_STAY.set(stay);
    stays().push(Listed(stay));
    let result = run();
    stays().retain(|listed| listed.0 != stay);
    OWN_STAY.set(ptr::null());
    Ok(result)
}

/// Notes the reason, and asks any generated code to stop. The caller must not be running any.
pub(super) fn interrupt(reason: Reason) {
    let stays = stays();
    pending::note(reason);
    for listed in stays.iter() {
        // SAFETY: a stay is listed only while it is alive.
        let stay = unsafe { &*listed.0 };
        stop_other_thread(stay).unwrap_or_else(|cause| give_up("stop the program", cause));
    }
}

fn stop_other_thread(stay: &Stay) -> io::Result<()> {
    /// The system needs this alignment, which the binding lacks.
    #[repr(align(16))]
    struct Aligned(CONTEXT);

    let thread = stay.thread.as_raw_handle();
    // SAFETY: zero is a valid context. The thread may hold any lock, and nothing here takes one.
    unsafe {
        let Aligned(context) = &mut mem::zeroed();
        context.ContextFlags = CONTEXT_CONTROL_AMD64 | CONTEXT_INTEGER_AMD64;
        checked((SuspendThread(thread) != u32::MAX).into())?;
        // This also waits until the thread has really stopped.
        let stopped = checked(GetThreadContext(thread, context)).and_then(|()| {
            let is_diverted = stop_soon(stay.watcher, context);
            if is_diverted { checked(SetThreadContext(thread, context)) } else { Ok(()) }
        });
        checked((ResumeThread(thread) != u32::MAX).into()).and(stopped)
    }
}

/// Says whether it changed the context.
fn stop_soon(watcher: &dyn Watcher, context: &mut CONTEXT) -> bool {
    let Some(target) = watcher.stop_soon(context.Rip as usize) else { return false };
    (context.Rdi, context.Rip) = (context.Rip, target as u64);
    true
}

unsafe extern "system" fn on_overflow(exception: *mut EXCEPTION_POINTERS) -> i32 {
    // SAFETY: the system supplies a valid record and context.
    let (code, context) = unsafe {
        ((*(*exception).ExceptionRecord).ExceptionCode, &mut *(*exception).ContextRecord)
    };
    if ![EXCEPTION_STACK_OVERFLOW, EXCEPTION_GUARD_PAGE].contains(&code) {
        return EXCEPTION_CONTINUE_SEARCH;
    }
    // SAFETY: the pointer is set only while its target is alive.
    let stay = unsafe { OWN_STAY.get().as_ref() }.filter(|stay| stay.stack.is_occupied());
    let Some(Stay { watcher, stack, .. }) = stay else { return EXCEPTION_CONTINUE_SEARCH };
    // The system gives no exact address, so the lowest stands for any beyond the limit.
    match stack.survive(|| watcher.absorb_fault(stack.addresses().start)) {
        Ok(true) => {
            stop_soon(*watcher, context);
            EXCEPTION_CONTINUE_EXECUTION
        }
        Ok(false) => EXCEPTION_CONTINUE_SEARCH,
        Err(cause) => give_up("get memory to recover from a full stack", cause),
    }
}

static CATCHES_BREAK: AtomicBool = AtomicBool::new(false);

/// Makes Ctrl-C an interrupt instead of the end of the process.
pub fn catch_ctrl_c() {
    static INSTALL: Once = Once::new();
    // SAFETY: the handler may run at any time. Without it, Ctrl-C still ends the process.
    INSTALL.call_once(|| _ = unsafe { SetConsoleCtrlHandler(Some(on_console_event), 1) });
}

/// Makes Ctrl-Break, by which one program asks another to end, act as Ctrl-C does.
pub fn catch_termination() {
    CATCHES_BREAK.store(true, Ordering::Relaxed);
    catch_ctrl_c();
}

unsafe extern "system" fn on_console_event(event: u32) -> BOOL {
    let is_caught =
        event == CTRL_C_EVENT || event == CTRL_BREAK_EVENT && CATCHES_BREAK.load(Ordering::Relaxed);
    if is_caught {
        interrupt(Reason::CtrlC);
    }
    is_caught.into()
}

/// Leaves Ctrl-C and Ctrl-Break to the parent, which shares the console.
pub(super) fn ignore_ctrl_c() {
    extern "system" fn ignore(event: u32) -> BOOL {
        [CTRL_C_EVENT, CTRL_BREAK_EVENT].contains(&event).into()
    }
    // SAFETY: the handler does nothing.
    unsafe { SetConsoleCtrlHandler(Some(ignore), 1) };
}

/// Ctrl-C comes on a thread of its own.
pub fn leave_ctrl_c_to_other_threads() {}

/// Writing to a closed pipe is only ever an error.
pub fn survive_closed_pipes() {}
