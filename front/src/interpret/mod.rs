//! The reference interpreter. It runs the core language as the expander wrote it, and shares only
//! the runtime and the prelude with native code, so each engine is a check on the other.
//!
//! `translate` flattens expressions into the instructions of `code`, resolving each variable to a
//! slot, and `machine` runs them. Nothing is inlined, folded or specialised.

mod closures;
mod code;
mod machine;
mod stack;
mod translate;

use htdpc_runtime::data::tables::{EntryId, Table};
use htdpc_runtime::execution::engine::{Engine, Stop};
use htdpc_runtime::{Runtime, Value};

use crate::core::{Program, Step};
use code::{Address, Code};
pub(crate) use machine::Supervisor;
use machine::{Machine, Statics};

pub struct Interpreter {
    code: Code,
    statics: Statics,
    steps: Vec<Address>,
    steps_run: usize,
    entries: Table<EntryId, Address>,
}

impl Interpreter {
    pub fn new(program: &Program) -> Interpreter {
        let mut interpreter = Interpreter {
            code: Code::new(),
            statics: Statics::default(),
            steps: Vec::new(),
            steps_run: 0,
            entries: Table::default(),
        };
        interpreter.extend(program);
        interpreter
    }

    /// Takes in whatever `program` has gained since it was last seen. The next
    /// [`Engine::run_top_level`] runs only the new steps.
    pub fn extend(&mut self, program: &Program) {
        while self.statics.globals.len() < program.globals.len() {
            self.statics.globals.push(Value::UNDEFINED);
        }
        for step in &program.steps[self.steps.len()..] {
            self.steps.push(match step {
                Step::Define(global, value) => {
                    translate::root(&mut self.code, value, Some(*global))
                }
                Step::Run(expr) => translate::root(&mut self.code, expr, None),
            });
        }
        for entry in &program.entries.values()[self.entries.len()..] {
            self.entries.push(translate::root(&mut self.code, entry, None));
        }
    }

    fn run(
        &mut self,
        runtime: &mut Runtime,
        start: Address,
        operands: &[Value],
    ) -> Result<Value, Stop> {
        Machine::new(&self.code, &mut self.statics, runtime).run(start, operands)
    }

    /// Like [`Engine::run_top_level`], for code that is not trusted.
    pub(crate) fn run_top_level_under(
        &mut self,
        supervisor: &mut dyn Supervisor,
        runtime: &mut Runtime,
    ) -> Result<(), Stop> {
        let first = std::mem::replace(&mut self.steps_run, self.steps.len());
        for &step in &self.steps[first..] {
            Machine::new(&self.code, &mut self.statics, runtime)
                .under(supervisor)
                .run(step, &[])?;
        }
        Ok(())
    }

    /// Calls the value of `entry`. The arguments are made after it, so that none needs a root.
    pub(crate) fn call_entry_under(
        &mut self,
        supervisor: &mut dyn Supervisor,
        runtime: &mut Runtime,
        entry: EntryId,
        arguments: impl FnOnce(&mut Runtime) -> Vec<Value>,
    ) -> Result<Value, Stop> {
        let function = self.evaluate(runtime, entry)?;
        let arguments = arguments(runtime);
        let operands = [function, runtime.heap.list(arguments).value()];
        Machine::new(&self.code, &mut self.statics, runtime)
            .under(supervisor)
            .run(Code::APPLY, &operands)
    }
}

impl Engine for Interpreter {
    fn run_top_level(&mut self, runtime: &mut Runtime) -> Result<(), Stop> {
        let first = std::mem::replace(&mut self.steps_run, self.steps.len());
        for index in first..self.steps.len() {
            self.run(runtime, self.steps[index], &[])?;
        }
        Ok(())
    }

    fn evaluate(&mut self, runtime: &mut Runtime, entry: EntryId) -> Result<Value, Stop> {
        self.run(runtime, self.entries[entry], &[])
    }

    fn call(
        &mut self,
        runtime: &mut Runtime,
        function: Value,
        arguments: &[Value],
    ) -> Result<Value, Stop> {
        let arguments = runtime.heap.list(arguments.iter().copied());
        self.run(runtime, Code::APPLY, &[function, arguments.value()])
    }
}
