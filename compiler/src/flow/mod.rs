//! Closure-converted flow graphs, and the passes over them.
//!
//! Invariants, which `verify` checks:
//! - Functions are closed: they see only their parameters and the heap's slots.
//! - A function's graph has no cycle, except that [`Terminator::Repeat`] returns to its header.
//!   Every loop in the source is a function, so every pass is one sweep in [`Function::order`].
//! - A variable is defined once on any path, before its uses. Only `Jump` and `Repeat` pass
//!   arguments to a block.
//! - An unboxed double goes only where one is expected.
//! - After the last pass, every allocation follows a poll.
//!
//! A function that may run many times is compiled twice. Its *fast* version assumes the types that
//! `guess` expects and does its primitives inline. When an assumption fails, be it an overflow or
//! a type error, it tail-calls the *general* version, which picks up at the last point where
//! nothing had yet been changed, and assumes nothing. So only an awkward case that was expected
//! rejoins the fast version, no error is written twice, and a wrong guess costs only time.

mod frequency;
mod general;
mod guess;
mod ir;
pub mod liveness;
mod lower;
pub mod outlook;
mod place_polls;
mod print;
mod remove_checks;
mod sink;
mod slots;
mod speculate;
mod thread_jumps;
mod verify;

pub use ir::{
    Arithmetic, Barrier, Block, BlockId, Call, Callee, Comparison, Field, Function, Instruction,
    Operand, Operands, Operation, Representation, Terminator, Test, Var,
};
pub use slots::Slots;

use htdpc_runtime::data::tables::{EntryId, Table};
use htdpc_runtime::execution::native::{CodeId, Start};

use crate::optimize::Unit;
use crate::passes::{Pass, Passes, Pipeline, verify_after};
pub use crate::types::Type;
use frequency::Frequency;
use verify::Stage;

/// A fast version of a larger function would take seconds to compile.
const MAX_FAST_BLOCKS: usize = 10_000;

pub struct Program {
    pub functions: Table<CodeId, Function>,
    pub slots: Slots,
    pub top_level: Vec<CodeId>,
    pub entries: Table<EntryId, Start>,
}

pub fn compile(unit: &Unit, passes: &Passes, dump: &mut String) -> Program {
    let mut program = lower::lower(unit, passes.is_enabled(Pass::LiftLambdas));
    verify_after("lower", &program, Stage::Lowered);
    passes.record(Pass::LiftLambdas, &program, dump);
    let guesses = guess::guess(&program);
    let frequencies = frequency::of_functions(&program);
    for id in program.functions.ids() {
        let (function, slots) = (&mut program.functions[id], &program.slots);
        let is_worth_it =
            frequencies[id] == Frequency::Hot && function.blocks.len() <= MAX_FAST_BLOCKS;
        if !(is_worth_it && passes.is_enabled(Pass::Speculate)) {
            finish_plainly(function, passes, dump);
            continue;
        }
        let mut pipeline = Pipeline::new(function, Stage::Lowered, passes, dump);
        pipeline.required("thread-jumps", thread_jumps::run);
        pipeline.required("mark-cold-blocks", |it| frequency::mark_cold_blocks(it, &frequencies));
        let original = function.clone();
        let mut pipeline = Pipeline::new(function, Stage::Lowered, passes, dump);
        pipeline
            .optional(Pass::Speculate, |function| speculate::run(function, &guesses[id], slots));
        pipeline.optional(Pass::RemoveChecks, |function| remove_checks::run(function, slots));
        pipeline.optional(Pass::SinkAllocations, sink::run);
        pipeline.establish(Stage::Polled, "place-polls", place_polls::run);
        if let Some(mut general) = general::version(original, function, id) {
            verify_after("general-version", &general, Stage::Lowered);
            if speculate::may_often_exit(function) {
                let mut pipeline = Pipeline::new(&mut general, Stage::Lowered, passes, dump);
                pipeline.optional(Pass::Speculate, |general| {
                    speculate::cautiously(general, &guesses[id], slots);
                });
            }
            finish_plainly(&mut general, passes, dump);
            program.functions[id].general = Some(program.functions.push(general));
        }
    }
    verify_after("the passes over flow graphs", &program, Stage::Polled);
    program
}

/// The passes for code that assumes nothing.
fn finish_plainly(function: &mut Function, passes: &Passes, dump: &mut String) {
    let mut pipeline = Pipeline::new(function, Stage::Lowered, passes, dump);
    pipeline.required("only-certainties", speculate::only_certainties);
    pipeline.establish(Stage::Polled, "place-polls", place_polls::run);
}
