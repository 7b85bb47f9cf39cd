//! What is particular to x86-64: some system calls, and the registers of an interrupted thread.

use libc::{REG_RDI, REG_RIP, ucontext_t};

/// The calls for files and time that newer architectures lack, and that the C library prefers here.
pub const OLDER_SYSTEM_CALLS: &[libc::c_long] = {
    use libc::*;
    &[
        SYS_open,
        SYS_stat,
        SYS_lstat,
        SYS_readlink,
        SYS_access,
        SYS_mkdir,
        SYS_rmdir,
        SYS_unlink,
        SYS_rename,
        SYS_poll,
        SYS_time,
    ]
};

pub fn instruction_pointer(context: &ucontext_t) -> usize {
    context.uc_mcontext.gregs[REG_RIP as usize] as usize
}

/// Makes the thread resume at `target`, with `argument` in the first argument register.
pub fn divert(context: &mut ucontext_t, target: usize, argument: usize) {
    context.uc_mcontext.gregs[REG_RDI as usize] = argument as i64;
    context.uc_mcontext.gregs[REG_RIP as usize] = target as i64;
}
