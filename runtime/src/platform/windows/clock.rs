//! Clocks and the calendar. Processor time moves in ticks of the scheduler, of about 16 ms.

use std::os::windows::io::AsRawHandle;
use std::ptr;
use std::sync::LazyLock;
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use windows_sys::Win32::Foundation::{FILETIME, HANDLE, SYSTEMTIME};
use windows_sys::Win32::System::Threading::{
    GetCurrentProcess, GetCurrentThread, GetProcessTimes, GetThreadTimes,
};
use windows_sys::Win32::System::Time::{FileTimeToSystemTime, SystemTimeToTzSpecificLocalTime};
use windows_sys::core::BOOL;

/// The system counts in these, from the year 1601.
const TICKS_PER_SECOND: i64 = 10_000_000;
const SECONDS_BEFORE_1970: i64 = 11_644_473_600;

type Time = *mut FILETIME;
type GetTimes = unsafe extern "system" fn(HANDLE, Time, Time, Time, Time) -> BOOL;

/// How long this process has had a processor.
pub fn processor_time() -> Duration {
    // SAFETY: this has no preconditions.
    of_process(unsafe { GetCurrentProcess() })
}

/// How long this thread has had a processor.
pub fn thread_time() -> Duration {
    // SAFETY: this has no preconditions.
    of_thread(unsafe { GetCurrentThread() })
}

/// How long another thread has had a processor.
pub fn time_of_thread(thread: &JoinHandle<()>) -> Duration {
    of_thread(thread.as_raw_handle())
}

pub(super) fn of_process(process: HANDLE) -> Duration {
    read(GetProcessTimes, process)
}

pub(super) fn of_thread(thread: HANDLE) -> Duration {
    read(GetThreadTimes, thread)
}

/// Gives zero if the handle is of no use.
fn read(get: GetTimes, handle: HANDLE) -> Duration {
    let [mut created, mut ended, mut kernel, mut user] = [FILETIME::default(); 4];
    // SAFETY: the pointers are to locals.
    unsafe { get(handle, &mut created, &mut ended, &mut kernel, &mut user) };
    let ticks = |it: FILETIME| u64::from(it.dwHighDateTime) << 32 | u64::from(it.dwLowDateTime);
    Duration::from_nanos((ticks(kernel) + ticks(user)) * 100)
}

/// The time since some fixed moment, on a clock that never goes back.
pub fn steady_time() -> Duration {
    static START: LazyLock<Instant> = LazyLock::new(Instant::now);
    START.elapsed()
}

pub(super) fn seconds_since_1970(ticks: u64) -> i64 {
    ticks as i64 / TICKS_PER_SECOND - SECONDS_BEFORE_1970
}

/// The year, month, day, hour, minute and second, in the user's time zone.
pub fn local_time(seconds: i64) -> Option<[i32; 6]> {
    let ticks = seconds.checked_add(SECONDS_BEFORE_1970)?.checked_mul(TICKS_PER_SECOND)?;
    let time = FILETIME { dwLowDateTime: ticks as u32, dwHighDateTime: (ticks >> 32) as u32 };
    let [mut universal, mut local] = [SYSTEMTIME::default(); 2];
    // SAFETY: the pointers are to locals, and null stands for the user's zone.
    let is_known = unsafe {
        FileTimeToSystemTime(&time, &mut universal) != 0
            && SystemTimeToTzSpecificLocalTime(ptr::null(), &universal, &mut local) != 0
    };
    let SYSTEMTIME { wYear, wMonth, wDay, wHour, wMinute, wSecond, .. } = local;
    is_known.then_some([wYear, wMonth, wDay, wHour, wMinute, wSecond].map(i32::from))
}
