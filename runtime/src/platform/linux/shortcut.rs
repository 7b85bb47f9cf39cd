//! A binary search in front of a seccomp filter, for the calls that are allowed without conditions.
//!
//! When a filter is installed, the kernel runs it once for every system call that there is. For a
//! filter that tries its calls in turn, that took a tenth of the time for a small submission.

use std::collections::BTreeSet;
use std::ops::Range;

use seccompiler::{BpfProgram, sock_filter};

const LOAD_NUMBER: u16 = (libc::BPF_LD | libc::BPF_W | libc::BPF_ABS) as u16;
const JUMP_IF_AT_LEAST: u16 = (libc::BPF_JMP | libc::BPF_JGE | libc::BPF_K) as u16;

/// A filter that acts as `listed` for these calls, and as `others` for the rest.
pub fn either(calls: &BTreeSet<u32>, listed: BpfProgram, others: BpfProgram) -> BpfProgram {
    let is_bound = |&number: &u32| {
        calls.contains(&number) != number.checked_sub(1).is_some_and(|it| calls.contains(&it))
    };
    let bounds = Vec::from_iter((0..=calls.last().map_or(0, |last| last + 1)).filter(is_bound));
    let mut filter = vec![sock_filter { code: LOAD_NUMBER, jt: 0, jf: 0, k: 0 }];
    let end = filter.len() + bounds.len();
    search(&bounds, 0..bounds.len(), [end, end + others.len()], &mut filter);
    [filter, others, listed].concat()
}

/// Adds one jump for each bound in `part`. A call is listed if it is at or past an odd number of
/// bounds, and `exits` has the positions to go to for an even number and for an odd one.
fn search(bounds: &[u32], part: Range<usize>, exits: [usize; 2], filter: &mut BpfProgram) {
    if part.is_empty() {
        return;
    }
    let (middle, next) = (part.start.midpoint(part.end), filter.len() + 1);
    let (below, above) = (part.start..middle, middle + 1..part.end);
    let distance = |half: &Range<usize>, start| {
        let target = if half.is_empty() { exits[half.start % 2] } else { start };
        u8::try_from(target - next).expect("the filter is short")
    };
    let (jt, jf) = (distance(&above, next + below.len()), distance(&below, next));
    filter.push(sock_filter { code: JUMP_IF_AT_LEAST, jt, jf, k: bounds[middle] });
    search(bounds, below, exits, filter);
    search(bounds, above, exits, filter);
}

#[test]
fn exactly_the_listed_calls_take_their_branch() {
    let marker = |k| vec![sock_filter { code: 0, jt: 0, jf: 0, k }];
    for calls in [&[][..], &[0], &[0, 1, 2, 5, 7, 8, 30], &[3, 4, 9, 11, 13, 14, 15, 29]] {
        let filter = either(&calls.iter().copied().collect(), marker(1), marker(0));
        for number in (0..40).chain([u32::MAX]) {
            let mut at = 1;
            while let sock_filter { code: JUMP_IF_AT_LEAST, jt, jf, k } = filter[at] {
                at += 1 + usize::from(if number >= k { jt } else { jf });
            }
            assert_eq!(filter[at].k == 1, calls.contains(&number), "{number} among {calls:?}");
        }
    }
}
