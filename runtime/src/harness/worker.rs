//! The parent's side of one child process: the record so far, and what to make of the child's end.

use std::io::{self, Read};
use std::time::{Duration, Instant};

use super::child::{self, Message, Settled};
use super::limits;
use super::milestones::Progress;
use super::record::{CheckStatus, Event, Fault, Record, Verdict};
use crate::Error;
use crate::data::diagnostic::Phase;
use crate::data::interrupt;
use crate::platform::{Process, Reports};

/// How long after its time limit a child that has not stopped itself is killed.
const GRACE: Duration = Duration::from_secs(3);
/// How long a child may take to compile, if its time limit is shorter than this.
const TIME_TO_COMPILE: Duration = Duration::from_secs(10);

/// An attempt at one file.
#[derive(Default)]
pub struct Job {
    pub index: usize,
    pub settled: Settled,
    /// Whether it must have the machine's memory to itself.
    pub alone: bool,
}

pub struct Worker {
    pub job: Job,
    pub pipe: Reports,
    /// How many bytes the child has sent.
    pub received: usize,
    child: Process,
    unread: Vec<u8>,
    record: Record,
    /// The preparation that began last.
    preparation: Option<usize>,
    unit_tests: Progress,
    time_limit: Duration,
    memory_limit: usize,
    /// How much processor time the child may use without a word.
    patience: Duration,
    /// When the child last spoke, and its processor time then.
    heard: (Instant, Duration),
}

pub enum Ending {
    Exited,
    OutOfTime,
    Starved,
    Garbled(io::Error),
    Interrupted(Error),
}

pub enum Outcome {
    Finished(Box<Record>),
    Again(Job),
}

impl Worker {
    pub fn new(job: Job, child: Process, pipe: Reports, file: String, time: Duration) -> Worker {
        Worker {
            job,
            pipe,
            received: 0,
            child,
            unread: Vec::new(),
            record: Record::new(file),
            preparation: None,
            unit_tests: Progress::default(),
            time_limit: time,
            memory_limit: 0,
            patience: time.max(TIME_TO_COMPILE),
            heard: (Instant::now(), Duration::ZERO),
        }
    }

    /// `ready` says whether the pipe can be read.
    pub fn advance(&mut self, ready: bool) -> Option<Ending> {
        if ready {
            return match self.receive() {
                Ok(is_open) => (!is_open).then_some(Ending::Exited),
                Err(error) => Some(Ending::Garbled(error)),
            };
        }
        let (silence, worked) = (self.heard.0.elapsed(), self.heard.1);
        if let Err(error) = interrupt::check() {
            Some(Ending::Interrupted(error))
        } else if silence < self.patience {
            None
        } else if self.child.is_suspended() {
            Some(Ending::Interrupted(limits::file_out_of_time(self.time_limit)))
        } else if self.child.processor_time().saturating_sub(worked) > self.patience {
            Some(Ending::OutOfTime)
        } else {
            (silence > interrupt::wall_time(self.patience)).then_some(Ending::Starved)
        }
    }

    /// Takes in what has arrived, and says whether more may come.
    fn receive(&mut self) -> io::Result<bool> {
        let mut buffer = [0; 16 << 10];
        let count = self.pipe.read(&mut buffer)?;
        self.received += count;
        self.heard = (Instant::now(), self.child.processor_time());
        self.unread.extend_from_slice(&buffer[..count]);
        let mut rest = &self.unread[..];
        while let Some((frame, after)) = child::next_frame(rest) {
            match postcard::from_bytes(frame).map_err(|_| io::ErrorKind::InvalidData)? {
                Message::Event(event) => self.record.apply(event),
                Message::Amendment(amendment) => self.record.amend(amendment),
                Message::Preparing(index) => {
                    self.preparation = Some(index);
                    self.unit_tests.begin_stage();
                }
                Message::Reached(milestone) => self.unit_tests.reach(milestone),
                Message::Guarded(limit) => {
                    (self.memory_limit, self.patience) = (limit, self.time_limit + GRACE)
                }
            }
            rest = after;
        }
        self.unread.drain(..self.unread.len() - rest.len());
        Ok(count > 0)
    }

    pub fn finish(self, ending: Ending) -> Outcome {
        let Worker { mut job, child, mut record, .. } = self;
        let trouble = |message: String| Fault::trouble(Phase::Run, message);
        let limit = |error: Error| Fault::without_place(Phase::Limit, error.message());
        let fault = match ending {
            Ending::OutOfTime => limit(limits::file_out_of_time(self.time_limit)),
            Ending::Starved => trouble(limits::starved().message().to_owned()),
            Ending::Garbled(error) => trouble(format!("cannot hear from the process: {error}")),
            Ending::Interrupted(error) => {
                record.findings_mut().interrupted = true;
                limit(error)
            }
            Ending::Exited => match child.wait() {
                status if status.success() => return Outcome::Finished(Box::new(record)),
                status if status.code() == Some(child::OUT_OF_MEMORY.into()) => {
                    limit(Error::out_of_memory(self.memory_limit))
                }
                status if !job.alone && Process::was_crowded_out(status) => {
                    return Outcome::Again(Job { alone: true, ..job });
                }
                status => trouble(format!("the process died ({status})")),
            },
        };
        if fault.phase == Phase::Limit && !record.findings().interrupted {
            if let Some(check) = record.running_check() {
                return Outcome::Again(job.without(check, fault, &record));
            } else if self.unit_tests.bar(&mut job.settled.barriers, &fault.message)
                || self.preparation.is_some_and(|it| job.settled.preparations.insert(it))
            {
                return Outcome::Again(job);
            }
        }
        record.apply(Event::Stopped(fault));
        Outcome::Finished(Box::new(record))
    }
}

impl Job {
    /// The next attempt, after a limit has cost the process during `check`. What an earlier check
    /// left behind at its own limit may be to blame, so then this one gets another chance. Either
    /// way one more verdict is settled, and so the attempts end.
    fn without(mut self, check: usize, fault: Fault, record: &Record) -> Job {
        let known = self.settled.verdicts.len();
        let verdicts = record.checks.iter().map(|it| &it.verdict).enumerate();
        let limited = verdicts.filter(|(_, verdict)| verdict.status == CheckStatus::Limit);
        self.settled.verdicts.extend(limited.map(|(index, verdict)| (index, verdict.clone())));
        if self.settled.verdicts.len() == known {
            let place = &record.checks[check].place;
            let explanation = format!("{}  in the check at {place}\n", fault.explanation);
            self.settled
                .verdicts
                .insert(check, Verdict { explanation, ..Verdict::cut_short(&fault) });
        }
        self
    }
}
