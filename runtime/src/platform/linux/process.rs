//! Processes and threads.

pub use std::io::PipeReader as Reports;
use std::io::{self, PipeWriter};
use std::mem::ManuallyDrop;
use std::os::unix::process::ExitStatusExt;
use std::os::unix::thread::JoinHandleExt;
use std::panic::{self, AssertUnwindSafe};
use std::process::ExitStatus;
use std::thread::JoinHandle;
use std::time::Duration;

use rustix::io::retry_on_intr;
use rustix::process::{self, Pid, Signal, WaitId, WaitIdOptions, WaitOptions};
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::{ceiling, checked, clock, signals};

/// Children that hold less memory than this do not crowd one another out.
const LARGE_CHILD: usize = 64 << 20;

/// A copy of this process. It ignores Ctrl-C and `SIGTERM`, and outlives neither this handle nor its parent.
pub struct Process(Pid);

impl Process {
    /// Runs `work` in a child, which reports down a pipe. Where there is no `fork`, the child must
    /// instead find `orders` with [`take_orders`], and do the same.
    ///
    /// # Safety
    /// As for [`Process::fork`].
    pub unsafe fn start<T: Serialize>(
        _orders: impl FnOnce() -> T,
        work: impl FnOnce(PipeWriter),
    ) -> io::Result<(Process, Reports)> {
        let (reports, writer) = io::pipe()?;
        // SAFETY: the caller vouches for the other threads.
        Ok((unsafe { Process::fork(|| work(writer)) }?, reports))
    }

    /// Runs `work` in a copy of the calling thread.
    ///
    /// # Safety
    /// The copy has no other thread. So any other thread must be idle, since whatever it was
    /// changing would stay locked or half done. And `work` must borrow nothing from the stack of
    /// another spawned thread, which the copy takes to be free.
    pub unsafe fn fork(work: impl FnOnce()) -> io::Result<Process> {
        signals::keep_exit_statuses();
        // SAFETY: the caller vouches for the other threads, and the copy never returns from here.
        if let Some(id) = Pid::from_raw(checked(unsafe { libc::fork() })?) {
            return Ok(Process(id));
        }
        // This fails only for a signal that does not exist.
        let _ = process::set_parent_process_death_signal(Some(Signal::KILL));
        [libc::SIGINT, libc::SIGTERM].into_iter().for_each(signals::ignore);
        exit_at_once(if panic::catch_unwind(AssertUnwindSafe(work)).is_ok() { 0 } else { 2 })
    }

    /// How long the process has had a processor.
    pub fn processor_time(&self) -> Duration {
        // SAFETY: the process has not been reaped, so the id is still its own.
        clock::read_other(|clock| unsafe { libc::clock_getcpuclockid(self.0.as_raw_pid(), clock) })
    }

    /// Whether a signal has suspended the process.
    pub fn is_suspended(&self) -> bool {
        let options = WaitIdOptions::STOPPED | WaitIdOptions::NOHANG | WaitIdOptions::NOWAIT;
        process::waitid(WaitId::Pid(self.0), options).is_ok_and(|state| state.is_some())
    }

    /// Waits for the process to end.
    pub fn wait(self) -> ExitStatus {
        ManuallyDrop::new(self).reap()
    }

    /// Whether a process ended as the kernel ends a shortage of memory, which others may have caused.
    pub fn was_crowded_out(status: ExitStatus) -> bool {
        status.signal() == Some(libc::SIGKILL) && ceiling::peak_of_children() > LARGE_CHILD
    }

    fn reap(&self) -> ExitStatus {
        let ended = retry_on_intr(|| process::waitpid(Some(self.0), WaitOptions::empty()));
        ExitStatus::from_raw(ended.ok().flatten().map_or(0, |(_, status)| status.as_raw()))
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // The process has not been reaped, so the id is still its own.
        let _ = process::kill_process(self.0, Signal::KILL);
        self.reap();
    }
}

/// A fork has its parent's memory, and so needs no orders.
#[inline]
pub fn take_orders<T: DeserializeOwned>() -> Option<(T, PipeWriter)> {
    None
}

/// Ends a [`Process`] without flushing the buffers that it inherited.
pub fn exit_at_once(code: u8) -> ! {
    // SAFETY: `_exit` has no preconditions.
    unsafe { libc::_exit(code.into()) }
}

/// Leaves a thread only the time that nothing else wants.
pub fn run_only_when_idle(thread: &JoinHandle<()>) {
    // SAFETY: the handle keeps the thread's id valid, and zero is a valid `sched_param`.
    unsafe {
        libc::pthread_setschedparam(thread.as_pthread_t(), libc::SCHED_IDLE, &std::mem::zeroed());
    }
}
