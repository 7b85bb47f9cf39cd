//! Finding and removing the items of a list.

use super::spine::Spine;
use crate::data::equivalence::Equivalence::{self, Eq, Equal, Eqv};
use crate::memory::heap::ListBuilder;
use crate::memory::value::List;
use crate::{Error, Result, Runtime, Value, primitives};

primitives!(
    /// Whether some item of the list is equal? to the value.
    #[primitive("member?", TEACHING, Impure)]
    #[example(r#"(member? "b" (list "a" "b"))"#, "#true")]
    fn is_member(runtime: &mut Runtime, item: Value, list: Value) -> Result<bool> {
        contains(runtime, "member?", Equal, item, list)
    }

    /// Another name for member?.
    #[primitive("member", TEACHING, Impure)]
    #[example("(member 3 (list 1 2))", "#false")]
    fn member(runtime: &mut Runtime, item: Value, list: Value) -> Result<bool> {
        contains(runtime, "member", Equal, item, list)
    }

    /// Whether some item of the list is eq? to the value.
    #[primitive("memq?", TEACHING, Pure)]
    #[example("(memq? 'b (list 'a 'b))", "#true")]
    fn is_memq(runtime: &mut Runtime, item: Value, list: Value) -> Result<bool> {
        contains(runtime, "memq?", Eq, item, list)
    }

    /// Another name for memq?.
    #[primitive("memq", TEACHING, Pure)]
    #[example("(memq 'c (list 'a 'b))", "#false")]
    fn memq(runtime: &mut Runtime, item: Value, list: Value) -> Result<bool> {
        contains(runtime, "memq", Eq, item, list)
    }

    /// The part of the list that begins with an item eq? to the value, or #f.
    #[primitive("memq", SCHEME, Pure)]
    #[example("(memq 'b '(a b c))", "'(b c)")]
    fn scheme_memq(runtime: &mut Runtime, item: Value, list: Value) -> Result<Option<Value>> {
        tail_from(runtime, "memq", Eq, item, list)
    }

    /// The part of the list that begins with an item eqv? to the value, or #false.
    #[primitive("memv", TEACHING | SCHEME, Pure)]
    #[example("(memv 2 (list 1 2))", "(cons 2 '())")]
    fn memv(runtime: &mut Runtime, item: Value, list: Value) -> Result<Option<Value>> {
        tail_from(runtime, "memv", Eqv, item, list)
    }

    #[primitive("%member", INTERNAL, Impure)]
    fn scheme_member(runtime: &mut Runtime, item: Value, list: Value) -> Result<Option<Value>> {
        tail_from(runtime, "member", Equal, item, list)
    }

    /// In a list of lists, the first one that begins with an item eq? to the key, or #false.
    #[primitive("assq", TEACHING | SCHEME, Pure)]
    #[example("(assq 'b (list (list 'a 1) (list 'b 2)))", "(cons 'b (cons 2 '()))")]
    fn assq(runtime: &mut Runtime, key: Value, list: Value) -> Result<Option<Value>> {
        association(runtime, "assq", Eq, key, list)
    }

    /// In a list of pairs, the first one that begins with an item eqv? to the key, or #f.
    #[primitive("assv", SCHEME, Pure)]
    #[example("(assv 2 '((1 . a) (2 . b)))", "'(2 . b)")]
    fn assv(runtime: &mut Runtime, key: Value, list: Value) -> Result<Option<Value>> {
        association(runtime, "assv", Eqv, key, list)
    }

    #[primitive("%assoc", INTERNAL, Impure)]
    fn assoc(runtime: &mut Runtime, key: Value, list: Value) -> Result<Option<Value>> {
        association(runtime, "assoc", Equal, key, list)
    }

    /// The list without the first item that is equal? to the value.
    #[primitive("remove", TEACHING, Impure)]
    #[example("(remove 1 (list 1 2 1))", "(cons 2 (cons 1 '()))")]
    fn remove(runtime: &mut Runtime, item: Value, list: Value) -> Result<List> {
        without(runtime, "remove", item, list, 1)
    }

    /// The list without any of the items that are equal? to the value.
    #[primitive("remove-all", TEACHING, Impure)]
    #[example("(remove-all 1 (list 1 2 1))", "(cons 2 '())")]
    fn remove_all(runtime: &mut Runtime, item: Value, list: Value) -> Result<List> {
        without(runtime, "remove-all", item, list, usize::MAX)
    }
);

/// The list, if it has an end and `==` is all that it takes to find `wanted` there.
#[inline(always)]
fn for_plain_search(runtime: &Runtime, wanted: Value, list: Value) -> Option<List> {
    runtime.heap.finite_list(list).filter(|_| wanted.is_only_equal_to_itself())
}

#[inline(always)]
fn contains(
    runtime: &Runtime,
    name: &str,
    sameness: Equivalence,
    item: Value,
    list: Value,
) -> Result<bool> {
    match for_plain_search(runtime, item, list) {
        Some(items) => Ok(!items.seek(|other| other == item).is_empty()),
        None if list != Value::EMPTY && list.as_pair().is_none() => {
            Err(runtime.second_must_be_list(name, item, list))
        }
        None => Ok(tail_from(runtime, name, sameness, item, list)?.is_some()),
    }
}

#[inline(never)]
fn tail_from(
    runtime: &Runtime,
    name: &str,
    sameness: Equivalence,
    item: Value,
    list: Value,
) -> Result<Option<Value>> {
    let mut spine = Spine::of(list);
    let found = search(runtime, sameness, item, &mut spine, Ok)?;
    if found.is_none() && spine.rest() != Value::EMPTY {
        let hint = format!("it was given {}", runtime.describe(list));
        return Err(Error::new(format!("{name}: not a proper list"))
            .with_hint(hint)
            .with_field("in", runtime.describe(list)));
    }
    Ok(found)
}

#[inline(always)]
fn association(
    runtime: &Runtime,
    name: &str,
    sameness: Equivalence,
    key: Value,
    list: Value,
) -> Result<Option<Value>> {
    if let Some(items) = for_plain_search(runtime, key, list) {
        let found = items.seek(|item| item.as_pair().is_none_or(|pair| pair.first() == key)).next();
        if found.is_none_or(|item| item.as_pair().is_some()) {
            return Ok(found);
        }
    }
    any_association(runtime, name, sameness, key, list)
}

#[inline(never)]
fn any_association(
    runtime: &Runtime,
    name: &str,
    sameness: Equivalence,
    key: Value,
    list: Value,
) -> Result<Option<Value>> {
    let mut spine = Spine::of(list);
    let key_of = |item: Value| match item.as_pair() {
        Some(pair) => Ok(pair.first()),
        None => Err(not_an_association(runtime, name, item, list)),
    };
    let found = search(runtime, sameness, key, &mut spine, key_of)?;
    if found.is_none() && spine.rest() != Value::EMPTY {
        return Err(Error::new(format!("{name}: not a proper list: {}", runtime.describe(list))));
    }
    Ok(found.and_then(Value::as_pair).map(|tail| tail.first()))
}

#[cold]
fn not_an_association(runtime: &Runtime, name: &str, item: Value, list: Value) -> Error {
    let hint = format!("each item must be a non-empty list, but one is {}", runtime.describe(item));
    Error::new(format!("{name}: non-pair found in list"))
        .with_hint(hint)
        .with_field("non-pair", runtime.describe(item))
        .with_field("list", runtime.describe(list))
}

/// The part of the list that begins with the first item whose key is the same as `wanted`.
#[inline]
fn search(
    runtime: &Runtime,
    sameness: Equivalence,
    wanted: Value,
    spine: &mut Spine,
    key_of: impl Fn(Value) -> Result<Value>,
) -> Result<Option<Value>> {
    if sameness == Eq && wanted.boxed_double().is_none() || wanted.is_only_equal_to_itself() {
        find_tail(spine, |item| Ok(key_of(item)? == wanted))
    } else if let Some(text) = wanted.as_text().filter(|_| sameness == Equal) {
        find_tail(spine, |item| Ok(key_of(item)?.as_text() == Some(text)))
    } else if let Some(flat) = runtime.flat_structure(wanted).filter(|_| sameness == Equal) {
        find_tail(spine, |item| Ok(flat.has_same_words(key_of(item)?)))
    } else {
        find_tail(spine, |item| runtime.equivalent(sameness, wanted, key_of(item)?))
    }
}

#[inline]
fn find_tail(spine: &mut Spine, test: impl Fn(Value) -> Result<bool>) -> Result<Option<Value>> {
    loop {
        let tail = spine.rest();
        match spine.next() {
            Some(item) if test(item)? => return Ok(Some(tail)),
            Some(_) => {}
            None => return Ok(None),
        }
    }
}

/// Drops at most `limit` items. What follows the last of them is shared, not copied.
#[inline]
fn without(
    runtime: &mut Runtime,
    name: &str,
    item: Value,
    list: Value,
    limit: usize,
) -> Result<List> {
    let mut rest = list.as_list().ok_or_else(|| runtime.second_must_be_list(name, item, list))?;
    let (mut kept, mut spine) = (ListBuilder::new(), Spine::of(list));
    for _ in 0..limit {
        let Some(tail) = search(runtime, Equal, item, &mut spine, Ok)? else {
            spine.finish(runtime, name)?;
            break;
        };
        while rest.value() != tail
            && let Some(other) = rest.next()
        {
            kept.push(&mut runtime.heap, other);
        }
        rest.next();
    }
    Ok(kept.finish_onto(rest))
}
