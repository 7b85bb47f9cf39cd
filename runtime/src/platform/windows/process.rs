//! Processes and threads.
//!
//! Windows cannot copy a process. So a child is this executable again, with the same arguments. It
//! finds the handle of a pipe in its environment, reads its orders from there, and reports on what
//! was its standard output.

use std::io::{self, PipeReader, PipeWriter, Read, Write};
use std::os::windows::io::{AsHandle, AsRawHandle, FromRawHandle, OwnedHandle, RawHandle};
use std::os::windows::process::CommandExt;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::JoinHandle;
use std::time::Duration;
use std::{env, ptr};

use serde::Serialize;
use serde::de::DeserializeOwned;
use windows_sys::Win32::Foundation::{HANDLE_FLAG_INHERIT, SetHandleInformation};
use windows_sys::Win32::System::Console::GetConsoleCP;
use windows_sys::Win32::System::JobObjects::{
    JOB_OBJECT_LIMIT_DIE_ON_UNHANDLED_EXCEPTION, JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE,
};
use windows_sys::Win32::System::Threading::{
    CREATE_NEW_PROCESS_GROUP, DETACHED_PROCESS, SetThreadPriority, THREAD_PRIORITY_IDLE,
};

pub use super::exit_at_once;
pub use super::relay::Relay as Reports;
use super::{checked, clock, give_up, job, signals};

const ORDERS: &str = "HTDPC_ORDERS";

/// Whether this executable has been seen to look for orders. Any other would only start over.
static TAKES_ORDERS: AtomicBool = AtomicBool::new(false);

/// A child. It ignores Ctrl-C, and outlives neither this handle nor its parent.
pub struct Process {
    child: Child,
    /// The system ends the child when this is closed.
    _job: OwnedHandle,
}

impl Process {
    /// Starts a child, which must find `orders` with [`take_orders`] and do what `work` would.
    ///
    /// # Safety
    /// No other thread may be starting a process, which would inherit the pipe too.
    pub unsafe fn start<T: Serialize>(
        orders: impl FnOnce() -> T,
        _work: impl FnOnce(PipeWriter),
    ) -> io::Result<(Process, Reports)> {
        if !TAKES_ORDERS.load(Ordering::Relaxed) {
            return Err(cannot_fork());
        }
        let orders = postcard::to_allocvec(&orders()).map_err(|it| unclear(&it))?;
        let (inherited, mut writer) = io::pipe()?;
        let mut child = spawn(inherited)?;
        let limits =
            JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE | JOB_OBJECT_LIMIT_DIE_ON_UNHANDLED_EXCEPTION;
        // The child does nothing until it has its orders.
        let job = job::enclose(child.as_raw_handle(), limits).inspect_err(|_| _ = child.kill())?;
        let output = child.stdout.take().expect("it is piped");
        let reports = Reports::new(move || {
            // This fails only if the child has died, which its status will show.
            let _ = writer.write_all(&orders);
            output
        })?;
        Ok((Process { child, _job: job }, reports))
    }

    /// # Safety
    /// Nothing is asked here, where it always fails.
    pub unsafe fn fork(_work: impl FnOnce()) -> io::Result<Process> {
        Err(cannot_fork())
    }

    /// How long the process has had a processor.
    pub fn processor_time(&self) -> Duration {
        clock::of_process(self.child.as_raw_handle())
    }

    /// Windows does not suspend a process as a whole.
    pub fn is_suspended(&self) -> bool {
        false
    }

    /// Waits for the process to end.
    pub fn wait(mut self) -> ExitStatus {
        self.child.wait().expect("the handle is ours")
    }

    /// Windows refuses memory, and so never ends a process for want of it.
    pub fn was_crowded_out(_status: ExitStatus) -> bool {
        false
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // These fail only if it has already gone. Its files stay locked until it has.
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

fn spawn(orders: PipeReader) -> io::Result<Child> {
    let handle = orders.as_raw_handle();
    // SAFETY: the handle is open.
    checked(unsafe { SetHandleInformation(handle, HANDLE_FLAG_INHERIT, HANDLE_FLAG_INHERIT) })?;
    // SAFETY: this has no preconditions.
    let has_console = unsafe { GetConsoleCP() } != 0;
    Command::new(env::current_exe()?)
        .args(env::args_os().skip(1))
        .env(ORDERS, handle.expose_provenance().to_string())
        .stdout(Stdio::piped())
        // A child with no console to share would otherwise open one.
        .creation_flags(if has_console { CREATE_NEW_PROCESS_GROUP } else { DETACHED_PROCESS })
        .spawn()
}

/// If [`Process::start`] started this process: its orders, and the pipe to its parent.
pub fn take_orders<T: DeserializeOwned>() -> Option<(T, PipeWriter)> {
    let is_first_look = !TAKES_ORDERS.swap(true, Ordering::Relaxed);
    let handle = env::var(ORDERS).ok().filter(|_| is_first_look)?;
    signals::ignore_ctrl_c();
    let receive = || {
        let handle = handle.parse().map_err(|it| unclear(&it))?;
        let handle: RawHandle = ptr::with_exposed_provenance_mut(handle);
        let mut orders = Vec::new();
        // SAFETY: the parent passed this handle for no other use, and it is taken once.
        unsafe { PipeReader::from_raw_handle(handle) }.read_to_end(&mut orders)?;
        let orders = postcard::from_bytes(&orders).map_err(|it| unclear(&it))?;
        Ok((orders, io::stdout().as_handle().try_clone_to_owned()?.into()))
    };
    Some(receive().unwrap_or_else(|cause| give_up(&format!("read {ORDERS}"), cause)))
}

fn unclear(cause: &impl ToString) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, cause.to_string())
}

fn cannot_fork() -> io::Error {
    io::Error::new(io::ErrorKind::Unsupported, "Windows cannot fork, so run the htdpc command")
}

/// Leaves a thread only the time that nothing else wants.
pub fn run_only_when_idle(thread: &JoinHandle<()>) {
    // SAFETY: the handle is open.
    unsafe { SetThreadPriority(thread.as_raw_handle(), THREAD_PRIORITY_IDLE) };
}
