//! Finds the functions that have a deep nest of functions inside them.
//!
//! A pass that reads the whole of each function reads a body once for every function around it. By
//! leaving these alone, it reads none more than [`DEEP`] times.

use htdpc_front::core::{Expr, Lambda};
use htdpc_runtime::data::tables::FunctionId;
use rustc_hash::FxHashSet;

use super::Unit;

/// Far more levels of functions than people write or inlining makes.
const DEEP: usize = 64;

pub struct DeepNests(FxHashSet<FunctionId>);

impl DeepNests {
    pub fn of(unit: &Unit) -> DeepNests {
        let mut nests = DeepNests(FxHashSet::default());
        unit.roots().for_each(|root| _ = nests.levels(root));
        nests
    }

    pub fn contains(&self, lambda: &Lambda) -> bool {
        self.0.contains(&lambda.function)
    }

    /// How deep the functions in the expression nest.
    fn levels(&mut self, expr: &Expr) -> usize {
        let mut inside = 0;
        expr.each_child(|child| inside = inside.max(self.levels(child)));
        let Expr::Lambda(lambda) = expr else { return inside };
        if inside >= DEEP {
            self.0.insert(lambda.function);
        }
        inside + 1
    }
}
