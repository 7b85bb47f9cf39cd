//! How a process ends, and its last words.

use std::io::{self, Write};
use std::panic::{self, PanicHookInfo};

use serde::{Deserialize, Serialize};

use crate::data::terminal::{Color, Style, printable};
use crate::platform;

/// An exit code. The greater of two is the worse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Exit(pub u8);

impl Exit {
    pub const SUCCESS: Exit = Exit(0);
    /// An error, a limit or a failed check.
    pub const PROGRAM_FAULT: Exit = Exit(1);
    /// The call or the machine is at fault.
    pub const TROUBLE: Exit = Exit(2);

    /// Reports the trouble that ended a command, unless it was only that the reader went away.
    pub fn from_outcome(outcome: io::Result<Exit>) -> Exit {
        match outcome {
            Ok(exit) => exit,
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Exit::SUCCESS,
            Err(error) => {
                let label = Style::of(&io::stderr()).paint(Color::Red, "error");
                tell(&format!("{label}: {}\n", printable(&error.to_string())));
                Exit::TROUBLE
            }
        }
    }
}

/// Writes to standard error. If that fails, there is nobody left to tell.
pub fn tell(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

/// Makes a bug in htdpc end the process with a clear message.
pub fn report_panics() {
    panic::set_hook(Box::new(|panic| {
        let trouble = io::Error::other(describe_panic(panic));
        platform::exit_at_once(Exit::from_outcome(Err(trouble)).0)
    }));
}

pub(super) fn describe_panic(panic: &PanicHookInfo) -> String {
    let cause = panic.payload_as_str().unwrap_or("unknown cause");
    let place = panic.location().map_or(String::new(), |place| format!(" at {place}"));
    format!("internal error{place}: {cause}. This is a bug in htdpc, not in your program")
}
