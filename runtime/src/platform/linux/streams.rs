//! Waiting for pipes and sockets.

use std::io;
pub use std::os::fd::{AsFd as AsStream, BorrowedFd as BorrowedStream};
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags, poll};
use rustix::io::Errno;

use crate::platform::pending;

pub fn borrow_stream(stream: &impl AsStream) -> BorrowedStream<'_> {
    stream.as_fd()
}

/// Waits until one of the streams has data or has ended, and says which. An interrupt ends the wait.
pub fn wait_for_input(streams: &[BorrowedStream], timeout: Duration) -> io::Result<Vec<bool>> {
    let mut requests: Vec<_> = streams.iter().map(|it| PollFd::new(it, PollFlags::IN)).collect();
    let started = Instant::now();
    loop {
        let left = timeout.saturating_sub(started.elapsed());
        match poll(&mut requests, left.try_into().ok().as_ref()) {
            Err(Errno::INTR) if pending::get().is_none() => {}
            Err(error) if error != Errno::INTR => return Err(error.into()),
            _ => return Ok(requests.iter().map(|request| !request.revents().is_empty()).collect()),
        }
    }
}
