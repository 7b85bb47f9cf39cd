//! Runs each file in a process of its own, so that a crash or a hang costs only that file's record.
//!
//! A child is a fork of this process, and so starts with whatever has already been loaded. It
//! sends each [`Event`] down a pipe as it happens. The parent has one thread, which adds the events
//! to the records and hands those on in their original order.
#![allow(unsafe_code)]

use std::collections::BTreeMap;
use std::io::{self, PipeReader, PipeWriter, Read, Write};
use std::time::{Duration, Instant};

use super::exit::describe_panic;
use super::limits;
use super::record::{Event, Fault, Record, Sink};
use crate::Error;
use crate::data::diagnostic::Phase;
use crate::data::interrupt;
use crate::platform::{self, Process, StandardStream};

/// How long after its time limit a child that has not stopped itself is killed.
const GRACE: Duration = Duration::from_secs(3);
/// How long a child may take to compile, if its time limit is shorter than this.
const TIME_TO_COMPILE: Duration = Duration::from_secs(10);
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
    /// # Safety
    /// As for [`Process::fork`], throughout the call.
    pub unsafe fn run_forked(
        &self,
        files: &[impl ToString],
        work: impl Fn(usize, Sink),
        mut deliver: impl FnMut(usize, Record) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut running: Vec<Worker> = Vec::new();
        let mut backlog = Backlog::default();
        let mut waiting = files.iter().enumerate();
        loop {
            while running.len() < self.jobs
                && backlog.bytes < BACKLOG_BYTES
                && interrupt::check().is_ok()
                && let Some((index, file)) = waiting.next()
            {
                // SAFETY: the caller vouches for the other threads.
                running.push(unsafe { self.start(index, file.to_string(), &work) }?);
            }
            if running.is_empty() {
                return Ok(());
            }
            let pipes: Vec<_> =
                running.iter().map(|worker| platform::borrow_stream(&worker.pipe)).collect();
            let ready = platform::wait_for_input(&pipes, POLL_PERIOD)?;
            for (mut worker, ready) in std::mem::take(&mut running).into_iter().zip(ready) {
                match worker.advance(ready, self.time_limit)? {
                    None => running.push(worker),
                    Some(ending) => {
                        backlog.insert(worker.index, worker.received, worker.finish(ending))
                    }
                }
            }
            while let Some((index, record)) = backlog.take_next() {
                deliver(index, record)?;
            }
        }
    }

    unsafe fn start(
        &self,
        index: usize,
        file: String,
        work: &impl Fn(usize, Sink),
    ) -> io::Result<Worker> {
        let (pipe, writer) = io::pipe()?;
        let in_child = || match self.prepare_child(&writer) {
            Ok(()) => work(index, &mut |event| send(&writer, &event)),
            Err(error) => send_trouble(&writer, format!("cannot start a process: {error}")),
        };
        // SAFETY: as in `run_forked`.
        let child = unsafe { Process::fork(in_child) }?;
        let deadline = Instant::now() + self.time_limit.max(TIME_TO_COMPILE);
        let record = Record::new(file);
        Ok(Worker { index, child, pipe, unread: Vec::new(), received: 0, record, deadline })
    }

    fn prepare_child(&self, writer: &PipeWriter) -> io::Result<()> {
        let writer = writer.try_clone()?;
        std::panic::set_hook(Box::new(move |panic| {
            send_trouble(&writer, describe_panic(panic));
            platform::exit_at_once(0);
        }));
        platform::silence(StandardStream::Output)?;
        if self.share_input { Ok(()) } else { platform::silence(StandardStream::Input) }
    }
}

/// Writes one frame: a length, then the event.
fn send(mut pipe: &PipeWriter, event: &Event) {
    let sent = postcard::to_allocvec(event)
        .is_ok_and(|body| pipe.write_all(&[&body.len().to_ne_bytes()[..], &body].concat()).is_ok());
    if !sent {
        platform::exit_at_once(2);
    }
}

fn send_trouble(pipe: &PipeWriter, message: String) {
    send(pipe, &Event::Stopped(Fault::trouble(Phase::Run, message)));
}

/// Splits the first whole frame off `bytes`.
fn next_frame(bytes: &[u8]) -> Option<(&[u8], &[u8])> {
    let (length, rest) = bytes.split_first_chunk()?;
    rest.split_at_checked(usize::from_ne_bytes(*length))
}

/// The parent's side of one child.
struct Worker {
    index: usize,
    child: Process,
    pipe: PipeReader,
    unread: Vec<u8>,
    received: usize,
    record: Record,
    deadline: Instant,
}

enum Ending {
    Exited,
    Killed(Error),
}

impl Worker {
    fn advance(&mut self, ready: bool, time_limit: Duration) -> io::Result<Option<Ending>> {
        if ready {
            return Ok((!self.receive(time_limit)?).then_some(Ending::Exited));
        }
        let overdue =
            (Instant::now() > self.deadline).then(|| limits::file_out_of_time(time_limit));
        Ok(interrupt::check().err().or(overdue).map(Ending::Killed))
    }

    /// Takes in what has arrived, and says whether more may come.
    fn receive(&mut self, time_limit: Duration) -> io::Result<bool> {
        let mut buffer = [0; 16 << 10];
        let count = self.pipe.read(&mut buffer)?;
        self.received += count;
        self.unread.extend_from_slice(&buffer[..count]);
        let mut rest = &self.unread[..];
        while let Some((frame, after)) = next_frame(rest) {
            let event = postcard::from_bytes(frame).map_err(|_| io::ErrorKind::InvalidData)?;
            if let Event::Planned(_) = event {
                self.deadline = Instant::now() + time_limit + GRACE;
            }
            self.record.apply(event);
            rest = after;
        }
        self.unread.drain(..self.unread.len() - rest.len());
        Ok(count > 0)
    }

    fn finish(self, ending: Ending) -> Record {
        let Worker { child, mut record, .. } = self;
        let fault = match ending {
            Ending::Killed(error) => Fault::without_place(Phase::Limit, error.message()),
            Ending::Exited => match child.wait() {
                status if status.success() => return record,
                status => Fault::trouble(Phase::Run, format!("the process died ({status})")),
            },
        };
        record.apply(Event::Stopped(fault));
        record
    }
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
        unsafe { pool.run_forked(&["a", "b"], work, keep) }.unwrap();
        let summary = |record: &Record| (record.exit(), record.stdout.clone());
        let expected = [Exit::TROUBLE, Exit::SUCCESS].map(|exit| (exit, "so far".to_owned()));
        assert_eq!(records.iter().map(summary).collect::<Vec<_>>(), expected);
        let message = &records[0].error.as_ref().unwrap().message;
        assert!(message.starts_with("internal error") && message.contains("a bug"), "{message}");
    }
}
