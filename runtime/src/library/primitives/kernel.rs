//! The primitives that the core language itself is built on: questions, variables that may not be
//! ready, and structures. The compiler supplies their constant operands.

use crate::data::tables::{Id, StructureId};
use crate::library::declare::Rest;
use crate::memory::error::ErrorKind;
use crate::memory::symbols::Symbol;
use crate::memory::value::{Object, Text};
use crate::{Error, Result, Runtime, Value, argument, primitives};

argument!(StructureId, "a structure type", |value| value.as_count().map(StructureId::new));

/// The position of a field, or a number of arguments.
pub struct Count(pub usize);

argument!(Count, "a natural number", |value| value.as_count().map(Count));

primitives!(
    /// Returns the value of a question in `form`, which must be a boolean.
    #[primitive("%question", INTERNAL, Pure, Question)]
    fn question(runtime: &mut Runtime, answer: Value, form: Symbol) -> Result<bool> {
        answer.as_boolean().ok_or_else(|| {
            let (form, answer) = (runtime.symbols.name(form), runtime.describe(answer));
            Error::new(format!("{form}: question result is not true or false: {answer}"))
        })
    }

    /// Returns a variable's value, or fails with `complaint` if its definition has not run.
    #[primitive("%defined", INTERNAL, Pure, Defined)]
    fn defined(_: &mut Runtime, value: Value, complaint: Text) -> Result<Value> {
        if value == Value::UNDEFINED { Err(Error::new(complaint.to_string())) } else { Ok(value) }
    }

    /// Does nothing. A function that begins with it is compiled in a hurry, and is never inlined.
    #[primitive("%seldom", INTERNAL, Impure)]
    fn seldom(_: &mut Runtime) {}

    /// Fails with exactly this message.
    #[primitive("%raise", INTERNAL, Raises)]
    fn raise(_: &mut Runtime, message: Text, hint: Option<Text>) -> Result<Value> {
        let error = Error::new(message.to_string());
        Err(hint.into_iter().fold(error, |error, hint| error.with_hint(hint.to_string())))
    }

    /// Like `%raise`, for a name that an instructor's suite needs and a submission lacks.
    #[primitive("%missing", INTERNAL, Raises)]
    fn missing(_: &mut Runtime, message: Text, hint: Option<Text>) -> Result<Value> {
        let error = Error::of_kind(ErrorKind::Missing, message.to_string());
        Err(hint.into_iter().fold(error, |error, hint| error.with_hint(hint.to_string())))
    }

    /// Whether the value is a function that takes `count` arguments.
    #[primitive("%accepts?", INTERNAL, Pure, Accepts)]
    fn accepts(runtime: &mut Runtime, function: Value, count: Count) -> bool {
        function.as_closure().is_some_and(|f| runtime.arity_of(f.callee()).accepts(count.0))
    }

    /// Whether the value is empty or a pair that is not dotted. It takes constant time.
    #[primitive("%list?", INTERNAL, Pure, IsListOrCycle)]
    fn is_list_or_cycle(_: &mut Runtime, value: Value) -> bool {
        value.as_list().is_some()
    }

    #[primitive("%make-structure", INTERNAL, Impure, MakeStructure)]
    fn make_structure(runtime: &mut Runtime, id: StructureId, fields: Rest<Value>) -> Value {
        runtime.heap.structure(id, fields.values)
    }

    #[primitive("%structure?", INTERNAL, Pure, IsStructure)]
    fn is_structure(_: &mut Runtime, id: StructureId, value: Value) -> bool {
        value.as_structure(id).is_some()
    }

    #[primitive("%structure-ref", INTERNAL, Impure, StructureRef)]
    fn structure_ref(
        runtime: &mut Runtime,
        id: StructureId,
        field: Count,
        value: Value,
    ) -> Result<Value> {
        Ok(instance(runtime, id, &field, value, ("", ""))?.get(field.0))
    }

    #[primitive("%structure-set!", INTERNAL, Impure, StructureSet)]
    fn structure_set(
        runtime: &mut Runtime,
        id: StructureId,
        field: Count,
        value: Value,
        contents: Value,
    ) -> Result<()> {
        let object = instance(runtime, id, &field, value, ("set-", "!"))?;
        runtime.heap.set(object, field.0, contents);
        Ok(())
    }
);

/// `value` as an instance, or the error of the field's selector or mutator.
#[inline]
fn instance(
    runtime: &Runtime,
    id: StructureId,
    field: &Count,
    value: Value,
    (prefix, suffix): (&str, &str),
) -> Result<Object> {
    value.as_structure(id).ok_or_else(|| {
        let structure = &runtime.tables.structures[id];
        let (name, field) = (&structure.name, &structure.fields[field.0]);
        let article = if name.starts_with(['a', 'e', 'i', 'o', 'u']) { "an" } else { "a" };
        let blamed = format!("{prefix}{name}-{field}{suffix}");
        runtime.expects(&blamed, &format!("{article} {name}"), value)
    })
}
