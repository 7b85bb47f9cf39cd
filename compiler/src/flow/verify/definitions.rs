//! Checks that each variable is defined once on any path, before its uses.
//!
//! Dominance would not do, because a variable may have a definition on each of several paths: one in
//! each exit that an allocation sinks into, or one at each way into a general version.

use htdpc_runtime::data::tables::Table;
use rustc_hash::FxHashSet;

use crate::flow::liveness::Liveness;
use crate::flow::{Block, BlockId, Function, Var};
use crate::passes::{Verdict, require};

pub fn verify(function: &Function, order: &[BlockId]) -> Verdict {
    before_uses(function, order)?;
    once_on_any_path(function, order)
}

fn before_uses(function: &Function, order: &[BlockId]) -> Verdict {
    let liveness = Liveness::of(function, order);
    let inherited = |block: BlockId| {
        let mut live = liveness.at_start(block).clone();
        function.blocks[block].parameters.iter().for_each(|&parameter| live.remove(parameter));
        live.vars().first().copied()
    };
    if let Some(var) = inherited(function.entry) {
        return Err(format!("v{} may be used before it is defined", var.0));
    }
    match inherited(function.header) {
        Some(var) => Err(format!("the loop uses v{}, which is defined before its header", var.0)),
        None => Ok(()),
    }
}

/// Carries a definition forward only while its variable has another to come, which for most is never.
fn once_on_any_path(function: &Function, order: &[BlockId]) -> Verdict {
    let mut to_come = function.variables.map(|_| 0_u32);
    order.iter().flat_map(|&id| defined_in(&function.blocks[id])).for_each(|var| to_come[var] += 1);
    let mut arriving: Table<BlockId, FxHashSet<Var>> =
        function.blocks.map(|_| FxHashSet::default());
    for &id in order {
        let block = &function.blocks[id];
        let mut defined = std::mem::take(&mut arriving[id]);
        let mut define = |var: Var, defined: &mut FxHashSet<Var>| {
            require!(!defined.contains(&var), "b{} defines v{} again", id.0, var.0);
            to_come[var] -= 1;
            defined.extend((to_come[var] > 0).then_some(var));
            Ok(())
        };
        block.parameters.iter().try_for_each(|&var| define(var, &mut defined))?;
        for instruction in &block.instructions {
            instruction.exit.into_iter().for_each(|exit| arriving[exit].extend(&defined));
            instruction.result.into_iter().try_for_each(|var| define(var, &mut defined))?;
        }
        defined.retain(|&var| to_come[var] > 0);
        block.terminator.targets().for_each(|target| arriving[target].extend(&defined));
    }
    Ok(())
}

fn defined_in(block: &Block) -> impl Iterator<Item = Var> {
    let results = block.instructions.iter().filter_map(|instruction| instruction.result);
    block.parameters.iter().copied().chain(results)
}
