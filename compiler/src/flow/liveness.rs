//! Which variables may still be needed at each point.

use htdpc_runtime::data::tables::Table;

use super::{BlockId, Function, Instruction, Operand, Var};

/// A sorted set. Few variables are live at once, however large the function.
#[derive(Clone, Debug, Default)]
pub struct Live(Vec<Var>);

impl Live {
    pub fn vars(&self) -> &[Var] {
        &self.0
    }

    pub fn contains(&self, var: Var) -> bool {
        self.0.binary_search(&var).is_ok()
    }

    fn insert(&mut self, var: Var) {
        if let Err(position) = self.0.binary_search(&var) {
            self.0.insert(position, var);
        }
    }

    pub fn remove(&mut self, var: Var) {
        if let Ok(position) = self.0.binary_search(&var) {
            self.0.remove(position);
        }
    }

    fn read(&mut self, operands: &[Operand]) {
        operands.iter().filter_map(|operand| operand.as_var()).for_each(|var| self.insert(var));
    }
}

/// What is live at the start of each block, its own parameters included.
pub struct Liveness(Table<BlockId, Live>);

impl Liveness {
    pub fn of(function: &Function, order: &[BlockId]) -> Liveness {
        let mut liveness = Liveness(function.blocks.map(|_| Live::default()));
        for &block in order.iter().rev() {
            let mut live = liveness.before_terminator(function, block);
            for instruction in function.blocks[block].instructions.iter().rev() {
                liveness.step_back(instruction, &mut live);
            }
            liveness.0[block] = live;
        }
        liveness
    }

    pub fn at_start(&self, block: BlockId) -> &Live {
        &self.0[block]
    }

    pub fn before_terminator(&self, function: &Function, block: BlockId) -> Live {
        let terminator = &function.blocks[block].terminator;
        let mut live = Live::default();
        for target in terminator.targets() {
            self.0[target].vars().iter().for_each(|&var| live.insert(var));
            function.blocks[target].parameters.iter().for_each(|&var| live.remove(var));
        }
        live.read(terminator.operands());
        live
    }

    /// Turns what is live after an instruction into what is live before it.
    pub fn step_back(&self, instruction: &Instruction, live: &mut Live) {
        instruction.result.into_iter().for_each(|result| live.remove(result));
        live.read(&instruction.operands);
        if let Some(exit) = instruction.exit {
            self.0[exit].vars().iter().for_each(|&var| live.insert(var));
        }
    }
}
