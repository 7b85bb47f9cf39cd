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
        keys.sort_unstable();
        Some(runtime.heap.list(keys.iter().filter_map(|key| Value::fixnum(key * direction))))
    }
);
