//! Connections that never block.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::io::{self, ErrorKind, Read, Write};
use std::net::TcpStream;
use std::rc::Rc;

/// How much a connection within this process holds in each direction.
const CAPACITY: usize = 256 << 10;

/// One end of a connection.
pub struct Socket(pub(super) End);

pub(super) enum End {
    Network(TcpStream),
    /// Windows has no pairs of sockets, and its loopback may deliver late.
    Local(LocalEnd),
}

pub struct LocalEnd {
    incoming: Rc<RefCell<VecDeque<u8>>>,
    outgoing: Rc<RefCell<VecDeque<u8>>>,
}

impl LocalEnd {
    fn is_closed(&self) -> bool {
        Rc::strong_count(&self.incoming) == 1
    }

    /// Whether a read would give data or the end.
    pub(super) fn is_ready(&self) -> bool {
        self.is_closed() || !self.incoming.borrow().is_empty()
    }
}

impl Socket {
    pub fn over(stream: TcpStream) -> io::Result<Socket> {
        stream.set_nonblocking(true)?;
        Ok(Socket(End::Network(stream)))
    }

    /// Both ends of a connection within this process.
    pub fn pair() -> io::Result<[Socket; 2]> {
        let near = LocalEnd { incoming: Rc::default(), outgoing: Rc::default() };
        let far = LocalEnd { incoming: near.outgoing.clone(), outgoing: near.incoming.clone() };
        Ok([near, far].map(|end| Socket(End::Local(end))))
    }
}

impl Read for Socket {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match &mut self.0 {
            End::Network(stream) => stream.read(buffer),
            End::Local(end) if !end.is_ready() => Err(ErrorKind::WouldBlock.into()),
            End::Local(end) => {
                let mut incoming = end.incoming.borrow_mut();
                incoming.make_contiguous();
                incoming.read(buffer)
            }
        }
    }
}

impl Write for Socket {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match &mut self.0 {
            End::Network(stream) => stream.write(bytes),
            End::Local(end) if end.is_closed() => Err(ErrorKind::BrokenPipe.into()),
            End::Local(end) => {
                let mut outgoing = end.outgoing.borrow_mut();
                match CAPACITY - outgoing.len() {
                    0 => Err(ErrorKind::WouldBlock.into()),
                    room => outgoing.write(&bytes[..room.min(bytes.len())]),
                }
            }
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
