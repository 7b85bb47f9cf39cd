//! Every system call, signal handler and line of assembly in htdpc.
//!
//! A platform is a folder for its operating system and a file for its calling convention. They
//! supply the names that are taken from `os` and `stubs`, from modules of the same names in each
//! folder. The other modules are portable.
#![allow(unsafe_code)]

mod convention;
mod host;
pub(crate) mod pending;
mod stack;
mod watch;
mod watcher;

#[cfg(target_os = "linux")]
mod linux;
#[cfg(target_os = "linux")]
use linux as os;
#[cfg(windows)]
mod windows;
#[cfg(windows)]
use windows as os;

#[cfg(target_arch = "x86_64")]
pub(crate) mod x86_64_sysv;
#[cfg(target_arch = "x86_64")]
pub(crate) use x86_64_sysv as stubs;

#[cfg(target_arch = "aarch64")]
pub(crate) mod aarch64;
#[cfg(target_arch = "aarch64")]
pub(crate) use aarch64 as stubs;

pub use os::capacity::{
    allows_generated_code, conserve_address_space, memory_budget, spare_address_space,
};
pub use os::ceiling::peak_memory_bytes;
pub use os::clock::{local_time, processor_time, steady_time};
pub use os::console::terminal_width;
pub use os::desktop::{font_folders, state_folder};
pub use os::files::{
    FileIdentity, create_executable, limit_file_size, standard_output_path, write_to_file,
};
pub use os::paths::{foreign_volume, join_alike, path_from_bytes, plain_spelling};
pub use os::process::{Process, Reports, exit_at_once, run_only_when_idle, take_orders};
pub use os::signals::{leave_ctrl_c_to_other_threads, survive_closed_pipes};
pub use os::socket::Socket;
pub use os::streams::{AsStream, BorrowedStream, borrow_stream, wait_for_input};
pub use os::wall::Wall;

pub(crate) use host::Host;
pub(crate) use os::ceiling::{exit_above, peak_resident_bytes};
pub(crate) use os::clock::{thread_time, time_of_thread};
pub(crate) use os::console::{StandardStream, enable_escapes, read_input, silence};
pub(crate) use os::desktop::OPENER;
pub(crate) use os::files::{LINE_ENDING, modified_seconds};
pub(crate) use os::region::{HUGE_PAGE, Region, shun_huge_pages};
pub(crate) use os::signals::{catch_ctrl_c, catch_termination};
pub(crate) use os::timer::{Clock, Timer};
pub(crate) use stack::Stack;
pub(crate) use stubs::prefetch;
pub(crate) use watch::Watch;

pub const LITTLE_ENDIAN: bool = cfg!(target_endian = "little");
