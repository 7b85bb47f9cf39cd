//! How often code runs, as far as the call graph and `%seldom` tell.

use htdpc_runtime::data::tables::{Id, Table};
use htdpc_runtime::execution::native::CodeId;
use htdpc_runtime::library::primitives::kernel;

use super::{Callee, Function, Operation, Program};
use crate::graph;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Frequency {
    /// It begins with `%seldom`.
    Seldom,
    Bounded,
    /// It may run any number of times.
    Hot,
}

pub fn of_functions(program: &Program) -> Table<CodeId, Frequency> {
    let mut edges = vec![Vec::new(); program.functions.len()];
    for (id, function) in program.functions.iter().filter(|it| !is_seldom_run(it.1)) {
        let edges = &mut edges[id.index()];
        // A closure might be called from anywhere.
        if function.closure_arity.is_some() || function.loops() {
            edges.push(id.index());
        }
        edges.extend(function.direct_callees().map(Id::index));
    }
    let reached = graph::reached_from_cycles(&edges).into_iter().zip(program.functions.values());
    let frequency = |(is_reached, function)| match is_reached {
        _ if is_seldom_run(function) => Frequency::Seldom,
        true => Frequency::Hot,
        false => Frequency::Bounded,
    };
    reached.map(frequency).collect()
}

fn is_seldom_run(function: &Function) -> bool {
    function.blocks[function.entry].instructions.iter().any(|instruction| {
        matches!(instruction.operation, Operation::Primitive(it, _) if *it == kernel::seldom::PRIMITIVE)
    })
}

/// Marks the blocks that call a function which seldom runs, and those that only they lead to.
pub fn mark_cold_blocks(function: &mut Function, frequencies: &Table<CodeId, Frequency>) {
    let is_seldom =
        |callee| matches!(callee, Callee::Code(it) if frequencies[it] == Frequency::Seldom);
    let mut has_warm_way_in = function.blocks.map(|_| false);
    for id in function.order() {
        let block = &mut function.blocks[id];
        block.cold =
            id != function.entry && (!has_warm_way_in[id] || block.callees().any(is_seldom));
        block.successors().for_each(|next| has_warm_way_in[next] |= !block.cold);
    }
}
