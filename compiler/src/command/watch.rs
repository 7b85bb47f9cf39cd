//! `htdpc test --watch`. It polls, which works on every file system and with every way of saving.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};
use std::{fs, io, thread};

use htdpc_runtime::data::interrupt;
use htdpc_runtime::harness::{Exit, tell};
use htdpc_runtime::platform::FileIdentity;

use crate::files;

const PERIOD: Duration = Duration::from_millis(100);

/// Calls `run` again after each change, until Ctrl-C. `run` names the sources that it read.
pub fn repeat(
    paths: &[PathBuf],
    run: impl Fn(&mut dyn FnMut(&[PathBuf])) -> io::Result<Exit>,
) -> io::Result<Exit> {
    let mut sources = BTreeSet::new();
    let mut exit = None;
    loop {
        // A save during the run counts, even of a file that the run is the first to mention.
        let (started, mut seen) = (SystemTime::now(), snapshot(paths, &sources));
        let outcome = run(&mut |read| {
            for source in read {
                let as_read = || stamp(source).filter(|stamp| stamp.modified < started);
                seen.entry(source.clone()).or_insert_with(as_read);
                sources.insert(source.clone());
            }
        });
        exit = Some(match outcome {
            // A file that was there may be gone for only a moment.
            Err(_) if exit.is_some() => Exit::from_outcome(outcome),
            _ => outcome?,
        });
        tell("Watching for changes. Press Ctrl-C to stop.\n");
        if !wait_for_change(seen, || snapshot(paths, &sources)) {
            return Ok(exit.unwrap_or(Exit::SUCCESS));
        }
        tell("\n");
    }
}

/// Waits until the files have changed and then stood still. Ctrl-C makes it give up.
fn wait_for_change(mut seen: Snapshot, look: impl Fn() -> Snapshot) -> bool {
    let mut changed = false;
    while interrupt::check().is_ok() {
        thread::sleep(PERIOD);
        let now = look();
        if changed && now == seen {
            return true;
        }
        changed |= now != seen;
        seen = now;
    }
    false
}

type Snapshot = BTreeMap<PathBuf, Option<Stamp>>;

/// What changes when a file is written or replaced.
#[derive(PartialEq)]
struct Stamp {
    identity: FileIdentity,
    size: u64,
    modified: SystemTime,
}

fn snapshot(paths: &[PathBuf], sources: &BTreeSet<PathBuf>) -> Snapshot {
    let found = files::find(paths, files::has_source_extension).unwrap_or_default();
    found.iter().chain(sources).map(|path| (path.clone(), stamp(path))).collect()
}

fn stamp(path: &Path) -> Option<Stamp> {
    let file = fs::metadata(path).ok()?;
    Some(Stamp {
        identity: FileIdentity::of(path).ok()?,
        size: file.len(),
        modified: file.modified().ok()?,
    })
}
