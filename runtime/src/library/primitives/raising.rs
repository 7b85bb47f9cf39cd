//! Racket's functions that raise an exception with a message of a standard shape.

use super::arguments::ordinal;
use crate::library::declare::{Argument, Rest};
use crate::library::exception::{self, ARITY, CONTRACT};
use crate::memory::error::Cause;
use crate::memory::symbols::Symbol;
use crate::memory::value::Text;
use crate::{Error, Result, Runtime, Value, argument, primitives};

pub struct Bound(i64);

argument!(Bound, "an exact-integer", |value| value.as_fixnum().map(Bound));

primitives!(
    /// Raises an exception because a result is not as expected. If several are given, a position
    /// counted from 0 comes before them.
    #[primitive("raise-result-error", SCHEME, Raises)]
    #[example(r#"(if #t 1 (raise-result-error 'area "number?" 'big))"#, "1")]
    fn raise_result_error(
        runtime: &mut Runtime,
        blamed: Symbol,
        expected: Text,
        result: Value,
        results: Rest<Value>,
    ) -> Result<Value> {
        let (name, culprit) = (runtime.symbols.name(blamed), Culprit::new(result, results.values));
        let (result, others) = (runtime.describe(culprit.value), culprit.context(runtime));
        let complaint = "contract violation";
        Err(stated(format!(
            "{name}: {complaint}\n  expected: {expected}\n  result: {result}{others}"
        )))
    }

    /// Like raise-argument-error, with an older wording.
    #[primitive("raise-type-error", SCHEME, Raises)]
    #[example(r#"(if #t 1 (raise-type-error 'area "shape" 5))"#, "1")]
    fn raise_type_error(
        runtime: &mut Runtime,
        blamed: Symbol,
        expected: Text,
        given: Value,
        arguments: Rest<Value>,
    ) -> Result<Value> {
        let (name, culprit) = (runtime.symbols.name(blamed), Culprit::new(given, arguments.values));
        let given = runtime.describe(culprit.value);
        let mut message = format!("{name}: expected argument of type <{expected}>; given: {given}");
        if !culprit.others.is_empty() {
            message += &format!("; other arguments:{}", listed(runtime, " ", &culprit.others));
        }
        Err(stated(message))
    }

    /// Raises an exception whose message is followed at once by the values.
    #[primitive("raise-mismatch-error", SCHEME, Raises)]
    #[example(r#"(if #t 1 (raise-mismatch-error 'area "no such shape: " 'blob))"#, "1")]
    fn raise_mismatch_error(
        runtime: &mut Runtime,
        blamed: Symbol,
        message: Text,
        values: Rest<Value, 1>,
    ) -> Result<Value> {
        let (name, values) = (runtime.symbols.name(blamed), listed(runtime, "", values.values));
        Err(stated(format!("{name}: {message}{values}")))
    }

    /// Raises an exception because an index lies outside the bounds, which are inclusive. `prefix`
    /// is like "ending ", and `least` is the lower bound but for a starting index.
    #[primitive("raise-range-error", SCHEME, Raises)]
    #[example(r#"(if #t 1 (raise-range-error 'pick "list" "" 2 '(a b) 0 1))"#, "1")]
    fn raise_range_error(
        runtime: &mut Runtime,
        blamed: Symbol,
        noun: Text,
        prefix: Text,
        index: Bound,
        within: Value,
        lower: Bound,
        upper: Bound,
        least: Option<Value>,
    ) -> Result<Value> {
        let (name, within) = (runtime.symbols.name(blamed), runtime.describe(within));
        let (Bound(index), Bound(lower), Bound(upper)) = (index, lower, upper);
        let least = least.and_then(Value::as_fixnum).filter(|&it| (it..lower).contains(&index));
        let range =
            format!("valid range: [{}, {upper}]\n  {noun}: {within}", least.unwrap_or(lower));
        let problem = match least {
            _ if upper < lower => format!("out of range for empty {noun}\n  index: {index}"),
            Some(_) => format!(
                "smaller than starting index\n  {prefix}index: {index}\n  starting index: {lower}\n  {range}"
            ),
            None => format!("out of range\n  {prefix}index: {index}\n  {range}"),
        };
        Err(stated(format!("{name}: {prefix}index is {problem}")))
    }

    /// Raises an exception because a function, or the one that is named, takes another number of
    /// arguments.
    #[primitive("raise-arity-error", SCHEME, Raises)]
    #[example("(if #t 1 (raise-arity-error 'area 2 'only))", "1")]
    fn raise_arity_error(
        runtime: &mut Runtime,
        blamed: Value,
        arity: Value,
        arguments: Rest<Value>,
    ) -> Result<Value> {
        let name = match blamed.as_closure() {
            Some(function) => runtime.name_of(function.callee()).unwrap_or("#<procedure>"),
            None => runtime.symbols.name(Symbol::convert(runtime, "raise-arity-error", blamed)?),
        };
        let expected = arity.as_count().map(|count| count.to_string());
        let given = arguments.values.len().to_string();
        let mut message = exception::arity_mismatch(name, expected.as_deref(), &given);
        if !arguments.values.is_empty() {
            message += &format!("\n  arguments...:{}", listed(runtime, "\n   ", arguments.values));
        }
        Err(Error::new(message).with_cause(Cause::Stated(ARITY)))
    }
);

/// The value to blame, which is given either alone or by its position among others.
pub(super) struct Culprit {
    pub value: Value,
    /// Counted from 1, if there are others.
    pub position: Option<usize>,
    others: Vec<Value>,
}

impl Culprit {
    pub fn new(first: Value, more: &[Value]) -> Culprit {
        let Some(index) = first.as_count().filter(|&index| index < more.len()) else {
            return Culprit { value: first, position: None, others: Vec::new() };
        };
        let mut others = more.to_vec();
        Culprit {
            value: others.remove(index),
            position: (more.len() > 1).then_some(index + 1),
            others,
        }
    }

    /// The lines of a message that give its position and the others.
    pub fn context(&self, runtime: &Runtime) -> String {
        self.position.map_or(String::new(), |position| {
            let (position, others) = (ordinal(position), listed(runtime, "\n   ", &self.others));
            format!("\n  argument position: {position}\n  other arguments...:{others}")
        })
    }
}

fn listed(runtime: &Runtime, before_each: &str, values: &[Value]) -> String {
    values.iter().map(|&value| format!("{before_each}{}", runtime.describe(value))).collect()
}

fn stated(message: String) -> Error {
    Error::new(message).with_cause(Cause::Stated(CONTRACT))
}
