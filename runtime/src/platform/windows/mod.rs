//! Windows, through `windows-sys`.
//!
//! | Linux has | In its place |
//! |---|---|
//! | Memory that costs nothing until it is touched | An exception handler commits it; see `region` |
//! | A stack for signal handlers | The system grows the program's stack as it does a thread's; see `stack` |
//! | Signals | Another thread suspends the program and changes its registers; see `signals` |
//! | `fork` | The same command runs again, and is told which part to do; see `process` |

pub mod capacity;
pub mod ceiling;
pub mod clock;
pub mod console;
pub mod desktop;
pub mod files;
pub mod paths;
pub mod process;
pub mod region;
pub mod signals;
pub mod socket;
pub mod stack;
pub mod streams;
pub mod timer;
pub mod wall;

mod handler;
mod job;
#[cfg(target_env = "gnu")]
mod math;
mod pages;
mod relay;
mod thread_block;

use std::io::{self, Write};
use std::os::windows::io::{FromRawHandle, OwnedHandle};

use windows_sys::Win32::Foundation::HANDLE;
use windows_sys::Win32::System::Threading::{GetCurrentProcess, TerminateProcess};
use windows_sys::core::BOOL;

/// The result of a call that reports failure with zero.
fn checked(result: BOOL) -> io::Result<()> {
    if result == 0 { Err(io::Error::last_os_error()) } else { Ok(()) }
}

/// The result of a call that opens a handle, and reports failure with null.
///
/// # Safety
/// Nothing else may close the handle.
unsafe fn opened(handle: HANDLE) -> io::Result<OwnedHandle> {
    checked((!handle.is_null()).into())?;
    // SAFETY: it is open, and the caller gives it up.
    Ok(unsafe { OwnedHandle::from_raw_handle(handle) })
}

/// Ends the process, and runs no more of its code.
pub fn exit_at_once(code: u8) -> ! {
    // SAFETY: a process may always end itself.
    unsafe { TerminateProcess(GetCurrentProcess(), code.into()) };
    std::process::abort()
}

/// Ends the process where there is no caller to give an error to.
fn give_up(task: &str, cause: io::Error) -> ! {
    let _ = writeln!(io::stderr(), "error: cannot {task}: {cause}");
    exit_at_once(2)
}
