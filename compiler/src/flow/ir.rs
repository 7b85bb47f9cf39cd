//! The types of a flow graph.

use htdpc_runtime::Value;
use htdpc_runtime::data::primitive::Primitive;
use htdpc_runtime::data::tables::{SiteId, Table};
use htdpc_runtime::execution::native::CodeId;
use htdpc_runtime::memory::value::{Header, Kind};
use smallvec::SmallVec;

use super::Type;

htdpc_runtime::ids! {
    Var;
    BlockId;
}

#[derive(Clone, Debug)]
pub struct Function {
    pub name: String,
    /// Where a limit that strikes in this function is reported.
    pub site: SiteId,
    /// If a closure runs this code, the number of parameters before the closure's own.
    pub closure_arity: Option<usize>,
    /// Whether the code is worth the slower, better register allocator.
    pub is_fast: bool,
    /// The code that `Resume` goes to.
    pub general: Option<CodeId>,
    pub variables: Table<Var, Representation>,
    pub blocks: Table<BlockId, Block>,
    /// Its parameters are the function's.
    pub entry: BlockId,
    /// Where `Repeat` goes. It uses no variable defined before it.
    pub header: BlockId,
    /// The types that parameters of the header have on every round.
    pub invariants: Vec<(Var, Type)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Representation {
    Any,
    /// A value that is known to be a small integer, and so is no root.
    Fixnum,
    /// An unboxed double.
    Float,
}

#[derive(Clone, Debug, Default)]
pub struct Block {
    pub parameters: Vec<Var>,
    pub instructions: Vec<Instruction>,
    pub terminator: Terminator,
    pub cold: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operand {
    Var(Var),
    /// A value that is not a pointer.
    Immediate(Value),
    /// The bits of an unboxed double.
    Float(u64),
    /// A slot of the heap that no longer changes. Each use loads it.
    Slot(u32),
}

pub type Operands = SmallVec<[Operand; 3]>;

#[derive(Clone, Debug)]
pub struct Instruction {
    pub result: Option<Var>,
    pub operation: Operation,
    pub operands: Operands,
    /// Where to go instead, if the operation can fail.
    pub exit: Option<BlockId>,
}

/// Unless it says otherwise, an operation trusts its operands to have the right types.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Copy,
    Call(Call),
    /// Calls the runtime, with a number of arguments that the primitive accepts.
    Primitive(&'static Primitive, SiteId),
    LoadSlot(u32),
    StoreSlot(u32),
    /// Exits unless the test has this outcome.
    Check(Test, bool),

    /// On small integers. It exits on overflow, and has no exit if that cannot happen.
    Integer(Arithmetic),
    /// On a small integer and a positive one.
    Quotient,
    Remainder,
    Modulo,
    Minimum,
    Maximum,

    Float(Arithmetic),
    FloatDivide,
    FloatSqrt,
    FloatAbs,
    /// Exits unless the value is an inexact real. With no exit, it gives the double of a *split*
    /// value: one that is held as a word and a double. If the word is an inexact real outside the
    /// heap, the double is the value. Otherwise the word is, and the double is junk.
    ///
    /// This and `ToFloat` also take a word and a double, and `Box` takes a double and a word.
    Unbox,
    Box,
    /// Exits if the small integer might not convert exactly. `negative_zero` makes 0 into -0.0,
    /// which like an exact zero leaves any addend as it is. A split value may also be inexact.
    ToFloat {
        negative_zero: bool,
    },

    /// Makes an object with this header, or else a pair.
    Allocate(Option<Header>),
    Load(Field),
    /// On the object, the index if the field is an element, and the value.
    Store(Field, Barrier),
    /// Of a vector or a string.
    Length,
    CharacterAt,
    CharacterToCode,
    CodeToCharacter,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    First,
    Rest,
    /// Of an object with a header.
    At(usize),
    /// The same, with the index as an operand.
    Element,
}

/// What a store must test to tell whether the collector needs to hear of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Barrier {
    None,
    ForPointer,
    ForAnyValue,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Call {
    pub callee: Callee,
    /// What a trace shows in this frame during the call.
    pub pending: SiteId,
    /// Where an error in the call itself is reported, unless that is `pending`.
    pub place: SiteId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Callee {
    Code(CodeId),
    /// The last operand, which may be any value.
    Value,
    /// The same, after one operand that is a list of the arguments.
    Spread,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Test {
    /// Holds unless the primitive returns `#false`.
    Primitive(&'static Primitive, SiteId),
    Is(Type),
    /// Whether the value is an object of this kind and variant.
    HasShape(Kind, u32),
    /// The two halves of `HasShape`.
    IsObject,
    ObjectHasShape(Kind, u32),
    Same,
    /// On two strings: whether their headers and first words agree.
    SamePrefix,
    /// On two small integers or two characters.
    Compare(Comparison),
    FloatCompare(Comparison),
    /// On two small integers: whether the first is a natural number less than the second.
    Below,
    IsEven,
    CollectionIsDue,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Equal,
    Less,
    LessOrEqual,
}

#[derive(Clone, Debug, Default)]
pub enum Terminator {
    Jump(BlockId, Operands),
    Branch(Test, Operands, BlockId, BlockId),
    /// A tail call of the function itself.
    Repeat(Operands),
    TailCall(Call, Operands),
    /// Goes on in the general version at this block, with the variables that are live there.
    Resume(BlockId, Operands),
    Return(Operand),
    #[default]
    Unreachable,
}

impl Operand {
    pub const FALSE: Operand = Operand::Immediate(Value::FALSE);
    pub const TRUE: Operand = Operand::Immediate(Value::TRUE);
    pub const EMPTY: Operand = Operand::Immediate(Value::EMPTY);
    pub const VOID: Operand = Operand::Immediate(Value::VOID);

    pub const fn count(count: usize) -> Operand {
        Operand::Immediate(Value::count(count))
    }

    pub fn as_var(self) -> Option<Var> {
        if let Operand::Var(var) = self { Some(var) } else { None }
    }

    pub fn as_fixnum(self) -> Option<i64> {
        if let Operand::Immediate(value) = self { value.as_fixnum() } else { None }
    }
}

impl Operation {
    /// Whether it calls a function or the runtime, and so is a safepoint.
    pub fn is_call(self) -> bool {
        matches!(self, Operation::Call(_) | Operation::Primitive(..))
    }

    /// Whether running it twice could differ from running it once, or take long.
    pub fn has_effect(self) -> bool {
        match self {
            Operation::Primitive(primitive, _) => primitive.intrinsic.is_none_or(|op| op.mutates()),
            Operation::Call(_) | Operation::StoreSlot(_) | Operation::Store(..) => true,
            _ => false,
        }
    }

    pub fn representation(self) -> Representation {
        use Operation::*;
        match self {
            Integer(_) | Quotient | Remainder | Modulo | Minimum | Maximum | Length
            | CharacterToCode => Representation::Fixnum,
            Float(_) | FloatDivide | FloatSqrt | FloatAbs | Unbox | ToFloat { .. } => {
                Representation::Float
            }
            _ => Representation::Any,
        }
    }
}

impl Field {
    /// Whether the two could be one word. A structure that is built in place is filled by `Element`.
    pub(super) fn may_be(self, other: Field) -> bool {
        use Field::{At, Element};
        self == other || matches!((self, other), (At(_), Element) | (Element, At(_)))
    }
}

impl Instruction {
    pub fn new(result: Option<Var>, operation: Operation, operands: &[Operand]) -> Instruction {
        Instruction { result, operation, operands: operands.into(), exit: None }
    }

    /// Makes a split value whole.
    pub(super) fn merge(result: Var, word: Var, double: Var) -> Instruction {
        Instruction::new(Some(result), Operation::Box, &[double, word].map(Operand::Var))
    }
}

impl Terminator {
    pub fn jump(target: BlockId) -> Terminator {
        Terminator::Jump(target, Operands::new())
    }

    pub fn operands(&self) -> &[Operand] {
        use Terminator::*;
        match self {
            Jump(_, all) | Branch(_, all, ..) | Repeat(all) | TailCall(_, all) | Resume(_, all) => {
                all
            }
            Return(value) => std::slice::from_ref(value),
            Unreachable => &[],
        }
    }

    pub fn operands_mut(&mut self) -> &mut [Operand] {
        use Terminator::*;
        match self {
            Jump(_, all) | Branch(_, all, ..) | Repeat(all) | TailCall(_, all) | Resume(_, all) => {
                all
            }
            Return(value) => std::slice::from_mut(value),
            Unreachable => &mut [],
        }
    }

    pub fn targets(&self) -> impl Iterator<Item = BlockId> + use<> {
        let targets = match *self {
            Terminator::Jump(target, _) => [Some(target), None],
            Terminator::Branch(_, _, yes, no) => [Some(no), Some(yes)],
            _ => [None, None],
        };
        targets.into_iter().flatten()
    }
}

impl Block {
    pub fn successors(&self) -> impl Iterator<Item = BlockId> {
        self.instructions.iter().filter_map(|i| i.exit).chain(self.terminator.targets())
    }

    pub(super) fn callees(&self) -> impl Iterator<Item = Callee> {
        let pending = self.instructions.iter().filter_map(|it| match it.operation {
            Operation::Call(call) => Some(call),
            _ => None,
        });
        let last =
            if let Terminator::TailCall(call, _) = self.terminator { Some(call) } else { None };
        pending.chain(last).map(|call| call.callee)
    }

    /// Whether this block leaves a fast version for the general one.
    pub fn is_exit(&self) -> bool {
        matches!(self.terminator, Terminator::Resume(..))
    }

    /// Whether it is about to call a primitive, here or in the general version, and so needs no poll.
    pub(super) fn is_slow_path(&self) -> bool {
        let mut calls = self.instructions.iter().filter(|it| it.operation.is_call());
        let is_primitive = |call: &Instruction| matches!(call.operation, Operation::Primitive(..));
        self.is_exit() || self.cold && calls.next().is_some_and(is_primitive)
    }
}

impl Function {
    /// A function with an empty entry block.
    pub fn new(name: String, site: SiteId) -> Function {
        let mut blocks = Table::default();
        let entry = blocks.push(Block::default());
        let variables = Table::default();
        Function {
            name,
            site,
            closure_arity: None,
            is_fast: false,
            general: None,
            variables,
            blocks,
            entry,
            header: entry,
            invariants: Vec::new(),
        }
    }

    pub fn var(&mut self) -> Var {
        self.variables.push(Representation::Any)
    }

    pub fn block(&mut self) -> BlockId {
        self.blocks.push(Block::default())
    }

    pub fn block_with(&mut self, parameters: Vec<Var>) -> BlockId {
        self.blocks.push(Block { parameters, ..Block::default() })
    }

    pub fn cold_block(&mut self) -> BlockId {
        self.blocks.push(Block { cold: true, ..Block::default() })
    }

    /// Adds an instruction to the end of a block, and returns its result.
    pub fn append(
        &mut self,
        block: BlockId,
        operation: Operation,
        operands: &[Operand],
        exit: Option<BlockId>,
    ) -> Operand {
        let result = self.variables.push(operation.representation());
        let instruction =
            Instruction { exit, ..Instruction::new(Some(result), operation, operands) };
        self.blocks[block].instructions.push(instruction);
        Operand::Var(result)
    }

    /// The reachable blocks, each after all its predecessors.
    pub fn order(&self) -> Vec<BlockId> {
        let mut seen = self.blocks.map(|_| false);
        let mut order = Vec::new();
        let mut path = vec![(self.entry, self.blocks[self.entry].successors())];
        while let Some((block, successors)) = path.last_mut() {
            match successors.find(|&next| !std::mem::replace(&mut seen[next], true)) {
                Some(next) => path.push((next, self.blocks[next].successors())),
                None => {
                    order.push(*block);
                    path.pop();
                }
            }
        }
        order.reverse();
        order
    }

    pub fn loops(&self) -> bool {
        self.blocks.values().iter().any(|block| matches!(block.terminator, Terminator::Repeat(_)))
    }

    /// For each of the header's parameters, whether every round passes it on as it is.
    pub(super) fn unchanging_parameters(&self) -> Vec<bool> {
        let parameters = &self.blocks[self.header].parameters;
        let mut unchanging = vec![true; parameters.len()];
        for block in self.blocks.values() {
            if let Terminator::Repeat(arguments) = &block.terminator {
                let kept =
                    parameters.iter().zip(arguments).map(|(&it, &to)| Operand::Var(it) == to);
                unchanging.iter_mut().zip(kept).for_each(|(all, one)| *all &= one);
            }
        }
        unchanging
    }

    pub fn direct_callees(&self) -> impl Iterator<Item = CodeId> {
        let callees = self.blocks.values().iter().flat_map(Block::callees);
        callees.filter_map(|callee| if let Callee::Code(code) = callee { Some(code) } else { None })
    }
}

impl Call {
    /// A call that no trace shows.
    pub fn hidden(code: CodeId) -> Call {
        Call { callee: Callee::Code(code), pending: SiteId::LIBRARY, place: SiteId::LIBRARY }
    }
}
