//! What is particular to AArch64: a system call, and the registers of an interrupted thread.

use libc::ucontext_t;

/// The call that newer architectures lack, and that the C library prefers here.
pub const OLDER_SYSTEM_CALLS: &[libc::c_long] = &[libc::SYS_renameat];

pub fn instruction_pointer(context: &ucontext_t) -> usize {
    context.uc_mcontext.pc as usize
}

/// Makes the thread resume at `target`, with `argument` in the first argument register.
pub fn divert(context: &mut ucontext_t, target: usize, argument: usize) {
    context.uc_mcontext.regs[0] = argument as u64;
    context.uc_mcontext.pc = target as u64;
}
