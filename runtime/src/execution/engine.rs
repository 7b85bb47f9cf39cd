//! What the harness needs from native code and from the interpreter alike.

use crate::data::control::Caught;
use crate::data::tables::EntryId;
use crate::execution::trace::Trace;
use crate::{Error, Runtime, Value};

/// Runs a program's code. Each method may collect, so a caller roots what it needs afterwards. No
/// primitive can reach an engine, so calls never nest.
pub trait Engine {
    /// Runs the definitions and expressions at the top level.
    fn run_top_level(&mut self, runtime: &mut Runtime) -> Result<(), Stop>;

    fn evaluate(&mut self, runtime: &mut Runtime, entry: EntryId) -> Result<Value, Stop>;

    /// Calls a function value, with the errors of an ordinary call.
    fn call(
        &mut self,
        runtime: &mut Runtime,
        function: Value,
        arguments: &[Value],
    ) -> Result<Value, Stop>;
}

/// An error, with the place where it arose and the calls that were pending.
#[derive(Clone, Debug)]
pub struct Stop {
    pub error: Error,
    pub trace: Trace,
}

impl From<Caught> for Stop {
    fn from(Caught { error, trace }: Caught) -> Stop {
        Stop { error, trace }
    }
}

impl From<Error> for Stop {
    /// An error that arose outside the program's code.
    fn from(error: Error) -> Stop {
        Stop { error, trace: Trace::default() }
    }
}
