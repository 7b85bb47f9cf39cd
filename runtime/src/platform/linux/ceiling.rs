//! Ending a process whose resident memory passes a ceiling.
//!
//! Linux has no such limit outside control groups. So a timer looks at the process's size whenever
//! it could have used up its headroom. A process that stays small is seldom interrupted.

use std::ffi::{c_int, c_void};
use std::mem::{self, ManuallyDrop};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicPtr, AtomicU8, AtomicUsize};
use std::time::Duration;
use std::{fs, io};

use super::process::exit_at_once;
use super::signals;
use super::timer::{Clock, Timer};

const SIGNAL: c_int = libc::SIGVTALRM;
/// No thread fills fresh memory faster.
const BYTES_PER_NANOSECOND: usize = 16;
const SHORTEST_WAIT: Duration = Duration::from_micros(250);

static CEILING: AtomicUsize = AtomicUsize::new(usize::MAX);
static EXIT_CODE: AtomicU8 = AtomicU8::new(0);
static TIMER: AtomicPtr<c_void> = AtomicPtr::new(std::ptr::null_mut());

/// Makes this process exit with `code` if it ever holds more than `bytes`.
pub fn exit_above(bytes: usize, code: u8) -> io::Result<()> {
    CEILING.store(bytes, Relaxed);
    EXIT_CODE.store(code, Relaxed);
    signals::install(SIGNAL, on_timer, libc::SA_RESTART);
    let timer = ManuallyDrop::new(Timer::idle(Clock::Wall, SIGNAL)?);
    TIMER.store(timer.0, Relaxed);
    inspect()
}

/// The most that this process has held since it was forked.
pub fn peak_resident_bytes() -> usize {
    peak_of(libc::RUSAGE_SELF)
}

/// The most memory that this process has had at once.
pub fn peak_memory_bytes() -> io::Result<u64> {
    let status = fs::read_to_string("/proc/self/status")?;
    let figure = status.split_whitespace().skip_while(|word| *word != "VmHWM:").nth(1);
    let peak = figure.and_then(|kibibytes| Some(kibibytes.parse::<u64>().ok()? << 10));
    peak.ok_or_else(|| io::Error::other("the system does not report peak memory"))
}

/// The most that any one child has held, of those that have ended.
pub(super) fn peak_of_children() -> usize {
    peak_of(libc::RUSAGE_CHILDREN)
}

fn peak_of(who: c_int) -> usize {
    // SAFETY: zero is a valid `rusage`, and the pointer is to a local.
    let usage = unsafe {
        let mut usage: libc::rusage = mem::zeroed();
        libc::getrusage(who, &mut usage);
        usage
    };
    (usage.ru_maxrss as usize) << 10
}

fn inspect() -> io::Result<()> {
    let Some(headroom) = CEILING.load(Relaxed).checked_sub(peak_resident_bytes()) else {
        exit_at_once(EXIT_CODE.load(Relaxed))
    };
    let wait = Duration::from_nanos((headroom / BYTES_PER_NANOSECOND) as u64);
    ManuallyDrop::new(Timer(TIMER.load(Relaxed))).set(wait.max(SHORTEST_WAIT), Duration::ZERO)
}

unsafe extern "C" fn on_timer(_: c_int, _: *mut libc::siginfo_t, _: *mut c_void) {
    // The timer was set once already, so it can be set again.
    let _ = inspect();
}
