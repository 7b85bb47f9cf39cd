//! A pipe that can be waited for. Windows cannot poll one, so a thread reads it.

use std::cell::RefCell;
use std::io::{self, Read};
use std::sync::mpsc::{self, Receiver, TryRecvError};
use std::thread;

const CHUNK_BYTES: usize = 16 << 10;
/// The writer is held up once this many chunks are waiting.
const BACKLOG: usize = 16;

/// It unparks the thread that made it whenever there is more to read, and at the end.
pub struct Relay {
    chunks: Receiver<io::Result<Vec<u8>>>,
    /// What has been received and not read.
    next: RefCell<Option<io::Result<Vec<u8>>>>,
}

impl Relay {
    /// `open` runs on the relay's thread, and so may block.
    pub(super) fn new<R: Read>(open: impl FnOnce() -> R + Send + 'static) -> io::Result<Relay> {
        let ((sender, chunks), reader) = (mpsc::sync_channel(BACKLOG), thread::current());
        thread::Builder::new().spawn(move || {
            let (mut pipe, mut buffer) = (open(), [0; CHUNK_BYTES]);
            loop {
                let chunk = pipe.read(&mut buffer).map(|count| buffer[..count].to_vec());
                let is_last = !chunk.as_ref().is_ok_and(|bytes| !bytes.is_empty());
                let is_heard = sender.send(chunk).is_ok();
                reader.unpark();
                if is_last || !is_heard {
                    break;
                }
            }
        })?;
        Ok(Relay { chunks, next: RefCell::default() })
    }

    /// Whether a read would return at once.
    pub(super) fn is_ready(&self) -> bool {
        let mut next = self.next.borrow_mut();
        *next = next.take().or_else(|| match self.chunks.try_recv() {
            Ok(chunk) => Some(chunk),
            Err(TryRecvError::Disconnected) => Some(Ok(Vec::new())),
            Err(TryRecvError::Empty) => None,
        });
        next.is_some()
    }
}

impl Read for Relay {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let next = self.next.get_mut();
        let Some(chunk) = next.take().or_else(|| self.chunks.recv().ok()) else { return Ok(0) };
        let mut chunk = chunk?;
        let count = chunk.as_slice().read(buffer)?;
        *next = (count < chunk.len()).then(|| Ok(chunk.split_off(count)));
        Ok(count)
    }
}
