//! The walk over one function, and the context that the rest of the translation shares.

use std::mem::offset_of;

use cranelift_codegen::ir::{self, InstBuilder, MemFlagsData, StackSlotData, StackSlotKind, types};
use cranelift_codegen::isa::TargetFrontendConfig;
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use htdpc_runtime::data::tables::{Id, SiteId, Table};
use htdpc_runtime::execution::native::{CodeId, REGISTER_ARGUMENTS};
use htdpc_runtime::memory::heap::Pinned;
use htdpc_runtime::memory::value::layout::WORD;
use rustc_hash::FxHashMap;

use super::branches::Target;
use super::calls::{Passing, signature};
use super::handover::{self, Homes, Register};
use super::locations::{Arrival, Location};
use super::nursery::Fetched;
use crate::flow::liveness::{Live, Liveness};
use crate::flow::outlook::{self, Outlook};
use crate::flow::{
    BlockId, Call, Function, Instruction, Operand, Operation, Representation, Slots, Terminator,
    Test, Var,
};

/// The type of a tagged value.
pub const VALUE: ir::Type = types::I64;
/// Every access is aligned and to memory that exists.
pub const TRUSTED: MemFlagsData = MemFlagsData::trusted();

/// What the runtime will need to know about a function's frame.
pub struct Frame {
    pub spill_area: ir::StackSlot,
    /// Each call's site, and the offsets in the spill area of the values that are live during it.
    pub calls: Vec<(SiteId, Vec<u32>)>,
}

pub struct Translator<'a> {
    pub builder: FunctionBuilder<'a>,
    pub function: &'a Function,
    pub slots: &'a Slots,
    pub liveness: Liveness,
    pub outlooks: Table<BlockId, Outlook>,
    /// The block that is being translated.
    pub current: BlockId,
    pub frame: Frame,
    pub locations: FxHashMap<Var, Location>,
    pub homes: Homes,
    /// The Cranelift block for each block, once something has branched to it.
    pub blocks: Table<BlockId, Option<ir::Block>>,
    pub arrivals: Table<BlockId, Vec<Arrival>>,
    pub signatures: [Option<ir::SigRef>; REGISTER_ARGUMENTS + 1],
    pub callees: FxHashMap<(CodeId, usize), ir::FuncRef>,
    pub fetched: Option<Fetched>,
    /// Where `Repeat` jumps to.
    loop_start: Option<ir::Block>,
}

pub fn translate(
    function: &Function,
    passing: Passing,
    slots: &Slots,
    output: &mut ir::Function,
    context: &mut FunctionBuilderContext,
    config: TargetFrontendConfig,
) -> Frame {
    let order = function.order();
    output.signature =
        signature(passing.registers_for(function.blocks[function.entry].parameters.len()));
    let spill_area =
        output.create_sized_stack_slot(StackSlotData::new(StackSlotKind::ExplicitSlot, 0, 3));
    let mut translator = Translator {
        builder: FunctionBuilder::new(output, context),
        function,
        slots,
        liveness: Liveness::of(function, &order),
        outlooks: outlook::of_blocks(function, &order),
        current: function.entry,
        frame: Frame { spill_area, calls: Vec::new() },
        locations: FxHashMap::default(),
        homes: handover::homes(function, &order),
        blocks: function.blocks.map(|_| None),
        arrivals: function.blocks.map(|_| Vec::new()),
        signatures: Default::default(),
        callees: FxHashMap::default(),
        fetched: None,
        loop_start: None,
    };
    translator.receive_arguments();
    let mut falls_through = true;
    for (position, &block) in order.iter().enumerate() {
        translator.current = block;
        if !falls_through {
            translator.arrive_at(block);
        }
        if block == function.header && function.loops() {
            translator.start_loop();
        }
        translator.instructions(block);
        falls_through = translator.terminator(block, order.get(position + 1).copied());
    }
    translator.builder.seal_all_blocks();
    translator.builder.finalize(config);
    translator.frame
}

impl Translator<'_> {
    fn receive_arguments(&mut self) {
        let entry = self.builder.create_block();
        self.builder.append_block_params_for_function_params(entry);
        self.builder.switch_to_block(entry);
        for (index, &parameter) in
            self.function.blocks[self.function.entry].parameters.iter().enumerate()
        {
            let value = match self.builder.block_params(entry).get(index) {
                Some(&value) => value,
                None => self.load_pinned(argument_offset(index)),
            };
            self.define(parameter, value);
        }
    }

    fn start_loop(&mut self) {
        let parameters = &self.function.blocks[self.function.header].parameters;
        let initial: Vec<Operand> = parameters.iter().copied().map(Operand::Var).collect();
        let start = *self.loop_start.insert(self.builder.create_block());
        for &parameter in parameters {
            self.builder.append_block_param(start, self.type_of(parameter));
        }
        self.repeat(&initial);
        self.builder.switch_to_block(start);
        self.locations.clear();
        for (index, &parameter) in parameters.iter().enumerate() {
            self.define(parameter, self.builder.block_params(start)[index]);
        }
    }

    fn repeat(&mut self, arguments: &[Operand]) {
        let arguments: Vec<ir::BlockArg> =
            self.values(arguments).into_iter().map(Into::into).collect();
        self.builder.ins().jump(self.loop_start.expect("the header comes first"), &arguments);
    }

    fn instructions(&mut self, block: BlockId) {
        let instructions = &self.function.blocks[block].instructions;
        let mut live = self.liveness.before_terminator(self.function, block);
        let mut live_during_calls: Vec<Live> = Vec::new();
        for instruction in instructions.iter().rev() {
            if instruction.operation.is_call() {
                instruction.result.into_iter().for_each(|result| live.remove(result));
                live_during_calls.push(live.clone());
            }
            self.liveness.step_back(instruction, &mut live);
        }
        for (position, instruction) in instructions.iter().enumerate() {
            let operands = &instruction.operands[..];
            let mut live = || live_during_calls.pop().expect("there is one for each call");
            let value = match instruction.operation {
                Operation::Call(call) => Some(self.call(call, operands, &live())),
                Operation::Primitive(primitive, site) => {
                    Some(self.call_primitive(primitive, site, operands, &live()))
                }
                Operation::Allocate(header) => {
                    let fields = self.values(operands);
                    let object = self.allocate(header, &fields);
                    if !allocates_next(&instructions[position + 1..]) {
                        self.publish();
                    }
                    Some(object)
                }
                _ => self.operation(instruction),
            };
            if let Some((result, value)) = instruction.result.zip(value) {
                self.define(result, value);
            }
        }
    }

    fn operation(&mut self, instruction: &Instruction) -> Option<ir::Value> {
        use Operation::*;
        let operands = &instruction.operands[..];
        let exit = || Target::Flow(instruction.exit.expect("the operation can fail"));
        Some(match instruction.operation {
            Call(_) | Primitive(..) | Allocate(_) => unreachable!("these depend on what follows"),
            Copy => self.value(operands[0]),
            LoadSlot(number) => self.value(Operand::Slot(number)),
            StoreSlot(number) => {
                let value = self.value(operands[0]);
                self.store_pinned(slot_offset(number), value);
                return None;
            }
            Check(test, outcome) => {
                self.check(test, outcome, operands, exit());
                return None;
            }
            Store(field, barrier) => {
                self.store(field, barrier, operands);
                return None;
            }
            Integer(arithmetic) => {
                self.integer(arithmetic, operands, instruction.exit.map(Target::Flow))
            }
            Quotient | Remainder | Modulo => self.division(instruction.operation, operands),
            Minimum | Maximum | Float(_) | FloatDivide | FloatSqrt | FloatAbs => {
                self.plain_arithmetic(instruction.operation, operands)
            }
            Unbox if instruction.exit.is_none() => self.double_of(operands[0]),
            Unbox => self.unbox(operands, None, exit()),
            Box if let [double, word] = *operands => self.merge(word, double),
            Box => self.box_float(operands[0]),
            ToFloat { negative_zero } if let [integer] = *operands => {
                let integer = self.value(integer);
                self.integer_to_float(integer, negative_zero, exit())
            }
            ToFloat { negative_zero } => self.unbox(operands, Some(negative_zero), exit()),
            Load(field) => self.load(field, operands),
            Length => self.length(operands[0]),
            CharacterAt => self.character_at(operands),
            CharacterToCode => self.character_to_code(operands[0]),
            CodeToCharacter => self.code_to_character(operands[0]),
        })
    }

    /// Returns whether the block `next` can simply follow, as its only predecessor jumps to it.
    fn terminator(&mut self, block: BlockId, next: Option<BlockId>) -> bool {
        match &self.function.blocks[block].terminator {
            Terminator::Jump(target, arguments) => {
                let values = self.values(arguments);
                for (&parameter, value) in
                    self.function.blocks[*target].parameters.iter().zip(values)
                {
                    self.define(parameter, value);
                }
                if next == Some(*target)
                    && self.blocks[*target].is_none()
                    && !self.function.blocks[*target].cold
                {
                    return true;
                }
                self.jump(Target::Flow(*target));
            }
            &Terminator::Branch(Test::CollectionIsDue, _, collect, onward) => {
                let is_due = self.collection_is_due();
                let polled = self.polled();
                self.fork(is_due, Target::Flow(collect), Target::Flow(onward));
                self.bring(polled, onward);
            }
            Terminator::Branch(test, operands, yes, no) => {
                self.branch(*test, operands, Target::Flow(*yes), Target::Flow(*no));
            }
            Terminator::Repeat(arguments) => self.repeat(arguments),
            Terminator::TailCall(call, operands) => self.tail_call(*call, operands),
            Terminator::Resume(point, live) => {
                let general = self.function.general.expect("a function with exits has one");
                let operands = [&[Operand::count(point.index())], &live[..]].concat();
                self.pass_in_memory(&operands, 0);
                self.tail_call(Call::hidden(general), &[]);
            }
            Terminator::Return(result) => {
                let result = self.hand_over(*result, Register::Result);
                self.exit(|builder| builder.ins().return_(&[result]));
            }
            Terminator::Unreachable => _ = self.builder.ins().trap(ir::TrapCode::unwrap_user(1)),
        }
        false
    }

    pub fn type_of(&self, var: Var) -> ir::Type {
        if self.function.variables[var] == Representation::Float { types::F64 } else { VALUE }
    }

    pub fn word(&mut self, bits: u64) -> ir::Value {
        self.builder.ins().iconst(VALUE, bits as i64)
    }

    pub fn value(&mut self, operand: Operand) -> ir::Value {
        match operand {
            Operand::Var(var) => self.in_register(var),
            Operand::Immediate(value) => self.word(value.bits()),
            Operand::Float(bits) => self.builder.ins().f64const(f64::from_bits(bits)),
            Operand::Slot(number) => self.load_pinned(slot_offset(number)),
        }
    }

    pub fn values(&mut self, operands: &[Operand]) -> Vec<ir::Value> {
        operands.iter().map(|&operand| self.value(operand)).collect()
    }

    pub fn cold_block(&mut self) -> ir::Block {
        let block = self.builder.create_block();
        self.builder.set_cold_block(block);
        block
    }
}

/// Whether the code comes straight to another allocation, which will publish this one too.
fn allocates_next(instructions: &[Instruction]) -> bool {
    let mut operations = instructions.iter().map(|instruction| instruction.operation);
    let next = operations.find(|operation| !matches!(operation, Operation::Load(_)));
    matches!(next, Some(Operation::Allocate(_)))
}

fn slot_offset(number: u32) -> usize {
    size_of::<Pinned>() + number as usize * WORD
}

pub fn argument_offset(index: usize) -> usize {
    offset_of!(Pinned, calls.arguments) + index * WORD
}
