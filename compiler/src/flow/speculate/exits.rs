//! The blocks through which a fast version leaves for the general one.
//!
//! An exit goes back to the earliest block of the original function since which nothing has had an
//! effect, so that many checks share one exit.

use htdpc_runtime::data::tables::Table;

use crate::flow::liveness::Liveness;
use crate::flow::{BlockId, Function, Operand, Terminator, Var};

pub struct Exits {
    liveness: Liveness,
    /// Where to resume after a failure in each block.
    resume_points: Table<BlockId, Option<BlockId>>,
    /// The exit to each resume point.
    exits: Table<BlockId, Option<BlockId>>,
}

impl Exits {
    pub fn new(function: &Function, order: &[BlockId], liveness: Liveness) -> Exits {
        let mut resume_points = function.blocks.map(|_| None);
        for &id in order {
            let point = *resume_points[id].get_or_insert(id);
            let block = &function.blocks[id];
            let has_effect =
                block.instructions.last().is_some_and(|last| last.operation.has_effect());
            for target in block.terminator.targets() {
                let agrees = resume_points[target].is_none_or(|other| other == point);
                resume_points[target] = Some(if agrees && !has_effect { point } else { target });
            }
        }
        Exits { liveness, resume_points, exits: function.blocks.map(|_| None) }
    }

    pub fn is_live(&self, block: BlockId, var: Var) -> bool {
        self.liveness.at_start(block).contains(var)
    }

    /// The exit for a failure in a block of the original function.
    pub fn from(&mut self, function: &mut Function, block: BlockId) -> BlockId {
        let point = self.resume_points[block].expect("the block is reachable");
        let exit = self.exits[point].unwrap_or_else(|| self.make(function, point, Operand::Var));
        *self.exits[point].insert(exit)
    }

    /// An exit to the header, with `arguments` in place of its `parameters`.
    pub fn restart(
        &self,
        function: &mut Function,
        parameters: &[Var],
        arguments: &[Operand],
    ) -> BlockId {
        self.make(function, function.header, |var| {
            let position = parameters.iter().position(|&parameter| parameter == var);
            arguments[position.expect("only parameters are live at the header")]
        })
    }

    fn make(
        &self,
        function: &mut Function,
        point: BlockId,
        value: impl Fn(Var) -> Operand,
    ) -> BlockId {
        let live = self.liveness.at_start(point).vars().iter().copied().map(value);
        let exit = function.cold_block();
        function.blocks[exit].terminator = Terminator::Resume(point, live.collect());
        exit
    }
}
