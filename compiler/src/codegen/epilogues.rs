//! Takes an instruction out of each epilogue on x86-64.
//!
//! Cranelift ends a function with `add rsp, size; mov rsp, rbp; pop rbp`. The `mov` changes nothing,
//! but it makes the stack pointer wait for the `pop` in the function that has just returned, which
//! costs a fifth of a small call.

use std::ops::Range;

const RESTORE_AND_POP: [u8; 4] = [0x48, 0x89, 0xec, 0x5d];
const NOP_AND_POP: [u8; 4] = [0x0f, 0x1f, 0x00, 0x5d];
/// The longest instruction that leaves a function: a direct jump, whose offset is still zero.
const LONGEST_EXIT: usize = 5;

/// Each of `exits` is the code of one return or tail call.
pub fn trim(code: &mut [u8], exits: impl Iterator<Item = Range<usize>>) {
    for Range { start, end } in exits {
        let tail =
            &mut code[start.max(end.saturating_sub(RESTORE_AND_POP.len() + LONGEST_EXIT))..end];
        if let Some(at) = tail.array_windows().rposition(|bytes| *bytes == RESTORE_AND_POP) {
            tail[at..][..NOP_AND_POP.len()].copy_from_slice(&NOP_AND_POP);
        }
    }
}
