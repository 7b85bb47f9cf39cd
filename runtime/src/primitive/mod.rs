//! How a primitive is declared. Name lookup, argument checks, both engines, the optimiser and the
//! reference manual all read the one declaration; see [`primitives!`](crate::primitives!).

mod arity;
mod convert;
mod declare;
mod entry;
mod intrinsic;
mod libraries;
mod position;

pub use arity::Arity;
pub use convert::{Argument, Arguments, Outcome, Parameter, Rest, Returns};
pub use entry::{Entry, Operands, Reply};
pub use intrinsic::Intrinsic;
pub use libraries::Libraries;
pub use position::Position;

use crate::value::Callee;
use crate::{Error, Result, Runtime, Value};

pub struct Primitive {
    pub name: &'static str,
    /// The languages and libraries that export it. Several primitives may share a name if these
    /// do not overlap.
    pub libraries: Libraries,
    pub arity: Arity,
    pub effect: Effect,
    pub returns: Returns,
    /// The operation that the compiler may emit in place of a call.
    pub intrinsic: Option<Intrinsic>,
    /// Expects a number of arguments that `arity` allows.
    pub entry: Entry,
    /// The linker's name for this record. An executable holds only the primitives that it names.
    pub symbol: &'static str,
    /// Each parameter's name, and what it accepts.
    pub parameters: &'static [(&'static str, &'static str)],
    pub purpose: &'static str,
    /// Expressions, each with what it prints in the lowest language that has the primitive.
    pub examples: &'static [(&'static str, &'static str)],
}

/// What the optimiser may assume about a call. Any call may fail.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    /// The result depends only on the arguments, so a call on constants may run at compile time.
    Pure,
    /// It reads or changes state, or its cost is not bounded by the size of its arguments.
    Impure,
    /// It always fails.
    Raises,
}

impl Primitive {
    /// Calls the primitive, checking the number of arguments.
    #[inline]
    pub fn call(&self, runtime: &mut Runtime, arguments: &[Value]) -> Result<Value> {
        if !self.arity.accepts(arguments.len()) {
            return Err(Error::new(self.arity.complaint(self.name, arguments.len())));
        }
        self.run(runtime, arguments)
    }

    /// Calls the primitive with a number of arguments that it accepts.
    #[inline]
    pub fn run(&self, runtime: &mut Runtime, arguments: &[Value]) -> Result<Value> {
        (self.entry)(runtime, Operands::new(arguments)).result()
    }
}

impl PartialEq for Primitive {
    fn eq(&self, other: &Primitive) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Eq for Primitive {}

impl std::hash::Hash for Primitive {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        std::ptr::hash(self, state);
    }
}

impl std::fmt::Debug for Primitive {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.name)
    }
}

impl Runtime {
    /// The error for an argument of the wrong kind, where `expected` is like `"a string"`.
    #[cold]
    pub fn expects(&self, name: &str, expected: &str, given: Value) -> Error {
        Error::new(format!("{name}: expects {expected}, given {}", self.describe(given)))
    }

    pub fn arity_of(&self, callee: Callee) -> Arity {
        match callee {
            Callee::Function(id) => self.tables.functions[id].arity,
            Callee::Primitive(primitive) => primitive.arity,
        }
    }

    pub fn name_of(&self, callee: Callee) -> Option<&str> {
        match callee {
            Callee::Function(id) => self.tables.functions[id].name.as_deref(),
            Callee::Primitive(primitive) => Some(primitive.name),
        }
    }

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
