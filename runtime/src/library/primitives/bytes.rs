//! Byte strings.

use std::cmp::Ordering;
use std::rc::Rc;

use super::lists::PAIR_BYTES;
use super::slices::{destination, slice};
use super::spine::Spine;
use crate::data::bytes::Bytes;
use crate::data::number::Natural;
use crate::library::declare::{Argument, Rest};
use crate::memory::value::{List, Text};
use crate::{Error, Result, Runtime, Value, argument, outcome, primitives};

pub type ByteString = Rc<Bytes>;
pub struct Mutable(ByteString);
#[derive(Clone, Copy)]
pub struct Byte(pub u8);
/// An argument for which `#f` means that there is none.
pub struct Maybe<T>(pub Option<T>);

argument!(ByteString, "a bytes", Value::as_foreign);
argument!(Mutable, "a mutable byte string", |value| {
    value.as_foreign::<Bytes>().filter(|bytes| bytes.is_mutable()).map(Mutable)
});
argument!(Byte, "a byte", |value| value.as_count()?.try_into().ok().map(Byte));
outcome!(Bytes, Anything, |bytes, runtime| runtime.heap.foreign(Rc::new(bytes)));

impl<T: Argument> Argument for Maybe<T> {
    const EXPECTED: &'static str = T::EXPECTED;

    fn from_value(value: Value) -> Option<Self> {
        if value == Value::FALSE {
            Some(Maybe(None))
        } else {
            T::from_value(value).map(Some).map(Maybe)
        }
    }
}

primitives!(
    #[primitive("%bytes-literal", INTERNAL, Impure)]
    fn literal(_: &mut Runtime, latin1: Text) -> Bytes {
        Bytes::immutable(latin1.chars().map(|c| c as u8).collect())
    }

    /// Whether the value is a byte string.
    #[primitive("bytes?", SCHEME, Pure)]
    #[example(r#"(bytes? #"ab")"#, "#t")]
    fn is_bytes(_: &mut Runtime, value: Value) -> bool {
        value.as_foreign::<Bytes>().is_some()
    }

    /// A byte string of these bytes.
    #[primitive("bytes", SCHEME, Impure)]
    #[example("(bytes 104 105)", r#"#"hi""#)]
    fn bytes(_: &mut Runtime, bytes: Rest<Byte>) -> Bytes {
        Bytes::mutable(bytes.iter().map(|byte| byte.0).collect())
    }

    /// A byte string that holds one byte, or else 0, so many times.
    #[primitive("make-bytes", SCHEME, Impure)]
    #[example("(make-bytes 2 65)", r#"#"AA""#)]
    fn make(runtime: &mut Runtime, count: Natural, fill: Option<Byte>) -> Result<Bytes> {
        runtime.heap.ensure_room(count.0, 1)?;
        Ok(Bytes::mutable(vec![fill.map_or(0, |byte| byte.0); count.0]))
    }

    /// The number of bytes in a byte string.
    #[primitive("bytes-length", SCHEME, Impure)]
    #[example(r#"(bytes-length #"ab")"#, "2")]
    fn length(_: &mut Runtime, bytes: ByteString) -> usize {
        bytes.contents().len()
    }

    /// The byte at a position, counted from 0.
    #[primitive("bytes-ref", SCHEME, Impure)]
    #[example(r#"(bytes-ref #"AB" 1)"#, "66")]
    fn get(_: &mut Runtime, bytes: ByteString, index: Natural) -> Result<usize> {
        let index = position("bytes-ref", &bytes, index)?;
        Ok(bytes.contents()[index].into())
    }

    /// Changes the byte at a position. A literal cannot change.
    #[primitive("bytes-set!", SCHEME, Impure)]
    #[example("(let ([b (bytes 0)]) (bytes-set! b 0 65) b)", r#"#"A""#)]
    fn set(_: &mut Runtime, bytes: Mutable, index: Natural, byte: Byte) -> Result<()> {
        let index = position("bytes-set!", &bytes.0, index)?;
        bytes.0.contents_mut()[index] = byte.0;
        Ok(())
    }

    /// Changes every byte of a byte string to one.
    #[primitive("bytes-fill!", SCHEME, Impure)]
    #[example("(let ([b (bytes 0 0)]) (bytes-fill! b 65) b)", r#"#"AA""#)]
    fn fill(_: &mut Runtime, bytes: Mutable, byte: Byte) {
        bytes.0.contents_mut().fill(byte.0);
    }

    /// The part of a byte string from one position up to another, or else to its end.
    #[primitive("subbytes", SCHEME, Impure)]
    #[example(r#"(subbytes #"hello" 1 3)"#, r#"#"el""#)]
    fn subbytes(
        _: &mut Runtime,
        bytes: ByteString,
        start: Natural,
        end: Option<Natural>,
    ) -> Result<Bytes> {
        part("subbytes", &bytes, Some(start), end).map(Bytes::mutable)
    }

    /// A new byte string with the same bytes.
    #[primitive("bytes-copy", SCHEME, Impure)]
    #[example(r#"(immutable? (bytes-copy #"a"))"#, "#f")]
    fn copy(_: &mut Runtime, bytes: ByteString) -> Bytes {
        Bytes::mutable(bytes.contents().to_vec())
    }

    /// A byte string with the same bytes that cannot change.
    #[primitive("bytes->immutable-bytes", SCHEME, Impure)]
    #[example("(immutable? (bytes->immutable-bytes (bytes 1)))", "#t")]
    fn to_immutable(_: &mut Runtime, bytes: ByteString) -> Bytes {
        Bytes::immutable(bytes.contents().to_vec())
    }

    /// Copies the bytes of the second byte string, or some of them, to a position in the first.
    #[primitive("bytes-copy!", SCHEME, Impure)]
    #[example(r#"(let ([b (bytes-copy #"cat")]) (bytes-copy! b 1 #"ow") b)"#, r#"#"cow""#)]
    fn copy_into(
        _: &mut Runtime,
        target: Mutable,
        position: Natural,
        source: ByteString,
        start: Option<Natural>,
        end: Option<Natural>,
    ) -> Result<()> {
        let copied = part("bytes-copy!", &source, start, end)?;
        let mut target = target.0.contents_mut();
        let room = destination("bytes-copy!", "byte string", target.len(), position, copied.len())?;
        target[room].copy_from_slice(&copied);
        Ok(())
    }

    /// Joins byte strings into one.
    #[primitive("bytes-append", SCHEME, Impure)]
    #[example(r#"(bytes-append #"a" #"b")"#, r#"#"ab""#)]
    fn append(runtime: &mut Runtime, parts: Rest<ByteString>) -> Result<Bytes> {
        runtime.heap.ensure_room(parts.iter().map(|part| part.contents().len()).sum(), 1)?;
        let mut joined = Vec::new();
        parts.iter().for_each(|part| joined.extend_from_slice(&part.contents()));
        Ok(Bytes::mutable(joined))
    }

    /// A list of a byte string's bytes.
    #[primitive("bytes->list", SCHEME, Impure)]
    #[example(r#"(bytes->list #"AB")"#, "'(65 66)")]
    fn to_list(runtime: &mut Runtime, bytes: ByteString) -> Result<List> {
        let bytes = bytes.contents();
        runtime.heap.ensure_room(bytes.len(), PAIR_BYTES)?;
        Ok(runtime.heap.list(bytes.iter().map(|&byte| Value::count(byte.into()))))
    }

    /// A byte string of the bytes in a list.
    #[primitive("list->bytes", SCHEME, Impure)]
    #[example("(list->bytes '(65 66))", r#"#"AB""#)]
    fn from_list(runtime: &mut Runtime, bytes: List) -> Result<Bytes> {
        Spine::measure(runtime, "list->bytes", bytes.value())?;
        let bytes = bytes.map(|item| Ok(Byte::convert(runtime, "list->bytes", item)?.0));
        bytes.collect::<Result<_>>().map(Bytes::mutable)
    }

    /// Whether the byte strings all have the same bytes.
    #[primitive("bytes=?", SCHEME, Impure)]
    #[example(r#"(bytes=? #"a" (bytes 97))"#, "#t")]
    fn equal(_: &mut Runtime, all: Rest<ByteString, 1>) -> bool {
        are_ordered(&all, Ordering::Equal)
    }

    /// Whether the byte strings are in increasing order.
    #[primitive("bytes<?", SCHEME, Impure)]
    #[example(r#"(bytes<? #"a" #"ab")"#, "#t")]
    fn less(_: &mut Runtime, all: Rest<ByteString, 1>) -> bool {
        are_ordered(&all, Ordering::Less)
    }

    /// Whether the byte strings are in decreasing order.
    #[primitive("bytes>?", SCHEME, Impure)]
    #[example(r#"(bytes>? #"a" #"ab")"#, "#f")]
    fn greater(_: &mut Runtime, all: Rest<ByteString, 1>) -> bool {
        are_ordered(&all, Ordering::Greater)
    }

    /// A string, or a part of it, encoded as UTF-8.
    #[primitive("string->bytes/utf-8", SCHEME, Impure)]
    #[example(r#"(string->bytes/utf-8 "λ")"#, r#"#"\316\273""#)]
    fn encode_utf8(
        _: &mut Runtime,
        string: Text,
        _substitute: Option<Maybe<Byte>>,
        start: Option<Natural>,
        end: Option<Natural>,
    ) -> Result<Bytes> {
        let part = slice("string->bytes/utf-8", string.len(), start, end)?;
        Ok(Bytes::mutable(part.map(|index| string.at(index)).collect::<String>().into_bytes()))
    }

    /// A string, or a part of it, encoded as Latin-1. The substitute stands for other characters.
    #[primitive("string->bytes/latin-1", SCHEME, Impure)]
    #[example(r#"(string->bytes/latin-1 "aλ" 63)"#, r#"#"a?""#)]
    fn encode_latin1(
        _: &mut Runtime,
        string: Text,
        substitute: Option<Maybe<Byte>>,
        start: Option<Natural>,
        end: Option<Natural>,
    ) -> Result<Bytes> {
        let substitute = substitute.and_then(|it| it.0).map(|byte| byte.0);
        let part = slice("string->bytes/latin-1", string.len(), start, end)?;
        let bytes = part.map(|index| u8::try_from(string.at(index)).ok().or(substitute));
        let complaint = "string->bytes/latin-1: string cannot be encoded in Latin-1";
        bytes.collect::<Option<_>>().map(Bytes::mutable).ok_or_else(|| Error::new(complaint))
    }

    /// Decodes a byte string, or a part of it, as UTF-8. The substitute stands for a bad byte.
    #[primitive("bytes->string/utf-8", SCHEME, Impure)]
    #[example(r#"(bytes->string/utf-8 #"\316\273")"#, r#""λ""#)]
    fn decode_utf8(
        _: &mut Runtime,
        bytes: ByteString,
        substitute: Option<Maybe<char>>,
        start: Option<Natural>,
        end: Option<Natural>,
    ) -> Result<String> {
        let complaint = "bytes->string/utf-8: byte string is not a well-formed UTF-8 encoding";
        let (substitute, mut text) = (substitute.and_then(|it| it.0), String::new());
        for chunk in part("bytes->string/utf-8", &bytes, start, end)?.utf8_chunks() {
            text.push_str(chunk.valid());
            for _ in chunk.invalid() {
                text.push(substitute.ok_or_else(|| Error::new(complaint))?);
            }
        }
        Ok(text)
    }

    /// Decodes a byte string, or a part of it, as Latin-1.
    #[primitive("bytes->string/latin-1", SCHEME, Impure)]
    #[example(r#"(bytes->string/latin-1 #"\351")"#, r#""é""#)]
    fn decode_latin1(
        _: &mut Runtime,
        bytes: ByteString,
        _substitute: Option<Maybe<char>>,
        start: Option<Natural>,
        end: Option<Natural>,
    ) -> Result<String> {
        Ok(part("bytes->string/latin-1", &bytes, start, end)?.into_iter().map(char::from).collect())
    }

    /// The number of bytes that a string, or a part of it, takes in UTF-8.
    #[primitive("string-utf-8-length", SCHEME, Pure)]
    #[example(r#"(string-utf-8-length "λx")"#, "3")]
    fn utf8_length(
        _: &mut Runtime,
        string: Text,
        start: Option<Natural>,
        end: Option<Natural>,
    ) -> Result<usize> {
        let part = slice("string-utf-8-length", string.len(), start, end)?;
        Ok(part.map(|index| string.at(index).len_utf8()).sum())
    }
);

fn position(name: &str, bytes: &Bytes, Natural(index): Natural) -> Result<usize> {
    match bytes.contents().len() {
        length if index < length => Ok(index),
        0 => Err(Error::new(format!("{name}: index is out of range for empty byte string"))),
        length => Err(Error::new(format!("{name}: index is out of range"))
            .with_hint(format!("the indices are 0 to {}", length - 1))),
    }
}

pub(super) fn part(
    name: &str,
    bytes: &Bytes,
    start: Option<Natural>,
    end: Option<Natural>,
) -> Result<Vec<u8>> {
    let bytes = bytes.contents();
    Ok(bytes[slice(name, bytes.len(), start, end)?].to_vec())
}

fn are_ordered(all: &Rest<ByteString, 1>, order: Ordering) -> bool {
    all.iter().is_sorted_by(|a, b| (*a.contents()).cmp(&*b.contents()) == order)
}
