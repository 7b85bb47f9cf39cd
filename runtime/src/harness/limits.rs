//! The limits on a run, as the command and executables both read them.

use std::time::Duration;

use crate::memory::error::Limit;
use crate::{Error, Settings};

pub const RUN_MEMORY_MIB: usize = 2048;
pub const TEST_MEMORY_MIB: usize = 1024;
/// How many bytes the top level, or one check, may print under `test`.
pub const OUTPUT_BYTES: usize = 8 << 20;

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

fn out_of_time(limit: Duration, subject: &str, option: &str) -> Error {
    let seconds = limit.as_secs_f64();
    Error::limit(Limit::Time, format!("ran out of time (the limit is {seconds} s for a {subject})"))
        .with_hint(format!("look for a loop that never ends, or raise {option}"))
}
