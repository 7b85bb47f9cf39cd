//! The registers of a thread that a signal has interrupted, on x86-64.

use libc::{REG_RDI, REG_RIP, ucontext_t};

pub fn instruction_pointer(context: &ucontext_t) -> usize {
    context.uc_mcontext.gregs[REG_RIP as usize] as usize
}

/// Makes the thread resume at `target`, with `argument` in the first argument register.
pub fn divert(context: &mut ucontext_t, target: usize, argument: usize) {
    context.uc_mcontext.gregs[REG_RDI as usize] = argument as i64;
    context.uc_mcontext.gregs[REG_RIP as usize] = target as i64;
}
