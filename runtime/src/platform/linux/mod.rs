//! Linux. `rustix` makes the calls that it has. The rest go through `libc`: signals, timers,
//! `fork`, time zones and thread scheduling.

pub mod capacity;
pub mod ceiling;
pub mod clock;
pub mod console;
pub mod desktop;
pub mod files;
pub mod paths;
pub mod process;
pub mod region;
mod shortcut;
pub mod signals;
pub mod socket;
pub mod stack;
pub mod streams;
pub mod timer;
pub mod wall;

#[cfg(target_arch = "aarch64")]
mod aarch64;
#[cfg(target_arch = "aarch64")]
use aarch64 as context;

#[cfg(target_arch = "x86_64")]
mod x86_64;
#[cfg(target_arch = "x86_64")]
use x86_64 as context;

use std::io;

/// The result of a `libc` call that reports failure through `errno`.
fn checked(result: libc::c_int) -> io::Result<libc::c_int> {
    if result < 0 { Err(io::Error::last_os_error()) } else { Ok(result) }
}
