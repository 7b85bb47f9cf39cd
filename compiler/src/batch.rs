//! Running many files, each in a child process.

use std::num::NonZeroUsize;
use std::str::FromStr;
use std::thread;

use htdpc_runtime::harness::isolate::Pool;
use htdpc_runtime::harness::limits;

use crate::RunOptions;

/// How the work on many files is divided.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct BatchOptions {
    /// How many files run at once. The default is one for each core, or as many as fit in the
    /// control group's memory.
    pub jobs: Option<NonZeroUsize>,
    /// Which of the files to take. The default is all of them.
    pub shard: Shard,
}

impl BatchOptions {
    /// Children that have no standard input.
    pub(crate) fn pool(&self, run: &RunOptions) -> Pool {
        let affordable = || {
            let cores = thread::available_parallelism().map_or(1, usize::from);
            limits::affordable_jobs(run.memory_mib).map_or(cores, |jobs| jobs.min(cores))
        };
        let time_limit = run.time_limits().file;
        Pool {
            jobs: self.jobs.map_or_else(affordable, usize::from),
            time_limit,
            share_input: false,
        }
    }
}

/// One of several equal shares of the files, for one of several machines. It is parsed from a text
/// such as `2/4`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    /// From 1 to `count`.
    number: usize,
    count: usize,
}

impl Shard {
    /// The items that belong to this share. They are dealt out in turn.
    pub(crate) fn select<T>(self, items: Vec<T>) -> Vec<T> {
        items.into_iter().skip(self.number - 1).step_by(self.count).collect()
    }
}

impl Default for Shard {
    fn default() -> Shard {
        Shard { number: 1, count: 1 }
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Shard, &'static str> {
        text.split_once('/')
            .and_then(|(k, n)| Some(Shard { number: k.parse().ok()?, count: n.parse().ok()? }))
            .filter(|shard| (1..=shard.count).contains(&shard.number))
            .ok_or("expected K/N with K from 1 to N, such as 2/4")
    }
}
