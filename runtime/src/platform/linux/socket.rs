//! Connections that never block.

use std::fs::File;
use std::io::{self, Read, Write};
use std::net::TcpStream;
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;

use super::streams::{AsStream, BorrowedStream};

/// One end of a connection.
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
