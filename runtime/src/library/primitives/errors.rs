//! Stopping a program with an error, on its own behalf or on the prelude's.

use super::arguments::ordinal;
use super::raising::Culprit;
use crate::data::number::Natural;
use crate::data::tables::StructureId;
use crate::library::declare::{Argument, Rest};
use crate::library::exception::{self, CONTRACT, FAIL};
use crate::memory::error::Cause;
use crate::memory::symbols::Symbol;
use crate::memory::value::{Kind, Text};
use crate::{Error, Result, Runtime, Value, primitives};

primitives!(
    /// Stops the program. The message is the arguments joined together, with strings shown bare.
    /// A symbol in front names the function to blame.
    #[primitive("error", TEACHING, Raises)]
    #[example(r#"(if #true 1 (error 'area "needs a shape, not " 5))"#, "1")]
    fn error(runtime: &mut Runtime, parts: Rest<Value>) -> Result<Value> {
        let shown = parts.iter().enumerate().map(|(index, part)| match part.as_symbol() {
            Some(blamed) if index == 0 => format!("{}: ", runtime.symbols.name(blamed)),
            _ => part.as_text().map_or_else(|| runtime.describe(part), |text| text.to_string()),
        });
        Err(Error::new(shown.collect::<String>()).with_cause(Cause::Stated(FAIL)))
    }

    /// Stops the program. It takes a message and values to show after it, or else the name of the
    /// function to blame, a pattern as for format, and the values for that.
    #[primitive("error", SCHEME, Raises)]
    #[example(r#"(if #t 1 (error 'area "needs a shape, not ~a" 5))"#, "1")]
    fn scheme_error(runtime: &mut Runtime, first: Value, more: Rest<Value>) -> Result<Value> {
        let message = scheme_message(runtime, "error", first, more.values)?;
        Err(Error::new(message).with_cause(Cause::Stated(FAIL)))
    }

    /// Like error, but the exception is an exn:fail:user.
    #[primitive("raise-user-error", SCHEME, Raises)]
    #[example(r#"(if #t 1 (raise-user-error "no such file:" 'a))"#, "1")]
    fn raise_user_error(runtime: &mut Runtime, first: Value, more: Rest<Value>) -> Result<Value> {
        let message = scheme_message(runtime, "raise-user-error", first, more.values)?;
        Err(Error::new(message).with_cause(Cause::Stated("exn:fail:user")))
    }

    /// Stops the program because an argument is not as expected. If several are given, a position
    /// counted from 0 comes before them.
    #[primitive("raise-argument-error", SCHEME, Raises)]
    #[example(r#"(if #t 1 (raise-argument-error 'area "shape?" 5))"#, "1")]
    fn raise_argument_error(
        runtime: &mut Runtime,
        blamed: Symbol,
        expected: Text,
        given: Value,
        arguments: Rest<Value>,
    ) -> Result<Value> {
        let (name, culprit) = (runtime.symbols.name(blamed), Culprit::new(given, arguments.values));
        let (contract, given) = (expected.to_string(), runtime.describe(culprit.value));
        let error = match culprit.position {
            Some(position) => {
                runtime.expects_at(name, &in_words(&contract), position, culprit.value)
            }
            None => runtime.expects(name, &in_words(&contract), culprit.value),
        };
        let original = exception::contract_violation(name, &contract, &given);
        Err(error.with_original(original + &culprit.context(runtime)))
    }

    /// Stops the program with a message, followed by a line for each label and its value.
    #[primitive("raise-arguments-error", SCHEME, Raises)]
    #[example(r#"(if #t 1 (raise-arguments-error 'area "too small" "width" 0))"#, "1")]
    fn raise_arguments_error(
        runtime: &mut Runtime,
        blamed: Symbol,
        message: Text,
        details: Rest<Value>,
    ) -> Result<Value> {
        let mut message = format!("{}: {message}", runtime.symbols.name(blamed));
        for &[label, value] in details.values.as_chunks().0 {
            let label = Text::convert(runtime, "raise-arguments-error", label)?;
            message += &format!("\n  {label}: {}", runtime.describe(value));
        }
        Err(Error::new(message).with_cause(Cause::Stated(CONTRACT)))
    }

    /// Raises a value that the prelude holds, and that is no exception.
    #[primitive("%raise-value", INTERNAL, Raises)]
    fn raise(runtime: &mut Runtime, value: Value) -> Result<Value> {
        let message = format!("uncaught exception: {}", runtime.describe(value));
        Err(Error::new(message).with_cause(Cause::Raise))
    }

    /// Fails with `blamed: message`, where the message is a pattern as for `format`.
    #[primitive("%fail", INTERNAL, Raises)]
    fn fail(
        runtime: &mut Runtime,
        blamed: Symbol,
        pattern: Text,
        values: Rest<Value>,
    ) -> Result<Value> {
        let name = runtime.symbols.name(blamed);
        let message = runtime.format(name, &pattern.to_str(), values.values)?;
        Err(Error::new(format!("{name}: {message}")))
    }

    /// Fails because the argument at `position` of `map` or a fold is not a list.
    #[primitive("%fail-list", INTERNAL, Raises)]
    fn fail_list(
        runtime: &mut Runtime,
        blamed: Symbol,
        position: Natural,
        given: Value,
    ) -> Result<Value> {
        let (name, position) = (runtime.symbols.name(blamed), ordinal(position.0));
        let given = runtime.describe(given);
        Err(Error::new(format!("{name}: {position} argument must be a list, given {given}")))
    }

    /// Fails because the function given to `map` or a fold does not take `count` arguments.
    #[primitive("%fail-function", INTERNAL, Raises)]
    fn fail_function(
        runtime: &mut Runtime,
        blamed: Symbol,
        count: Natural,
        given: Value,
    ) -> Result<Value> {
        let name = runtime.symbols.name(blamed);
        let given = name_of(runtime, given).map_or_else(|| runtime.describe(given), str::to_owned);
        let wanted = format!("a function that expects {}", arguments_in_words(count));
        Err(Error::new(format!("{name}: first argument must be {wanted}, given {given}")))
    }

    /// Fails because an argument is not a function that takes `count` arguments.
    #[primitive("%fail-arity", INTERNAL, Raises)]
    fn fail_arity(
        runtime: &mut Runtime,
        blamed: Symbol,
        count: Natural,
        given: Value,
    ) -> Result<Value> {
        let expected = format!("a function that accepts {}", arguments_in_words(count));
        Err(runtime.expects(runtime.symbols.name(blamed), &expected, given))
    }

    /// Fails because the function given to `blamed` returned something other than a boolean.
    #[primitive("%fail-answer", INTERNAL, Raises)]
    fn fail_answer(
        runtime: &mut Runtime,
        blamed: Symbol,
        test: Value,
        answer: Value,
    ) -> Result<Value> {
        let name = runtime.symbols.name(blamed);
        let culprit = match name_of(runtime, test) {
            Some(test) => format!("{test} (the function given to {name})"),
            None => format!("the function given to {name}"),
        };
        Err(runtime.received(name, &format!("a boolean from {culprit}"), answer))
    }

    #[primitive("%ordinal", INTERNAL, Pure)]
    fn ordinal_text(_: &mut Runtime, position: Natural) -> String {
        ordinal(position.0)
    }
);

fn arguments_in_words(count: Natural) -> String {
    match count.0 {
        0 => "no arguments".to_owned(),
        1 => "one argument".to_owned(),
        2 => "two arguments".to_owned(),
        3 => "three arguments".to_owned(),
        count => format!("{count} arguments"),
    }
}

/// The bare name by which Racket's teaching functions speak of a value that has one.
fn name_of(runtime: &Runtime, value: Value) -> Option<&str> {
    if let Some(structure) = value.as_object(Kind::Structure) {
        Some(&runtime.tables.structures[StructureId(structure.variant())].name)
    } else if let Some(symbol) = value.as_symbol() {
        Some(runtime.symbols.name(symbol))
    } else {
        runtime.name_of(value.as_closure()?.callee())
    }
}

fn scheme_message(runtime: &Runtime, name: &str, first: Value, more: &[Value]) -> Result<String> {
    if let Some(message) = first.as_text() {
        let values = more.iter().map(|&value| format!(" {}", runtime.describe(value)));
        return Ok(std::iter::once(message.to_string()).chain(values).collect());
    }
    let blamed = first.as_symbol().map(|symbol| runtime.symbols.name(symbol));
    let blamed = blamed.ok_or_else(|| runtime.expects(name, "a symbol or a string", first))?;
    let Some((&pattern, values)) = more.split_first() else {
        return Ok(format!("error: {blamed}"));
    };
    let pattern = Text::convert(runtime, name, pattern)?;
    Ok(format!("{blamed}: {}", runtime.format(name, &pattern.to_str(), values)?))
}

/// Turns a predicate's name, such as `integer?`, into `an integer`.
fn in_words(expected: &str) -> String {
    let alternatives = expected.strip_prefix("(or/c ").and_then(|rest| rest.strip_suffix(')'));
    if let Some(alternatives) = alternatives.filter(|all| !all.contains(['(', '"'])) {
        match &Vec::from_iter(alternatives.split(' ').map(in_words))[..] {
            [first, second] => return format!("{first} or {second}"),
            [others @ .., last] if !others.is_empty() => {
                return format!("{}, or {last}", others.join(", "));
            }
            _ => {}
        }
    }
    match expected.strip_suffix('?').filter(|noun| !noun.contains(' ')) {
        Some(noun) if noun.starts_with(['a', 'e', 'i', 'o', 'u']) => format!("an {noun}"),
        Some(noun) => format!("a {noun}"),
        None => match expected {
            "#f" | "#false" => "false",
            "(>/c 0)" => "a positive number",
            "(</c 0)" => "a negative number",
            "(>=/c 0)" => "a non-negative number",
            _ => expected,
        }
        .to_owned(),
    }
}
