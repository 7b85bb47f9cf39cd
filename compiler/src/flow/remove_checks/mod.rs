//! Flow-sensitive simplification. One forward sweep carries [`Facts`] along each edge, and drops
//! whatever they already settle:
//!
//! ```text
//! if Is(EMPTY) l then … else next        next:  Check Is(PAIR) l
//! next:  Check Is(PAIR) l           ⟹           x = Load First l
//!        x = Load First l                       r = Load Rest l
//!        Check Is(PAIR) l
//!        r = Load Rest l
//!        Check Is(LIST) r
//! ```
//!
//! Unboxing cancels boxing, even across a join; see `unboxing`.

mod decide;
mod facts;
mod unboxing;

use htdpc_runtime::data::primitive::Effect;
use htdpc_runtime::data::tables::Table;
use htdpc_runtime::memory::value::{Header, Kind};
use rustc_hash::FxHashMap;

use super::{
    Barrier, BlockId, Field, Function, Instruction, Operand, Operands, Operation, Representation,
    Slots, Terminator, Test, Type, Var,
};
use facts::{Fact, Facts};
use unboxing::Split;

/// Bounds the work for each edge.
const MAX_SKIPPED_TESTS: usize = 16;

pub fn run(function: &mut Function, slots: &Slots) {
    let mut types = function.variables.map(|representation| match representation {
        Representation::Fixnum => Type::FIXNUM,
        Representation::Any | Representation::Float => Type::ANY,
    });
    function.invariants.iter().for_each(|&(parameter, known)| types[parameter] = known);
    let arrivals = function.blocks.map(|_| Arrivals::default());
    let (order, block) = (function.order(), function.entry);
    let (replacements, splits, facts) = Default::default();
    let loop_words = unboxing::loop_words(function);
    let unchanging = function.unchanging_parameters();
    let mut sweep = Sweep {
        function,
        slots,
        types,
        replacements,
        splits,
        loop_words,
        unchanging,
        arrivals,
        block,
        facts,
    };
    sweep.arrivals[block].facts = Some(Facts::default());
    order.into_iter().for_each(|block| sweep.rewrite(block));
}

/// The edges into a block that have turned out to be possible.
#[derive(Default)]
struct Arrivals {
    facts: Option<Facts>,
    edges: usize,
    /// The blocks that come by a `Jump`.
    jumps: Vec<BlockId>,
    parameter_types: Vec<Type>,
}

struct Sweep<'a> {
    function: &'a mut Function,
    slots: &'a Slots,
    /// What a variable's definition says about it.
    types: Table<Var, Type>,
    replacements: FxHashMap<Var, Operand>,
    /// What a variable was boxed or merged from.
    splits: FxHashMap<Var, Split>,
    /// The positions of the header's parameters that are the words of split values.
    loop_words: Vec<usize>,
    unchanging: Vec<bool>,
    arrivals: Table<BlockId, Arrivals>,
    /// The block that receives the code, and what is known at its end.
    block: BlockId,
    facts: Facts,
}

impl Sweep<'_> {
    fn rewrite(&mut self, id: BlockId) {
        let block = &mut self.function.blocks[id];
        // An exit stays a block of its own, since allocations sink to its start.
        let stays_apart = block.is_exit();
        let instructions = std::mem::take(&mut block.instructions);
        let mut terminator = std::mem::take(&mut block.terminator);
        let mut arrivals = std::mem::take(&mut self.arrivals[id]);
        let Some(facts) = arrivals.facts.take() else { return };
        (self.block, self.facts) = (id, facts);
        if id != self.function.header && id != self.function.entry {
            self.join(&arrivals, stays_apart);
        }
        for mut instruction in instructions {
            self.replace(&mut instruction.operands);
            if instruction.operation.is_call() && self.function.blocks[self.block].cold {
                self.box_again(&mut instruction.operands);
            }
            if let Err(exit) = self.instruction(instruction) {
                return self.jump(exit, &[]);
            }
        }
        self.replace(terminator.operands_mut());
        match terminator {
            Terminator::Repeat(arguments) => self.repeat(arguments),
            Terminator::Jump(target, arguments) => self.jump(target, &arguments),
            Terminator::Branch(test, operands, yes, no) => self.branch(test, &operands, yes, no),
            _ => self.function.blocks[self.block].terminator = terminator,
        }
    }

    fn replace(&self, operands: &mut [Operand]) {
        for operand in operands {
            if let Some(replacement) = operand.as_var().and_then(|var| self.replacements.get(&var))
            {
                *operand = *replacement;
            }
            *operand = self.without_merging(*operand);
        }
    }

    fn type_of(&self, value: Operand) -> Type {
        let defined =
            value.as_var().map_or_else(|| self.slots.type_of(value), |var| self.types[var]);
        defined & self.facts.type_of(value) & self.type_of_word(value)
    }

    fn arguments_from(&mut self, source: BlockId) -> &mut [Operand] {
        self.function.blocks[source].terminator.operands_mut()
    }

    fn join(&mut self, arrivals: &Arrivals, stays_apart: bool) {
        let parameters = self.function.blocks[self.block].parameters.clone();
        if let ([source], 1, false) = (&arrivals.jumps[..], arrivals.edges, stays_apart) {
            let arguments = self.arguments_from(*source).to_vec();
            self.replacements.extend(parameters.into_iter().zip(arguments));
            self.block = *source;
            return;
        }
        for (index, (&parameter, &known)) in
            parameters.iter().zip(&arrivals.parameter_types).enumerate()
        {
            self.define(parameter, known);
            self.unbox_parameter(index, known, &arrivals.jumps);
        }
    }

    fn define(&mut self, var: Var, known: Type) {
        self.types[var] &= known;
        if known == Type::FIXNUM {
            self.function.variables[var] = Representation::Fixnum;
        }
    }

    fn arrive(&mut self, target: BlockId, facts: Facts) {
        let arrivals = &mut self.arrivals[target];
        arrivals.edges += 1;
        match &mut arrivals.facts {
            Some(known) => known.meet(&facts),
            unknown => *unknown = Some(facts),
        }
    }

    /// Takes an edge on which a test had this outcome, and returns where it ends up.
    fn follow(&mut self, target: BlockId, outcome: Option<(Test, &[Operand], bool)>) -> BlockId {
        if self.function.blocks[target].is_exit() {
            self.arrive(target, Facts::default());
            return target;
        }
        let before = self.facts.clone();
        outcome
            .into_iter()
            .for_each(|(test, operands, outcome)| self.assume(test, operands, outcome));
        let target = self.skip_settled_tests(target);
        let facts = std::mem::replace(&mut self.facts, before);
        self.arrive(target, facts);
        target
    }

    /// Passes over blocks that only make a test whose outcome is known on this edge.
    fn skip_settled_tests(&self, mut target: BlockId) -> BlockId {
        for _ in 0..MAX_SKIPPED_TESTS {
            let block = &self.function.blocks[target];
            let Terminator::Branch(test, operands, yes, no) = &block.terminator else { break };
            let mut operands = operands.clone();
            self.replace(&mut operands);
            match self.decide(*test, &operands).filter(|_| block.instructions.is_empty()) {
                Some(outcome) => target = if outcome { *yes } else { *no },
                None => break,
            }
        }
        target
    }

    fn jump(&mut self, target: BlockId, arguments: &[Operand]) {
        let types: Vec<Type> = arguments.iter().map(|&argument| self.type_of(argument)).collect();
        let arrivals = &mut self.arrivals[target];
        arrivals.jumps.push(self.block);
        arrivals.parameter_types.resize(types.len(), Type::empty());
        arrivals.parameter_types.iter_mut().zip(types).for_each(|(all, one)| *all |= one);
        let mut facts = std::mem::take(&mut self.facts);
        if target == self.function.header {
            facts = facts.restated(|operand| self.name_in_loop(operand, arguments));
        }
        self.arrive(target, facts);
        self.function.blocks[self.block].terminator = Terminator::Jump(target, arguments.into());
    }

    /// What the loop that begins with these arguments calls the operand, if it never changes there.
    fn name_in_loop(&self, operand: Operand, arguments: &[Operand]) -> Option<Operand> {
        let parameters = &self.function.blocks[self.function.header].parameters;
        let is_it = |&index: &usize| self.unchanging[index] && arguments[index] == operand;
        match operand {
            Operand::Var(_) => {
                (0..arguments.len()).find(is_it).map(|it| Operand::Var(parameters[it]))
            }
            constant => Some(constant),
        }
    }

    fn repeat(&mut self, mut arguments: Operands) {
        for &index in &self.loop_words {
            arguments[index] = self.split(arguments[index]).map_or(arguments[index], |it| it.word);
        }
        self.function.blocks[self.block].terminator = Terminator::Repeat(arguments);
    }

    fn branch(&mut self, test: Test, operands: &[Operand], yes: BlockId, no: BlockId) {
        let operands = &self.subjects(test, operands)[..];
        if let Some(outcome) = self.decide(test, operands) {
            return self.jump(if outcome { yes } else { no }, &[]);
        }
        let (narrowed, outcome) = self.narrow(test, operands);
        let yes = self.follow(yes, Some((test, operands, true)));
        let no = self.follow(no, Some((test, operands, false)));
        let (yes, no) = if outcome { (yes, no) } else { (no, yes) };
        self.function.blocks[self.block].terminator =
            Terminator::Branch(narrowed, operands.into(), yes, no);
    }

    /// Fails with the instruction's exit if that is certain to be taken.
    fn instruction(&mut self, mut instruction: Instruction) -> Result<(), BlockId> {
        let operands = instruction.operands.clone();
        let known = match instruction.operation {
            Operation::Copy => Some(operands[0]),
            Operation::Unbox if instruction.exit.is_none() => self.double_of(operands[0]),
            Operation::Unbox | Operation::ToFloat { .. } => self.convert(&mut instruction)?,
            Operation::Box if let [_, word] = operands[..] => {
                Some(word).filter(|&word| !self.type_of(word).contains(Type::FLONUM))
            }
            Operation::Check(test, outcome) => {
                let exit = instruction.exit.expect("a check has an exit");
                let operands = self.subjects(test, &operands);
                instruction.operands = operands.clone();
                if let Some(decided) = self.decide(test, &operands) {
                    return if decided == outcome { Ok(()) } else { Err(exit) };
                }
                let (narrowed, agrees) = self.narrow(test, &operands);
                instruction.operation = Operation::Check(narrowed, outcome == agrees);
                self.keep(instruction);
                self.assume(test, &operands, outcome);
                return Ok(());
            }
            Operation::Store(field, _) => {
                let stored = self.type_of(operands[operands.len() - 1]);
                instruction.operation = Operation::Store(field, barrier_for(stored));
                None
            }
            Operation::Integer(arithmetic) if self.stays_small(arithmetic, &operands) => {
                instruction.exit = None;
                self.facts.result(instruction.operation, &operands)
            }
            operation => self.facts.result(operation, &operands),
        };
        match (instruction.result, known) {
            (Some(result), Some(known)) => _ = self.replacements.insert(result, known),
            _ => self.keep(instruction),
        }
        Ok(())
    }

    fn keep(&mut self, mut instruction: Instruction) {
        instruction.exit = instruction.exit.map(|exit| self.follow(exit, None));
        let Instruction { result, operation, ref operands, .. } = instruction;
        match operation {
            Operation::Primitive(primitive, _) if primitive.effect == Effect::Pure => {}
            Operation::Call(_) | Operation::Primitive(..) => self.facts.forget_results(),
            Operation::Store(field, _) => self.note_store(field, operands),
            Operation::StoreSlot(slot) => {
                let load = Operation::LoadSlot(slot);
                self.facts.forget(|known| known == load);
                self.facts.add(Fact::Computes(load, Operands::new(), operands[0]));
            }
            Operation::Integer(arithmetic) if instruction.exit.is_some() => {
                self.note_no_overflow(arithmetic, operands)
            }
            Operation::Unbox if instruction.exit.is_some() => {
                self.facts.add(Fact::Is(operands[0], Type::FLONUM))
            }
            _ => {}
        }
        if let Some(result) = result {
            self.define(result, result_type(operation, operands));
            match operation {
                Operation::Allocate(header) => {
                    self.note_contents(Operand::Var(result), header, operands)
                }
                Operation::Box => _ = self.splits.insert(result, Split::boxed(operands)),
                Operation::Unbox if instruction.exit.is_none() => {
                    self.facts.add(Fact::Double(operands[0], Operand::Var(result)));
                }
                Operation::Call(_) | Operation::Primitive(..) => {}
                _ => self.facts.add(Fact::Computes(
                    operation,
                    operands.clone(),
                    Operand::Var(result),
                )),
            }
        }
        self.function.blocks[self.block].instructions.push(instruction);
    }

    /// The store might be to any object that has such a field.
    fn note_store(&mut self, field: Field, operands: &[Operand]) {
        self.facts.forget(|known| matches!(known, Operation::Load(other) if field.may_be(other)));
        if let [place @ .., value] = operands {
            self.facts.add(Fact::Computes(Operation::Load(field), place.into(), *value));
        }
    }

    fn note_contents(&mut self, object: Operand, header: Option<Header>, contents: &[Operand]) {
        if let Some(header) = header {
            if header.is(Kind::Closure) {
                return;
            }
            self.assume(Test::HasShape(header.kind(), header.variant()), &[object], true);
        }
        for (index, &value) in contents.iter().enumerate() {
            let field =
                header.map_or_else(|| [Field::First, Field::Rest][index], |_| Field::At(index));
            self.facts.add(Fact::Computes(Operation::Load(field), [object][..].into(), value));
        }
    }
}

fn barrier_for(stored: Type) -> Barrier {
    if Type::IMMEDIATE.contains(stored) {
        Barrier::None
    } else if stored.intersects(Type::IMMEDIATE | Type::FLONUM) {
        Barrier::ForAnyValue
    } else {
        Barrier::ForPointer
    }
}

fn result_type(operation: Operation, operands: &[Operand]) -> Type {
    match operation {
        Operation::Primitive(primitive, _) => Type::returned(primitive.returns),
        Operation::Box if operands.len() == 1 => Type::FLONUM,
        Operation::Allocate(header) => {
            header.map_or(Type::PAIR, |header| Type::of_kind(header.kind()))
        }
        Operation::Load(Field::Rest) => Type::LIST,
        Operation::CharacterAt | Operation::CodeToCharacter => Type::CHARACTER,
        _ => Type::ANY,
    }
}
