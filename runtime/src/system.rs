//! The system calls that the standard library lacks: for terminals, clocks, threads and processes.
#![allow(unsafe_code)]

use std::fs::File;
use std::io;
use std::os::fd::{AsRawFd, BorrowedFd, RawFd};
use std::os::unix::process::ExitStatusExt;
use std::os::unix::thread::JoinHandleExt;
use std::process::ExitStatus;
use std::thread::JoinHandle;
use std::time::Duration;

/// The width of the terminal that `stream` is connected to.
pub fn terminal_width(stream: BorrowedFd) -> Option<usize> {
    let mut size = libc::winsize { ws_row: 0, ws_col: 0, ws_xpixel: 0, ws_ypixel: 0 };
    // SAFETY: this request writes one `winsize`.
    unsafe { libc::ioctl(stream.as_raw_fd(), libc::TIOCGWINSZ, &mut size) };
    (size.ws_col > 0).then_some(size.ws_col.into())
}

/// How long this process has had a processor.
pub fn processor_time() -> Duration {
    read_clock(libc::CLOCK_PROCESS_CPUTIME_ID)
}

/// The time since some fixed moment, on a clock that never goes back.
pub fn steady_time() -> Duration {
    read_clock(libc::CLOCK_MONOTONIC)
}

fn read_clock(clock: libc::clockid_t) -> Duration {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: the call only writes to `time`, which it leaves at zero if it fails.
    unsafe { libc::clock_gettime(clock, &mut time) };
    Duration::new(time.tv_sec as u64, time.tv_nsec as u32)
}

/// The year, month, day, hour, minute and second, in the user's time zone.
pub fn local_time(seconds: i64) -> Option<[i32; 6]> {
    // SAFETY: zero is a valid `tm`, and both pointers are to locals.
    let time = unsafe {
        let mut time: libc::tm = std::mem::zeroed();
        (!libc::localtime_r(&seconds, &mut time).is_null()).then_some(time)?
    };
    let year = time.tm_year.checked_add(1900)?;
    Some([year, time.tm_mon + 1, time.tm_mday, time.tm_hour, time.tm_min, time.tm_sec])
}

/// Makes writing to a closed pipe an error instead of the end of the process.
pub fn survive_closed_pipes() {
    ignore(libc::SIGPIPE);
}

/// Makes it an error for this process to write a file of more than `bytes`.
pub fn limit_file_size(bytes: u64) {
    ignore(libc::SIGXFSZ);
    // SAFETY: the pointer is to a local. The call fails only if a lower limit is already in force.
    unsafe {
        libc::setrlimit(libc::RLIMIT_FSIZE, &libc::rlimit { rlim_cur: bytes, rlim_max: bytes })
    };
}

fn ignore(signal: libc::c_int) {
    // SAFETY: ignoring a signal runs no code.
    unsafe { libc::signal(signal, libc::SIG_IGN) };
}

/// Keeps Ctrl-C away from the calling thread, so that it reaches the one that runs the program.
pub fn leave_ctrl_c_to_other_threads() {
    // SAFETY: zero is a valid `sigset_t`, and the pointers are to a local.
    unsafe {
        let mut signals = std::mem::zeroed();
        libc::sigaddset(&mut signals, libc::SIGINT);
        libc::pthread_sigmask(libc::SIG_BLOCK, &signals, std::ptr::null_mut());
    }
}

/// Leaves a thread only the time that nothing else wants.
pub fn run_only_when_idle(thread: &JoinHandle<()>) {
    // SAFETY: the handle keeps the thread's id valid, and zero is a valid `sched_param`.
    unsafe {
        libc::pthread_setschedparam(thread.as_pthread_t(), libc::SCHED_IDLE, &std::mem::zeroed());
    }
}

/// Points one of the standard streams at `/dev/null`.
pub fn silence(stream: RawFd) -> io::Result<()> {
    let null = File::options().read(true).write(true).open("/dev/null")?;
    // SAFETY: the standard streams stay open, and no value owns them.
    checked(unsafe { libc::dup2(null.as_raw_fd(), stream) }).map(drop)
}

/// Waits until one of the streams has data or has ended, and says which. A signal ends the wait.
pub fn wait_for_input(streams: &[BorrowedFd], timeout: Duration) -> io::Result<Vec<bool>> {
    let request =
        |fd: &BorrowedFd| libc::pollfd { fd: fd.as_raw_fd(), events: libc::POLLIN, revents: 0 };
    let mut requests: Vec<_> = streams.iter().map(request).collect();
    let milliseconds = timeout.as_millis().try_into().unwrap_or(libc::c_int::MAX);
    // SAFETY: the pointer and the length are those of `requests`.
    match checked(unsafe { libc::poll(requests.as_mut_ptr(), requests.len() as _, milliseconds) }) {
        Err(error) if error.kind() != io::ErrorKind::Interrupted => Err(error),
        _ => Ok(requests.iter().map(|request| request.revents != 0).collect()),
    }
}

/// A copy of this process. It ignores Ctrl-C, and outlives neither this handle nor its parent.
pub struct Child(libc::pid_t);

impl Child {
    /// Runs `work` in a copy of the calling thread. Any other thread must be idle, since a lock
    /// that it held would stay locked in the copy.
    pub fn fork(work: impl FnOnce()) -> io::Result<Child> {
        // SAFETY: the copy has its own memory, and never returns from this function.
        let id = checked(unsafe { libc::fork() })?;
        if id == 0 {
            // SAFETY: this request takes a signal's number and touches no memory.
            unsafe { libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL as libc::c_ulong) };
            ignore(libc::SIGINT);
            let finished = std::panic::catch_unwind(std::panic::AssertUnwindSafe(work)).is_ok();
            exit_at_once(if finished { 0 } else { 2 });
        }
        Ok(Child(id))
    }

    /// Waits for the process to end.
    pub fn wait(self) -> ExitStatus {
        std::mem::ManuallyDrop::new(self).reap()
    }

    fn reap(&self) -> ExitStatus {
        let mut status = 0;
        // SAFETY: the pointer is to a local.
        while checked(unsafe { libc::waitpid(self.0, &mut status, 0) })
            .is_err_and(|error| error.kind() == io::ErrorKind::Interrupted)
        {}
        ExitStatus::from_raw(status)
    }
}

impl Drop for Child {
    fn drop(&mut self) {
        // SAFETY: the process has not been reaped, so the id is still its own.
        unsafe { libc::kill(self.0, libc::SIGKILL) };
        self.reap();
    }
}

/// Ends a [`Child`] without flushing the buffers that it inherited.
pub fn exit_at_once(code: u8) -> ! {
    // SAFETY: `_exit` has no preconditions.
    unsafe { libc::_exit(code.into()) }
}

fn checked(result: libc::c_int) -> io::Result<libc::c_int> {
    if result < 0 { Err(io::Error::last_os_error()) } else { Ok(result) }
}
