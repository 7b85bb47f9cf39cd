//! Output ports.

use std::cell::RefCell;
use std::fs::File;
use std::io::{self, IsTerminal, Write};

use crate::memory::error::{ErrorKind, Limit};
use crate::memory::value::Foreign;
use crate::{Error, Result, platform};

/// Text goes on to the system once this much has gathered.
const BUFFER_BYTES: usize = 32 << 10;

pub struct OutputPort(RefCell<State>);

struct State {
    destination: Destination,
    /// What has been written and not yet passed on.
    text: String,
}

enum Destination {
    /// Whether it is a terminal is found out on the first write.
    Stdout {
        terminal: Option<bool>,
    },
    Stderr,
    File(File),
    /// Standard output, kept for a report.
    Capture {
        limit: usize,
    },
    String {
        memory_limit: usize,
        closed: bool,
    },
    Nowhere,
    Closed,
}

impl OutputPort {
    fn to(destination: Destination) -> OutputPort {
        OutputPort(RefCell::new(State { destination, text: String::new() }))
    }

    pub(super) fn stdout() -> OutputPort {
        OutputPort::to(Destination::Stdout { terminal: None })
    }

    pub(super) fn stderr() -> OutputPort {
        OutputPort::to(Destination::Stderr)
    }

    pub(super) fn capture(limit: usize) -> OutputPort {
        OutputPort::to(Destination::Capture { limit })
    }

    pub(crate) fn nowhere() -> OutputPort {
        OutputPort::to(Destination::Nowhere)
    }

    pub fn file(file: File) -> OutputPort {
        OutputPort::to(Destination::File(file))
    }

    /// A port that gathers a string, which has to fit in the heap.
    pub fn string(memory_limit: usize) -> OutputPort {
        OutputPort::to(Destination::String { memory_limit, closed: false })
    }

    pub fn write(&self, text: &str) -> Result<()> {
        let state = &mut *self.0.borrow_mut();
        let length = state.text.len() + text.len();
        let due = match &mut state.destination {
            Destination::Stdout { terminal } => {
                let terminal = *terminal.get_or_insert_with(|| io::stdout().is_terminal());
                length >= BUFFER_BYTES || terminal && text.contains('\n')
            }
            Destination::Stderr => true,
            Destination::File(_) => length >= BUFFER_BYTES,
            &mut Destination::Capture { limit } if length > limit => {
                state.text.push_str(&text[..text.floor_char_boundary(limit - state.text.len())]);
                return Err(too_much_output(limit));
            }
            Destination::Closed | Destination::String { closed: true, .. } => {
                return Err(Error::new("write: the output port is closed"));
            }
            &mut Destination::String { memory_limit, .. } if length > memory_limit / 4 => {
                return Err(Error::out_of_memory(memory_limit));
            }
            Destination::Capture { .. } | Destination::String { .. } => false,
            Destination::Nowhere => return Ok(()),
        };
        state.text.push_str(text);
        if due { state.flush() } else { Ok(()) }
    }

    pub fn is_terminal(&self) -> bool {
        matches!(self.0.borrow().destination, Destination::Stdout { .. })
            && io::stdout().is_terminal()
    }

    pub fn flush(&self) -> Result<()> {
        self.0.borrow_mut().flush()
    }

    /// Closes a file or a string port. A standard port is only flushed.
    pub fn close(&self) -> Result<()> {
        let state = &mut *self.0.borrow_mut();
        let flushed = state.flush();
        match &mut state.destination {
            Destination::File(_) => state.destination = Destination::Closed,
            Destination::String { closed, .. } => *closed = true,
            _ => {}
        }
        flushed
    }

    /// What a string port has gathered.
    pub fn gathered(&self) -> Option<String> {
        let state = self.0.borrow();
        matches!(state.destination, Destination::String { .. }).then(|| state.text.clone())
    }

    pub(super) fn take_captured(&self) -> String {
        let State { destination, text } = &mut *self.0.borrow_mut();
        match destination {
            Destination::Capture { .. } => std::mem::take(text),
            _ => String::new(),
        }
    }
}

impl State {
    fn flush(&mut self) -> Result<()> {
        let bytes = self.text.as_bytes();
        let outcome = match &mut self.destination {
            _ if bytes.is_empty() => return Ok(()),
            Destination::Stdout { .. } => {
                io::stdout().write_all(bytes).and_then(|()| io::stdout().flush())
            }
            Destination::Stderr => io::stderr().write_all(bytes),
            Destination::File(file) => platform::write_to_file(file, bytes),
            _ => return Ok(()),
        };
        self.text.clear();
        outcome.map_err(|error| match error.kind() {
            // Whoever was reading has seen enough, as with `| head`.
            io::ErrorKind::BrokenPipe => Error::of_kind(ErrorKind::Exit(0), "the output is closed"),
            _ => {
                let is_own = matches!(self.destination, Destination::File(_))
                    && error.kind() != io::ErrorKind::StorageFull;
                let kind = if is_own { ErrorKind::Program } else { ErrorKind::Machine };
                Error::of_kind(kind, format!("write: cannot write the output: {error}"))
            }
        })
    }
}

impl Drop for State {
    fn drop(&mut self) {
        // Nobody is left to tell.
        let _ = self.flush();
    }
}

impl Foreign for OutputPort {
    fn printed(&self) -> String {
        "#<output-port>".to_owned()
    }

    fn bytes(&self) -> usize {
        match self.0.borrow().destination {
            Destination::File(_) => BUFFER_BYTES,
            _ => size_of::<OutputPort>(),
        }
    }
}

#[cold]
fn too_much_output(limit: usize) -> Error {
    Error::limit(Limit::Output, format!("printed too much (the limit is {limit} bytes)"))
        .with_hint("look for a function that prints without end")
}
