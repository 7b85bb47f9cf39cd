//! Replaces calls of primitives with inline code for the types that their operands probably have.
//!
//! Where that code cannot go on, it does one of two things. If the case is expected, as a fraction
//! is after a division, it calls the primitive and rejoins. Otherwise it exits to the function's
//! general version, so that the code after it may assume success.

mod arithmetic;
mod characters;
mod comparison;
mod complex;
mod data;
mod exits;
mod hoist;
mod loops;
mod postpone;
mod predicates;

use htdpc_runtime::data::primitive::{Intrinsic, Primitive, Returns};
use htdpc_runtime::data::tables::SiteId;
use htdpc_runtime::library::primitives::support;
use htdpc_runtime::memory::heap::MAX_ARGUMENTS;

use super::guess::Guesses;
use super::liveness::Liveness;
use super::{
    Arithmetic, BlockId, Function, Instruction, Operand, Operation, Slots, Terminator, Test, Type,
};
use exits::Exits;
pub use predicates::certain;

/// Makes the fast version of a function.
pub fn run(function: &mut Function, guesses: &Guesses, slots: &Slots) {
    let order = function.order();
    let liveness = Liveness::of(function, &order);
    if order.iter().any(|&block| liveness.at_start(block).vars().len() >= MAX_ARGUMENTS) {
        return only_certainties(function);
    }
    function.is_fast = true;
    let exits = Some(Exits::new(function, &order, liveness));
    let header = function.header;
    let mut emitter =
        Emitter { function, guesses, slots, exits, source: header, block: header, slow: None };
    let loop_types = emitter.loop_types(&order);
    postpone::run(emitter.function, &order, guesses);
    for block in order {
        emitter.rewrite(block, &loop_types);
    }
    emitter.specialise_header(&loop_types);
}

/// Inlines what `run` would, but for inexact arithmetic, and assumes nothing: every failure calls its
/// primitive and rejoins.
pub fn cautiously(function: &mut Function, guesses: &Guesses, slots: &Slots) {
    let (source, block) = (function.entry, function.entry);
    let order = function.order();
    let mut emitter = Emitter { function, guesses, slots, exits: None, source, block, slow: None };
    order.into_iter().for_each(|block| emitter.rewrite(block, &[]));
}

/// Whether a correct program might leave this fast version on round after round, over a product that
/// is an exact zero where an inexact number was expected, or one that is too big.
pub fn may_often_exit(fast: &Function) -> bool {
    let instructions = fast.blocks.values().iter().flat_map(|block| &block.instructions);
    let mut exiting = instructions.filter(|it| it.exit.is_some_and(|to| fast.blocks[to].is_exit()));
    exiting.any(|instruction| match instruction.operation {
        Operation::Check(Test::Same, false) => instruction.operands[1] == Operand::count(0),
        Operation::Integer(Arithmetic::Multiply) => {
            let is_small = |factor: &Operand| factor.as_fixnum().is_some_and(|n| n.abs() < 1 << 16);
            !instruction.operands.iter().any(is_small)
        }
        _ => false,
    })
}

/// Inlines only the tests that cannot fail. This is all that code which seldom runs deserves.
pub fn only_certainties(function: &mut Function) {
    for block in function.blocks.ids() {
        let Terminator::Branch(Test::Primitive(primitive, site), operands, yes, no) =
            function.blocks[block].terminator.clone()
        else {
            continue;
        };
        function.blocks[block].terminator = match certain(primitive, &operands) {
            Some((test, operands)) => Terminator::Branch(test, operands.into(), yes, no),
            None => {
                let result =
                    function.append(block, Operation::Primitive(primitive, site), &operands, None);
                branch_on(result, yes, no)
            }
        };
    }
}

/// Whether a call of the primitive can become branches.
pub fn is_test(primitive: &Primitive) -> bool {
    primitive.returns == Returns::Boolean
        && (primitive.intrinsic.is_some()
            || characters::class(primitive).is_some()
            || *primitive == support::is_small_integer::PRIMITIVE)
}

/// Whether the instruction only demands a boolean, on which the terminator then branches.
pub fn is_demand(instruction: &Instruction, terminator: &Terminator) -> bool {
    let (Operation::Primitive(primitive, _), Terminator::Branch(Test::Is(Type::FALSE), tested, ..)) =
        (instruction.operation, terminator)
    else {
        return false;
    };
    matches!(primitive.intrinsic, Some(Intrinsic::Question | Intrinsic::Not))
        && instruction.result.is_none()
        && instruction.operands[0] == tested[0]
}

fn branch_on(value: Operand, yes: BlockId, no: BlockId) -> Terminator {
    Terminator::Branch(Test::Is(Type::FALSE), [value][..].into(), no, yes)
}

struct Emitter<'a> {
    function: &'a mut Function,
    guesses: &'a Guesses,
    slots: &'a Slots,
    /// With none, every failure rejoins.
    exits: Option<Exits>,
    /// The block that is being rewritten, and the one that receives its code.
    source: BlockId,
    block: BlockId,
    /// The block that calls the current primitive, if failures should rejoin through one.
    slow: Option<BlockId>,
}

impl Emitter<'_> {
    fn rewrite(&mut self, source: BlockId, loop_types: &[Type]) {
        (self.source, self.block) = (source, source);
        let block = &mut self.function.blocks[source];
        let terminator = std::mem::take(&mut block.terminator);
        let mut instructions = std::mem::take(&mut block.instructions);
        let demand =
            instructions.pop_if(|last| self.exits.is_some() && is_demand(last, &terminator));
        for instruction in instructions {
            match instruction.operation {
                Operation::Primitive(primitive, _) => {
                    self.primitive(primitive, instruction, &terminator)
                }
                _ => self.function.blocks[self.block].instructions.push(instruction),
            }
        }
        match terminator {
            Terminator::Branch(Test::Primitive(primitive, site), operands, yes, no) => {
                self.test(primitive, site, &operands, yes, no);
            }
            // Of the two ways to check a boolean and branch on it, this is the shorter.
            Terminator::Branch(test, operands, if_false, if_true) if demand.is_some() => {
                self.continue_if(test, false, &operands, if_false);
                self.expect(operands[0], Type::TRUE);
                self.finish(Terminator::jump(if_true));
            }
            Terminator::Repeat(arguments) => {
                let arguments = self.loop_arguments(&arguments, loop_types);
                self.finish(Terminator::Repeat(arguments.into()));
            }
            _ => self.finish(terminator),
        }
    }

    fn primitive(&mut self, primitive: &'static Primitive, call: Instruction, then: &Terminator) {
        let operands = &call.operands[..];
        let value = self.complex(primitive, operands).or_else(|| match primitive.intrinsic {
            Some(intrinsic) => (self.arithmetic(intrinsic, operands))
                .or_else(|| self.data(primitive, intrinsic, operands)),
            None => (self.change_case(primitive, operands))
                .or_else(|| self.near_item(primitive, operands))
                .or_else(|| self.rough_magnitude(&call, then)),
        });
        match (value, self.slow.take()) {
            (None, _) => self.function.blocks[self.block].instructions.push(call),
            (Some(value), None) => {
                let copy =
                    call.result.map(|_| Instruction::new(call.result, Operation::Copy, &[value]));
                self.function.blocks[self.block].instructions.extend(copy);
            }
            (Some(value), Some(slow)) => {
                let result = call.result.unwrap_or_else(|| self.function.var());
                let join = self.function.block_with(vec![result]);
                self.jump(join, value);
                self.block = slow;
                let value = self.emit(call.operation, operands);
                self.jump(join, value);
                self.block = join;
            }
        }
    }

    fn test(
        &mut self,
        primitive: &'static Primitive,
        site: SiteId,
        operands: &[Operand],
        yes: BlockId,
        no: BlockId,
    ) {
        let inlined = self.predicate(primitive, operands, yes, no).is_some();
        match self.slow.take() {
            Some(slow) if inlined => self.block = slow,
            None if inlined => return,
            _ => {}
        }
        let result = self.emit(Operation::Primitive(primitive, site), operands);
        self.finish(branch_on(result, yes, no));
    }

    /// Makes the current primitive's failures call it and rejoin.
    fn expect_failures(&mut self) {
        if self.slow.is_none() {
            self.slow = Some(self.function.cold_block());
        }
    }

    fn failure(&mut self) -> BlockId {
        match (self.slow, &mut self.exits) {
            (Some(slow), _) => slow,
            (None, Some(exits)) => exits.from(self.function, self.source),
            (None, None) => *self.slow.insert(self.function.cold_block()),
        }
    }

    fn emit(&mut self, operation: Operation, operands: &[Operand]) -> Operand {
        self.function.append(self.block, operation, operands, None)
    }

    /// Emits an operation that can fail.
    fn attempt(&mut self, operation: Operation, operands: &[Operand]) -> Operand {
        let failure = self.failure();
        self.function.append(self.block, operation, operands, Some(failure))
    }

    fn perform(&mut self, operation: Operation, operands: &[Operand], exit: Option<BlockId>) {
        let instruction = Instruction { exit, ..Instruction::new(None, operation, operands) };
        self.function.blocks[self.block].instructions.push(instruction);
    }

    fn check(&mut self, test: Test, outcome: bool, operands: &[Operand]) {
        let failure = self.failure();
        self.perform(Operation::Check(test, outcome), operands, Some(failure));
    }

    fn expect(&mut self, value: Operand, expected: Type) -> Operand {
        self.check(Test::Is(expected), true, &[value]);
        value
    }

    /// A new block, as cold as the current one.
    fn next_block(&mut self) -> BlockId {
        let block = self.function.block();
        self.function.blocks[block].cold = self.function.blocks[self.block].cold;
        block
    }

    fn finish(&mut self, terminator: Terminator) {
        self.function.blocks[self.block].terminator = terminator;
    }

    fn jump(&mut self, join: BlockId, value: Operand) {
        self.finish(Terminator::Jump(join, [value][..].into()));
    }

    fn branch(&mut self, test: Test, operands: &[Operand], yes: BlockId, no: BlockId) {
        self.finish(Terminator::Branch(test, operands.into(), yes, no));
    }

    /// Goes on in a new block if the test has this outcome, and otherwise to `other`.
    fn continue_if(&mut self, test: Test, outcome: bool, operands: &[Operand], other: BlockId) {
        let next = self.next_block();
        let (yes, no) = if outcome { (next, other) } else { (other, next) };
        self.branch(test, operands, yes, no);
        self.block = next;
    }
}
