//! Vectors and boxes.

use super::arguments::At;
use super::lists::PAIR_BYTES;
use super::spine::Spine;
use crate::data::bytes::Bytes;
use crate::data::number::Natural;
use crate::library::declare::Rest;
use crate::memory::value::layout::WORD;
use crate::memory::value::{Kind, List, Object};
use crate::{Error, Result, Runtime, Value, argument, primitives};

#[derive(Clone, Copy)]
pub struct Vector(Object);
pub struct MutableVector(Object);
pub struct AnyBox(Object);
pub struct MutableBox(Object);

argument!(Vector, "a vector", |value| value.as_object(Kind::Vector).map(Vector));
argument!(MutableVector, "a vector that is not a literal", |value| {
    value.as_object(Kind::Vector).filter(|it| !it.is_immutable()).map(MutableVector)
});
argument!(AnyBox, "a box", |value| value.as_object(Kind::Box).map(AnyBox));
argument!(MutableBox, "a box that is not a literal", |value| {
    value.as_object(Kind::Box).filter(|it| !it.is_immutable()).map(MutableBox)
});

primitives!(
    /// A vector of the arguments.
    #[primitive("vector", ASL | SCHEME, Impure, Vector)]
    #[example("(vector 1 2)", "(vector 1 2)")]
    fn vector(runtime: &mut Runtime, elements: Rest<Value>) -> Value {
        runtime.heap.object(Kind::Vector, 0, elements.values).value()
    }

    /// A vector of the arguments that cannot change.
    #[primitive("vector-immutable", SCHEME, Impure)]
    #[example("(vector-immutable 1 2)", "'#(1 2)")]
    fn vector_immutable(runtime: &mut Runtime, elements: Rest<Value>) -> Value {
        runtime.heap.object(Kind::Vector, Object::IMMUTABLE, elements.values).value()
    }

    /// A vector that holds one value, or else 0, so many times.
    #[primitive("make-vector", ASL | SCHEME, Impure)]
    #[example("(make-vector 2 'a)", "(vector 'a 'a)")]
    fn make_vector(runtime: &mut Runtime, length: Natural, fill: Option<Value>) -> Result<Value> {
        let fill = fill.unwrap_or(Value::count(0));
        build(runtime, length.0, |_| fill)
    }

    /// Whether the value is a vector.
    #[primitive("vector?", ASL | SCHEME, Pure, IsVector)]
    #[example("(vector? (list))", "#false")]
    fn is_vector(_: &mut Runtime, value: Value) -> bool {
        value.kind() == Some(Kind::Vector)
    }

    /// The number of elements in a vector.
    #[primitive("vector-length", ASL | SCHEME, Pure, VectorLength)]
    #[example("(vector-length (vector 'a 'b))", "2")]
    fn length(_: &mut Runtime, vector: Vector) -> usize {
        vector.0.len()
    }

    /// The element of a vector at a position, counted from 0.
    #[primitive("vector-ref", ASL | SCHEME, Impure, VectorRef)]
    #[example("(vector-ref (vector 'a 'b) 1)", "'b")]
    fn vector_ref(runtime: &mut Runtime, vector: Vector, index: At<Natural, 2>) -> Result<Value> {
        Ok(vector.0.get(position(runtime, "vector-ref", vector.0, index.0)?))
    }

    /// Changes the element of a vector at a position.
    #[primitive("vector-set!", ASL | SCHEME, Impure, VectorSet)]
    #[example("(let ([v (vector 1 2)]) (begin (vector-set! v 0 9) v))", "(vector 9 2)")]
    fn vector_set(
        runtime: &mut Runtime,
        vector: MutableVector,
        index: At<Natural, 2>,
        element: Value,
    ) -> Result<()> {
        let index = position(runtime, "vector-set!", vector.0, index.0)?;
        runtime.heap.set(vector.0, index, element);
        Ok(())
    }

    /// Changes every element of a vector to one value.
    #[primitive("vector-fill!", SCHEME, Impure)]
    #[example("(let ([v (vector 1 2)]) (vector-fill! v 0) v)", "'#(0 0)")]
    fn fill(runtime: &mut Runtime, vector: MutableVector, element: Value) {
        (0..vector.0.len()).for_each(|index| runtime.heap.set(vector.0, index, element));
    }

    /// A list of a vector's elements.
    #[primitive("vector->list", ASL | SCHEME, Impure)]
    #[example("(vector->list (vector 1 2))", "(list 1 2)")]
    fn to_list(runtime: &mut Runtime, vector: Vector) -> Result<List> {
        runtime.heap.ensure_room(vector.0.len(), PAIR_BYTES)?;
        Ok(runtime.heap.list(vector.0.fields()))
    }

    /// A vector of a list's items.
    #[primitive("list->vector", ASL | SCHEME, Impure)]
    #[example("(list->vector (list 1 2))", "(vector 1 2)")]
    fn from_list(runtime: &mut Runtime, list: List) -> Result<Value> {
        let length = Spine::measure(runtime, "list->vector", list.value())?;
        let mut items = list;
        build(runtime, length, |_| items.next().unwrap_or(Value::VOID))
    }

    /// A new vector of the elements from one position up to another. By default, all of them.
    #[primitive("vector-copy", RACKET, Impure)]
    #[example("(vector-copy #(a b c) 1)", "'#(b c)")]
    fn copy(
        runtime: &mut Runtime,
        vector: Vector,
        start: Option<Natural>,
        end: Option<Natural>,
    ) -> Result<Value> {
        let part = span(runtime, "vector-copy", vector.0, start, end)?;
        build(runtime, part.len(), |index| vector.0.get(part.start + index))
    }

    /// Copies the elements of the second vector, or some of them, to a position in the first.
    #[primitive("vector-copy!", SCHEME, Impure)]
    #[example("(let ([v (vector 1 2 3)]) (vector-copy! v 1 #(a b)) v)", "'#(1 a b)")]
    fn copy_into(
        runtime: &mut Runtime,
        target: MutableVector,
        position: Natural,
        source: Vector,
        start: Option<Natural>,
        end: Option<Natural>,
    ) -> Result<()> {
        let part = span(runtime, "vector-copy!", source.0, start, end)?;
        if position.0.saturating_add(part.len()) > target.0.len() {
            return Err(Error::new("vector-copy!: not enough room in target vector"));
        }
        let elements: Vec<Value> = part.map(|index| source.0.get(index)).collect();
        for (index, element) in (position.0..).zip(elements) {
            runtime.heap.set(target.0, index, element);
        }
        Ok(())
    }

    /// Joins vectors into a new one.
    #[primitive("vector-append", RACKET, Impure)]
    #[example("(vector-append #(1) #(2 3))", "'#(1 2 3)")]
    fn append(runtime: &mut Runtime, vectors: Rest<Vector>) -> Result<Value> {
        let length = vectors.iter().map(|vector| vector.0.len()).sum();
        let mut elements = vectors.iter().flat_map(|vector| vector.0.fields());
        build(runtime, length, |_| elements.next().unwrap_or(Value::VOID))
    }

    /// A box, which holds one value that can be changed.
    #[primitive("box", ASL | SCHEME, Impure, Box)]
    #[example("(box 1)", "(box 1)")]
    fn make_box(runtime: &mut Runtime, contents: Value) -> Value {
        runtime.heap.object(Kind::Box, 0, &[contents]).value()
    }

    /// Whether the value is a box.
    #[primitive("box?", ASL | SCHEME, Pure)]
    #[example("(box? (box 1))", "#true")]
    fn is_box(_: &mut Runtime, value: Value) -> bool {
        value.kind() == Some(Kind::Box)
    }

    /// What a box holds.
    #[primitive("unbox", ASL | SCHEME, Impure, Unbox)]
    #[example("(unbox (box 1))", "1")]
    fn unbox(_: &mut Runtime, container: AnyBox) -> Value {
        container.0.get(0)
    }

    /// Changes what a box holds.
    #[primitive("set-box!", ASL | SCHEME, Impure, SetBox)]
    #[example("(let ([b (box 1)]) (begin (set-box! b 2) b))", "(box 2)")]
    fn set_box(runtime: &mut Runtime, container: MutableBox, contents: Value) {
        runtime.heap.set(container.0, 0, contents);
    }

    /// Whether the value is a string, byte string, vector, box or hash table that cannot change.
    #[primitive("immutable?", SCHEME, Pure)]
    #[example("(immutable? #(1 2))", "#t")]
    fn is_immutable(runtime: &mut Runtime, value: Value) -> bool {
        let container = value.as_object(Kind::Vector).or(value.as_object(Kind::Box));
        container.is_some_and(Object::is_immutable)
            || value.as_hash_table().is_some_and(|table| !table.flavor().mutable)
            || value.as_foreign::<Bytes>().is_some_and(|bytes| !bytes.is_mutable())
            || value.as_text().is_some_and(|text| !runtime.is_mutable(text))
    }
);

#[inline]
fn build(runtime: &mut Runtime, length: usize, at: impl FnMut(usize) -> Value) -> Result<Value> {
    runtime.heap.ensure_room(length, WORD)?;
    Ok(runtime.heap.object_from(Kind::Vector, 0, length, at).value())
}

#[inline]
fn position(
    runtime: &Runtime,
    name: &str,
    vector: Object,
    Natural(index): Natural,
) -> Result<usize> {
    let length = vector.len();
    if index < length {
        Ok(index)
    } else {
        Err(runtime.out_of_range(name, vector.value(), length, index))
    }
}

fn span(
    runtime: &Runtime,
    name: &str,
    vector: Object,
    start: Option<Natural>,
    end: Option<Natural>,
) -> Result<std::ops::Range<usize>> {
    let (start, end) = (start.map_or(0, |it| it.0), end.map_or(vector.len(), |it| it.0));
    if start <= end && end <= vector.len() {
        return Ok(start..end);
    }
    Err(runtime.bad_part(name, vector.value(), vector.len(), start..end))
}
