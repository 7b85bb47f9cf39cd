//! The limits on a run, as the command and executables both read them.

use std::time::Duration;

use super::exit::tell;
use crate::memory::error::{ErrorKind, Limit};
use crate::memory::heap;
use crate::{Error, Settings, platform};

pub const RUN_MEMORY_MIB: usize = 2048;
pub const TEST_MEMORY_MIB: usize = 1024;
/// How many bytes the top level, or one check, may print under `test`.
pub const OUTPUT_BYTES: usize = 8 << 20;

/// The memory that a process may hold for htdpc itself.
const OVERHEAD: usize = 32 << 20;

/// In processor time, and the time that a program chooses to wait.
#[derive(Clone, Copy, Debug)]
pub struct TimeLimits {
    pub check: Duration,
    pub file: Duration,
}

impl Default for TimeLimits {
    fn default() -> TimeLimits {
        TimeLimits { check: Duration::from_secs(10), file: Duration::from_secs(60) }
    }
}

/// Settings with this much memory, and with what the environment asks for.
pub fn settings(mebibytes: usize) -> Settings {
    let collect_always = std::env::var_os("HTDPC_COLLECT_ALWAYS").is_some_and(|value| value == "1");
    Settings { memory_limit: mebibytes << 20, collect_always, seed: None }
}

/// A default memory limit, lowered with a note if `ulimit` leaves too little address space for it.
pub fn fit_address_space(mebibytes: usize) -> usize {
    let largest = platform::spare_address_space()
        .and_then(|spare| heap::largest_limit(mebibytes << 20, spare));
    lowered(mebibytes, largest, "`ulimit` leaves no room for more")
}

/// A default memory limit, lowered with a note if one child at that limit would not fit in the
/// control group.
pub fn fit_memory_budget(mebibytes: usize) -> usize {
    let largest = spare_memory().map(|spare| spare.saturating_sub(OVERHEAD) / 5 * 4);
    lowered(mebibytes, largest, "the control group has no more")
}

/// How many children with this memory limit fit in the control group, if there is one.
pub fn affordable_jobs(mebibytes: usize) -> Option<usize> {
    Some((spare_memory()? / peak(mebibytes.saturating_mul(1 << 20))).max(1))
}

/// What is left for children, beside their parent.
fn spare_memory() -> Option<usize> {
    Some(platform::memory_budget()?.saturating_sub(OVERHEAD))
}

fn lowered(mebibytes: usize, largest_bytes: Option<usize>, reason: &str) -> usize {
    let fitting = largest_bytes.map_or(mebibytes, |bytes| (bytes >> 20).clamp(1, mebibytes));
    if fitting < mebibytes {
        tell(&format!("note: the memory limit is {fitting} MiB and not {mebibytes}: {reason}\n"));
    }
    fitting
}

/// The most that a child holds, with the collector's room to work and htdpc itself.
fn peak(limit: usize) -> usize {
    limit.saturating_add(limit / 4 + OVERHEAD)
}

/// The size at which a child must be stopped, to stay under its [`peak`]. It is never stopped for
/// what it held before its program began.
pub(super) fn ceiling(limit: usize, held: usize) -> usize {
    const OVERSHOOT: usize = 8 << 20;
    const WORKSPACE: usize = 14 << 20;
    (peak(limit) - OVERSHOOT).max(held + limit + WORKSPACE.max(limit / 6))
}

pub fn parse_seconds(text: &str) -> Result<Duration, String> {
    // Longer than any run, and short enough to add to the clock.
    const FOREVER: f64 = 1e9;
    match text.parse::<f64>() {
        Ok(seconds) if seconds > 0.0 => Ok(Duration::from_secs_f64(seconds.min(FOREVER))),
        _ => Err("expected a positive number of seconds".to_owned()),
    }
}

pub fn parse_mebibytes(text: &str) -> Result<usize, String> {
    const MOST: usize = 1 << 20;
    let mebibytes = text.parse().ok().filter(|count| (1..=MOST).contains(count));
    mebibytes.ok_or_else(|| format!("expected a whole number of MiB, from 1 to {MOST}"))
}

pub(super) fn check_out_of_time(limit: Duration) -> Error {
    out_of_time(limit, "check", "--check-timeout")
}

pub(super) fn file_out_of_time(limit: Duration) -> Error {
    out_of_time(limit, "file", "--timeout")
}

pub(super) fn starved() -> Error {
    Error::of_kind(ErrorKind::Machine, "the machine was too busy to give the program its time")
}

fn out_of_time(limit: Duration, subject: &str, option: &str) -> Error {
    let seconds = limit.as_secs_f64();
    Error::limit(Limit::Time, format!("ran out of time (the limit is {seconds} s for a {subject})"))
        .with_hint(format!("look for a loop that never ends, or raise {option}"))
}
