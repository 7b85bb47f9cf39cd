//! Arithmetic that may outlast a time limit. `num-bigint` cannot be stopped, so such an operation
//! runs on a thread of its own while the caller watches for an interrupt.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::data::interrupt;
use crate::memory::error::{ErrorKind, Limit};
use crate::{Error, Result, platform};

/// Less work than this ends within a few hundredths of a second.
const LONG: u64 = 1 << 36;
const POLL: Duration = Duration::from_millis(2);

/// Computes `operation(operands)`, or fails if an interrupt comes first. `sizes` are those of
/// the largest numbers that it multiplies or divides, in bits; their product bounds the work.
#[inline]
pub fn interruptibly<A, R>(sizes: [u64; 2], operands: A, operation: fn(A) -> R) -> Result<R>
where
    A: Serialize + DeserializeOwned + 'static,
    R: Serialize + DeserializeOwned + 'static,
{
    let work = sizes[0].saturating_mul(sizes[1]);
    if work < LONG { Ok(operation(operands)) } else { on_copies(&operands, operation) }
}

/// Numbers share their digits without locks, so they travel between threads as bytes.
#[cold]
fn on_copies<A, R>(operands: &A, operation: fn(A) -> R) -> Result<R>
where
    A: Serialize + DeserializeOwned + 'static,
    R: Serialize + DeserializeOwned + 'static,
{
    let operands = encode(operands);
    let result = on_worker(Box::new(move || encode(&operation(decode(&operands)))))?;
    Ok(decode(&result))
}

fn encode(value: &impl Serialize) -> Vec<u8> {
    postcard::to_allocvec(value).expect("numbers always encode")
}

fn decode<T: DeserializeOwned>(bytes: &[u8]) -> T {
    postcard::from_bytes(bytes).expect("the bytes encode this type")
}

fn on_worker(job: Box<dyn FnOnce() -> Vec<u8> + Send>) -> Result<Vec<u8>> {
    let too_large = || Error::limit(Limit::Memory, "ran out of memory for a very large number");
    interrupt::check()?;
    let (sender, receiver) = mpsc::sync_channel(1);
    let worker = thread::Builder::new().spawn(move || _ = sender.send(job()));
    let worker = worker.map_err(|error| {
        Error::of_kind(ErrorKind::Machine, format!("cannot start a thread: {error}"))
    })?;
    let mut charged = Duration::ZERO;
    loop {
        match receiver.recv_timeout(POLL) {
            Ok(result) => return Ok(result),
            Err(RecvTimeoutError::Timeout) => {
                let worked = platform::time_of_thread(&worker).max(charged);
                interrupt::charge(worked - std::mem::replace(&mut charged, worked));
                // An abandoned worker must not slow the later checks.
                interrupt::check().inspect_err(|_| platform::run_only_when_idle(&worker))?
            }
            Err(RecvTimeoutError::Disconnected) => return Err(too_large()),
        }
    }
}
