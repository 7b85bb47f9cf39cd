//! Takes a constant past the tests that it settles. A function that returns a structure or `#false` is
//! often inlined just before the test of which it was:
//!
//! ```text
//! miss:     jump join(#false)                   miss:     jump failed
//! hit:      jump join(ok)                 ⟹     hit:      jump join(ok)
//! join(r):  if ok? r then … else failed         join(r):  if ok? r then … else failed
//! ```
//!
//! With one way left into the join, later passes see what `r` was made from, and need not make it.

use std::cell::LazyCell;

use htdpc_runtime::Value;

use super::liveness::Liveness;
use super::speculate::{certain, is_demand};
use super::{Block, BlockId, Function, Operand, Terminator, Test, Type, Var};

/// Bounds the work for each jump.
const MAX_SKIPPED_TESTS: usize = 8;

pub fn run(function: &mut Function) {
    let order = function.order();
    let liveness = LazyCell::new(|| Liveness::of(function, &order));
    let shortcut = |&source: &BlockId| {
        let Terminator::Jump(join, arguments) = &function.blocks[source].terminator else {
            return None;
        };
        let (&[Operand::Immediate(value)], &[parameter]) =
            (&arguments[..], &function.blocks[*join].parameters[..])
        else {
            return None;
        };
        let next = |&block: &BlockId| successor(&function.blocks[block], parameter, value);
        let onward = std::iter::successors(next(join), next).take(MAX_SKIPPED_TESTS);
        let target =
            onward.filter(|&block| !liveness.at_start(block).contains(parameter)).last()?;
        Some((source, target))
    };
    for (source, target) in Vec::from_iter(order.iter().filter_map(shortcut)) {
        function.blocks[source].terminator = Terminator::jump(target);
    }
}

/// Where the block goes when `var` has this value, if it does nothing but test that.
fn successor(block: &Block, var: Var, value: Value) -> Option<BlockId> {
    let Terminator::Branch(test, operands, yes, no) = &block.terminator else { return None };
    let is_idle = match &block.instructions[..] {
        [only] => is_demand(only, &block.terminator) && value.as_boolean().is_some(),
        all => all.is_empty(),
    };
    let (test, operands) = match *test {
        Test::Primitive(primitive, _) => certain(primitive, operands)?,
        test => (test, &operands[..]),
    };
    let holds = match (test, operands) {
        _ if !is_idle || operands.first() != Some(&Operand::Var(var)) => return None,
        (Test::Is(tested), _) => tested.contains(Type::of(value)),
        (Test::HasShape(..), _) => false,
        (Test::Same, &[_, Operand::Immediate(other)]) => value == other,
        _ => return None,
    };
    Some(if holds { *yes } else { *no })
}
