//! What the commands that take many files share: finding them, and a report with a progress bar.

use std::io;
use std::path::PathBuf;

use htdpc_runtime::data::interrupt;
use htdpc_runtime::harness::Exit;
use htdpc_runtime::harness::record::Record;
use htdpc_runtime::harness::report::{Publisher, Report};
use indicatif::{ProgressBar, ProgressStyle};

use super::compile;
use super::options::SourceOptions;
use crate::files;

/// The programs that `paths` name. There is at least one.
pub fn programs(paths: &[PathBuf], source: &SourceOptions) -> io::Result<Vec<PathBuf>> {
    let found = files::find_programs(paths, source.language.is_some())?;
    if found.is_empty() { Err(files::nothing_found(paths)) } else { Ok(found) }
}

/// Publishes the records that `produce` delivers, one for each of `files`. Ctrl-C ends it early.
pub fn publish(
    report: Box<dyn Report>,
    files: usize,
    produce: impl FnOnce(&mut dyn FnMut(Record) -> io::Result<()>) -> io::Result<()>,
) -> io::Result<Exit> {
    catch_interrupts();
    Publisher::run(report, |publisher| {
        let progress = progress_bar(files);
        produce(&mut |record| {
            progress.inc(1);
            progress.suspend(|| {
                compile::note_assumed_language(&record);
                publisher.add(&record)
            })
        })
    })
}

/// Lets the command clear up after itself when it is asked to stop.
pub fn catch_interrupts() {
    interrupt::catch_ctrl_c();
    interrupt::catch_termination();
}

/// Shown on standard error, if that is a terminal, and cleared when it is dropped.
fn progress_bar(files: usize) -> ProgressBar {
    match ProgressStyle::with_template("{wide_bar} {pos}/{len} files, {eta} left") {
        Ok(style) if files > 1 => ProgressBar::new(files as u64).with_style(style),
        _ => ProgressBar::hidden(),
    }
}
