//! `racket/string`.

use super::lists::PAIR_BYTES;
use super::spine::Spine;
use super::text::NewString;
use crate::library::declare::{Argument, Rest};
use crate::memory::heap::ListBuilder;
use crate::memory::value::{List, Text};
use crate::{Result, Runtime, Value, primitives};

primitives!(
    /// Whether the value is a string with at least one character.
    #[primitive("non-empty-string?", RACKET_STRING, Pure)]
    #[example(r#"(non-empty-string? "")"#, "#false")]
    fn is_non_empty(_: &mut Runtime, value: Value) -> bool {
        value.as_text().is_some_and(|text| !text.is_empty())
    }

    /// Whether the second string occurs in the first. The teaching levels' own has them reversed.
    #[primitive("string-contains?", RACKET_STRING, Pure)]
    #[example(r#"(string-contains? "cat" "at")"#, "#true")]
    fn contains(_: &mut Runtime, whole: Text, part: Text) -> bool {
        whole.to_str().contains(&*part.to_str())
    }

    /// Whether the first string begins with the second.
    #[primitive("string-prefix?", RACKET_STRING, Pure)]
    #[example(r#"(string-prefix? "hello" "he")"#, "#true")]
    fn has_prefix(_: &mut Runtime, whole: Text, prefix: Text) -> bool {
        whole.chars().take(prefix.len()).eq(prefix.chars())
    }

    /// Whether the first string ends with the second.
    #[primitive("string-suffix?", RACKET_STRING, Pure)]
    #[example(r#"(string-suffix? "hello" "lo")"#, "#true")]
    fn has_suffix(_: &mut Runtime, whole: Text, suffix: Text) -> bool {
        whole.chars().rev().take(suffix.len()).eq(suffix.chars().rev())
    }

    /// Joins strings, the last few of which come in a list.
    #[primitive("string-append*", RACKET_STRING, Pure)]
    #[example(r#"(string-append* "a" (list "b" "c"))"#, r#""abc""#)]
    fn append_list(runtime: &mut Runtime, strings: Rest<Value, 1>) -> Result<NewString> {
        let (&last, front) = strings.values.split_last().unwrap_or((&Value::EMPTY, &[]));
        Spine::measure(runtime, "apply", last)?;
        let strings = front.iter().copied().chain(Spine::of(last));
        for string in strings.clone() {
            Text::convert(runtime, "string-append", string)?;
        }
        NewString::join(&mut runtime.heap, strings.filter_map(Value::as_text))
    }

    /// Joins a list of strings, with a separator or else a space between them.
    #[primitive("%string-join", INTERNAL, Pure)]
    fn join(runtime: &mut Runtime, strings: Value, separator: Option<Text>) -> Result<NewString> {
        let mut spine = Spine::of(strings);
        if !spine.all(|item| item.as_text().is_some()) || spine.rest() != Value::EMPTY {
            return Err(runtime.expects("string-join", "(listof string?)", strings));
        }
        let separator = separator.or_else(|| runtime.heap.text(" ").as_text());
        let parts = Spine::of(strings).flat_map(|item| [separator, item.as_text()]).skip(1);
        NewString::join(&mut runtime.heap, parts.flatten())
    }

    /// The parts of a string between the separators, or else between runs of white space.
    #[primitive("%string-split", INTERNAL, Pure)]
    fn split(runtime: &mut Runtime, string: Text, separator: Option<Text>) -> Result<List> {
        let (string, separator) = (string.to_str(), separator.as_ref().map(Text::to_str));
        let parts = parts(&string, separator.as_deref());
        runtime.heap.ensure_room(parts.len(), 2 * PAIR_BYTES)?;
        let mut list = ListBuilder::new();
        for part in parts {
            let part = runtime.heap.text(part);
            list.push(&mut runtime.heap, part);
        }
        Ok(list.finish())
    }

    /// The string without a separator, or else without white space, at either end.
    #[primitive("%string-trim", INTERNAL, Pure)]
    fn trim(runtime: &mut Runtime, string: Text, separator: Option<Text>) -> NewString {
        let (string, separator) = (string.to_str(), separator.as_ref().map(Text::to_str));
        NewString::of(&mut runtime.heap, trimmed(&string, separator.as_deref()))
    }

    /// Trims a string, and puts one space in the place of each run of white space or separator.
    #[primitive("%string-normalize-spaces", INTERNAL, Pure)]
    fn normalize_spaces(
        runtime: &mut Runtime,
        string: Text,
        separator: Option<Text>,
        space: Option<Text>,
    ) -> Result<String> {
        let (string, separator) = (string.to_str(), separator.as_ref().map(Text::to_str));
        let parts = parts(&string, separator.as_deref());
        let space = space.as_ref().map_or(" ".into(), Text::to_str);
        runtime.heap.ensure_room(parts.len(), space.len() * size_of::<char>())?;
        Ok(parts.join(&space))
    }

    /// Replaces every occurrence of the second string in the first by the third.
    #[primitive("%string-replace", INTERNAL, Pure)]
    fn replace(runtime: &mut Runtime, string: Text, old: Text, new: Text) -> Result<String> {
        let (string, old, new) = (string.to_str(), old.to_str(), new.to_str());
        runtime.heap.ensure_room(string.matches(&*old).count(), new.len() * size_of::<char>())?;
        Ok(string.replace(&*old, &new))
    }
);

fn trimmed<'a>(string: &'a str, separator: Option<&str>) -> &'a str {
    let Some(separator) = separator else { return string.trim_ascii() };
    let start = if string.starts_with(separator) { separator.len() } else { 0 };
    let end = string.strip_suffix(separator).map_or(string.len(), str::len);
    string.get(start..end).unwrap_or("")
}

fn parts<'a>(string: &'a str, separator: Option<&str>) -> Vec<&'a str> {
    let Some(separator) = separator else { return string.split_ascii_whitespace().collect() };
    match trimmed(string, Some(separator)) {
        "" => Vec::new(),
        string => string.split(separator).collect(),
    }
}
