//! What a primitive is. Name lookup, argument checks, both engines, the optimiser and the reference
//! manual all read this one record, which [`primitives!`](crate::primitives!) makes.

mod callee;
mod entry;
mod intrinsic;
mod libraries;

pub use callee::Callee;
pub use entry::{Entry, Operands, Reply};
pub use intrinsic::Intrinsic;
pub use libraries::Libraries;

use crate::data::arity::Arity;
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

/// What every result of a primitive is. The optimiser relies on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Returns {
    Anything,
    Void,
    Boolean,
    SmallInteger,
    Number,
    Character,
    Symbol,
    String,
    List,
}

impl Primitive {
    /// The record without the parts that only the compiler reads, if this runtime is an executable's.
    #[doc(hidden)]
    pub const fn trimmed(self) -> Primitive {
        if cfg!(feature = "lean") {
            return Primitive { symbol: "", parameters: &[], purpose: "", examples: &[], ..self };
        }
        self
    }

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
