//! Building, measuring and cutting lists.

use smallvec::SmallVec;

use super::arguments::At;
use super::spine::Spine;
use crate::data::interrupt;
use crate::data::number::Natural;
use crate::library::declare::Rest;
use crate::memory::heap::{Heap, ListBuilder};
use crate::memory::value::List;
use crate::memory::value::layout::WORD;
use crate::{Error, Result, Runtime, Value, primitives};

pub const PAIR_BYTES: usize = 2 * WORD;

primitives!(
    /// A list of the arguments.
    #[primitive("list", TEACHING | SCHEME, Pure, List)]
    #[example("(list 1 2)", "(cons 1 (cons 2 '()))")]
    fn list(runtime: &mut Runtime, items: Rest<Value>) -> List {
        runtime.heap.list(items.iter())
    }

    /// Adds several items to the front of a list, which comes last.
    #[primitive("list*", TEACHING, Pure)]
    #[example("(list* 1 2 '())", "(cons 1 (cons 2 '()))")]
    fn list_onto(runtime: &mut Runtime, items: Rest<Value, 1>) -> Result<Value> {
        last_list(runtime, "list*", items.values)?;
        Ok(scheme_list_onto(runtime, items))
    }

    /// Adds several items to the front of the last argument, which need not be a list.
    #[primitive("list*", SCHEME, Pure)]
    #[example("(list* 1 2 3)", "'(1 2 . 3)")]
    fn scheme_list_onto(runtime: &mut Runtime, items: Rest<Value, 1>) -> Value {
        let pair = |rest, item| runtime.heap.pair(item, rest);
        items.iter().rev().reduce(pair).unwrap_or(Value::EMPTY)
    }

    /// A list that holds one item so many times.
    #[primitive("make-list", TEACHING | RACKET_LIST, Impure)]
    #[example("(make-list 2 'a)", "(cons 'a (cons 'a '()))")]
    fn make_list(runtime: &mut Runtime, count: At<Natural, 1>, item: Value) -> Result<List> {
        let At(Natural(count)) = count;
        runtime.heap.ensure_room(count, PAIR_BYTES)?;
        Ok(runtime.heap.list(std::iter::repeat_n(item, count)))
    }

    /// The number of items in a list.
    #[primitive("length", TEACHING | SCHEME, Pure)]
    #[example("(length (list 'a 'b))", "2")]
    fn length(runtime: &mut Runtime, list: List) -> Result<usize> {
        Spine::measure(runtime, "length", list.value())
    }

    /// A list of the same items in the opposite order.
    #[primitive("reverse", TEACHING | SCHEME, Pure)]
    #[example("(reverse (list 1 2))", "(cons 2 (cons 1 '()))")]
    fn reverse(runtime: &mut Runtime, list: List) -> Result<List> {
        if runtime.heap.may_hold_cycles() {
            Spine::measure(runtime, "reverse", list.value())?;
        }
        Ok(runtime.heap.reversed(list))
    }

    /// Joins two or more lists into one.
    #[primitive("append", BEGINNING, Pure)]
    #[example("(append (list 1) (list 2))", "(cons 1 (cons 2 '()))")]
    fn append_two_or_more(runtime: &mut Runtime, lists: Rest<Value, 2>) -> Result<List> {
        join(runtime, lists.values)
    }

    /// Joins any number of lists into one.
    #[primitive("append", FROM_ISL, Pure)]
    #[example("(append (list 1) (list 2 3))", "(list 1 2 3)")]
    fn append(runtime: &mut Runtime, lists: Rest<Value>) -> Result<List> {
        join(runtime, lists.values)
    }

    /// Joins lists onto the last argument, which need not be a list.
    #[primitive("append", SCHEME, Pure)]
    #[example("(append '(1) '(2) 3)", "'(1 2 . 3)")]
    fn scheme_append(runtime: &mut Runtime, lists: Rest<Value>) -> Result<Value> {
        match lists.values {
            [front @ .., tail] if tail.as_list().is_none() => {
                let items = copy_all(runtime, front, List::EMPTY)?;
                Ok(onto_any_tail(&mut runtime.heap, items, *tail))
            }
            lists => Ok(join(runtime, lists)?.value()),
        }
    }

    /// The item of a list at a position, counted from 0.
    #[primitive("list-ref", TEACHING | SCHEME, Impure)]
    #[example("(list-ref (list 'a 'b) 1)", "'b")]
    fn list_ref(runtime: &mut Runtime, list: Value, index: Value) -> Result<Value> {
        let near = index.as_count().filter(|&index| index < FAR);
        let quick = || runtime.heap.finite_list(list)?.nth(near?);
        quick().map_or_else(|| far_item(runtime, list, index), Ok)
    }

    /// A list of the lists' first items, one of their second ones, and so on, unless their lengths
    /// differ. Each must have an end.
    #[primitive("%transpose", INTERNAL, Impure)]
    fn transpose(runtime: &mut Runtime, lists: List) -> Result<Option<List>> {
        let mut columns: SmallVec<[List; 4]> = lists.filter_map(Value::as_list).collect();
        let height = columns.first().map_or(0, |column| column.count());
        if columns.iter().skip(1).any(|column| column.count() != height) {
            return Ok(None);
        }
        runtime.heap.ensure_room(height.saturating_mul(columns.len()), PAIR_BYTES)?;
        let mut rows = ListBuilder::new();
        for _ in 0..height {
            let row = runtime.heap.list(columns.iter_mut().filter_map(Iterator::next));
            rows.push(&mut runtime.heap, row.value());
        }
        Ok(Some(rows.finish()))
    }

    /// What is left of a list after so many items.
    #[primitive("list-tail", SCHEME, Impure)]
    #[example("(list-tail '(a b c) 2)", "'(c)")]
    fn list_tail(runtime: &mut Runtime, list: Value, count: Value) -> Result<Value> {
        skip(runtime, "list-tail", list, count)
    }
);

/// The last argument of `name`, which has to be a list.
#[inline]
fn last_list(runtime: &Runtime, name: &str, arguments: &[Value]) -> Result<List> {
    let last = arguments.last().copied().unwrap_or(Value::EMPTY);
    last.as_list().ok_or_else(|| {
        let given = runtime.describe(last);
        Error::new(format!("{name}: last argument must be a list, but received {given}"))
    })
}

#[inline(always)]
fn join(runtime: &mut Runtime, lists: &[Value]) -> Result<List> {
    if let [front, back] = *lists
        && let Some((front, back)) = runtime.heap.finite_list(front).zip(back.as_list())
    {
        return Ok(runtime.heap.list_onto(front, back));
    }
    join_any(runtime, lists)
}

#[inline(never)]
fn join_any(runtime: &mut Runtime, lists: &[Value]) -> Result<List> {
    let tail = last_list(runtime, "append", lists)?;
    copy_all(runtime, &lists[..lists.len().saturating_sub(1)], tail)
}

#[inline]
fn copy_all(runtime: &mut Runtime, lists: &[Value], mut tail: List) -> Result<List> {
    let mut count = 0;
    // Of several wrong arguments, Racket blames the last.
    for &list in lists.iter().rev() {
        let items = list.as_list().ok_or_else(|| runtime.expects("append", "a list", list))?;
        if runtime.heap.may_hold_cycles() {
            Spine::measure(runtime, "append", list)?;
        }
        tail = runtime.heap.list_onto(items.inspect(|_| count += 1), tail);
        // One long list may be given many times.
        runtime.heap.ensure_room(count, PAIR_BYTES)?;
    }
    Ok(tail)
}

#[cold]
fn onto_any_tail(heap: &mut Heap, items: List, tail: Value) -> Value {
    items.collect::<Vec<_>>().into_iter().rfold(tail, |rest, item| heap.pair(item, rest))
}

/// From this position on, an item is reached sooner by `List::seek`.
const FAR: usize = 20;

#[inline(never)]
fn far_item(runtime: &Runtime, list: Value, index: Value) -> Result<Value> {
    let quick = || {
        let mut skips = 0..index.as_count()?;
        runtime.heap.finite_list(list)?.seek(|_| skips.next().is_none()).next()
    };
    quick().map_or_else(|| item_at(runtime, list, index), Ok)
}

#[cold]
fn item_at(runtime: &Runtime, list: Value, index: Value) -> Result<Value> {
    let tail = skip(runtime, "list-ref", list, index)?;
    Ok(tail.as_pair().ok_or_else(|| past_the_end(runtime, "list-ref", list, index, tail))?.first())
}

#[inline]
fn skip(runtime: &Runtime, name: &str, list: Value, index: Value) -> Result<Value> {
    /// Only a cyclic list is long enough for an interrupt to matter.
    const STRETCH: usize = 1 << 20;
    let Some(Natural(mut count)) = Natural::from_value(index) else {
        let index = runtime.describe(index);
        return Err(Error::new(format!(
            "{name}: index {index} is not an exact nonnegative integer"
        )));
    };
    let mut tail = list;
    loop {
        for _ in 0..count.min(STRETCH) {
            tail = tail
                .as_pair()
                .ok_or_else(|| past_the_end(runtime, name, list, index, tail))?
                .rest();
        }
        if count <= STRETCH {
            return Ok(tail);
        }
        count -= STRETCH;
        interrupt::check()?;
    }
}

#[cold]
fn past_the_end(runtime: &Runtime, name: &str, list: Value, index: Value, end: Value) -> Error {
    let problem = if end == Value::EMPTY { "too large for list" } else { "reaches a non-pair" };
    Error::new(format!("{name}: index {problem}"))
        .with_hint(format!("positions count from 0, and it was given {}", runtime.describe(list)))
        .with_field("index", runtime.describe(index))
        .with_field("in", runtime.describe(list))
}
