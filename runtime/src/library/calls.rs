//! The checks on a call of a function value, which both engines make.

use crate::data::primitive::Callee;
use crate::{Error, Result, Runtime, Value};

impl Runtime {
    /// What a call of `function` with `count` arguments would run, or why it cannot.
    #[inline]
    pub fn resolve_call(&self, function: Value, count: usize) -> Result<Callee> {
        match function.as_closure().map(|closure| closure.callee()) {
            Some(callee) if self.arity_of(callee).accepts(count) => Ok(callee),
            callee => Err(self.bad_call(function, callee, count)),
        }
    }

    #[cold]
    fn bad_call(&self, function: Value, callee: Option<Callee>, count: usize) -> Error {
        Error::new(match callee {
            Some(callee) => {
                self.arity_of(callee).complaint(self.name_of(callee).unwrap_or("lambda"), count)
            }
            None => format!(
                "function call: expected a function after the open parenthesis, but received {}",
                self.describe(function)
            ),
        })
    }
}
