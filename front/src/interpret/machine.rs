//! Running instructions.

use std::rc::Rc;

use htdpc_runtime::data::control::Catches;
use htdpc_runtime::data::interrupt;
use htdpc_runtime::data::primitive::{Callee, Primitive};
use htdpc_runtime::data::tables::{FunctionId, SiteId, Table};
use htdpc_runtime::execution::engine::Stop;
use htdpc_runtime::memory::heap::Tracer;
use htdpc_runtime::memory::value::{Kind, Object};
use htdpc_runtime::{Error, Result, Runtime, Value};
use rustc_hash::FxHashMap;

use super::code::{Address, Code, Instruction, Operands};
use super::stack::Stack;
use crate::core::Global;

/// The values that outlive one run of the machine.
#[derive(Default)]
pub struct Statics {
    pub globals: Table<Global, Value>,
    /// One closure for each primitive, so that it is `eq?` to itself.
    primitives: FxHashMap<&'static Primitive, Value>,
    /// Likewise for each function that has no free variables, as in Racket.
    functions: FxHashMap<FunctionId, Value>,
}

impl Statics {
    fn trace(&mut self, tracer: &mut Tracer) {
        let closures = self.primitives.values_mut().chain(self.functions.values_mut());
        self.globals.values_mut().iter_mut().chain(closures).for_each(|value| tracer.visit(value));
    }
}

/// Watches over code that is not trusted.
pub trait Supervisor {
    /// Comes before each call of a function.
    fn step(&mut self) -> Result<()>;

    /// Stands in for each call of a primitive.
    fn call(
        &mut self,
        runtime: &mut Runtime,
        primitive: &'static Primitive,
        arguments: &[Value],
    ) -> Result<Value>;
}

pub struct Machine<'a> {
    supervisor: Option<&'a mut dyn Supervisor>,
    code: &'a Code,
    statics: &'a mut Statics,
    runtime: &'a mut Runtime,
    stack: Stack,
    next: Address,
}

impl<'a> Machine<'a> {
    pub fn new(code: &'a Code, statics: &'a mut Statics, runtime: &'a mut Runtime) -> Machine<'a> {
        Machine { supervisor: None, code, statics, runtime, stack: Stack::default(), next: 0 }
    }

    pub fn under(self, supervisor: &'a mut dyn Supervisor) -> Machine<'a> {
        Machine { supervisor: Some(supervisor), ..self }
    }

    pub fn run(mut self, start: Address, operands: &[Value]) -> std::result::Result<Value, Stop> {
        operands.iter().for_each(|operand| self.stack.push(*operand));
        self.next = start;
        loop {
            match self.execute() {
                Ok(result) => return Ok(result),
                Err(error) => self.unwind(error)?,
            }
        }
    }

    /// Returns from the catcher that takes the error. Its position is the depth of its caller.
    #[cold]
    fn unwind(&mut self, error: Error) -> std::result::Result<(), Stop> {
        let mut unwinding = self.runtime.start_unwinding(error);
        let depth = unwinding.position();
        if unwinding.needs_trace() {
            let dropped = self.stack.depth() - depth.map_or(0, |depth| depth + 1);
            self.sites().take(1 + dropped).for_each(|site| unwinding.trace.push(site));
        }
        let caught = self.runtime.finish_unwinding(unwinding);
        let Some(depth) = depth else { return Err(caught.into()) };
        while self.stack.depth() > depth {
            self.next = self.stack.pop_frame().expect("a call is pending");
        }
        self.stack.push(self.runtime.heap.foreign(Rc::new(caught)));
        Ok(())
    }

    /// The call that is being made, and the pending ones. Each is just before the place that it
    /// would return to.
    fn sites(&self) -> impl Iterator<Item = SiteId> {
        let addresses = std::iter::once(self.next).chain(self.stack.resumptions());
        addresses.map(|address| self.code.instructions[address - 1].site())
    }

    #[cold]
    fn catch(&mut self, catches: Catches, count: usize) -> Result<()> {
        self.check_depth()?;
        let own = || self.sites().find(|&site| site != SiteId::LIBRARY);
        let site = (catches == Catches::Faults).then(own).flatten().unwrap_or(SiteId::LIBRARY);
        self.runtime.enter_catcher(catches, self.stack.depth(), site);
        self.stack.push_frame(count + 1, self.next);
        self.next = Code::CATCH;
        Ok(())
    }

    fn execute(&mut self) -> Result<Value> {
        let instructions = self.code.instructions.as_slice();
        loop {
            let instruction = instructions[self.next];
            self.next += 1;
            let Machine { stack, statics, runtime, .. } = self;
            match instruction {
                Instruction::Constant(id) => stack.push(runtime.constant(id)),
                Instruction::Undefined => stack.push(Value::UNDEFINED),
                Instruction::Primitive(primitive) => {
                    let closure = statics.primitives.entry(primitive);
                    stack.push(*closure.or_insert_with(|| runtime.heap.primitive(primitive)));
                }
                Instruction::Local(slot) => {
                    let value = *stack.slot(slot);
                    stack.push(value);
                }
                Instruction::Captured(index) => {
                    let closure =
                        stack.slot(0).as_closure().expect("a frame begins with a closure");
                    stack.push(closure.captured(index));
                }
                Instruction::CapturedBy(index) => {
                    let closure = stack.pop().as_closure().expect("a link leads to a closure");
                    stack.push(closure.captured(index));
                }
                Instruction::Global(global) => stack.push(statics.globals[global]),
                Instruction::SetGlobal(global) => {
                    statics.globals[global] = stack.pop();
                    stack.push(Value::VOID);
                }
                Instruction::MakeCell(slot) => {
                    let slot = stack.slot(slot);
                    *slot = runtime.heap.object(Kind::Box, 0, &[*slot]).value();
                }
                Instruction::CellContents => {
                    let contents = as_cell(stack.pop()).get(0);
                    stack.push(contents);
                }
                Instruction::SetCell => {
                    let cell = as_cell(stack.pop());
                    runtime.heap.set(cell, 0, stack.pop());
                    stack.push(Value::VOID);
                }
                Instruction::MakeClosure(function, 0) => {
                    let closure = statics.functions.entry(function);
                    stack.push(*closure.or_insert_with(|| runtime.heap.closure(function, &[])));
                }
                Instruction::MakeClosure(function, count) => {
                    let closure = runtime.heap.closure(function, stack.top(count));
                    stack.replace_top(count, closure);
                }
                Instruction::Discard => _ = stack.pop(),
                Instruction::Unbind(count) => {
                    let value = stack.pop();
                    stack.replace_top(count, value);
                }
                Instruction::Skip(count) => self.next += count,
                Instruction::SkipIfFalse(count) => {
                    if stack.pop() == Value::FALSE {
                        self.next += count;
                    }
                }
                Instruction::CallPrimitive { primitive, count, .. } => {
                    if !primitive.arity.accepts(count as usize) {
                        let complaint = primitive.arity.complaint(primitive.name, count as usize);
                        return Err(Error::new(complaint));
                    }
                    let result = self.primitive(primitive, count as usize)?;
                    self.stack.replace_top(count as usize, result);
                    self.safepoint()?;
                }
                Instruction::Call { operands, tail, .. } => self.call(operands, tail)?,
                Instruction::Return => {
                    let result = stack.pop();
                    let Some(resume) = stack.pop_frame() else { return Ok(result) };
                    stack.push(result);
                    self.next = resume;
                }
            }
        }
    }

    #[inline]
    fn call(&mut self, operands: Operands, tail: bool) -> Result<()> {
        self.safepoint()?;
        let count = match operands {
            Operands::Count(count) => count as usize,
            Operands::Spread => self.spread()?,
        };
        match self.runtime.resolve_call(self.stack.top(count + 1)[0], count)? {
            Callee::Primitive(primitive) => {
                if let Some((catches, _)) =
                    self.runtime.catch_request(primitive, self.stack.top(count))
                {
                    return self.catch(catches, count);
                }
                let result = self.primitive(primitive, count)?;
                self.stack.replace_top(count + 1, result);
                self.safepoint()
            }
            Callee::Function(id) => {
                self.supervisor.as_mut().map_or(Ok(()), |supervisor| supervisor.step())?;
                let function = self.code.function(id);
                let count = function.rest_after.map_or(count, |fixed| self.gather(fixed, count));
                if tail {
                    self.stack.replace_frame(count + 1);
                } else {
                    self.check_depth()?;
                    self.stack.push_frame(count + 1, self.next);
                }
                self.next = function.start;
                Ok(())
            }
        }
    }

    /// Calls a primitive on the top `count` values.
    #[inline]
    fn primitive(&mut self, primitive: &'static Primitive, count: usize) -> Result<Value> {
        match &mut self.supervisor {
            None => primitive.run(self.runtime, self.stack.top(count)),
            Some(supervisor) => supervisor.call(self.runtime, primitive, self.stack.top(count)),
        }
    }

    /// Replaces a list with its items, and counts them.
    fn spread(&mut self) -> Result<usize> {
        let value = self.stack.pop();
        let list = value.as_list().ok_or_else(|| self.runtime.expects("apply", "a list", value))?;
        let mut count = 0;
        for item in list {
            // The list may be a cycle.
            self.check_depth()?;
            self.stack.push(item);
            count += 1;
        }
        Ok(count)
    }

    /// Replaces the arguments after the first `fixed` with a list, and counts what is left.
    fn gather(&mut self, fixed: usize, count: usize) -> usize {
        let rest = self.runtime.heap.list(self.stack.top(count - fixed).iter().copied());
        self.stack.replace_top(count - fixed, rest.value());
        fixed + 1
    }

    #[inline]
    fn check_depth(&self) -> Result<()> {
        let heap = &self.runtime.heap;
        if self.stack.bytes() > heap.stack_allowance() {
            return Err(Error::too_deep(heap.memory_limit()));
        }
        Ok(())
    }

    /// One comes before each call and after each primitive, with every live value on the stack.
    #[inline]
    fn safepoint(&mut self) -> Result<()> {
        if self.runtime.heap.wants_collection() {
            let bytes = self.stack.bytes();
            let roots = |tracer: &mut Tracer| {
                self.statics.trace(tracer);
                self.stack.trace(tracer);
            };
            // SAFETY: the statics and the stack hold every value that the machine uses again.
            #[expect(unsafe_code)]
            unsafe { self.runtime.heap.collect_garbage(bytes, roots) }?;
        }
        interrupt::check()
    }
}

#[inline]
fn as_cell(value: Value) -> Object {
    value.as_object(Kind::Box).expect("a variable that changes holds a cell")
}
