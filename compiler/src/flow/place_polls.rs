//! Gives the collector its chances to run.
//!
//! Allocating past the nursery's limit is harmless, so one test can cover any fixed amount of it.
//! The test goes before the first allocation since the function was entered, looped or was returned
//! to. A call of a primitive counts as one.

use htdpc_runtime::data::tables::Table;
use htdpc_runtime::library::primitives::support::safepoint;

use super::{Barrier, BlockId, Function, Instruction, Operation, Terminator, Test};

pub fn run(function: &mut Function) {
    // Whether every path to the block has just polled.
    let mut polled_on_entry: Table<BlockId, bool> = function.blocks.map(|_| true);
    polled_on_entry[function.entry] = false;
    polled_on_entry[function.header] = false;
    for id in function.order() {
        let block = &mut function.blocks[id];
        let mut polled = polled_on_entry[id] || block.is_slow_path();
        let terminator = std::mem::take(&mut block.terminator);
        let mut current = id;
        for instruction in std::mem::take(&mut block.instructions) {
            match instruction.operation {
                Operation::Call(_) => polled = false,
                Operation::Primitive(..) => polled = true,
                operation if allocates(operation) && !polled => {
                    current = poll(function, current);
                    polled = true;
                }
                _ => {}
            }
            instruction.exit.into_iter().for_each(|exit| polled_on_entry[exit] &= polled);
            function.blocks[current].instructions.push(instruction);
        }
        terminator.targets().for_each(|target| polled_on_entry[target] &= polled);
        function.blocks[current].terminator = terminator;
    }
}

pub fn allocates(operation: Operation) -> bool {
    match operation {
        Operation::Allocate(_) | Operation::Box => true,
        Operation::Store(_, barrier) => barrier != Barrier::None,
        _ => false,
    }
}

/// Ends `block` with a poll, and returns the block that follows it.
fn poll(function: &mut Function, block: BlockId) -> BlockId {
    let (collect, next) = (function.cold_block(), function.block());
    let call =
        Instruction::new(None, Operation::Primitive(&safepoint::PRIMITIVE, function.site), &[]);
    function.blocks[collect].instructions.push(call);
    function.blocks[collect].terminator = Terminator::jump(next);
    function.blocks[next].cold = function.blocks[block].cold;
    function.blocks[block].terminator =
        Terminator::Branch(Test::CollectionIsDue, Default::default(), collect, next);
    next
}
