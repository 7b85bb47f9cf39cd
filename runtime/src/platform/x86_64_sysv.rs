//! The assembly between Rust and generated code, for x86-64 with the System V convention.
//! `r15` is the pinned register.
//!
//! A stub that calls Rust first pushes a frame, so that the chain of frame pointers starts there.
//! The chain ends with a null pointer, which [`enter`] supplies.

use std::arch::naked_asm;
use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};

use super::host::Host;

/// Runs `code` on the stack that ends at `top`, with the arguments that are in memory.
#[unsafe(naked)]
pub unsafe extern "sysv64" fn enter<H: Host>(
    code: usize,
    pinned: *mut H::Pinned,
    top: usize,
) -> H::Value {
    naked_asm!(
        "push rbp", "push rbx", "push r12", "push r13", "push r14", "push r15",
        "mov r15, rsi",
        "mov [r15 + {host_stack}], rsp",
        "mov rsp, rdx",
        "xor ebp, ebp",
        "mov rax, rdi",
        "call {proceed}",
        "jmp {leave}",
        host_stack = const H::HOST_STACK,
        proceed = sym proceed::<H>,
        leave = sym leave::<H>,
    )
}

/// Returns from [`enter`], whatever generated frames are pending.
#[unsafe(naked)]
pub unsafe extern "sysv64" fn leave<H: Host>() {
    naked_asm!(
        "mov rsp, [r15 + {host_stack}]",
        "pop r15", "pop r14", "pop r13", "pop r12", "pop rbx", "pop rbp",
        "ret",
        host_stack = const H::HOST_STACK,
    )
}

/// Calls the function in `rdi`, and keeps the caller's registers where [`resume`] can find them.
/// The count of arguments must be zero.
#[unsafe(naked)]
pub unsafe extern "sysv64" fn catch<H: Host>() {
    naked_asm!(
        "push rbp",
        "mov rbp, rsp",
        "push rbx", "push r12", "push r13", "push r14",
        "lea rax, [rip + {end}]",
        "push rax",
        "jmp {call}",
        end = sym end_catch,
        call = sym call_any::<H>,
    )
}

/// Where the function that [`catch`] calls returns to.
#[unsafe(naked)]
pub unsafe extern "sysv64" fn end_catch() {
    naked_asm!("pop r14", "pop r13", "pop r12", "pop rbx", "pop rbp", "ret")
}

/// Like [`enter`], after [`leave`]: returns `result` from the call of [`catch`] that made `frame`.
#[unsafe(naked)]
pub unsafe extern "sysv64" fn resume<H: Host>(
    result: H::Value,
    pinned: *mut H::Pinned,
    frame: usize,
) -> H::Value {
    naked_asm!(
        "push rbp", "push rbx", "push r12", "push r13", "push r14", "push r15",
        "mov r15, rsi",
        "mov [r15 + {host_stack}], rsp",
        "lea rsp, [rdx - 32]",
        "mov rax, rdi",
        "jmp {end}",
        host_stack = const H::HOST_STACK,
        end = sym end_catch,
    )
}

/// Jumps to `rax` with the arguments that are in memory.
#[unsafe(naked)]
unsafe extern "sysv64" fn proceed<H: Host>() {
    naked_asm!(
        "mov rdi, [r15 + {arguments}]",
        "mov rsi, [r15 + {arguments} + 8]",
        "mov rdx, [r15 + {arguments} + 16]",
        "mov rcx, [r15 + {arguments} + 24]",
        "mov r8, [r15 + {arguments} + 32]",
        "mov r9, [r15 + {arguments} + 40]",
        "jmp rax",
        arguments = const H::ARGUMENTS,
    )
}

/// Calls the primitive in `rdi`, with the `rsi` arguments that are in memory. The compiler has
/// checked their number.
#[unsafe(naked)]
pub unsafe extern "sysv64" fn call_primitive<H: Host>() {
    naked_asm!(
        "push rbp",
        "mov rbp, rsp",
        "mov rax, [rdi + {entry}]",
        "mov rdx, rsi",
        "lea rsi, [r15 + {arguments}]",
        "mov rdi, [r15 + {runtime}]",
        "call rax",
        "pop rbp",
        "test rdx, rdx",
        "jnz 2f",
        "mov rcx, [r15 + {next}]",
        "cmp rcx, [r15 + {limit}]",
        "ja 2f",
        "ret",
        "2:",
        "mov rdi, rax",
        "mov rsi, rdx",
        "jmp {finish}",
        entry = const H::PRIMITIVE_ENTRY,
        arguments = const H::ARGUMENTS,
        runtime = const H::RUNTIME,
        next = const H::NEXT,
        limit = const H::LIMIT,
        finish = sym finish_primitive::<H>,
    )
}

/// Deals with the reply in `rdi` and `rsi`, of a primitive that has failed or left a collection due.
#[unsafe(naked)]
pub unsafe extern "sysv64" fn finish_primitive<H: Host>() {
    naked_asm!(
        "push rbp",
        "mov rbp, rsp",
        "mov rdx, r15",
        "mov rcx, rbp",
        "call {finish}",
        "cmp rax, {failed}",
        "je {leave}",
        "pop rbp",
        "ret",
        finish = sym finish_in_host::<H>,
        failed = const H::FAILED,
        leave = sym leave::<H>,
    )
}

#[unsafe(naked)]
pub unsafe extern "sysv64" fn call_any<H: Host>() {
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
        arguments = const H::ARGUMENTS,
        prepare = sym prepare_call::<H>,
        proceed = sym proceed::<H>,
    )
}

/// Where [`call_any`] goes when a primitive has already produced the result.
#[unsafe(naked)]
pub unsafe extern "sysv64" fn return_argument() {
    naked_asm!("mov rax, rdi", "ret")
}

/// Stands in for a marked frame's return address: drops the newest mark, and goes on to the real
/// address, which the mark holds.
#[unsafe(naked)]
pub unsafe extern "sysv64" fn pass_mark<H: Host>() {
    naked_asm!(
        "mov rcx, [r15 + {count}]",
        "dec rcx",
        "mov [r15 + {count}], rcx",
        "shl rcx, 4",
        "add rcx, [r15 + {marks}]",
        "jmp [rcx + 8]",
        count = const H::MARK_COUNT,
        marks = const H::MARKS,
    )
}

/// Where a signal sends generated code, with the address that it had reached in `rdi`.
#[unsafe(naked)]
pub unsafe extern "sysv64" fn abandon<H: Host>() {
    naked_asm!(
        "and rsp, -16",
        "mov rsi, r15",
        "mov rdx, rbp",
        "call {record}",
        "jmp {leave}",
        record = sym record_interruption::<H>,
        leave = sym leave::<H>,
    )
}

// The host's functions follow C's convention, which on Windows is not that of the stubs.

unsafe extern "sysv64" fn finish_in_host<H: Host>(
    reply: H::Reply,
    pinned: *mut H::Pinned,
    frame: *mut H::Frame,
) -> H::Value {
    // SAFETY: only the stub calls this.
    unsafe { H::finish_primitive(reply, pinned, frame) }
}

unsafe extern "sysv64" fn prepare_call<H: Host>(
    pinned: *mut H::Pinned,
    frame: *mut H::Frame,
) -> usize {
    // SAFETY: only the stub calls this.
    unsafe { H::prepare_call(pinned, frame) }
}

unsafe extern "sysv64" fn record_interruption<H: Host>(
    reached: usize,
    pinned: *mut H::Pinned,
    frame: *mut H::Frame,
) {
    // SAFETY: only the stub calls this.
    unsafe { H::record_interruption(reached, pinned, frame) }
}

/// Asks for the cache line at `address`, which need not be valid.
#[inline(always)]
pub fn prefetch(address: usize) {
    // SAFETY: a prefetch cannot fault, and every x86-64 has SSE.
    unsafe { _mm_prefetch::<_MM_HINT_T0>(address as *const i8) }
}
