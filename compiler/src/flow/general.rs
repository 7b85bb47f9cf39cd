//! The general version of a function: the original graph, entered wherever the fast version left.
//!
//! Its first argument is the block to resume at, and the others are the variables live there. A
//! loop goes back to the fast version on every round, so one odd value does not slow the rest.

use htdpc_runtime::data::tables::Id;
use htdpc_runtime::execution::native::CodeId;

use super::liveness::Liveness;
use super::{
    BlockId, Call, Comparison, Function, Instruction, Operand, Operands, Operation, Terminator,
    Test, Var,
};

/// `None` if the fast version never leaves.
pub fn version(mut original: Function, fast: &Function, fast_code: CodeId) -> Option<Function> {
    let resume_point = |block: BlockId| match fast.blocks[block].terminator {
        Terminator::Resume(point, _) => Some(point),
        _ => None,
    };
    let mut points: Vec<BlockId> = fast.order().into_iter().filter_map(resume_point).collect();
    points.sort_unstable();
    points.dedup();

    let liveness = Liveness::of(&original, &original.order());
    let most_live = points.iter().map(|&point| liveness.at_start(point).vars().len()).max()?;
    for block in original.blocks.values_mut() {
        if let Terminator::Repeat(arguments) = &block.terminator {
            block.terminator = Terminator::TailCall(Call::hidden(fast_code), arguments.clone());
        }
    }
    let parameters: Vec<Var> = (0..=most_live).map(|_| original.var()).collect();
    let entry = original.block_with(parameters.clone());
    dispatch(&mut original, entry, &points, &parameters, &liveness);
    let name = format!("{} (general)", original.name);
    Some(Function { name, entry, header: entry, closure_arity: None, ..original })
}

/// Makes `block` search `points` for the first parameter.
fn dispatch(
    function: &mut Function,
    block: BlockId,
    points: &[BlockId],
    parameters: &[Var],
    liveness: &Liveness,
) {
    if let [point] = *points {
        let own = function.blocks[point].parameters.clone();
        let mut arguments: Operands = own.iter().map(|_| Operand::VOID).collect();
        for (&var, &parameter) in liveness.at_start(point).vars().iter().zip(&parameters[1..]) {
            let value = Operand::Var(parameter);
            match own.iter().position(|&other| other == var) {
                Some(index) => arguments[index] = value,
                None => {
                    let copy = Instruction::new(Some(var), Operation::Copy, &[value]);
                    function.blocks[block].instructions.push(copy);
                }
            }
        }
        function.blocks[block].terminator = Terminator::Jump(point, arguments);
        return;
    }
    let (lower, upper) = points.split_at(points.len() / 2);
    let operands = [Operand::Var(parameters[0]), Operand::count(upper[0].index())];
    let [yes, no] = [lower, upper].map(|half| {
        let block = function.block();
        dispatch(function, block, half, parameters, liveness);
        block
    });
    function.blocks[block].terminator =
        Terminator::Branch(Test::Compare(Comparison::Less), operands[..].into(), yes, no);
}
