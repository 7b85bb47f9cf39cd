//! The instructions of a stack machine. The code of an expression leaves its value on the stack.

use htdpc_runtime::data::primitive::Primitive;
use htdpc_runtime::data::tables::{ConstantId, FunctionId, Id, SiteId};

use crate::core::Global;

/// The position of an instruction.
pub type Address = usize;

#[derive(Clone, Copy, Debug)]
pub enum Instruction {
    Constant(ConstantId),
    Undefined,
    Primitive(&'static Primitive),
    /// Pushes a slot of the current frame.
    Local(usize),
    /// Pushes a value that the running closure holds.
    Captured(usize),
    /// Replaces a closure with a value that it holds.
    CapturedBy(usize),
    Global(Global),
    /// Replaces a value with void, and stores it.
    SetGlobal(Global),

    /// Wraps a slot's value in a cell, which closures can share.
    MakeCell(usize),
    /// Replaces a cell with its contents.
    CellContents,
    /// Replaces a value and a cell with void, and stores the one in the other.
    SetCell,
    /// Replaces this many values with a closure that holds them.
    MakeClosure(FunctionId, usize),

    Discard,
    /// Removes this many values from under the top one.
    Unbind(usize),
    Skip(usize),
    /// Pops a value, and skips this many instructions if it is `#false`.
    SkipIfFalse(usize),

    /// Replaces the arguments with the result.
    CallPrimitive {
        primitive: &'static Primitive,
        count: u32,
        site: SiteId,
    },
    /// Replaces a function and its operands with the result.
    Call {
        operands: Operands,
        tail: bool,
        site: SiteId,
    },
    Return,
}

#[derive(Clone, Copy, Debug)]
pub enum Operands {
    Count(u32),
    /// One list of all the arguments.
    Spread,
}

impl Instruction {
    pub fn site(self) -> SiteId {
        match self {
            Instruction::CallPrimitive { site, .. } | Instruction::Call { site, .. } => site,
            _ => SiteId::LIBRARY,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Function {
    pub start: Address,
    /// How many arguments come before the list of the rest, if the function takes one.
    pub rest_after: Option<usize>,
}

pub struct Code {
    pub instructions: Vec<Instruction>,
    functions: Vec<Option<Function>>,
}

impl Code {
    /// Calls the function on the stack with the list of arguments above it.
    pub const APPLY: Address = 0;
    /// The body of `%catch`, which calls its second argument.
    pub const CATCH: Address = 2;

    pub fn new() -> Code {
        let call = |operands| Instruction::Call { operands, tail: false, site: SiteId::LIBRARY };
        let apply = [call(Operands::Spread), Instruction::Return];
        let catch = [Instruction::Local(2), call(Operands::Count(0)), Instruction::Return];
        Code { instructions: [&apply[..], &catch].concat(), functions: Vec::new() }
    }

    pub fn append(&mut self, instructions: &[Instruction]) -> Address {
        let start = self.instructions.len();
        self.instructions.extend_from_slice(instructions);
        start
    }

    pub fn define(&mut self, id: FunctionId, function: Function) {
        if self.functions.len() <= id.index() {
            self.functions.resize(id.index() + 1, None);
        }
        let previous = self.functions[id.index()].replace(function);
        assert!(previous.is_none(), "two lambdas share {id:?}");
    }

    #[inline]
    pub fn function(&self, id: FunctionId) -> Function {
        self.functions[id.index()].expect("a closure's function has been translated")
    }
}
