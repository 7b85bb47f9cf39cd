//! Making pairs, recognising them, and selecting their parts.

use super::spine::is_proper_list;
use crate::memory::value::List;
use crate::{Error, Result, Runtime, Value, primitives};

primitives!(
    /// Adds an item to the front of a list.
    #[primitive("cons", TEACHING, Pure, Cons)]
    #[example("(cons 1 '())", "(cons 1 '())")]
    fn cons(runtime: &mut Runtime, item: Value, list: Value) -> Result<List> {
        let rest = list.as_list().ok_or_else(|| runtime.second_must_be_list("cons", item, list))?;
        Ok(runtime.heap.cons(item, rest))
    }

    /// Makes a pair of any two values.
    #[primitive("cons", SCHEME, Pure, Cons)]
    #[example("(cons 1 2)", "'(1 . 2)")]
    fn scheme_cons(runtime: &mut Runtime, first: Value, rest: Value) -> Value {
        runtime.heap.pair(first, rest)
    }

    /// Whether the value is a list with at least one item.
    #[primitive("cons?", TEACHING | RACKET_LIST, Pure, IsPair)]
    #[example("(cons? '())", "#false")]
    fn is_cons(_: &mut Runtime, value: Value) -> bool {
        value.as_pair().is_some()
    }

    /// Whether the value was made by cons. In a teaching level, a program may define this name.
    #[primitive("pair?", TEACHING | SCHEME | SRFI_1, Pure, IsPair)]
    #[example("(pair? (list 1))", "#true")]
    fn is_pair(_: &mut Runtime, value: Value) -> bool {
        value.as_pair().is_some()
    }

    /// Whether the value is the empty list.
    #[primitive("empty?", TEACHING | RACKET_LIST, Pure, IsEmpty)]
    #[example("(empty? '())", "#true")]
    fn is_empty(_: &mut Runtime, value: Value) -> bool {
        value == Value::EMPTY
    }

    /// Another name for empty?.
    #[primitive("null?", TEACHING | SCHEME, Pure, IsEmpty)]
    #[example("(null? (list 1))", "#false")]
    fn is_null(_: &mut Runtime, value: Value) -> bool {
        value == Value::EMPTY
    }

    /// Whether the value is a chain of pairs that ends in the empty list.
    #[primitive("list?", SCHEME, Pure)]
    #[example("(list? (cons 1 2))", "#f")]
    fn is_list(runtime: &mut Runtime, value: Value) -> bool {
        value.as_list().is_some() && (!runtime.heap.may_hold_cycles() || is_proper_list(value))
    }

    /// The prelude's loops ask this first. In a program that ties no cycle, it is `%list?`.
    #[primitive("%finite-list?", INTERNAL, Pure)]
    fn is_finite_list(runtime: &mut Runtime, value: Value) -> bool {
        is_list(runtime, value)
    }

    /// The first item of a list.
    #[primitive("first", TEACHING | RACKET_LIST, Pure, Select("a"))]
    #[example("(first (list 1 2))", "1")]
    fn first(runtime: &mut Runtime, list: Value) -> Result<Value> {
        item(runtime, "first", list, 0)
    }

    /// A list without its first item.
    #[primitive("rest", TEACHING | RACKET_LIST, Pure, Select("d"))]
    #[example("(rest (list 1 2))", "(cons 2 '())")]
    fn rest(runtime: &mut Runtime, list: Value) -> Result<Value> {
        Ok(list.as_pair().ok_or_else(|| too_short(runtime, "rest", list, 1))?.rest())
    }

    /// The second item of a list.
    #[primitive("second", TEACHING | RACKET_LIST, Pure, Select("da"))]
    #[example("(second (list 1 2))", "2")]
    fn second(runtime: &mut Runtime, list: Value) -> Result<Value> {
        item(runtime, "second", list, 1)
    }

    /// The third item of a list.
    #[primitive("third", TEACHING | RACKET_LIST, Pure, Select("dda"))]
    #[example("(third (list 1 2 3))", "3")]
    fn third(runtime: &mut Runtime, list: Value) -> Result<Value> {
        item(runtime, "third", list, 2)
    }

    /// The fourth item of a list.
    #[primitive("fourth", TEACHING | RACKET_LIST, Pure, Select("ddda"))]
    #[example("(fourth (list 1 2 3 4))", "4")]
    fn fourth(runtime: &mut Runtime, list: Value) -> Result<Value> {
        item(runtime, "fourth", list, 3)
    }

    /// The fifth item of a list.
    #[primitive("fifth", TEACHING | RACKET_LIST, Pure, Select("dddda"))]
    #[example("(fifth (list 1 2 3 4 5))", "5")]
    fn fifth(runtime: &mut Runtime, list: Value) -> Result<Value> {
        item(runtime, "fifth", list, 4)
    }

    /// The sixth item of a list.
    #[primitive("sixth", TEACHING | RACKET_LIST, Pure, Select("ddddda"))]
    #[example("(sixth (list 1 2 3 4 5 6))", "6")]
    fn sixth(runtime: &mut Runtime, list: Value) -> Result<Value> {
        item(runtime, "sixth", list, 5)
    }

    /// The seventh item of a list.
    #[primitive("seventh", TEACHING | RACKET_LIST, Pure, Select("dddddda"))]
    #[example("(seventh (list 1 2 3 4 5 6 7))", "7")]
    fn seventh(runtime: &mut Runtime, list: Value) -> Result<Value> {
        item(runtime, "seventh", list, 6)
    }

    /// The eighth item of a list.
    #[primitive("eighth", TEACHING | RACKET_LIST, Pure, Select("ddddddda"))]
    #[example("(eighth (list 1 2 3 4 5 6 7 8))", "8")]
    fn eighth(runtime: &mut Runtime, list: Value) -> Result<Value> {
        item(runtime, "eighth", list, 7)
    }

    /// The ninth item of a list.
    #[primitive("ninth", RACKET_LIST | SRFI_1, Pure, Select("dddddddda"))]
    #[example("(ninth (list 1 2 3 4 5 6 7 8 9))", "9")]
    fn ninth(runtime: &mut Runtime, list: Value) -> Result<Value> {
        item(runtime, "ninth", list, 8)
    }

    /// The tenth item of a list.
    #[primitive("tenth", RACKET_LIST | SRFI_1, Pure, Select("ddddddddda"))]
    #[example("(tenth (list 1 2 3 4 5 6 7 8 9 10))", "10")]
    fn tenth(runtime: &mut Runtime, list: Value) -> Result<Value> {
        item(runtime, "tenth", list, 9)
    }
);

#[inline]
fn item(runtime: &Runtime, name: &str, list: Value, index: usize) -> Result<Value> {
    let tail = (0..index).try_fold(list, |list, _| Some(list.as_pair()?.rest()));
    let pair = tail.and_then(Value::as_pair);
    Ok(pair.ok_or_else(|| too_short(runtime, name, list, index + 1))?.first())
}

#[cold]
fn too_short(runtime: &Runtime, name: &str, given: Value, needed: usize) -> Error {
    let expected = match needed {
        1 => "a non-empty list".to_owned(),
        _ => format!("a list with {needed} or more items"),
    };
    Error::new(format!("{name}: expects {expected}; given: {}", runtime.describe(given)))
}
