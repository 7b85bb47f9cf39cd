//! What the special forms are expanded into: several values, `apply`, `shared` and local structures.

use std::sync::atomic::{AtomicUsize, Ordering};

use super::kernel::Count;
use super::spine::Spine;
use super::support::Link;
use crate::library::declare::Rest;
use crate::memory::symbols::Symbol;
use crate::memory::value::{Kind, List, Pair, Text};
use crate::{Error, Result, Runtime, Value, primitives};

primitives!(
    /// Returns all its arguments at once.
    #[primitive("values", SCHEME, Impure)]
    #[example("(let-values ([(a b) (values 1 2)]) (+ a b))", "3")]
    fn values(runtime: &mut Runtime, results: Rest<Value>) -> Value {
        match results.values {
            &[only] => only,
            several => runtime.heap.object(Kind::Values, 0, several).value(),
        }
    }

    /// Returns `results`, of which `form` expects `count`.
    #[primitive("%expect-values", INTERNAL, Impure)]
    fn expect_values(
        runtime: &mut Runtime,
        results: Value,
        count: Count,
        form: Symbol,
    ) -> Result<Value> {
        expect_count(results, count.0).map_err(|error| {
            Error::new(format!("{}: {}", runtime.symbols.name(form), error.message()))
        })
    }

    #[primitive("%single-value", INTERNAL, Pure)]
    fn single_value(_: &mut Runtime, results: Value) -> Result<Value> {
        expect_count(results, 1)
    }

    #[primitive("%nth-of-values", INTERNAL, Pure)]
    fn nth_of_values(_: &mut Runtime, results: Value, position: Count) -> Value {
        results.as_object(Kind::Values).map_or(results, |several| several.get(position.0))
    }

    #[primitive("%values->list", INTERNAL, Impure)]
    fn values_to_list(runtime: &mut Runtime, results: Value) -> List {
        match results.as_object(Kind::Values) {
            Some(several) => runtime.heap.list(several.fields()),
            None => runtime.heap.list([results]),
        }
    }

    /// Prints the result of an expression at the top level.
    #[primitive("%print-values", INTERNAL, Impure)]
    fn print_values(runtime: &mut Runtime, results: Value) -> Result<()> {
        runtime.print_result(results)
    }

    /// The arguments that `apply` passes on.
    #[primitive("%spread", INTERNAL, Impure)]
    fn spread(runtime: &mut Runtime, arguments: Rest<Value, 1>) -> Result<List> {
        let (leading, last) = arguments.values.split_at(arguments.values.len() - 1);
        if runtime.heap.finite_list(last[0]).is_none() {
            Spine::measure(runtime, "apply", last[0])?;
        }
        let list = last[0].as_list().unwrap_or(List::EMPTY);
        Ok(runtime.heap.list_onto(leading.iter().copied(), list))
    }

    /// Fails with a message that ends with a value.
    #[primitive("%raise-about", INTERNAL, Raises)]
    fn raise_about(runtime: &mut Runtime, start: Text, value: Value) -> Result<Value> {
        Err(Error::new(format!("{start}{}", runtime.describe(value))))
    }

    /// A number for one evaluation of a local structure definition.
    #[primitive("%stamp", INTERNAL, Impure)]
    fn stamp(_: &mut Runtime) -> usize {
        static NEXT: AtomicUsize = AtomicUsize::new(0);
        NEXT.fetch_add(1, Ordering::Relaxed)
    }

    /// Fills a hole in a list that `shared` has just made.
    #[primitive("%fill-item!", INTERNAL, Impure)]
    fn fill_item(runtime: &mut Runtime, list: Value, position: Count, item: Value) {
        if let Some(pair) = pairs(list).nth(position.0) {
            runtime.heap.set_first(pair, item);
        }
    }

    /// Puts `rest` at the end of a list that `shared` has just made.
    #[primitive("%fill-rest!", INTERNAL, Impure)]
    fn fill_rest(runtime: &mut Runtime, list: Link, rest: Value) -> Result<()> {
        let last = pairs(list.0.rest()).last().unwrap_or(list.0);
        let rest = rest.as_list().ok_or_else(|| {
            let (rest, first) = (runtime.describe(rest), runtime.describe(last.first()));
            Error::new(format!("cons: expects a list; given: {rest}; other arguments: {first}"))
        })?;
        runtime.heap.set_rest(last, rest);
        Ok(())
    }
);

#[inline]
fn expect_count(results: Value, expected: usize) -> Result<Value> {
    match results.as_object(Kind::Values).map_or(1, |several| several.len()) {
        received if received == expected => Ok(results),
        received => Err(Error::new(format!(
            "result arity mismatch; expected {expected} value{}, but received {received}",
            if expected == 1 { "" } else { "s" }
        ))),
    }
}

fn pairs(list: Value) -> impl Iterator<Item = Pair> {
    std::iter::successors(list.as_list_pair(), |pair| pair.rest().as_list_pair())
}
