//! The machine's stack. It is ordinary memory, so only the memory limit bounds recursion.

use htdpc_runtime::Value;
use htdpc_runtime::memory::heap::Tracer;

use super::code::Address;

#[derive(Default)]
pub struct Stack {
    values: Vec<Value>,
    /// Where the current frame begins.
    base: usize,
    callers: Vec<Caller>,
    /// The values below this have not changed since the last collection, so none is young.
    settled: usize,
}

struct Caller {
    resume: u32,
    frame_size: u32,
}

impl Stack {
    #[inline]
    pub fn push(&mut self, value: Value) {
        self.values.push(value);
    }

    #[inline]
    pub fn pop(&mut self) -> Value {
        self.values.pop().expect("an instruction's operands are on the stack")
    }

    #[inline]
    pub fn top(&self, count: usize) -> &[Value] {
        &self.values[self.values.len() - count..]
    }

    #[inline]
    pub fn replace_top(&mut self, count: usize, value: Value) {
        self.values.truncate(self.values.len() - count);
        self.values.push(value);
    }

    #[inline]
    pub fn slot(&mut self, index: usize) -> &mut Value {
        &mut self.values[self.base + index]
    }

    /// Makes the top `count` values a new frame.
    #[inline]
    pub fn push_frame(&mut self, count: usize, resume: Address) {
        let base = self.values.len() - count;
        self.callers.push(Caller { resume: resume as u32, frame_size: (base - self.base) as u32 });
        self.base = base;
    }

    /// Makes the top `count` values the whole of the current frame.
    #[inline]
    pub fn replace_frame(&mut self, count: usize) {
        self.values.drain(self.base..self.values.len() - count);
    }

    /// Removes the current frame, and returns where its caller resumes, if it has one.
    #[inline]
    pub fn pop_frame(&mut self) -> Option<Address> {
        let caller = self.callers.pop()?;
        self.values.truncate(self.base);
        self.base -= caller.frame_size as usize;
        self.settled = self.settled.min(self.base);
        Some(caller.resume as Address)
    }

    /// How many calls are pending.
    pub fn depth(&self) -> usize {
        self.callers.len()
    }

    /// Where each caller resumes, from the innermost outward.
    pub fn resumptions(&self) -> impl Iterator<Item = Address> {
        self.callers.iter().rev().map(|caller| caller.resume as Address)
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        size_of_val(self.values.as_slice()) + size_of_val(self.callers.as_slice())
    }

    pub fn trace(&mut self, tracer: &mut Tracer) {
        let from = if tracer.is_major() { 0 } else { self.settled };
        self.values[from..].iter_mut().for_each(|value| tracer.visit(value));
        self.settled = self.base;
    }
}
