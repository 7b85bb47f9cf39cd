//! A program's contact with the outside: its ports, and its access to files.

pub mod confinement;
mod files;
mod input;
mod output;
mod url;
pub mod worlds;

use std::rc::Rc;

pub use files::{Files, WriteMode};
pub use input::InputPort;
pub use output::OutputPort;
pub use url::path_of_url;

use crate::Result;

/// The standard ports, and the redirections that are in force.
pub struct Ports {
    stdin: Rc<InputPort>,
    stdout: Rc<OutputPort>,
    stderr: Rc<OutputPort>,
    redirected_input: Vec<Rc<InputPort>>,
    redirected_output: Vec<Rc<OutputPort>>,
    redirected_errors: Vec<Rc<OutputPort>>,
}

/// How many redirections of each port are in force.
#[derive(Clone, Copy, Default)]
pub(crate) struct Redirections {
    input: usize,
    output: usize,
    errors: usize,
}

impl Default for Ports {
    fn default() -> Ports {
        Ports {
            stdin: Rc::new(InputPort::stdin()),
            stdout: Rc::new(OutputPort::stdout()),
            stderr: Rc::new(OutputPort::stderr()),
            redirected_input: Vec::new(),
            redirected_output: Vec::new(),
            redirected_errors: Vec::new(),
        }
    }
}

impl Ports {
    /// Collects standard output instead of showing it, and drops standard error. A write that
    /// takes the text past `limit` bytes keeps what fits and fails with `Limit::Output`.
    pub fn capture(&mut self, limit: usize) {
        self.stdout = Rc::new(OutputPort::capture(limit));
        self.stderr = Rc::new(OutputPort::nowhere());
    }

    /// Removes and returns what has been captured, which makes room for as much again.
    pub fn take_captured(&mut self) -> String {
        self.stdout.take_captured()
    }

    /// Gives the program `text` in place of the process's standard input.
    pub fn set_stdin(&mut self, text: String) {
        self.stdin = Rc::new(InputPort::from_text("stdin", text));
    }

    /// The current input port.
    pub fn input(&self) -> &Rc<InputPort> {
        self.redirected_input.last().unwrap_or(&self.stdin)
    }

    /// The current output port.
    #[inline]
    pub fn output(&self) -> &Rc<OutputPort> {
        self.redirected_output.last().unwrap_or(&self.stdout)
    }

    /// Standard output, whatever the redirections.
    pub fn stdout(&self) -> &Rc<OutputPort> {
        &self.stdout
    }

    /// The current error port.
    pub fn stderr(&self) -> &Rc<OutputPort> {
        self.redirected_errors.last().unwrap_or(&self.stderr)
    }

    /// Writes to the current output port.
    #[inline]
    pub fn write(&self, text: &str) -> Result<()> {
        self.output().write(text)
    }

    /// Shows what standard output has buffered. Call it before waiting, and before reporting.
    pub fn flush(&self) -> Result<()> {
        self.stdout.flush()
    }

    pub fn redirect_input(&mut self, port: Rc<InputPort>) {
        self.redirected_input.push(port);
    }

    pub fn redirect_output(&mut self, port: Rc<OutputPort>) {
        self.redirected_output.push(port);
    }

    /// Undoes the latest redirection of input.
    pub fn restore_input(&mut self) {
        self.redirected_input.pop();
    }

    /// Undoes the latest redirection of output.
    pub fn restore_output(&mut self) {
        self.redirected_output.pop();
    }

    pub(crate) fn redirect_errors(&mut self, port: Rc<OutputPort>) {
        self.redirected_errors.push(port);
    }

    pub(crate) fn restore_errors(&mut self) {
        self.redirected_errors.pop();
    }

    pub(crate) fn redirections(&self) -> Redirections {
        Redirections {
            input: self.redirected_input.len(),
            output: self.redirected_output.len(),
            errors: self.redirected_errors.len(),
        }
    }

    /// Undoes every redirection, after an error has cut their extents short.
    pub fn reset(&mut self) {
        self.restore(Redirections::default());
    }

    /// Undoes the redirections beyond those that are `kept`.
    pub(crate) fn restore(&mut self, kept: Redirections) {
        self.redirected_input.truncate(kept.input);
        self.redirected_errors.truncate(kept.errors);
        for port in self.redirected_output.drain(kept.output.min(self.redirected_output.len())..) {
            // The error that is being reported matters more than this one.
            let _ = port.flush();
        }
    }
}
