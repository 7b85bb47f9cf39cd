//! The standard streams.

use std::fs::File;
use std::io::{self, BufRead};
use std::os::fd::OwnedFd;

use rustix::{stdio, termios};

use super::streams::BorrowedStream;

/// The width of the terminal that `stream` is connected to.
pub fn terminal_width(stream: BorrowedStream) -> Option<usize> {
    termios::tcgetwinsize(stream).ok().map(|size| size.ws_col.into()).filter(|&width| width > 0)
}

/// Makes a terminal obey escape sequences, and says whether it does.
pub fn enable_escapes(_terminal: BorrowedStream) -> bool {
    true
}

#[derive(Clone, Copy, Debug)]
pub enum StandardStream {
    Input,
    Output,
    Error,
}

/// Points one of the standard streams at `/dev/null`.
pub fn silence(stream: StandardStream) -> io::Result<()> {
    let null = match File::options().read(true).write(true).open("/dev/null") {
        Ok(null) => OwnedFd::from(null),
        // An empty root has no devices. Reading this gives nothing, and Rust's streams take its
        // refusal of a write for success.
        Err(_) => io::pipe()?.0.into(),
    };
    Ok(match stream {
        StandardStream::Input => stdio::dup2_stdin(null),
        StandardStream::Output => stdio::dup2_stdout(null),
        StandardStream::Error => stdio::dup2_stderr(null),
    }?)
}

/// The next bytes of standard input, or none at its end. An interrupt makes it fail with
/// [`io::ErrorKind::Interrupted`].
pub fn read_input() -> io::Result<Vec<u8>> {
    let mut input = io::stdin().lock();
    let bytes = input.fill_buf()?.to_vec();
    input.consume(bytes.len());
    Ok(bytes)
}
