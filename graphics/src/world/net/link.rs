//! One connection, as a stream of messages.

use std::collections::VecDeque;
use std::io::{self, ErrorKind, Read, Write};
use std::net::TcpStream;
use std::time::{Duration, Instant};

use htdpc_runtime::data::interrupt;
use htdpc_runtime::data::reader::{Datum, DatumKind, Notation, Options, Reader};
use htdpc_runtime::data::tables::FileId;
use htdpc_runtime::platform::{self, BorrowedStream, Socket};

const MAX_MESSAGE_BYTES: usize = 1 << 20;
/// How far a peer may fall behind in its reading.
const MAX_BACKLOG_BYTES: usize = 16 << 20;
/// How long the last messages have to get out.
const FAREWELL: Duration = Duration::from_millis(500);

pub struct Link {
    socket: Socket,
    /// Whether the other end is in this process.
    pub is_local: bool,
    received: Vec<u8>,
    unsent: VecDeque<u8>,
    /// Why the link can no longer be used.
    pub fault: Option<&'static str>,
}

impl Link {
    pub fn over(stream: TcpStream) -> io::Result<Link> {
        stream.set_nodelay(true)?;
        Ok(Link::new(Socket::over(stream)?, false))
    }

    pub fn local_pair() -> io::Result<[Link; 2]> {
        Ok(Socket::pair()?.map(|end| Link::new(end, true)))
    }

    fn new(socket: Socket, is_local: bool) -> Link {
        let (received, unsent) = Default::default();
        Link { socket, is_local, received, unsent, fault: None }
    }

    pub fn socket(&self) -> BorrowedStream<'_> {
        platform::borrow_stream(&self.socket)
    }

    /// Whether some messages have yet to go out.
    pub fn is_busy(&self) -> bool {
        !self.unsent.is_empty()
    }

    pub fn send(&mut self, message: &str) {
        if self.unsent.len() > MAX_BACKLOG_BYTES {
            self.fault = Some("it stopped reading its messages");
            return;
        }
        self.unsent.extend(message.as_bytes());
        self.unsent.push_back(b'\n');
        self.flush();
    }

    fn flush(&mut self) {
        while !self.unsent.is_empty() {
            match self.socket.write(self.unsent.as_slices().0) {
                Ok(count) => drop(self.unsent.drain(..count)),
                Err(error) if is_temporary(&error) => return,
                // Reading will find the end of the link, after the messages that came before it.
                Err(_) => self.unsent.clear(),
            }
        }
    }

    /// Sends and receives what it can without waiting, and returns the messages that are complete.
    pub fn exchange(&mut self) -> Vec<Datum> {
        self.flush();
        let mut chunk = [0; 16 << 10];
        match self.socket.read(&mut chunk) {
            _ if self.fault.is_some() => {}
            Err(error) if is_temporary(&error) => {}
            Ok(0) | Err(_) => self.fault = Some("the connection was closed"),
            Ok(count) => {
                self.received.extend_from_slice(&chunk[..count]);
                if self.received.len() > MAX_MESSAGE_BYTES + chunk.len() {
                    self.fault = Some("it sent a message of more than 1 MiB");
                } else if chunk[..count].contains(&b'\n') {
                    let (messages, fault) = take_messages(&mut self.received);
                    self.fault = fault;
                    return messages;
                }
            }
        }
        Vec::new()
    }

    /// Gives the unsent messages a moment to leave.
    pub fn finish(&mut self) {
        let started = Instant::now();
        while self.fault.is_none() && !self.is_local && started.elapsed() < FAREWELL {
            // Closing with input unread would reset the connection, and lose what is in transit.
            let unread = self.socket.read(&mut [0; 16 << 10]).is_ok_and(|count| count > 0);
            self.flush();
            if !unread && self.unsent.is_empty() {
                return;
            }
            interrupt::waiting(|| std::thread::sleep(Duration::from_millis(1)));
        }
    }
}

fn is_temporary(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted)
}

/// Removes the complete messages from the front of `received`, up to any fault.
pub fn take_messages(received: &mut Vec<u8>) -> (Vec<Datum>, Option<&'static str>) {
    const GARBAGE: Option<&str> = Some("it sent something that is not an S-expression");
    let lines = received.iter().rposition(|&byte| byte == b'\n').map_or(0, |last| last + 1);
    let Ok(text) = str::from_utf8(&received[..lines]) else { return (Vec::new(), GARBAGE) };
    let mut reader = Reader::new(text, FileId(0), Options::SCHEME);
    let mut messages = Vec::new();
    let consumed = loop {
        let start = reader.offset();
        match reader.read() {
            Ok(Some(message)) if is_acceptable(&message) => messages.push(message),
            Ok(None) => break lines,
            Err(error) if error.incomplete => break start,
            Ok(Some(_)) | Err(_) => return (messages, GARBAGE),
        }
    };
    received.drain(..consumed);
    (messages, None)
}

/// The `NAME` in `(REGISTER ((name NAME)))`.
pub(super) fn registered_name(greeting: &Datum) -> Option<&Datum> {
    let [keyword, settings] = greeting.as_list()? else { return None };
    let [setting] = settings.as_list()? else { return None };
    let [key, name] = setting.as_list()? else { return None };
    (keyword.as_symbol()? == "REGISTER" && key.as_symbol()? == "name").then_some(name)
}

/// A message is an S-expression. Racket does not hold a world's name to that.
fn is_acceptable(message: &Datum) -> bool {
    use DatumKind::{
        Boolean, Box, Character, Dotted, Keyword, List, Number, String, Symbol, Vector,
    };
    let is_greeting = registered_name(message).is_some();
    let mut pending = vec![message];
    while let Some(datum) = pending.pop() {
        match &datum.kind {
            Boolean(_) | Character(_) | Number(_) | String(_) | Symbol(_) => {}
            List(items) => pending.extend(items),
            kind if let Some((notation, _)) = kind.as_notated() => match notation {
                Notation::Bytes => {}
                _ => return false,
            },
            Keyword(_) if is_greeting => {}
            Vector(items) if is_greeting => pending.extend(items),
            Dotted(items, tail) if is_greeting => pending.extend(items.iter().chain([&**tail])),
            Box(contents) if is_greeting => pending.push(contents),
            _ => return false,
        }
    }
    true
}

#[test]
fn messages_survive_being_split_anywhere() {
    let stream = "(a \"λ\")\n|two\nlines|\n12\n".as_bytes();
    for split in 0..stream.len() {
        let mut received = stream[..split].to_vec();
        let (early, early_fault) = take_messages(&mut received);
        received.extend(&stream[split..]);
        let (late, late_fault) = take_messages(&mut received);
        assert_eq!((early.len() + late.len(), early_fault, late_fault), (3, None, None));
        assert!(received.is_empty());
    }
}
