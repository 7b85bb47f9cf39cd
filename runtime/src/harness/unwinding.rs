//! Tells the runtime of every error, even one that `check-error` goes on to catch.

use crate::data::tables::EntryId;
use crate::execution::engine::{Engine, Stop};
use crate::{Runtime, Value};

pub struct Unwinding<'a>(pub &'a mut dyn Engine);

impl Engine for Unwinding<'_> {
    fn run_top_level(&mut self, runtime: &mut Runtime) -> Result<(), Stop> {
        self.0.run_top_level(runtime).inspect_err(|stop| unwind(runtime, stop))
    }

    fn evaluate(&mut self, runtime: &mut Runtime, entry: EntryId) -> Result<Value, Stop> {
        self.0.evaluate(runtime, entry).inspect_err(|stop| unwind(runtime, stop))
    }

    fn call(
        &mut self,
        runtime: &mut Runtime,
        function: Value,
        arguments: &[Value],
    ) -> Result<Value, Stop> {
        self.0.call(runtime, function, arguments).inspect_err(|stop| unwind(runtime, stop))
    }
}

fn unwind(runtime: &mut Runtime, stop: &Stop) {
    runtime.promises.break_all(&stop.error);
}
