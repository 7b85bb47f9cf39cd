//! Checks the invariants of flow graphs. Only the reachable blocks count, since passes leave others
//! behind.

mod definitions;
#[cfg(test)]
mod tests;

use htdpc_runtime::data::tables::Id;

use super::place_polls::allocates;
use super::{
    Block, BlockId, Callee, Function, Instruction, Operand, Operation, Program, Representation,
    Terminator, Test, Var,
};
use crate::passes::{Verdict, Verify, require};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    Lowered,
    /// Ready for the code generator.
    Polled,
}

impl Verify for Program {
    type Stage = Stage;

    fn verify(&self, stage: Stage) -> Verdict {
        self.functions.values().iter().try_for_each(|function| {
            function.verify(stage)?;
            links(self, function).map_err(|violation| within(function, &violation))
        })
    }
}

impl Verify for Function {
    type Stage = Stage;

    fn verify(&self, stage: Stage) -> Verdict {
        graph(self, stage).map_err(|violation| within(self, &violation))
    }
}

fn within(function: &Function, violation: &str) -> String {
    format!("in `{}`, {violation}", function.name)
}

/// Each check relies on those before it.
fn graph(function: &Function, stage: Stage) -> Verdict {
    let successors = function.blocks.values().iter().flat_map(Block::successors);
    for block in successors.chain([function.entry, function.header]) {
        require!(block.index() < function.blocks.len(), "there is no b{}", block.0);
    }
    let order = function.order();
    let mut is_behind = function.blocks.map(|_| false);
    for &id in &order {
        is_behind[id] = true;
        let is_cyclic = function.blocks[id].successors().any(|next| is_behind[next]);
        require!(!is_cyclic, "b{} closes a cycle", id.0);
        block(function, &function.blocks[id], stage)
            .map_err(|violation| format!("b{}: {violation}", id.0))?;
    }
    definitions::verify(function, &order)?;
    if stage == Stage::Polled { polls(function, &order) } else { Ok(()) }
}

fn block(function: &Function, block: &Block, stage: Stage) -> Verdict {
    block
        .parameters
        .iter()
        .try_for_each(|&var| is_double(function, Operand::Var(var)).map(drop))?;
    block.instructions.iter().try_for_each(|each| instruction(function, each))?;
    let operands = block.terminator.operands();
    match block.terminator {
        Terminator::Jump(target, _) => edge(function, target, operands),
        Terminator::Repeat(_) => edge(function, function.header, operands),
        Terminator::Branch(test, _, yes, no) => {
            let is_call = matches!(test, Test::Primitive(..));
            require!(!is_call || stage == Stage::Lowered, "a test still calls a primitive");
            all_are(function, operands, matches!(test, Test::FloatCompare(_)))?;
            [yes, no].into_iter().try_for_each(|target| edge(function, target, &[]))
        }
        _ => all_are(function, operands, false),
    }
}

fn instruction(function: &Function, instruction: &Instruction) -> Verdict {
    use Operation::*;
    let Instruction { result, operation, ref operands, exit } = *instruction;
    let can_fail = matches!(operation, Check(..) | ToFloat { .. });
    match exit {
        Some(exit) => {
            let may_exit = can_fail || matches!(operation, Integer(_) | Unbox);
            require!(may_exit, "{operation:?} has an exit");
            edge(function, exit, &[])?;
        }
        None => {
            require!(!can_fail, "{operation:?} has no exit");
        }
    }
    let takes_doubles = matches!(
        operation,
        Float(_) | FloatDivide | FloatSqrt | FloatAbs | Box | Check(Test::FloatCompare(_), _)
    );
    let is_split = matches!(operation, Unbox | Box | ToFloat { .. }) && operands.len() == 2;
    let (operands, other_half) = operands.split_at(operands.len() - usize::from(is_split));
    all_are(function, operands, takes_doubles)?;
    all_are(function, other_half, !takes_doubles)?;
    let gives_double = operation.representation() == Representation::Float;
    all_are(function, result.map(Operand::Var).as_slice(), gives_double)
}

fn edge(function: &Function, target: BlockId, arguments: &[Operand]) -> Verdict {
    let parameters: &[Var] = &function.blocks[target].parameters;
    let (given, taken) = (arguments.len(), parameters.len());
    require!(given == taken, "b{} takes {taken} arguments, but is given {given}", target.0);
    parameters.iter().zip(arguments).try_for_each(|(&parameter, &argument)| {
        all_are(function, &[argument], is_double(function, Operand::Var(parameter))?)
    })
}

/// Requires the operands to be unboxed doubles, or else to be tagged values.
fn all_are(function: &Function, operands: &[Operand], doubles: bool) -> Verdict {
    for &operand in operands {
        let expected = if doubles { "an unboxed double" } else { "a tagged value" };
        require!(is_double(function, operand)? == doubles, "{operand:?} is not {expected}");
    }
    Ok(())
}

fn is_double(function: &Function, operand: Operand) -> Result<bool, String> {
    let Operand::Var(var) = operand else { return Ok(matches!(operand, Operand::Float(_))) };
    require!(var.index() < function.variables.len(), "there is no v{}", var.0);
    Ok(function.variables[var] == Representation::Float)
}

/// Requires a poll or a primitive on every path from an entry, a new round or a call to an
/// allocation. A slow path needs none, since it polls next.
fn polls(function: &Function, order: &[BlockId]) -> Verdict {
    let mut may_be_due = function.blocks.map(|_| false);
    may_be_due[function.entry] = true;
    may_be_due[function.header] = true;
    for &id in order {
        let block = &function.blocks[id];
        let mut is_due = may_be_due[id] && !block.is_slow_path();
        for &Instruction { operation, exit, .. } in &block.instructions {
            require!(!(is_due && allocates(operation)), "b{} allocates with no poll", id.0);
            if operation.is_call() {
                is_due = matches!(operation, Operation::Call(_));
            }
            exit.into_iter().for_each(|exit| may_be_due[exit] |= is_due);
        }
        match block.terminator {
            Terminator::Branch(Test::CollectionIsDue, _, yes, _) => may_be_due[yes] = true,
            ref other => other.targets().for_each(|target| may_be_due[target] |= is_due),
        }
    }
    Ok(())
}

/// Checks what a function assumes of the rest of the program.
fn links(program: &Program, function: &Function) -> Verdict {
    let parameters = |code| {
        let callee = program.functions.values().get(Id::index(code));
        let callee = callee.ok_or_else(|| format!("there is no {code:?}"))?;
        Ok::<_, String>(
            callee.blocks.values().get(callee.entry.index()).map(|b| b.parameters.len()),
        )
    };
    let slot = |number: u32| {
        require!((number as usize) < program.slots.len(), "there is no slot{number}");
        Ok(())
    };
    let uses = |callee: Option<Callee>, operands: &[Operand]| {
        if let Some(Callee::Code(code)) = callee {
            let given = operands.len();
            require!(parameters(code)? == Some(given), "{code:?} does not take {given} arguments");
        }
        operands.iter().try_for_each(|operand| match *operand {
            Operand::Slot(number) => slot(number),
            _ => Ok(()),
        })
    };
    for id in function.order() {
        let Block { instructions, terminator, .. } = &function.blocks[id];
        for Instruction { operation, operands, .. } in instructions {
            match *operation {
                Operation::Call(call) => uses(Some(call.callee), operands)?,
                Operation::LoadSlot(number) | Operation::StoreSlot(number) => {
                    slot(number).and(uses(None, operands))?;
                }
                _ => uses(None, operands)?,
            }
        }
        match terminator {
            Terminator::TailCall(call, operands) => uses(Some(call.callee), operands)?,
            Terminator::Resume(_, live) => {
                let room = function.general.map(parameters).transpose()?.flatten();
                require!(room > Some(live.len()), "no general version fits the exit b{}", id.0);
                uses(None, live)?;
            }
            _ => uses(None, terminator.operands())?,
        }
    }
    Ok(())
}
