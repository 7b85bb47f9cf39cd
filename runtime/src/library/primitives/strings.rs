//! Strings, as every level and Scheme have them.

use super::arguments::At;
use super::lists::PAIR_BYTES;
use super::spine::Spine;
use super::text::{NewString, folded_text};
use crate::data::number::Natural;
use crate::library::declare::{Argument, Rest};
use crate::memory::value::{Characters, List, Text};
use crate::{Result, Runtime, Value, primitives};

primitives!(
    /// Whether the value is a string.
    #[primitive("string?", TEACHING | SCHEME, Pure, IsString)]
    #[example(r#"(string? "hello")"#, "#true")]
    fn is_string(_: &mut Runtime, value: Value) -> bool {
        value.as_text().is_some()
    }

    /// The number of characters in a string.
    #[primitive("string-length", TEACHING | SCHEME, Pure, StringLength)]
    #[example(r#"(string-length "hello")"#, "5")]
    fn length(_: &mut Runtime, string: Text) -> usize {
        string.len()
    }

    /// The character of a string at a position, counted from 0.
    #[primitive("string-ref", TEACHING | SCHEME, Pure, StringRef)]
    #[example(r#"(string-ref "hello" 1)"#, r"#\e")]
    fn string_ref(runtime: &mut Runtime, string: Text, index: At<Natural, 2>) -> Result<char> {
        match index {
            At(Natural(index)) if index < string.len() => Ok(string.at(index)),
            At(Natural(index)) => {
                Err(runtime.out_of_range("string-ref", string.value(), string.len(), index))
            }
        }
    }

    /// A string of these characters.
    #[primitive("string", TEACHING | SCHEME, Pure)]
    #[example(r"(string #\h #\i)", r#""hi""#)]
    fn string(runtime: &mut Runtime, characters: Rest<char>) -> NewString {
        NewString::collect(&mut runtime.heap, characters.iter())
    }

    /// A string that holds one character so many times.
    #[primitive("make-string", TEACHING | SCHEME, Impure)]
    #[example(r"(make-string 3 #\z)", r#""zzz""#)]
    fn make_string(runtime: &mut Runtime, count: Natural, fill: Option<char>) -> Result<NewString> {
        let fill = fill.unwrap_or_default();
        runtime.heap.ensure_room(count.0, if fill > 'ÿ' { size_of::<char>() } else { 1 })?;
        Ok(NewString::collect(&mut runtime.heap, std::iter::repeat_n(fill, count.0)))
    }

    /// The part of a string from one position up to another, or else to its end.
    #[primitive("substring", TEACHING | SCHEME, Pure)]
    #[example(r#"(substring "hello" 1 3)"#, r#""el""#)]
    fn substring(
        runtime: &mut Runtime,
        string: Text,
        start: Natural,
        end: Option<Natural>,
    ) -> Result<NewString> {
        let (length, start) = (string.len(), start.0);
        match end.map_or(length, |end| end.0) {
            end if start <= end && end <= length => {
                Ok(NewString::slice(&mut runtime.heap, string, start, end))
            }
            end => Err(runtime.bad_part("substring", string.value(), length, start..end)),
        }
    }

    /// A new string with the same characters.
    #[primitive("string-copy", TEACHING | SCHEME, Impure)]
    #[example(r#"(string-copy "hello")"#, r#""hello""#)]
    fn copy(runtime: &mut Runtime, string: Text) -> NewString {
        NewString::slice(&mut runtime.heap, string, 0, string.len())
    }

    /// A string with the same characters that cannot change.
    #[primitive("string->immutable-string", SCHEME, Impure)]
    #[example(r#"(immutable? (string->immutable-string (string #\a)))"#, "#t")]
    fn to_immutable(runtime: &mut Runtime, string: Text) -> Text {
        if !runtime.is_mutable(string) {
            return string;
        }
        let frozen = copy(runtime, string).0.as_text().unwrap_or(string);
        runtime.heap.freeze(frozen);
        frozen
    }

    /// Joins two or more strings into one.
    #[primitive("string-append", BEGINNING, Pure)]
    #[example(r#"(string-append "good " "day")"#, r#""good day""#)]
    fn append_two_or_more(runtime: &mut Runtime, strings: Rest<Text, 2>) -> Result<NewString> {
        NewString::join(&mut runtime.heap, strings.iter())
    }

    /// Joins any number of strings into one.
    #[primitive("string-append", FROM_ISL | SCHEME, Pure)]
    #[example(r#"(string-append "a" "b" "c")"#, r#""abc""#)]
    fn append(runtime: &mut Runtime, strings: Rest<Text>) -> Result<NewString> {
        NewString::join(&mut runtime.heap, strings.iter())
    }

    /// The string in capital letters.
    #[primitive("string-upcase", TEACHING | SCHEME, Pure)]
    #[example(r#"(string-upcase "Straße")"#, r#""STRASSE""#)]
    fn upcase(_: &mut Runtime, string: Text) -> String {
        string.to_str().to_uppercase()
    }

    /// The string in small letters.
    #[primitive("string-downcase", TEACHING | SCHEME, Pure)]
    #[example(r#"(string-downcase "Hello")"#, r#""hello""#)]
    fn downcase(_: &mut Runtime, string: Text) -> String {
        string.to_str().to_lowercase()
    }

    /// The string with a capital at the start of each word, and small letters elsewhere.
    #[primitive("string-titlecase", SCHEME, Pure)]
    #[example(r#"(string-titlecase "good DAY")"#, r#""Good Day""#)]
    fn titlecase(_: &mut Runtime, string: Text) -> String {
        let (mut title, mut in_word) = (String::new(), false);
        for c in string.chars() {
            let mut capitals = c.to_uppercase();
            if in_word {
                title.extend(c.to_lowercase());
            } else {
                title.extend(capitals.next());
                title.extend(capitals.flat_map(char::to_lowercase));
            }
            let joins = c.is_numeric() || "'’.:_".contains(c);
            in_word = c.is_lowercase() || c.is_uppercase() || in_word && joins;
        }
        title
    }

    /// The string that stands for every mixture of cases of this one.
    #[primitive("string-foldcase", SCHEME, Pure)]
    #[example(r#"(string-foldcase "Straße")"#, r#""strasse""#)]
    fn foldcase(runtime: &mut Runtime, string: Text) -> NewString {
        NewString::collect(&mut runtime.heap, folded_text(string))
    }

    /// A list of a string's characters.
    #[primitive("string->list", TEACHING | SCHEME, Pure)]
    #[example(r#"(string->list "hi")"#, r"(cons #\h (cons #\i '()))")]
    fn to_list(runtime: &mut Runtime, string: Text) -> Result<List> {
        runtime.heap.ensure_room(string.len(), PAIR_BYTES)?;
        Ok(match string.characters() {
            Characters::Narrow(bytes) => {
                runtime.heap.list(bytes.iter().map(|&byte| Value::character(byte.into())))
            }
            Characters::Wide(chars) => {
                runtime.heap.list(chars.iter().map(|&c| Value::character(c)))
            }
        })
    }

    /// A string of the characters in a list.
    #[primitive("list->string", TEACHING | SCHEME, Pure)]
    #[example(r"(list->string (list #\h #\i))", r#""hi""#)]
    fn from_list(runtime: &mut Runtime, characters: List) -> Result<NewString> {
        if runtime.heap.may_hold_cycles() {
            Spine::measure(runtime, "list->string", characters.value())?;
        }
        let (mut length, mut widest) = (0, '\0');
        for item in characters {
            widest = widest.max(char::convert(runtime, "list->string", item)?);
            length += 1;
        }
        let characters = characters.filter_map(Value::as_character);
        Ok(NewString::measured(&mut runtime.heap, length, widest, characters))
    }
);
