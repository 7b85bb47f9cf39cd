//! The sorts that need not call their comparison.

use smallvec::SmallVec;

use crate::data::primitive::{Callee, Intrinsic};
use crate::memory::value::{Closure, List};
use crate::{Runtime, Value, primitives};

primitives!(
    /// The list in order, if it holds small integers and the comparison is `<` or one of its kin.
    /// Those that tie are the same, so the sort need not be stable. The list must have an end.
    #[primitive("%sort-integers", INTERNAL, Impure)]
    fn sort_integers(runtime: &mut Runtime, items: List, before: Closure) -> Option<List> {
        let Callee::Primitive(comparison) = before.callee() else { return None };
        let direction = match comparison.intrinsic? {
            Intrinsic::Less | Intrinsic::LessOrEqual => 1,
            Intrinsic::Greater | Intrinsic::GreaterOrEqual => -1,
            _ => return None,
        };
        let key = |item: Value| Some(item.as_fixnum()? * direction);
        let mut keys = items.map(key).collect::<Option<SmallVec<[i64; 16]>>>()?;
        sort(&mut keys);
        Some(runtime.heap.list(keys.iter().filter_map(|key| Value::fixnum(key * direction))))
    }
);

/// A radix sort makes a pass for each byte in which the keys differ, and wins if those are few.
fn sort(keys: &mut [i64]) {
    const SHORTEST_BY_RADIX: usize = 200;
    let bounds = || Some((*keys.iter().min()?, *keys.iter().max()?));
    match (keys.len() >= SHORTEST_BY_RADIX && !keys.is_sorted()).then(bounds).flatten() {
        Some((least, most)) if u32::try_from(most.abs_diff(least)).is_ok() => {
            radsort::sort_by_key(keys, |key| (key - least) as u32)
        }
        _ => keys.sort_unstable(),
    }
}
