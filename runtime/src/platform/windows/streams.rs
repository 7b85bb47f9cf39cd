//! Waiting for pipes and sockets, which are different kinds of thing here.

use std::io::{self, PipeWriter, Stderr, Stdin, Stdout};
use std::net::TcpListener;
use std::os::windows::io::{AsHandle, AsRawSocket, AsSocket, BorrowedHandle, BorrowedSocket};
use std::thread;
use std::time::{Duration, Instant};

use windows_sys::Win32::Networking::WinSock::{POLLRDNORM, SOCKET_ERROR, WSAPOLLFD, WSAPoll};

use super::relay::Relay;
use super::socket::{End, LocalEnd, Socket};
use crate::platform::pending;

/// An interrupt does not end a wait by itself, so no wait is longer than this.
pub(super) const GLANCE: Duration = Duration::from_millis(20);

#[derive(Clone, Copy)]
pub enum BorrowedStream<'a> {
    /// It cannot be waited for.
    Handle(BorrowedHandle<'a>),
    Socket(BorrowedSocket<'a>),
    Relay(&'a Relay),
    Local(&'a LocalEnd),
}

pub trait AsStream {
    fn as_stream(&self) -> BorrowedStream<'_>;
}

macro_rules! as_stream {
    ($($type:ty),* => |$it:ident| $stream:expr) => {$(
        impl AsStream for $type {
            fn as_stream(&self) -> BorrowedStream<'_> {
                let $it = self;
                $stream
            }
        }
    )*};
}

as_stream!(Stdin, Stdout, Stderr, PipeWriter => |it| BorrowedStream::Handle(it.as_handle()));
as_stream!(TcpListener => |it| BorrowedStream::Socket(it.as_socket()));
as_stream!(Relay => |it| BorrowedStream::Relay(it));
as_stream!(Socket => |it| match &it.0 {
    End::Network(stream) => BorrowedStream::Socket(stream.as_socket()),
    End::Local(end) => BorrowedStream::Local(end),
});

pub fn borrow_stream(stream: &impl AsStream) -> BorrowedStream<'_> {
    stream.as_stream()
}

/// Waits until one of the streams has data or has ended, and says which. An interrupt ends the wait.
pub fn wait_for_input(streams: &[BorrowedStream], timeout: Duration) -> io::Result<Vec<bool>> {
    let request = |stream: &BorrowedStream| match stream {
        BorrowedStream::Socket(socket) => {
            Some(WSAPOLLFD { fd: socket.as_raw_socket() as _, events: POLLRDNORM, revents: 0 })
        }
        _ => None,
    };
    let mut requests: Vec<_> = streams.iter().filter_map(request).collect();
    let has_relay = streams.iter().any(|stream| matches!(stream, BorrowedStream::Relay(_)));
    let (started, mut wait) = (Instant::now(), Duration::ZERO);
    loop {
        if !requests.is_empty() {
            poll(&mut requests, wait)?;
        } else if has_relay {
            thread::park_timeout(wait);
        } else {
            // This one has a fine timer.
            thread::sleep(wait);
        }
        let mut answers = requests.iter();
        let is_ready = |stream: &BorrowedStream| match stream {
            BorrowedStream::Handle(_) => Err(io::ErrorKind::Unsupported.into()),
            BorrowedStream::Socket(_) => Ok(answers.next().is_some_and(|it| it.revents != 0)),
            BorrowedStream::Relay(relay) => Ok(relay.is_ready()),
            BorrowedStream::Local(end) => Ok(end.is_ready()),
        };
        let ready: Vec<bool> = streams.iter().map(is_ready).collect::<io::Result<_>>()?;
        wait = timeout.saturating_sub(started.elapsed()).min(GLANCE);
        if ready.contains(&true) || wait.is_zero() || pending::get().is_some() {
            return Ok(ready);
        }
    }
}

fn poll(requests: &mut [WSAPOLLFD], wait: Duration) -> io::Result<()> {
    let milliseconds = wait.as_micros().div_ceil(1000) as i32;
    // SAFETY: the pointer and the count are those of a slice.
    match unsafe { WSAPoll(requests.as_mut_ptr(), requests.len() as u32, milliseconds) } {
        SOCKET_ERROR => Err(io::Error::last_os_error()),
        _ => Ok(()),
    }
}
