//! Input ports.

use std::cell::{Cell, Ref, RefCell};
use std::io;

use crate::data::interrupt;
use crate::memory::value::Foreign;
use crate::{Error, Result, platform};

pub struct InputPort {
    name: String,
    state: RefCell<State>,
    closed: Cell<bool>,
}

struct State {
    text: String,
    /// How many bytes of the text the program has read.
    position: usize,
    /// Whether more may come from the process's standard input.
    live: bool,
    /// The start of a character whose other bytes have yet to arrive.
    partial: Vec<u8>,
}

impl InputPort {
    pub fn from_text(name: &str, text: String) -> InputPort {
        let state = State { text, position: 0, live: false, partial: Vec::new() };
        InputPort { name: name.to_owned(), state: RefCell::new(state), closed: Cell::new(false) }
    }

    pub(super) fn stdin() -> InputPort {
        let mut port = InputPort::from_text("stdin", String::new());
        port.state.get_mut().live = true;
        port
    }

    pub fn close(&self) {
        self.closed.set(true);
    }

    pub fn is_closed(&self) -> bool {
        self.closed.get()
    }

    /// The text that has arrived and has not been read.
    pub fn pending(&self) -> Ref<'_, str> {
        Ref::map(self.state.borrow(), |state| &state.text[state.position..])
    }

    /// Marks this many bytes of the pending text as read.
    pub fn consume(&self, bytes: usize) {
        self.state.borrow_mut().position += bytes;
    }

    /// Whether the pending text is all that there will be.
    pub fn is_complete(&self) -> bool {
        !self.state.borrow().live
    }

    /// Waits until more text is pending or the port is complete. Flush the output first.
    pub fn wait(&self) -> Result<()> {
        let state = &mut *self.state.borrow_mut();
        if !state.live {
            return Ok(());
        }
        let bytes = loop {
            interrupt::check()?;
            match interrupt::waiting(platform::read_input) {
                Ok(bytes) => break bytes,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(Error::new(format!("read: cannot read input: {error}"))),
            }
        };
        state.receive(&bytes);
        Ok(())
    }
}

impl State {
    /// No bytes at all mean the end of the input.
    fn receive(&mut self, bytes: &[u8]) {
        self.text.drain(..std::mem::take(&mut self.position));
        self.live = !bytes.is_empty();
        self.partial.extend(bytes);
        let unfinished = self.partial.utf8_chunks().last().filter(|_| self.live);
        let whole = self.partial.len() - unfinished.map_or(0, |chunk| chunk.invalid().len());
        self.text.push_str(&String::from_utf8_lossy(&self.partial[..whole]));
        self.partial.drain(..whole);
    }
}

impl Foreign for InputPort {
    fn printed(&self) -> String {
        format!("#<input-port:{}>", self.name)
    }

    fn bytes(&self) -> usize {
        self.state.borrow().text.len()
    }
}
