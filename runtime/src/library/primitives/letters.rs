//! The teaching levels' own string functions, which spare a beginner from characters: a letter is
//! a string of length one.

use super::arguments::Received;
use super::lists::PAIR_BYTES;
use super::spine::Spine;
use super::text::{NewString, folded_text};
use crate::data::number::Natural;
use crate::library::declare::Argument;
use crate::memory::heap::ListBuilder;
use crate::memory::value::{List, Text};
use crate::{Error, Result, Runtime, Value, argument, primitives};

const LETTERS: &str = "a list of 1-letter strings";

pub struct Repetitions(usize);

argument!(Repetitions, "a natural number", |value| {
    Natural::from_value(value).map(|count| Repetitions(count.0))
});

pub struct Code(char);

argument!(Code, "an exact integer in [0,55295] or [57344 1114111]", |value| {
    char::from_u32(value.as_count()?.try_into().ok()?).map(Code)
});

primitives!(
    /// The letter of a string at a position, counted from 0.
    #[primitive("string-ith", TEACHING, Pure)]
    #[example(r#"(string-ith "hello" 1)"#, r#""e""#)]
    fn string_ith(runtime: &mut Runtime, string: Value, index: Value) -> Result<NewString> {
        match string.as_text().zip(index.as_count()) {
            Some((text, index)) if index < text.len() => {
                Ok(NewString::single(&mut runtime.heap, text.at(index)))
            }
            _ => Err(no_such_letter(runtime, string, index)),
        }
    }

    /// A list of a string's letters.
    #[primitive("explode", TEACHING, Pure)]
    #[example(r#"(explode "hi")"#, r#"(cons "h" (cons "i" '()))"#)]
    fn explode(runtime: &mut Runtime, string: Received<Text>) -> Result<List> {
        let heap = &mut runtime.heap;
        heap.ensure_room(string.0.len(), 2 * PAIR_BYTES)?;
        let mut letters = ListBuilder::new();
        for c in string.0.chars() {
            let letter = NewString::single(heap, c);
            letters.push(heap, letter.0);
        }
        Ok(letters.finish())
    }

    /// Joins a list of letters into one string.
    #[primitive("implode", TEACHING, Pure)]
    #[example(r#"(implode (list "h" "i"))"#, r#""hi""#)]
    fn implode(runtime: &mut Runtime, letters: Value) -> Result<NewString> {
        let mut spine = Spine::of(letters);
        let measured = spine.try_fold((0, '\0'), |(length, widest), item| {
            Some((length + 1, letter(item)?.max(widest)))
        });
        match measured.zip(letters.as_list()).filter(|_| spine.rest() == Value::EMPTY) {
            Some(((length, widest), letters)) => Ok(NewString::measured(
                &mut runtime.heap,
                length,
                widest,
                letters.filter_map(letter),
            )),
            None => Err(not_letters(runtime, letters)),
        }
    }

    /// A string repeated so many times.
    #[primitive("replicate", TEACHING, Impure)]
    #[example(r#"(replicate 3 "ab")"#, r#""ababab""#)]
    fn replicate(
        runtime: &mut Runtime,
        count: Received<Repetitions>,
        string: Received<Text>,
    ) -> Result<NewString> {
        let (Received(Repetitions(count)), Received(string)) = (count, string);
        let count = if string.is_empty() { 0 } else { count };
        runtime.heap.ensure_room(count, string.len())?;
        NewString::join(&mut runtime.heap, std::iter::repeat_n(string, count))
    }

    /// The letter with this number in Unicode.
    #[primitive("int->string", TEACHING, Pure)]
    #[example("(int->string 65)", r#""A""#)]
    fn int_to_string(runtime: &mut Runtime, code: Received<Code>) -> NewString {
        NewString::single(&mut runtime.heap, code.0.0)
    }

    /// A letter's number in Unicode.
    #[primitive("string->int", TEACHING, Pure)]
    #[example(r#"(string->int "A")"#, "65")]
    fn string_to_int(runtime: &mut Runtime, string: Value) -> Result<usize> {
        letter(string).map(|c| c as usize).ok_or_else(|| {
            let lead = if string.as_text().is_some() { "" } else { " a string:" };
            let given = runtime.describe(string);
            Error::new(format!(
                "string->int: expected a 1-letter string, but received{lead} {given}"
            ))
        })
    }

    /// Whether every character of the string is a letter of some alphabet.
    #[primitive("string-alphabetic?", TEACHING, Pure)]
    #[example(r#"(string-alphabetic? "abc")"#, "#true")]
    fn is_alphabetic(_: &mut Runtime, string: Received<Text>) -> bool {
        string.0.chars().all(char::is_alphabetic)
    }

    /// Whether every character of the string is a digit or another numeral.
    #[primitive("string-numeric?", TEACHING, Pure)]
    #[example(r#"(string-numeric? "123")"#, "#true")]
    fn is_numeric(_: &mut Runtime, string: Received<Text>) -> bool {
        string.0.chars().all(char::is_numeric)
    }

    /// Whether every character of the string is a space, a tab, a line break or the like.
    #[primitive("string-whitespace?", TEACHING, Pure)]
    #[example(r#"(string-whitespace? "  ")"#, "#true")]
    fn is_whitespace(_: &mut Runtime, string: Received<Text>) -> bool {
        string.0.chars().all(char::is_whitespace)
    }

    /// Whether every character of the string is a capital letter.
    #[primitive("string-upper-case?", TEACHING, Pure)]
    #[example(r#"(string-upper-case? "ABC")"#, "#true")]
    fn is_upper_case(_: &mut Runtime, string: Received<Text>) -> bool {
        string.0.chars().all(char::is_uppercase)
    }

    /// Whether every character of the string is a small letter.
    #[primitive("string-lower-case?", TEACHING, Pure)]
    #[example(r#"(string-lower-case? "abc")"#, "#true")]
    fn is_lower_case(_: &mut Runtime, string: Received<Text>) -> bool {
        string.0.chars().all(char::is_lowercase)
    }

    /// Whether the first string occurs in the second.
    #[primitive("string-contains?", TEACHING, Pure)]
    #[example(r#"(string-contains? "at" "cat")"#, "#true")]
    fn contains(_: &mut Runtime, part: Received<Text>, whole: Received<Text>) -> bool {
        whole.0.to_str().contains(&*part.0.to_str())
    }

    /// Whether the first string occurs in the second, ignoring case.
    #[primitive("string-contains-ci?", TEACHING, Pure)]
    #[example(r#"(string-contains-ci? "AT" "cat")"#, "#true")]
    fn contains_folded(runtime: &mut Runtime, part: Value, whole: Value) -> Result<bool> {
        // Racket's complaint names the function that minds case.
        let fold = |string| -> Result<String> {
            let Received(text) = Received::convert(runtime, "string-contains?", string)?;
            Ok(folded_text(text).collect())
        };
        let part = fold(part)?;
        Ok(fold(whole)?.contains(&part))
    }
);

#[inline]
fn letter(value: Value) -> Option<char> {
    value.as_text().filter(|text| text.len() == 1).map(|text| text.at(0))
}

#[cold]
fn not_letters(runtime: &Runtime, given: Value) -> Error {
    if given.as_list().is_some() && Spine::of(given).all(|item| item.as_text().is_some()) {
        return runtime.received("implode", LETTERS, given);
    }
    Error::new(format!("implode: expected {LETTERS}, but received: {}", runtime.describe(given)))
}

#[cold]
fn no_such_letter(runtime: &Runtime, string: Value, index: Value) -> Error {
    let Some(length) = string.as_text().map(Text::len) else {
        return runtime.received("string-ith", "a string for the first argument", string);
    };
    let inexact = index.as_flonum().filter(|x| x.fract() == 0.0 && *x >= 0.0);
    let expected = match inexact {
        Some(x) if x < length as f64 => {
            return runtime.expects_at("string-ref", Natural::EXPECTED, 2, index);
        }
        None if Natural::from_value(index).is_none() => "a natural number".to_owned(),
        _ => format!(
            "an exact integer in [0, {length}) (i.e., less than the length of the given string)"
        ),
    };
    runtime.received("string-ith", &format!("{expected} for the second argument"), index)
}
