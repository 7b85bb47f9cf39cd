//! Checks a loop's parameters on the way in, and again only where a round might change their types.
//! So a counter stays untested, an inexact number unboxed, and the rest of a list known to be one.

use htdpc_runtime::data::primitive::Intrinsic;
use rustc_hash::FxHashSet;

use super::data::is_on_cell;
use super::{Emitter, hoist};
use crate::flow::outlook::{self, Outlook};
use crate::flow::{
    BlockId, Function, Instruction, Operand, Operation, Representation, Terminator, Type, Var,
};

/// Besides numbers, the types that are worth knowing of a parameter which the loop looks into.
const CONTAINERS: [Type; 4] = [Type::LIST, Type::VECTOR, Type::STRING, Type::BOX];

impl Emitter<'_> {
    /// What the loop should require of each parameter. `MIXED` requires nothing, but splits it.
    pub fn loop_types(&self, order: &[BlockId]) -> Vec<Type> {
        let header = self.function.header;
        let parameters = &self.function.blocks[header].parameters;
        if !self.function.loops() {
            return vec![Type::ANY; parameters.len()];
        }
        let containers = used_as_containers(self.function, order);
        let is_live = |var| self.exits.as_ref().is_some_and(|exits| exits.is_live(header, var));
        let choose = |&parameter: &Var| match self.guesses.of(Operand::Var(parameter)) {
            guess if guess.is_empty() || !is_live(parameter) => Type::ANY,
            number @ (Type::FIXNUM | Type::FLONUM) => number,
            guess if guess.contains(Type::FLONUM) && Type::NUMBER.contains(guess) => Type::MIXED,
            guess if containers.contains(&parameter) => {
                CONTAINERS.into_iter().find(|kind| kind.contains(guess)).unwrap_or(Type::ANY)
            }
            _ => Type::ANY,
        };
        parameters.iter().map(choose).collect()
    }

    /// The arguments for a round of the loop.
    pub fn loop_arguments(&mut self, values: &[Operand], types: &[Type]) -> Vec<Operand> {
        let (mut arguments, mut doubles) = (Vec::new(), Vec::new());
        for (&value, &required) in values.iter().zip(types) {
            arguments.push(match required {
                Type::ANY => value,
                Type::FLONUM => self.attempt(Operation::Unbox, &[value]),
                Type::MIXED => {
                    doubles.push(self.emit(Operation::Unbox, &[value]));
                    value
                }
                _ => self.expect(value, required),
            });
        }
        [arguments, doubles].concat()
    }

    /// Puts a block in front of the header, which checks the first round's arguments.
    pub fn specialise_header(&mut self, types: &[Type]) {
        if !self.function.loops() {
            return;
        }
        let header = self.function.header;
        let originals = self.function.blocks[header].parameters.clone();
        let unchanging = self.function.unchanging_parameters();
        let is_plain = |&index: &usize| unchanging[index] && types[index] != Type::MIXED;
        let unchanging = (0..types.len()).filter(is_plain).map(|index| originals[index]);
        let hoisted = hoist::find(self.function, unchanging);
        if hoisted.is_empty() && types.iter().all(|&required| required == Type::ANY) {
            return;
        }
        let incoming: Vec<Var> = originals.iter().map(|_| self.function.var()).collect();
        let arguments: Vec<Operand> = incoming.iter().copied().map(Operand::Var).collect();
        self.function.entry = self.function.block_with(incoming);
        self.block = self.function.entry;
        self.slow = self.exits.as_ref().map(|it| it.restart(self.function, &originals, &arguments));
        let initial = originals.iter().copied().zip(arguments.iter().copied()).collect();
        let arguments = self.loop_arguments(&arguments, types);
        self.finish(Terminator::Jump(header, arguments.into()));
        self.retype_parameters(&originals, types);
        for (value, representation) in self.hoist(hoisted, initial) {
            self.carry(value, representation);
        }
    }

    /// Gives the loop one more parameter, which always has this value.
    fn carry(&mut self, value: Operand, representation: Representation) {
        let (header, parameter) =
            (self.function.header, self.function.variables.push(representation));
        self.function.blocks[header].parameters.push(parameter);
        for block in self.function.blocks.values_mut() {
            match &mut block.terminator {
                Terminator::Jump(target, arguments) if *target == header => arguments.push(value),
                Terminator::Repeat(arguments) => arguments.push(Operand::Var(parameter)),
                _ => {}
            }
        }
    }

    fn retype_parameters(&mut self, originals: &[Var], types: &[Type]) {
        let header = self.function.header;
        for (index, (&original, &required)) in originals.iter().zip(types).enumerate() {
            match required {
                Type::FIXNUM => self.function.variables[original] = Representation::Fixnum,
                Type::FLONUM => {
                    let unboxed = self.function.variables.push(Representation::Float);
                    let boxing =
                        Instruction::new(Some(original), Operation::Box, &[Operand::Var(unboxed)]);
                    self.function.blocks[header].parameters[index] = unboxed;
                    self.function.blocks[header].instructions.insert(0, boxing);
                }
                Type::MIXED => {
                    let word = self.function.var();
                    let double = self.function.variables.push(Representation::Float);
                    let block = &mut self.function.blocks[header];
                    block.parameters[index] = word;
                    block.parameters.push(double);
                    block.instructions.insert(0, Instruction::merge(original, word, double));
                }
                _ => self.function.invariants.push((original, required)),
            }
        }
    }
}

/// The variables that a primitive within the loop would test for being a container.
fn used_as_containers(function: &Function, order: &[BlockId]) -> FxHashSet<Var> {
    use Intrinsic::*;
    let outlooks = outlook::of_blocks(function, order);
    let looping = order.iter().filter(|&&block| outlooks[block] == Outlook::Repeats);
    let container = |instruction: &Instruction| {
        let Operation::Primitive(primitive, _) = instruction.operation else { return None };
        match primitive.intrinsic? {
            _ if is_on_cell(primitive) => None,
            Cons => instruction.operands[1].as_var(),
            Select(_) | VectorRef | VectorSet | VectorLength | StringRef | StringLength | Unbox
            | SetBox => instruction.operands[0].as_var(),
            _ => None,
        }
    };
    looping.flat_map(|&block| &function.blocks[block].instructions).filter_map(container).collect()
}
