//! Primitives that only the optimiser and the code generator introduce. No program can name them,
//! so they are in no group.

use super::kernel::Count;
use crate::library::declare::Rest;
use crate::memory::value::{Kind, List, Object, Pair};
use crate::{Runtime, Value, argument, primitives};

/// A cell or a structure under construction.
pub struct Record(pub(super) Object);
pub struct Link(pub Pair);
pub struct Items(List);

argument!(Record, "a record", |value| {
    value.as_object(Kind::Box).or(value.as_object(Kind::Structure)).map(Record)
});
argument!(Link, "a pair", |value| value.as_list_pair().map(Link));
argument!(Items, "a list", |value| value.as_list().map(Items));

primitives!(
    /// Holds a variable that is assigned.
    #[primitive("%cell", INTERNAL, Impure, Box)]
    fn cell(runtime: &mut Runtime, contents: Value) -> Value {
        runtime.heap.object(Kind::Box, 0, &[contents]).value()
    }

    #[primitive("%cell-ref", INTERNAL, Impure, Unbox)]
    fn cell_ref(_: &mut Runtime, cell: Record) -> Value {
        cell.0.get(0)
    }

    #[primitive("%cell-set!", INTERNAL, Impure, SetBox)]
    fn cell_set(runtime: &mut Runtime, cell: Record, contents: Value) {
        runtime.heap.set(cell.0, 0, contents);
    }

    #[primitive("%link-field!", INTERNAL, Impure, SetField)]
    fn link_field(runtime: &mut Runtime, record: Record, field: Count, contents: Value) {
        runtime.heap.set(record.0, field.0, contents);
    }

    #[primitive("%link!", INTERNAL, Impure, SetRest)]
    fn link(runtime: &mut Runtime, pair: Link, rest: Items) {
        runtime.heap.link(pair.0, rest.0);
    }

    #[primitive("%list", INTERNAL, Impure, List)]
    fn list(runtime: &mut Runtime, items: Rest<Value>) -> List {
        runtime.heap.list(items.iter())
    }

    #[primitive("%first", INTERNAL, Impure, Select("a"))]
    fn first(_: &mut Runtime, pair: Link) -> Value {
        pair.0.first()
    }

    #[primitive("%rest", INTERNAL, Impure, Select("d"))]
    fn rest(_: &mut Runtime, pair: Link) -> Value {
        pair.0.rest()
    }

    /// Puts the items, last one first, in front of `tail`.
    #[primitive("%push", INTERNAL, Impure)]
    fn push(runtime: &mut Runtime, tail: Items, items: Rest<Value>) -> List {
        items.iter().fold(tail.0, |rest, item| runtime.heap.cons(item, rest))
    }

    #[primitive("%reverse", INTERNAL, Impure)]
    fn reverse(runtime: &mut Runtime, items: Items) -> List {
        runtime.heap.reversed(items.0)
    }

    #[primitive("%eq?", INTERNAL, Pure, Eq)]
    fn is_same(_: &mut Runtime, left: Value, right: Value) -> bool {
        left.is_eq(right)
    }

    #[primitive("%small-integer?", INTERNAL, Pure)]
    fn is_small_integer(_: &mut Runtime, value: Value) -> bool {
        value.as_fixnum().is_some()
    }

    /// Does nothing, but returning from any primitive is a safepoint.
    #[primitive("%safepoint", INTERNAL, Impure)]
    fn safepoint(_: &mut Runtime) {}
);
