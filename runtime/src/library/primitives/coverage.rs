//! The call that the expander puts before each expression, to measure [coverage](crate::data::coverage).

use super::kernel::Count;
use crate::{Runtime, primitives};

primitives!(
    /// Notes that the expression with this counter has begun.
    #[primitive("%cover", INTERNAL, Impure)]
    fn cover(runtime: &mut Runtime, counter: Count) {
        runtime.tables.counters[counter.0].count += 1;
    }

    /// The number of the fault that is switched on, or 0.
    #[primitive("%mutant", INTERNAL, Impure)]
    fn mutant(runtime: &mut Runtime) -> usize {
        runtime.mutant
    }
);
