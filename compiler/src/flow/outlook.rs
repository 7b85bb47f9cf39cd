//! Where each block leads, which is the only evidence of how often it runs.

use htdpc_runtime::data::tables::Table;

use super::{BlockId, Function, Terminator};

/// The best that can come of a block, from the least likely to be taken to the most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outlook {
    /// It raises an error, or leaves for the general version.
    Fails,
    Returns,
    /// It is part of the function's loop.
    Repeats,
}

pub fn of_blocks(function: &Function, order: &[BlockId]) -> Table<BlockId, Outlook> {
    let mut outlooks = function.blocks.map(|_| Outlook::Fails);
    for &block in order.iter().rev() {
        outlooks[block] = match &function.blocks[block].terminator {
            Terminator::Repeat(_) => Outlook::Repeats,
            Terminator::Return(_) | Terminator::TailCall(..) => Outlook::Returns,
            other => other.targets().map(|target| outlooks[target]).max().unwrap_or(Outlook::Fails),
        };
    }
    outlooks
}
