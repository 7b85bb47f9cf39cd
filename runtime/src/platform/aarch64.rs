//! The assembly between Rust and generated code, for AArch64. `x21` is the pinned register.
//!
//! Generated code passes its arguments in `x2` to `x7` and its result in `x2`, where C starts at
//! `x0`. The two agree on which registers a call preserves.
//!
//! A stub that calls Rust first pushes a frame, so that the chain of frame pointers starts there.
//! The chain ends with a null pointer, which [`enter`] supplies.

use std::arch::{asm, naked_asm};

use super::host::Host;

/// The size of the registers that a call preserves, which lie below the frame pointer.
const PRESERVED: usize = 144;

/// Pushes a frame, and those registers. [`end_catch`] undoes it.
macro_rules! save_registers {
    () => {
        "stp x29, x30, [sp, #-16]!
        mov x29, sp
        stp x19, x20, [sp, #-{preserved}]!
        stp x21, x22, [sp, #16]
        stp x23, x24, [sp, #32]
        stp x25, x26, [sp, #48]
        stp x27, x28, [sp, #64]
        stp d8, d9, [sp, #80]
        stp d10, d11, [sp, #96]
        stp d12, d13, [sp, #112]
        stp d14, d15, [sp, #128]"
    };
}

/// Runs `code` on the stack that ends at `top`, with the arguments that are in memory.
#[unsafe(naked)]
pub unsafe extern "C" fn enter<H: Host>(
    code: usize,
    pinned: *mut H::Pinned,
    top: usize,
) -> H::Value {
    naked_asm!(
        save_registers!(),
        "mov x21, x1",
        "mov x9, sp",
        "str x9, [x21, #{host_stack}]",
        "mov sp, x2",
        "mov x29, xzr",
        "bl {proceed}",
        "b {leave}",
        preserved = const PRESERVED,
        host_stack = const H::HOST_STACK,
        proceed = sym proceed::<H>,
        leave = sym leave::<H>,
    )
}

/// Returns from [`enter`], whatever generated frames are pending.
#[unsafe(naked)]
pub unsafe extern "C" fn leave<H: Host>() {
    naked_asm!(
        "ldr x9, [x21, #{host_stack}]",
        "mov sp, x9",
        "mov x0, x2",
        "b {restore}",
        host_stack = const H::HOST_STACK,
        restore = sym end_catch,
    )
}

/// Calls the function in `x2`, and keeps the caller's registers where [`resume`] can find them.
/// The count of arguments must be zero.
#[unsafe(naked)]
pub unsafe extern "C" fn catch<H: Host>() {
    naked_asm!(
        save_registers!(),
        "adrp x30, {end}",
        "add x30, x30, :lo12:{end}",
        "b {call}",
        preserved = const PRESERVED,
        end = sym end_catch,
        call = sym call_any::<H>,
    )
}

/// Where the function that [`catch`] calls returns to.
#[unsafe(naked)]
pub unsafe extern "C" fn end_catch() {
    naked_asm!(
        "ldp d14, d15, [sp, #128]",
        "ldp d12, d13, [sp, #112]",
        "ldp d10, d11, [sp, #96]",
        "ldp d8, d9, [sp, #80]",
        "ldp x27, x28, [sp, #64]",
        "ldp x25, x26, [sp, #48]",
        "ldp x23, x24, [sp, #32]",
        "ldp x21, x22, [sp, #16]",
        "ldp x19, x20, [sp], #{preserved}",
        "ldp x29, x30, [sp], #16",
        "ret",
        preserved = const PRESERVED,
    )
}

/// Like [`enter`], after [`leave`]: returns `result` from the call of [`catch`] that made `frame`.
#[unsafe(naked)]
pub unsafe extern "C" fn resume<H: Host>(
    result: H::Value,
    pinned: *mut H::Pinned,
    frame: usize,
) -> H::Value {
    naked_asm!(
        save_registers!(),
        "mov x9, sp",
        "str x9, [x1, #{host_stack}]",
        "sub sp, x2, #{preserved}",
        "mov x2, x0",
        "b {end}",
        preserved = const PRESERVED,
        host_stack = const H::HOST_STACK,
        end = sym end_catch,
    )
}

/// Jumps to `x0` with the arguments that are in memory.
#[unsafe(naked)]
unsafe extern "C" fn proceed<H: Host>() {
    naked_asm!(
        "add x9, x21, #{arguments}",
        "ldp x2, x3, [x9]",
        "ldp x4, x5, [x9, #16]",
        "ldp x6, x7, [x9, #32]",
        "br x0",
        arguments = const H::ARGUMENTS,
    )
}

/// Calls the primitive in `x2`, with the `x3` arguments that are in memory. The compiler has
/// checked their number.
#[unsafe(naked)]
pub unsafe extern "C" fn call_primitive<H: Host>() {
    naked_asm!(
        "stp x29, x30, [sp, #-16]!",
        "mov x29, sp",
        "ldr x9, [x2, #{entry}]",
        "ldr x0, [x21, #{runtime}]",
        "add x1, x21, #{arguments}",
        "mov x2, x3",
        "blr x9",
        "ldp x29, x30, [sp], #16",
        "mov x2, x0",
        "cbnz x1, 2f",
        "ldr x9, [x21, #{next}]",
        "ldr x10, [x21, #{limit}]",
        "cmp x9, x10",
        "b.hi 2f",
        "ret",
        "2:",
        "mov x3, x1",
        "b {finish}",
        entry = const H::PRIMITIVE_ENTRY,
        arguments = const H::ARGUMENTS,
        runtime = const H::RUNTIME,
        next = const H::NEXT,
        limit = const H::LIMIT,
        finish = sym finish_primitive::<H>,
    )
}

/// Deals with the reply in `x2` and `x3`, of a primitive that has failed or left a collection due.
#[unsafe(naked)]
pub unsafe extern "C" fn finish_primitive<H: Host>() {
    naked_asm!(
        "stp x29, x30, [sp, #-16]!",
        "mov x29, sp",
        "mov x0, x2",
        "mov x1, x3",
        "mov x2, x21",
        "mov x3, x29",
        "bl {finish}",
        "cmp x0, #{failed}",
        "b.eq 2f",
        "mov x2, x0",
        "ldp x29, x30, [sp], #16",
        "ret",
        "2:",
        "b {leave}",
        finish = sym H::finish_primitive,
        failed = const H::FAILED,
        leave = sym leave::<H>,
    )
}

#[unsafe(naked)]
pub unsafe extern "C" fn call_any<H: Host>() {
    naked_asm!(
        "stp x29, x30, [sp, #-16]!",
        "mov x29, sp",
        "add x9, x21, #{arguments}",
        "stp x2, x3, [x9]",
        "stp x4, x5, [x9, #16]",
        "stp x6, x7, [x9, #32]",
        "mov x0, x21",
        "mov x1, x29",
        "bl {prepare}",
        "ldp x29, x30, [sp], #16",
        "b {proceed}",
        arguments = const H::ARGUMENTS,
        prepare = sym H::prepare_call,
        proceed = sym proceed::<H>,
    )
}

/// Where [`call_any`] goes when a primitive has already produced the result, which is then in the
/// right register.
#[unsafe(naked)]
pub unsafe extern "C" fn return_argument() {
    naked_asm!("ret")
}

/// Stands in for a marked frame's return address: drops the newest mark, and goes on to the real
/// address, which the mark holds.
#[unsafe(naked)]
pub unsafe extern "C" fn pass_mark<H: Host>() {
    naked_asm!(
        "ldr x9, [x21, #{count}]",
        "sub x9, x9, #1",
        "str x9, [x21, #{count}]",
        "ldr x10, [x21, #{marks}]",
        "add x10, x10, x9, lsl #4",
        "ldr x10, [x10, #8]",
        "br x10",
        count = const H::MARK_COUNT,
        marks = const H::MARKS,
    )
}

/// Where a signal sends generated code, with the address that it had reached in `x0`.
#[unsafe(naked)]
pub unsafe extern "C" fn abandon<H: Host>() {
    naked_asm!(
        // A frame that has just been popped may still be marked, and unwinding will write to it.
        "sub sp, sp, #16",
        "mov x1, x21",
        "mov x2, x29",
        "bl {record}",
        "b {leave}",
        record = sym H::record_interruption,
        leave = sym leave::<H>,
    )
}

/// Asks for the cache line at `address`, which need not be valid.
#[inline(always)]
pub fn prefetch(address: usize) {
    // SAFETY: a prefetch cannot fault.
    unsafe {
        asm!("prfm pldl1keep, [{}]", in(reg) address, options(nostack, preserves_flags, readonly))
    }
}
