//! A child process's side of [`isolate`](super::isolate): its pipe to the parent, and what it knows
//! of earlier attempts at its file. In any other process, there is neither.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, PipeWriter, Write};
use std::sync::OnceLock;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::exit::describe_panic;
use super::findings::Amendment;
use super::limits;
use super::milestones::Barriers;
use super::record::{Event, Fault, Sink, Verdict};
use crate::data::diagnostic::Phase;
use crate::data::unit_tests::Milestone;
use crate::platform::{self, BorrowedStream, StandardStream};

/// The exit code of a child that outgrew its memory limit where it could not be stopped gently.
pub(super) const OUT_OF_MEMORY: u8 = 3;

/// What is not to run again, by index.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct Settled {
    pub verdicts: BTreeMap<usize, Verdict>,
    pub preparations: BTreeSet<usize>,
    pub barriers: Barriers,
}

#[derive(Serialize, Deserialize)]
pub(super) enum Message {
    Event(Event),
    Amendment(Amendment),
    /// From now on the child is held to this memory limit.
    Guarded(usize),
    /// The preparation with this index has begun.
    Preparing(usize),
    Reached(Milestone),
}

struct Child {
    pipe: PipeWriter,
    settled: Settled,
}

static CHILD: OnceLock<Child> = OnceLock::new();

/// All that a child is told, where it cannot be a fork.
#[derive(Serialize, Deserialize)]
pub(super) struct Orders<E> {
    pub settled: Settled,
    pub share_input: bool,
    pub errand: E,
}

/// If a pool started this process afresh, does `work` on its errand and exits. Otherwise it returns
/// at once. Whatever uses a pool calls this first, before it reads or prints anything.
pub fn run_errand<E: DeserializeOwned>(work: impl FnOnce(E, Sink)) {
    if let Some((Orders { settled, share_input, errand }, pipe)) = platform::take_orders() {
        run(pipe, settled, share_input, |sink| work(errand, sink));
        platform::exit_at_once(0);
    }
}

/// The whole life of a child.
pub(super) fn run(pipe: PipeWriter, settled: Settled, share_input: bool, work: impl FnOnce(Sink)) {
    assert!(CHILD.set(Child { pipe, settled }).is_ok(), "a child has no children");
    std::panic::set_hook(Box::new(|panic| give_up(describe_panic(panic))));
    let silenced = platform::silence(StandardStream::Output)
        .and_then(|()| if share_input { Ok(()) } else { platform::silence(StandardStream::Input) });
    match silenced {
        Ok(()) => work(&mut |event| send(&Message::Event(event))),
        Err(error) => give_up(format!("cannot start a process: {error}")),
    }
}

/// Changes the record that the parent is keeping.
pub fn amend(amendment: Amendment) {
    send(&Message::Amendment(amendment));
}

/// The one open file that a child needs.
pub fn pipe() -> Option<BorrowedStream<'static>> {
    CHILD.get().map(|child| platform::borrow_stream(&child.pipe))
}

pub(super) fn settled_verdict(check: usize) -> Option<Verdict> {
    CHILD.get()?.settled.verdicts.get(&check).cloned()
}

/// Announces a preparation, and says whether it should run.
pub(super) fn begin_preparation(index: usize) -> bool {
    send(&Message::Preparing(index));
    CHILD.get().is_none_or(|child| !child.settled.preparations.contains(&index))
}

/// Announces a milestone, and gives the message of the limit that an earlier attempt met after it.
pub(super) fn reach(milestone: Milestone) -> Option<String> {
    send(&Message::Reached(milestone));
    CHILD.get()?.settled.barriers.get(&milestone.number).cloned()
}

/// The collector counts what is live when it runs. This also bounds what one primitive takes in
/// between, and what Rust holds, at the price of the process.
pub(super) fn guard_memory(limit: usize) -> io::Result<()> {
    if CHILD.get().is_none() {
        return Ok(());
    }
    send(&Message::Guarded(limit));
    platform::exit_above(limits::ceiling(limit, platform::peak_resident_bytes()), OUT_OF_MEMORY)
}

fn give_up(message: String) {
    send(&Message::Event(Event::Stopped(Fault::trouble(Phase::Run, message))));
    platform::exit_at_once(0);
}

/// Writes one frame: a length, then the message.
fn send(message: &Message) {
    let Some(mut pipe) = CHILD.get().map(|child| &child.pipe) else { return };
    let sent = postcard::to_allocvec(message)
        .is_ok_and(|body| pipe.write_all(&[&body.len().to_ne_bytes()[..], &body].concat()).is_ok());
    if !sent {
        platform::exit_at_once(2);
    }
}

/// Splits the first whole frame off `bytes`.
pub(super) fn next_frame(bytes: &[u8]) -> Option<(&[u8], &[u8])> {
    let (length, rest) = bytes.split_first_chunk()?;
    rest.split_at_checked(usize::from_ne_bytes(*length))
}
