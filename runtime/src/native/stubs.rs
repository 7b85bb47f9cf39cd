//! The assembly between Rust and generated code, for x86-64. `r15` is the pinned register.
//!
//! A stub that calls Rust first pushes a frame, so that the chain of frame pointers starts there.
//! The chain ends with a null pointer, which [`enter`] supplies.

use std::arch::naked_asm;
use std::mem::offset_of;

use super::session;
use crate::Value;
use crate::heap::Pinned;
use crate::primitive::Primitive;

const ARGUMENTS: usize = offset_of!(Pinned, calls.arguments);
const HOST_STACK: usize = offset_of!(Pinned, calls.host_stack);
const FAILED: u64 = Value::FAILED.bits();

/// Runs `code` on the stack that ends at `top`, with the arguments that are in memory.
#[unsafe(naked)]
pub unsafe extern "C" fn enter(code: usize, pinned: *mut Pinned, top: usize) -> Value {
    naked_asm!(
        "push rbp", "push rbx", "push r12", "push r13", "push r14", "push r15",
        "mov r15, rsi",
        "mov [r15 + {host_stack}], rsp",
        "mov rsp, rdx",
        "xor ebp, ebp",
        "mov rax, rdi",
        "call {proceed}",
        "jmp {leave}",
        host_stack = const HOST_STACK,
        proceed = sym proceed,
        leave = sym leave,
    )
}

/// Returns from [`enter`], whatever generated frames are pending.
#[unsafe(naked)]
pub unsafe extern "C" fn leave() {
    naked_asm!(
        "mov rsp, [r15 + {host_stack}]",
        "pop r15", "pop r14", "pop r13", "pop r12", "pop rbx", "pop rbp",
        "ret",
        host_stack = const HOST_STACK,
    )
}

/// Jumps to `rax` with the arguments that are in memory.
#[unsafe(naked)]
unsafe extern "C" fn proceed() {
    naked_asm!(
        "mov rdi, [r15 + {arguments}]",
        "mov rsi, [r15 + {arguments} + 8]",
        "mov rdx, [r15 + {arguments} + 16]",
        "mov rcx, [r15 + {arguments} + 24]",
        "mov r8, [r15 + {arguments} + 32]",
        "mov r9, [r15 + {arguments} + 40]",
        "jmp rax",
        arguments = const ARGUMENTS,
    )
}

/// Calls the primitive in `rdi`, with the `rsi` arguments that are in memory. The compiler has
/// checked their number.
#[unsafe(naked)]
pub unsafe extern "C" fn call_primitive() {
    naked_asm!(
        "push rbp",
        "mov rbp, rsp",
        "mov rax, [rdi + {entry}]",
        "mov rdx, rsi",
        "lea rsi, [r15 + {arguments}]",
        "mov rdi, [r15 + {session}]",
        "mov rdi, [rdi + {runtime}]",
        "call rax",
        "test rdx, rdx",
        "jnz 2f",
        "mov rcx, [r15 + {next}]",
        "cmp rcx, [r15 + {limit}]",
        "ja 2f",
        "pop rbp",
        "ret",
        "2:",
        "mov rdi, rax",
        "mov rsi, rdx",
        "mov rdx, r15",
        "mov rcx, rbp",
        "call {finish}",
        "cmp rax, {failed}",
        "je {leave}",
        "pop rbp",
        "ret",
        entry = const offset_of!(Primitive, entry),
        arguments = const ARGUMENTS,
        session = const offset_of!(Pinned, calls.session),
        runtime = const offset_of!(session::Session, runtime),
        next = const offset_of!(Pinned, registers.next),
        limit = const offset_of!(Pinned, registers.limit),
        finish = sym session::finish_primitive,
        failed = const FAILED,
        leave = sym leave,
    )
}

#[unsafe(naked)]
pub unsafe extern "C" fn call_any() {
    naked_asm!(
        "push rbp",
        "mov rbp, rsp",
        "mov [r15 + {arguments}], rdi",
        "mov [r15 + {arguments} + 8], rsi",
        "mov [r15 + {arguments} + 16], rdx",
        "mov [r15 + {arguments} + 24], rcx",
        "mov [r15 + {arguments} + 32], r8",
        "mov [r15 + {arguments} + 40], r9",
        "mov rdi, r15",
        "mov rsi, rbp",
        "call {prepare}",
        "pop rbp",
        "jmp {proceed}",
        arguments = const ARGUMENTS,
        prepare = sym session::prepare_call,
        proceed = sym proceed,
    )
}

/// Where [`call_any`] goes when a primitive has already produced the result.
#[unsafe(naked)]
pub unsafe extern "C" fn return_argument() {
    naked_asm!("mov rax, rdi", "ret")
}

/// Stands in for a marked frame's return address: drops the newest mark, and goes on to the real
/// address, which the mark holds.
#[unsafe(naked)]
pub unsafe extern "C" fn pass_mark() {
    naked_asm!(
        "mov rcx, [r15 + {count}]",
        "dec rcx",
        "mov [r15 + {count}], rcx",
        "shl rcx, 4",
        "add rcx, [r15 + {marks}]",
        "jmp [rcx + 8]",
        count = const offset_of!(Pinned, calls.mark_count),
        marks = const offset_of!(Pinned, calls.marks),
    )
}

/// Where a signal sends generated code, with the address that it had reached in `rdi`.
#[unsafe(naked)]
pub unsafe extern "C" fn abandon() {
    naked_asm!(
        "and rsp, -16",
        "mov rsi, r15",
        "mov rdx, rbp",
        "call {record}",
        "jmp {leave}",
        record = sym session::record_interruption,
        leave = sym leave,
    )
}

/// Makes an interrupted thread go to [`abandon`] if `is_generated` holds of where it is.
///
/// # Safety
/// `context` must be a signal handler's third argument.
pub unsafe fn divert(context: *mut libc::c_void, is_generated: impl Fn(usize) -> bool) {
    // SAFETY: the kernel restores the thread's registers from this record.
    let registers = unsafe { &mut (*context.cast::<libc::ucontext_t>()).uc_mcontext.gregs };
    let reached = registers[libc::REG_RIP as usize];
    if is_generated(reached as usize) {
        registers[libc::REG_RDI as usize] = reached;
        registers[libc::REG_RIP as usize] = abandon as *const () as i64;
    }
}
