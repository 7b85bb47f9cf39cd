//! The program that macros run in, with a heap of its own.

use htdpc_runtime::data::tables::{EntryId, Language};
use htdpc_runtime::memory::error::ErrorKind;
use htdpc_runtime::{Error, Result, Runtime, Settings, Value};

use super::host::{Host, Setting};
use super::values;
use crate::interpret::Interpreter;
use crate::lower::{self, ExpandPrelude, Lowerer};
use crate::syntax::Syntax;
use crate::tree::Unit;

/// For the heap and the stack together.
const MEMORY: usize = 32 << 20;

pub struct Sandbox {
    lowerer: Lowerer,
    interpreter: Interpreter,
    runtime: Runtime,
    /// The prelude's function that calls a macro.
    transform: EntryId,
    /// How many units have been run.
    units: usize,
}

impl Sandbox {
    pub(super) fn new(expand_prelude: ExpandPrelude) -> Result<Sandbox> {
        // A definition may have failed, and the code that follows it still runs.
        let options = lower::Options { guard_globals: true, ..lower::Options::default() };
        let mut lowerer = Lowerer::new(Language::Scheme, expand_prelude, options);
        let transform = lowerer.library_entry("%transform");
        let settings = Settings { memory_limit: MEMORY, seed: Some(0), ..Settings::default() };
        let runtime = Runtime::sealed(lowerer.program().tables.clone(), &settings)
            .map_err(|cause| Error::of_kind(ErrorKind::Machine, cause.to_string()))?;
        let interpreter = Interpreter::new(lowerer.program());
        Ok(Sandbox { lowerer, interpreter, runtime, transform, units: 0 })
    }

    /// Runs those of `units` that it has not run yet.
    pub(super) fn catch_up(&mut self, host: &mut Host, units: &[Unit]) -> Result<()> {
        for unit in &units[self.units..] {
            self.units += 1;
            self.lowerer.unit(unit);
            self.interpreter.extend(self.lowerer.program());
            self.runtime.tables.catch_up(&self.lowerer.program().tables);
            self.runtime.load_constants();
            self.interpreter
                .run_top_level_under(host, &mut self.runtime)
                .map_err(|stop| stop.error)?;
        }
        Ok(())
    }

    pub(super) fn transform(
        &mut self,
        host: &mut Host,
        number: usize,
        form: &Syntax,
    ) -> Result<Syntax> {
        let is_assignment = Value::boolean(host.invocation.setting == Setting::Assignment);
        let arguments = |runtime: &mut Runtime| {
            vec![Value::count(number), values::wrap(runtime, form.clone()), is_assignment]
        };
        let result =
            self.interpreter.call_entry_under(host, &mut self.runtime, self.transform, arguments);
        let result = result.map_err(|stop| stop.error)?;
        values::as_syntax(result).ok_or_else(|| {
            Error::new(format!(
                "it gave {}, which is not a syntax object",
                self.runtime.describe(result)
            ))
        })
    }
}
