//! Every system call, signal handler and line of assembly in htdpc.
//!
//! A platform is a folder for its operating system and a file for its calling convention. They
//! supply the names that are taken from `os` and `stubs`. The other modules are portable.
#![allow(unsafe_code)]

mod convention;
mod host;
pub(crate) mod pending;
mod stack;
mod watch;

#[cfg(target_os = "linux")]
mod linux;
#[cfg(target_os = "linux")]
use linux as os;

#[cfg(all(target_arch = "x86_64", unix))]
pub(crate) mod x86_64_sysv;
#[cfg(all(target_arch = "x86_64", unix))]
pub(crate) use x86_64_sysv as stubs;

pub use os::capacity::{
    allows_generated_code, conserve_address_space, memory_budget, spare_address_space,
};
pub use os::clock::{local_time, processor_time, steady_time};
pub use os::files::{FileIdentity, limit_file_size};
pub use os::process::{Process, exit_at_once, peak_memory_bytes, run_only_when_idle};
pub use os::signals::{leave_ctrl_c_to_other_threads, survive_closed_pipes};
pub use os::streams::{
    AsStream, BorrowedStream, Socket, borrow_stream, terminal_width, wait_for_input,
};
pub use os::wall::Wall;

pub(crate) use host::Host;
pub(crate) use os::ceiling::{exit_above, peak_of_children, peak_resident_bytes};
pub(crate) use os::clock::{thread_time, time_of_thread};
pub(crate) use os::files::{modified_seconds, path_from_bytes};
pub(crate) use os::process::was_killed;
pub(crate) use os::region::{HUGE_PAGE, Region, shun_huge_pages};
pub(crate) use os::signals::{Clock, Timer, catch_ctrl_c, catch_termination};
pub(crate) use os::streams::{StandardStream, silence};
pub(crate) use stack::Stack;
pub(crate) use watch::Watch;

pub const LITTLE_ENDIAN: bool = cfg!(target_endian = "little");
