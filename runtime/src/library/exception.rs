//! An error as the exception that Racket would have raised.
//!
//! Errors are worded as the teaching languages show them, and those languages get their wording by
//! rewriting Racket's. A handler sees the message from before that, so this undoes the rewriting:
//!
//! ```text
//! car: expects a pair, given 1    →    car: contract violation
//!                                        expected: pair?
//!                                        given: 1
//! ```

use crate::Error;
use crate::memory::error::Cause;

pub const FAIL: &str = "exn:fail";
pub const CONTRACT: &str = "exn:fail:contract";
pub const ARITY: &str = "exn:fail:contract:arity";
const DIVIDE_BY_ZERO: &str = "exn:fail:contract:divide-by-zero";
const VARIABLE: &str = "exn:fail:contract:variable";
const FILESYSTEM: &str = "exn:fail:filesystem";

/// The types of the library's errors, by how the complaint begins. Any other breaks a contract.
const TYPES: &[(&str, &str)] = &[
    ("division by zero", DIVIDE_BY_ZERO),
    ("undefined for", DIVIDE_BY_ZERO),
    ("result arity mismatch", ARITY),
    ("arity mismatch", ARITY),
    ("file exists", "exn:fail:filesystem:exists"),
    ("cannot open", FILESYSTEM),
    ("cannot delete", FILESYSTEM),
    ("cannot get size", FILESYSTEM),
    ("cannot make directory;", "exn:fail:filesystem:exists"),
    ("cannot make directory", FILESYSTEM),
    ("could not open directory", FILESYSTEM),
    ("no matching clause", "exn:misc:match"),
    ("all question results were false", FAIL),
    ("the expression matched none", FAIL),
    ("expected a finished expression", FAIL),
    ("reentrant promise", FAIL),
    ("the input port is closed", FAIL),
    ("the output port is closed", FAIL),
];

/// The contracts whose names are not simply a noun with a question mark.
const CONTRACTS: &[(&str, &str)] = &[
    ("non-empty list", "(and/c list? (not/c empty?))"),
    ("natural number", "exact-nonnegative-integer?"),
    ("real number", "real?"),
    ("character", "char?"),
    ("symbol or a string", "(or/c symbol? string?)"),
    ("function", "procedure?"),
    ("mutable hash", "(and/c hash? (not/c immutable?))"),
    ("immutable hash", "(and/c hash? immutable?)"),
    ("mutable byte string", "(and/c bytes? (not/c immutable?))"),
    ("non-empty stream", "(and/c stream? (not/c stream-empty?))"),
    ("non-empty set", "(and/c generic-set? (not/c set-empty?))"),
    ("string or a regexp", "(or/c string? regexp?)"),
    ("mutable vector", "(and/c vector? (not/c immutable?))"),
];

const NOT_A_FUNCTION: &str = "expected a function after the open parenthesis, but received ";

/// The name of the exception's structure type.
pub fn type_name(error: &Error) -> &'static str {
    if let Cause::Stated(name) = error.cause() {
        return name;
    }
    let message = error.message();
    let complaint = message.split_once(": ").map_or(message, |(_, complaint)| complaint);
    let is_begun = |start: &str| complaint.starts_with(start) || message.starts_with(start);
    match TYPES.iter().find(|(start, _)| is_begun(start)) {
        Some((_, name)) => name,
        None if miscount(complaint).is_some() => ARITY,
        None if early_use(message).is_some() => VARIABLE,
        None => CONTRACT,
    }
}

/// What `exn-message` gives.
pub fn message(error: &Error) -> String {
    let restored = match (error.original(), error.cause()) {
        (Some(original), _) => Some(original.to_owned()),
        (None, Cause::Library) => restore(error.message()),
        _ => None,
    };
    restored.unwrap_or_else(|| error.whole_message())
}

pub fn contract_violation(name: &str, expected: &str, given: &str) -> String {
    format!("{name}: contract violation\n  expected: {expected}\n  given: {given}")
}

pub fn arity_mismatch(name: &str, expected: Option<&str>, given: &str) -> String {
    let expected = expected.map_or(String::new(), |count| format!("\n  expected: {count}"));
    format!(
        "{name}: arity mismatch;\n the expected number of arguments does not match the given \
         number{expected}\n  given: {given}"
    )
}

fn restore(message: &str) -> Option<String> {
    if let Some((name, explanation)) = early_use(message) {
        return Some(format!("{name}: undefined;\n {explanation}"));
    }
    if let Some((_, counts)) = message.split_once("result arity mismatch; expected ") {
        let (expected, received) = (counts.split(' ').next()?, counts.rsplit(' ').next()?);
        return Some(format!(
            "result arity mismatch;\n expected number of values not received\n  expected: \
             {expected}\n  received: {received}"
        ));
    }
    let (name, complaint) = message.split_once(": ")?;
    if let Some(given) = complaint.strip_prefix(NOT_A_FUNCTION) {
        return Some(format!(
            "application: not a procedure;\n expected a procedure that can be applied to \
             arguments\n  given: {given}"
        ));
    }
    if let Some((expected, given)) = miscount(complaint) {
        return Some(arity_mismatch(name, expected, given));
    }
    let wanted = complaint.strip_prefix("expects ")?;
    let (wanted, given) =
        wanted.split_once(", given ").or_else(|| wanted.split_once("; given: "))?;
    let noun = wanted.strip_prefix("a ").or_else(|| wanted.strip_prefix("an "))?;
    let noun = noun.split_once(" as ").map_or(noun, |(noun, _position)| noun);
    let contract = match CONTRACTS.iter().find(|(known, _)| *known == noun) {
        Some((_, contract)) => (*contract).to_owned(),
        None if noun.contains(' ') => wanted.to_owned(),
        None => format!("{noun}?"),
    };
    Some(contract_violation(name, &contract, given))
}

/// The variable that was used before its definition, and Racket's account of that.
fn early_use(message: &str) -> Option<(&str, &'static str)> {
    let global = message.strip_suffix(" is used here before its definition");
    let local = message.strip_prefix("local variable used before its definition: ");
    (global.map(|name| (name, "cannot reference an identifier before its definition")))
        .or(local.map(|name| (name, "cannot use before initialization")))
}

/// The counts in a complaint about a call's arguments. Racket leaves out a range.
fn miscount(complaint: &str) -> Option<(Option<&str>, &str)> {
    let (expected, found) = complaint.strip_prefix("expects ")?.split_once(", but found ")?;
    let expected = expected.trim_end_matches('s').strip_suffix(" argument")?;
    let [expected, found] = [expected, found].map(|count| match count {
        "no" | "none" => "0",
        _ => count.trim_start_matches("only "),
    });
    Some((Some(expected).filter(|it| !it.contains(" to ") && !it.contains(" or ")), found))
}
