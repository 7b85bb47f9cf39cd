//! Takes an instruction out of each epilogue on x86-64.
//!
//! Cranelift ends a function with `add rsp, size; mov rsp, rbp; pop rbp`. The `mov` changes nothing,
//! but it makes the stack pointer wait for the `pop` in the function that has just returned, which
//! costs a fifth of a small call.

use std::ops::Range;

const RESTORE_AND_POP: [u8; 4] = [0x48, 0x89, 0xec, 0x5d];
const NOP: [u8; 3] = [0x0f, 0x1f, 0x00];
/// The longest instruction that leaves a function. Its offset is still zero, and must stay in place.
const DIRECT_JUMP: [u8; 5] = [0xe9, 0, 0, 0, 0];

/// Each of `exits` is the code of one return or tail call.
pub fn trim(code: &mut [u8], exits: impl Iterator<Item = Range<usize>>) {
    for Range { start, end } in exits {
        let longest = RESTORE_AND_POP.len() + DIRECT_JUMP.len();
        let tail = &mut code[start.max(end.saturating_sub(longest))..end];
        if let Some(at) = tail.array_windows().rposition(|bytes| *bytes == RESTORE_AND_POP) {
            tail[at..][..NOP.len()].copy_from_slice(&NOP);
            if !tail.ends_with(&DIRECT_JUMP) {
                tail[at..].rotate_left(NOP.len());
            }
        }
    }
}
