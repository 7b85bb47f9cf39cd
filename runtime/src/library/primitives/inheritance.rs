//! Instances of structure types that extend others.
//!
//! Such an instance has its ancestors' fields first, then its own, and then a hidden one: its
//! *lineage*, a list with a number for its own type and for each ancestor.

use super::kernel::Count;
use super::support::Record;
use crate::data::tables::StructureId;
use crate::memory::value::Kind;
use crate::{Runtime, Value, primitives};

primitives!(
    /// Whether the value has a lineage with `ancestor` in it.
    #[primitive("%descends?", INTERNAL, Impure)]
    fn descends(runtime: &mut Runtime, ancestor: Value, value: Value) -> bool {
        let instance = value.as_object(Kind::Structure);
        let has_hidden_field = |id| runtime.tables.structures[StructureId(id)].generative;
        let hidden =
            instance.filter(|it| has_hidden_field(it.variant())).map(|it| it.get(it.len() - 1));
        hidden.and_then(Value::as_list).is_some_and(|mut lineage| lineage.any(|it| it == ancestor))
    }

    /// A field of an instance that is known to have it.
    #[primitive("%inherited-ref", INTERNAL, Impure)]
    fn inherited_ref(_: &mut Runtime, field: Count, instance: Record) -> Value {
        instance.0.get(field.0)
    }

    #[primitive("%inherited-set!", INTERNAL, Impure)]
    fn inherited_set(runtime: &mut Runtime, field: Count, instance: Record, contents: Value) {
        runtime.heap.set(instance.0, field.0, contents);
    }
);
