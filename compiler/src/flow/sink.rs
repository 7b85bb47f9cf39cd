//! Removes what nothing uses, and moves an allocation that only exits use into those exits.
//!
//! By now, loads from a new object have been replaced by the values that it was made from, and
//! unboxing has cancelled boxing. So a structure, a closure or a boxed number that does not escape
//! is needed only by the general version. At most one exit runs, so the object is still made once.

use htdpc_runtime::data::tables::Table;

use super::{BlockId, Function, Instruction, Operand, Operation, Terminator, Var};

#[derive(Clone)]
enum Need {
    /// By these exits alone, which may be none.
    Exits(Vec<BlockId>),
    Always,
}

pub fn run(function: &mut Function) {
    let mut needs: Table<Var, Need> = function.variables.map(|_| Need::Exits(Vec::new()));
    // Newest first, like everything in this backward sweep.
    let mut sunk: Table<BlockId, Vec<Instruction>> = function.blocks.map(|_| Vec::new());
    let order = function.order();
    for &id in order.iter().rev() {
        drop_unused_arguments(function, id, &needs);
        let block = &mut function.blocks[id];
        let here = block.is_exit().then_some(id);
        note(&mut needs, block.terminator.operands(), here);
        let mut kept = Vec::new();
        for instruction in std::mem::take(&mut block.instructions).into_iter().rev() {
            let need = instruction.result.map(|result| needs[result].clone());
            match need.filter(|_| is_removable(&instruction)) {
                Some(Need::Exits(exits))
                    if exits.is_empty() || is_movable(instruction.operation) =>
                {
                    for exit in exits {
                        note(&mut needs, &instruction.operands, Some(exit));
                        sunk[exit].push(instruction.clone());
                    }
                }
                _ => {
                    note(&mut needs, &instruction.operands, here);
                    kept.push(instruction);
                }
            }
        }
        kept.reverse();
        block.instructions = kept;
    }
    for id in order {
        let is_join = id != function.entry && id != function.header;
        let block = &mut function.blocks[id];
        block.instructions.splice(..0, sunk[id].drain(..).rev());
        block.parameters.retain(|&parameter| !is_join || is_used(&needs[parameter]));
    }
}

fn is_used(need: &Need) -> bool {
    !matches!(need, Need::Exits(exits) if exits.is_empty())
}

fn note(needs: &mut Table<Var, Need>, operands: &[Operand], exit: Option<BlockId>) {
    for var in operands.iter().filter_map(|operand| operand.as_var()) {
        match (&mut needs[var], exit) {
            (Need::Exits(exits), Some(exit)) if !exits.contains(&exit) => exits.push(exit),
            (need, None) => *need = Need::Always,
            _ => {}
        }
    }
}

fn drop_unused_arguments(function: &mut Function, block: BlockId, needs: &Table<Var, Need>) {
    let Terminator::Jump(target, arguments) = &function.blocks[block].terminator else { return };
    if *target != function.header {
        let passed = arguments.iter().zip(&function.blocks[*target].parameters);
        let used = passed.filter(|&(_, &parameter)| is_used(&needs[parameter])).map(|pair| *pair.0);
        function.blocks[block].terminator = Terminator::Jump(*target, used.collect());
    }
}

fn is_removable(instruction: &Instruction) -> bool {
    let operation = instruction.operation;
    instruction.exit.is_none() && !operation.is_call() && !operation.has_effect()
}

fn is_movable(operation: Operation) -> bool {
    matches!(operation, Operation::Allocate(_) | Operation::Box)
}
