//! Ending a process whose resident memory passes a ceiling.
//!
//! A job's own limit would make an allocation fail, which Rust treats as a crash. So a thread looks
//! at the process's size whenever it could have used up its headroom.

use std::os::windows::io::AsRawHandle;
use std::time::Duration;
use std::{io, thread};

use windows_sys::Win32::System::ProcessStatus::{K32GetProcessMemoryInfo, PROCESS_MEMORY_COUNTERS};
use windows_sys::Win32::System::Threading::{
    GetCurrentProcess, SetThreadPriority, THREAD_PRIORITY_TIME_CRITICAL,
};

use super::{checked, exit_at_once};

/// No thread fills fresh memory faster.
const BYTES_PER_NANOSECOND: usize = 8;
const SHORTEST_WAIT: Duration = Duration::from_millis(1);

/// Makes this process exit with `code` if it ever holds more than `bytes`.
pub fn exit_above(bytes: usize, code: u8) -> io::Result<()> {
    let guard = thread::Builder::new().spawn(move || {
        while let Some(headroom) = bytes.checked_sub(peak_resident_bytes()) {
            let wait = Duration::from_nanos((headroom / BYTES_PER_NANOSECOND) as u64);
            thread::sleep(wait.max(SHORTEST_WAIT));
        }
        exit_at_once(code)
    })?;
    // SAFETY: the handle is open.
    checked(unsafe { SetThreadPriority(guard.as_raw_handle(), THREAD_PRIORITY_TIME_CRITICAL) })
}

pub fn peak_resident_bytes() -> usize {
    peak_memory_bytes().unwrap_or(0) as usize
}

/// The most memory that this process has had at once.
pub fn peak_memory_bytes() -> io::Result<u64> {
    let mut counters = PROCESS_MEMORY_COUNTERS::default();
    let size = size_of_val(&counters) as u32;
    // SAFETY: the pointer is to a local of that size.
    checked(unsafe { K32GetProcessMemoryInfo(GetCurrentProcess(), &mut counters, size) })?;
    Ok(counters.PeakWorkingSetSize as u64)
}
