//! Arguments and results have their own registers. If one value is wanted in two of them, Cranelift's
//! allocator cuts its life into pieces, and joins those with moves all over the function. So such a value
//! is handed over in a copy, which is all that needs the register.

use cranelift_codegen::ir::{self, InstBuilder};
use htdpc_runtime::data::tables::Table;
use htdpc_runtime::execution::native::REGISTER_ARGUMENTS;

use super::translate::Translator;
use crate::flow::{BlockId, Function, Operand, Terminator, Var};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Register {
    Argument(usize),
    Result,
    /// That of a join's parameter, whichever it is.
    Shared,
}

/// The register that each variable is tied to, if any.
pub type Homes = Table<Var, Option<Register>>;

pub fn homes(function: &Function, order: &[BlockId]) -> Homes {
    let mut homes: Homes = function.variables.map(|_| None);
    let mut settle = |operand: Operand, register| {
        operand.as_var().into_iter().for_each(|var| _ = homes[var].get_or_insert(register));
    };
    let arguments = || (0..REGISTER_ARGUMENTS).map(Register::Argument);
    for &id in order {
        let block = &function.blocks[id];
        let is_start = id == function.entry || id == function.header;
        for (position, &parameter) in block.parameters.iter().enumerate() {
            let register = if is_start { Register::Argument(position) } else { Register::Shared };
            settle(Operand::Var(parameter), register);
        }
        let calls = block.instructions.iter().filter(|it| it.operation.is_call());
        calls.filter_map(|it| it.result).for_each(|it| settle(Operand::Var(it), Register::Result));
        match &block.terminator {
            Terminator::Jump(_, all) => all.iter().for_each(|&it| settle(it, Register::Shared)),
            Terminator::Repeat(all) => {
                all.iter().zip(arguments()).for_each(|(&it, to)| settle(it, to))
            }
            _ => {}
        }
    }
    homes
}

impl Translator<'_> {
    pub fn hand_over(&mut self, operand: Operand, register: Register) -> ir::Value {
        // What is loaded from the frame goes straight to the register.
        let held = operand.as_var().filter(|var| self.locations[var].is_held());
        let value = self.value(operand);
        // An argument's register often holds a parameter until just before the call.
        let is_at_home = |var: Var| self.homes[var].unwrap_or(Register::Result) == register;
        if !self.function.is_fast || held.is_none_or(is_at_home) {
            return value;
        }
        // Cranelift has no instruction for a copy.
        self.builder.ins().iadd_imm_s(value, 0)
    }
}
