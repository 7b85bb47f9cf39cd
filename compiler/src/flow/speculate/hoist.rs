//! Finds the work that every round of a loop repeats on the same values, so that it can be done once on
//! the way in. The body keeps its own copy, until `remove_checks` sees that the outcome is known.
//!
//! ```text
//! header(l, p):                          entry(l, p):
//!     if Is(EMPTY) l then … else next        Check HasShape(posn) p
//! next:                             ⟹        x = Load At(0) p
//!     Check HasShape(posn) p                 jump header(l, p, x)
//!     x = Load At(0) p
//!     …
//!     repeat(rest, p)
//! ```
//!
//! A check that fails early only sends the round to the general version, as a wrong guess does.

use htdpc_runtime::data::primitive::Effect;
use htdpc_runtime::data::tables::Table;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Emitter;
use crate::flow::outlook::{self, Outlook};
use crate::flow::{
    BlockId, Field, Function, Instruction, Operand, Operands, Operation, Representation,
    Terminator, Var,
};

/// A loop that carried more words than this would need callee-saved registers.
const MAX_WORDS: usize = 6;
const MAX_INSTRUCTIONS: usize = 24;

/// The instructions to hoist, in order. `unchanging` are the parameters that each round passes on.
pub fn find(function: &Function, unchanging: impl Iterator<Item = Var>) -> Vec<Instruction> {
    let order = function.order();
    let outlooks = outlook::of_blocks(function, &order);
    let body = Vec::from_iter(order.into_iter().filter(|&it| outlooks[it] == Outlook::Repeats));
    let mut finder = Finder {
        function,
        effects: body.iter().flat_map(|&block| effects(function, block)).collect(),
        invariant: unchanging.map(|var| (var, Operand::Var(var))).collect(),
        examined: FxHashSet::default(),
        words: function.blocks[function.header].parameters.len(),
        found: Vec::new(),
    };
    for block in on_every_round(function, &body, &outlooks) {
        let block = &function.blocks[block];
        block.instructions.iter().for_each(|instruction| finder.consider(instruction));
        finder.examine(block.terminator.operands());
    }
    finder.found
}

/// The calls and stores of a block, each with whether the block is cold.
fn effects(function: &Function, block: BlockId) -> impl Iterator<Item = (Operation, bool)> {
    let block = &function.blocks[block];
    let operations = block.instructions.iter().map(|instruction| instruction.operation);
    operations.filter(|it| it.is_call() || it.has_effect()).map(|it| (it, block.cold))
}

/// The blocks of the loop's body that no path through it avoids.
fn on_every_round(
    function: &Function,
    body: &[BlockId],
    outlooks: &Table<BlockId, Outlook>,
) -> Vec<BlockId> {
    let (mut unavoidable, mut awaited) = (Vec::new(), FxHashSet::default());
    for &id in body {
        awaited.remove(&id);
        unavoidable.extend(awaited.is_empty().then_some(id));
        let block = &function.blocks[id];
        if matches!(block.terminator, Terminator::Repeat(_)) {
            break;
        }
        awaited.extend(block.successors().filter(|&next| outlooks[next] == Outlook::Repeats));
    }
    unavoidable
}

struct Finder<'a> {
    function: &'a Function,
    effects: Vec<(Operation, bool)>,
    /// Each invariant variable, with the first operand that had its value.
    invariant: FxHashMap<Var, Operand>,
    /// The invariant values on which the loop may take another way. What follows relies on that.
    examined: FxHashSet<Operand>,
    words: usize,
    found: Vec<Instruction>,
}

impl Finder<'_> {
    fn if_invariant(&self, operands: &[Operand]) -> Option<Operands> {
        let first =
            |&it: &Operand| it.as_var().map_or(Some(it), |var| self.invariant.get(&var).copied());
        operands.iter().map(first).collect()
    }

    fn examine(&mut self, operands: &[Operand]) {
        let operands = self.if_invariant(operands).into_iter().flatten();
        self.examined.extend(operands.filter(|it| !matches!(it, Operand::Immediate(_))));
    }

    fn consider(&mut self, instruction: &Instruction) {
        let Instruction { result, operation, exit, .. } = *instruction;
        let Some(operands) = self.if_invariant(&instruction.operands) else { return };
        let earlier = self.found.iter().find(|it| {
            (it.operation, &it.operands, it.exit.is_some())
                == (operation, &operands, exit.is_some())
        });
        let may_move = self.found.len() < MAX_INSTRUCTIONS
            && !operands.iter().any(|operand| self.examined.contains(operand))
            && exit.is_none_or(|exit| self.function.blocks[exit].is_exit());
        let value = match earlier {
            _ if operation == Operation::Copy => Some(operands[0]),
            Some(earlier) => earlier.result.map(Operand::Var),
            None if may_move && self.is_worth_it(operation) => {
                self.words +=
                    usize::from(matches!(operation, Operation::Load(_) | Operation::Length));
                self.found.push(Instruction { result, operation, operands, exit });
                result.map(Operand::Var)
            }
            None if exit.is_some() => return self.examine(&instruction.operands),
            None => None,
        };
        self.invariant.extend(result.zip(value));
    }

    /// A load comes right after the check of its object, so it is safe wherever that has passed.
    fn is_worth_it(&self, operation: Operation) -> bool {
        // Computing a value again beats saving it across a call.
        let has_registers = || self.effects.iter().all(|&(it, is_cold)| is_cold || !it.is_call());
        let may_change = |field| {
            self.effects.iter().any(|&(effect, _)| match effect {
                Operation::Store(stored, _) => stored.may_be(field),
                Operation::Primitive(primitive, _) => primitive.effect == Effect::Impure,
                other => other.is_call(),
            })
        };
        match operation {
            Operation::Check(..) => true,
            Operation::Unbox | Operation::ToFloat { .. } => has_registers(),
            Operation::Load(field) if may_change(field) => false,
            Operation::Load(Field::Element) => false,
            Operation::Load(_) | Operation::Length => self.words < MAX_WORDS && has_registers(),
            _ => false,
        }
    }
}

impl Emitter<'_> {
    /// Emits the instructions for the values that the header's parameters begin with, and returns
    /// their results.
    pub fn hoist(
        &mut self,
        instructions: Vec<Instruction>,
        mut values: FxHashMap<Var, Operand>,
    ) -> Vec<(Operand, Representation)> {
        let mut results = Vec::new();
        for Instruction { result, operation, mut operands, exit } in instructions {
            for operand in &mut operands {
                *operand = operand.as_var().map_or(*operand, |var| values[&var]);
            }
            let exit = exit.map(|_| self.failure());
            match result {
                None => self.perform(operation, &operands, exit),
                Some(result) => {
                    let value = self.function.append(self.block, operation, &operands, exit);
                    values.insert(result, value);
                    results.push((value, operation.representation()));
                }
            }
        }
        results
    }
}
