//! Puts off the unlikely part of a type test. A number has four forms, so `number?` is slow to say no,
//! and it comes first in most `cond`s over mixed data:
//!
//! ```text
//! [(number? x) a]          [(small integer? x) a]
//! [(symbol? x) b]    ⟹     [(symbol? x) b]
//! [(cons? x) c]            [(list pair? x) c]
//! [else d]                 [(dotted pair? x) c] [(other number? x) a] [else d]
//! ```

use htdpc_runtime::data::tables::Table;

use super::predicates::certain;
use crate::flow::guess::Guesses;
use crate::flow::{BlockId, Function, Operand, Terminator, Test, Type};

/// Types of several forms, each with the form that is quick to test.
const COMPOSITES: [(Type, Type); 2] =
    [(Type::NUMBER, Type::FIXNUM), (Type::PAIR.union(Type::DOTTED), Type::PAIR)];

/// A branch on whether a value has a type.
struct TypeTest {
    value: Operand,
    tested: Type,
    yes: BlockId,
    no: BlockId,
}

pub fn run(function: &mut Function, order: &[BlockId], guesses: &Guesses) {
    let mut predecessors = function.blocks.map(|_| 0_u32);
    let edges = order.iter().flat_map(|&block| function.blocks[block].terminator.targets());
    edges.for_each(|target| predecessors[target] += 1);
    let mut splits = Vec::new();
    for &block in order {
        if let Some(test) = type_test(function, block)
            && let Some(&(_, quick)) = COMPOSITES.iter().find(|it| it.0 == test.tested)
            && guesses.of(test.value) & test.tested == quick
        {
            splits.push((block, last_in_chain(function, &predecessors, block, &test), test, quick));
        }
    }
    for (block, last, TypeTest { value, tested, yes, .. }, quick) in splits {
        let (rare, rest) = (function.cold_block(), function.block());
        function.blocks[rare].terminator = Terminator::jump(yes);
        if let Terminator::Branch(test, ..) = &mut function.blocks[block].terminator {
            *test = Test::Is(quick);
        }
        if let Terminator::Branch(.., no) = &mut function.blocks[last].terminator {
            let otherwise = std::mem::replace(no, rest);
            function.blocks[rest].terminator =
                Terminator::Branch(Test::Is(tested - quick), [value][..].into(), rare, otherwise);
        }
    }
}

fn type_test(function: &Function, block: BlockId) -> Option<TypeTest> {
    let &Terminator::Branch(Test::Primitive(primitive, _), ref operands, yes, no) =
        &function.blocks[block].terminator
    else {
        return None;
    };
    match certain(primitive, operands)? {
        (Test::Is(tested), &[value]) => Some(TypeTest { value, tested, yes, no }),
        (Test::HasShape(kind, _), &[value]) => {
            Some(TypeTest { value, tested: Type::of_kind(kind), yes, no })
        }
        _ => None,
    }
}

/// The last of the tests that follow `first`, and of which none can hold if it does.
fn last_in_chain(
    function: &Function,
    predecessors: &Table<BlockId, u32>,
    mut last: BlockId,
    first: &TypeTest,
) -> BlockId {
    let mut next = first.no;
    while predecessors[next] == 1
        && function.blocks[next].instructions.is_empty()
        && let Some(test) = type_test(function, next)
        && test.value == first.value
        && !test.tested.intersects(first.tested)
    {
        (last, next) = (next, test.no);
    }
    last
}
