//! Runs each file in a process of its own, so that a crash or a hang costs only that file's record.
//!
//! A child is a fork of this process, and so starts with whatever has already been loaded. On
//! Windows it is the same command run again, which [`child::run_errand`] takes over. Its *errand*
//! holds what it could not work out from the arguments.
//!
//! A child sends each [`Event`] down a pipe as it happens. The parent adds the events to the
//! records, and hands those on in their original order.
//!
//! If a limit costs a child its life during a check, the file starts again without that check. So
//! `work` may be called more than once for an index.
#![allow(unsafe_code)]

use std::collections::{BTreeMap, VecDeque};
use std::io;
use std::time::Duration;

use serde::Serialize;

use super::child::{self, Orders};
use super::record::{Event, Fault, Record, Sink};
use super::worker::{Job, Outcome, Worker};
use crate::data::diagnostic::Phase;
use crate::data::interrupt;
use crate::platform::{self, Process, Reports};

/// No file starts while the finished records that wait for a slow one hold this many bytes.
const BACKLOG_BYTES: usize = 8 << 20;
const POLL_PERIOD: Duration = Duration::from_millis(100);

pub struct Pool {
    pub jobs: usize,
    /// The time limit that each child keeps by itself.
    pub time_limit: Duration,
    /// Whether children read this process's standard input.
    pub share_input: bool,
}

impl Pool {
    /// Runs `work` on each index of `files`, and gives each record to `deliver`. After Ctrl-C, it
    /// delivers the files that had started and returns, with the interrupt still pending.
    ///
    /// Where there is no `fork`, a child gets its index's `errand` and must do the same by itself.
    ///
    /// # Safety
    /// As for [`Process::start`], throughout the call.
    pub unsafe fn run_apart<E: Serialize>(
        &self,
        files: &[impl ToString],
        errand: impl Fn(usize) -> E,
        work: impl Fn(usize, Sink),
        mut deliver: impl FnMut(usize, Record) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut running: Vec<Worker> = Vec::new();
        let mut backlog = Backlog::default();
        let mut fresh = (0..files.len()).map(|index| Job { index, ..Job::default() });
        let mut postponed: VecDeque<Job> = VecDeque::new();
        loop {
            while running.len() < self.jobs && interrupt::check().is_ok() {
                let has_room = backlog.bytes < BACKLOG_BYTES;
                let next = postponed.pop_front().or_else(|| has_room.then(|| fresh.next())?);
                let Some(job) = next else { break };
                if running.iter().any(|worker| job.alone || worker.job.alone) {
                    postponed.push_front(job);
                    break;
                }
                let file = files[job.index].to_string();
                // SAFETY: the caller vouches for the other threads.
                match unsafe { self.start(&job, &errand, &work) } {
                    Ok((child, pipe)) => {
                        running.push(Worker::new(job, child, pipe, file, self.time_limit))
                    }
                    Err(error) if running.is_empty() => {
                        backlog.insert(job.index, 0, unstarted(file, &error))
                    }
                    // There may be room once another has ended.
                    Err(_) => {
                        postponed.push_front(job);
                        break;
                    }
                }
            }
            if running.is_empty() && !backlog.has_next() {
                return Ok(());
            }
            let pipes: Vec<_> =
                running.iter().map(|worker| platform::borrow_stream(&worker.pipe)).collect();
            let ready = platform::wait_for_input(&pipes, POLL_PERIOD)?;
            for (mut worker, ready) in std::mem::take(&mut running).into_iter().zip(ready) {
                let Some(ending) = worker.advance(ready) else {
                    running.push(worker);
                    continue;
                };
                let (index, received) = (worker.job.index, worker.received);
                match worker.finish(ending) {
                    Outcome::Finished(record) => backlog.insert(index, received, *record),
                    Outcome::Again(job) => postponed.push_back(job),
                }
            }
            while let Some((index, record)) = backlog.take_next() {
                deliver(index, record)?;
            }
        }
    }

    unsafe fn start<E: Serialize>(
        &self,
        job: &Job,
        errand: &impl Fn(usize) -> E,
        work: &impl Fn(usize, Sink),
    ) -> io::Result<(Process, Reports)> {
        let (settled, share_input) = (|| job.settled.clone(), self.share_input);
        let orders = || Orders { settled: settled(), share_input, errand: errand(job.index) };
        let in_fork = |pipe| child::run(pipe, settled(), share_input, |sink| work(job.index, sink));
        // SAFETY: as in `run_apart`.
        unsafe { Process::start(orders, in_fork) }
    }
}

fn unstarted(file: String, cause: &io::Error) -> Record {
    let mut record = Record::new(file);
    let message = format!("cannot start a process: {cause}");
    record.apply(Event::Stopped(Fault::trouble(Phase::Run, message)));
    record
}

/// Finished records that wait for an earlier one.
#[derive(Default)]
struct Backlog {
    records: BTreeMap<usize, (usize, Record)>,
    next: usize,
    bytes: usize,
}

impl Backlog {
    fn insert(&mut self, index: usize, received: usize, record: Record) {
        let size = received + size_of_val(&record) + size_of_val(&record.checks[..]);
        self.bytes += size;
        self.records.insert(index, (size, record));
    }

    fn has_next(&self) -> bool {
        self.records.contains_key(&self.next)
    }

    fn take_next(&mut self) -> Option<(usize, Record)> {
        let (size, record) = self.records.remove(&self.next)?;
        self.bytes -= size;
        self.next += 1;
        Some((self.next - 1, record))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::harness::Exit;

    #[test]
    #[cfg_attr(windows, ignore = "the test harness takes no orders")]
    fn a_panic_becomes_the_error_of_one_record() {
        let pool = Pool { jobs: 2, time_limit: Duration::from_secs(60), share_input: false };
        let work = |index, sink: Sink| {
            sink(Event::Printed("so far".to_owned()));
            assert!(index == 1, "a bug");
        };
        let mut records = Vec::new();
        let keep = |_, record| {
            records.push(record);
            Ok(())
        };
        // SAFETY: the children use nothing that another test could be changing.
        unsafe { pool.run_apart(&["a", "b"], |_| (), work, keep) }.unwrap();
        let summary = |record: &Record| (record.exit(), record.stdout.clone());
        let expected = [Exit::TROUBLE, Exit::SUCCESS].map(|exit| (exit, "so far".to_owned()));
        assert_eq!(records.iter().map(summary).collect::<Vec<_>>(), expected);
        let message = &records[0].error.as_ref().unwrap().message;
        assert!(message.starts_with("internal error") && message.contains("a bug"), "{message}");
    }
}
