//! Terminals, pipes and sockets.

use std::fs::File;
use std::io::{self, Read, Write};
use std::net::TcpStream;
use std::os::fd::OwnedFd;
pub use std::os::fd::{AsFd as AsStream, BorrowedFd as BorrowedStream};
use std::os::unix::net::UnixStream;
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags, poll};
use rustix::io::Errno;
use rustix::{stdio, termios};

use crate::platform::pending;

pub fn borrow_stream(stream: &impl AsStream) -> BorrowedStream<'_> {
    stream.as_fd()
}

/// The width of the terminal that `stream` is connected to.
pub fn terminal_width(stream: BorrowedStream) -> Option<usize> {
    termios::tcgetwinsize(stream).ok().map(|size| size.ws_col.into()).filter(|&width| width > 0)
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

#[derive(Clone, Copy, Debug)]
pub enum StandardStream {
    Input,
    Output,
    Error,
}

/// Points one of the standard streams at `/dev/null`.
pub fn silence(stream: StandardStream) -> io::Result<()> {
    let null = File::options().read(true).write(true).open("/dev/null")?;
    Ok(match stream {
        StandardStream::Input => stdio::dup2_stdin(null),
        StandardStream::Output => stdio::dup2_stdout(null),
        StandardStream::Error => stdio::dup2_stderr(null),
    }?)
}

/// One end of a connection, which never blocks.
pub struct Socket(File);

impl Socket {
    pub fn over(stream: TcpStream) -> io::Result<Socket> {
        stream.set_nonblocking(true)?;
        Ok(Socket(OwnedFd::from(stream).into()))
    }

    /// Both ends of a connection within this process.
    pub fn pair() -> io::Result<[Socket; 2]> {
        let ends: [UnixStream; 2] = UnixStream::pair()?.into();
        ends.iter().try_for_each(|end| end.set_nonblocking(true))?;
        Ok(ends.map(|end| Socket(OwnedFd::from(end).into())))
    }
}

impl AsStream for Socket {
    fn as_fd(&self) -> BorrowedStream<'_> {
        self.0.as_fd()
    }
}

impl Read for Socket {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer)
    }
}

impl Write for Socket {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
