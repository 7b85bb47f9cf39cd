//! Regular expressions. The prelude builds the `regexp-…` family on the two searches here.

use std::ops::Range;
use std::rc::Rc;

use super::bytes::{self, ByteString, Maybe};
use super::input::{Input, await_enough};
use super::lists::PAIR_BYTES;
use super::slices::slice;
use crate::data::bytes::Bytes;
use crate::data::number::Natural;
use crate::data::path::FilePath;
use crate::data::regexp::{AfterEmpty, Dialect, Match, Regexp, Subject};
use crate::library::declare::{Argument, Outcome};
use crate::memory::heap::{Heap, ListBuilder};
use crate::memory::symbols::Symbol;
use crate::memory::value::{Characters, List, Text};
use crate::{Error, Result, Runtime, Value, argument, primitives};

/// A string, or a byte string as Latin-1.
pub struct Source {
    text: String,
    is_bytes: bool,
}

argument!(Source, "a string or a byte string", |value| match value.as_text() {
    Some(text) => Some(Source { text: text.to_string(), is_bytes: false }),
    None => Some(Source { text: value.as_foreign::<Bytes>()?.to_latin1(), is_bytes: true }),
});

impl Source {
    /// Other text, of the same kind as this.
    fn like(&self, runtime: &mut Runtime, text: &str) -> Result<Value> {
        if self.is_bytes {
            Bytes::mutable(text.chars().map(|c| c as u8).collect()).into_value(runtime)
        } else {
            Ok(runtime.heap.text(text))
        }
    }
}

primitives!(
    #[primitive("%regexp-literal", INTERNAL, Impure)]
    fn literal(runtime: &mut Runtime, source: Text, perl: bool, bytes: bool) -> Result<Value> {
        Ok(runtime.heap.foreign(compile("regexp", source.to_string(), Dialect { perl, bytes })?))
    }

    /// A regular expression, or else a string that says what is wrong with the pattern.
    #[primitive("%try-regexp", INTERNAL, Impure)]
    fn try_compile(runtime: &mut Runtime, source: Source, perl: bool) -> Value {
        match Regexp::new(source.text, Dialect { perl, bytes: source.is_bytes }) {
            Ok(regexp) => runtime.heap.foreign(regexp),
            Err(complaint) => runtime.heap.text(&complaint),
        }
    }

    /// Whether the value is a regular expression for characters, in either syntax.
    #[primitive("regexp?", SCHEME, Pure)]
    #[example(r#"(regexp? #px"a")"#, "#t")]
    fn is_regexp(_: &mut Runtime, value: Value) -> bool {
        dialect_of(value).is_some_and(|it| !it.bytes)
    }

    /// Whether the value is a regular expression for characters, in the syntax of #px.
    #[primitive("pregexp?", SCHEME, Pure)]
    #[example(r#"(pregexp? #rx"a")"#, "#f")]
    fn is_pregexp(_: &mut Runtime, value: Value) -> bool {
        dialect_of(value).is_some_and(|it| !it.bytes && it.perl)
    }

    /// Whether the value is a regular expression for bytes, in either syntax.
    #[primitive("byte-regexp?", SCHEME, Pure)]
    #[example(r#"(byte-regexp? #rx#"a")"#, "#t")]
    fn is_byte_regexp(_: &mut Runtime, value: Value) -> bool {
        dialect_of(value).is_some_and(|it| it.bytes)
    }

    /// Whether the value is a regular expression for bytes, in the syntax of #px.
    #[primitive("byte-pregexp?", SCHEME, Pure)]
    #[example(r#"(byte-pregexp? #px#"a")"#, "#t")]
    fn is_byte_pregexp(_: &mut Runtime, value: Value) -> bool {
        dialect_of(value).is_some_and(|it| it.bytes && it.perl)
    }

    /// A pattern that matches just this text, and in any case if the second argument is #f.
    #[primitive("regexp-quote", SCHEME, Impure)]
    #[example(r#"(regexp-quote "1+1")"#, r#""1\\+1""#)]
    fn quote(runtime: &mut Runtime, text: Source, case_sensitive: Option<Value>) -> Result<Value> {
        let quoted = escape(&text.text, r"\^$.|?*+()[]{}");
        let any_case = case_sensitive == Some(Value::FALSE);
        text.like(runtime, &if any_case { format!("(?i:{quoted})") } else { quoted })
    }

    /// A replacement for regexp-replace that stands for just this text.
    #[primitive("regexp-replace-quote", SCHEME, Impure)]
    #[example(r#"(regexp-replace-quote "R&D")"#, r#""R\\&D""#)]
    fn quote_replacement(runtime: &mut Runtime, text: Source) -> Result<Value> {
        text.like(runtime, &escape(&text.text, r"\&"))
    }

    /// The groups of the first match, or `#f`. A port is read to the end of the match. If there is
    /// none it is read to its end, unless `patient`.
    #[primitive("%regexp-match", INTERNAL, Impure)]
    fn first_match(
        runtime: &mut Runtime,
        name: Symbol,
        pattern: Value,
        input: Value,
        bounds: Bounds,
        positions: bool,
        patient: bool,
    ) -> Result<Option<List>> {
        let search = Search::new(runtime, name, pattern, input, bounds, positions)?;
        let found =
            search.regexp.matches(&search.subject.text, AfterEmpty::Skip).next().transpose()?;
        match &found {
            Some(found) => search.read_up_to(found.whole().end),
            None if patient => {}
            None => search.read_up_to(search.subject.text.len()),
        }
        Ok(found.map(|found| search.groups(&mut runtime.heap, &found)))
    }

    /// The whole input in pieces: a gap, and then for each match a list of its groups and the gap
    /// after it. The extent is `'first`, `'all`, or `'replaced` for those of `regexp-replace*`.
    #[primitive("%regexp-pieces", INTERNAL, Impure)]
    fn pieces(
        runtime: &mut Runtime,
        name: Symbol,
        pattern: Value,
        input: Value,
        bounds: Bounds,
        positions: bool,
        extent: Symbol,
    ) -> Result<List> {
        let search = Search::new(runtime, name, pattern, input, bounds, positions)?;
        let (count, rule) = match runtime.symbols.name(extent) {
            "first" => (1, AfterEmpty::Skip),
            "replaced" => (usize::MAX, AfterEmpty::Skip),
            _ => (usize::MAX, AfterEmpty::Retry),
        };
        let (heap, text) = (&mut runtime.heap, &search.subject.text);
        let (mut pieces, mut passed, mut bytes) = (ListBuilder::new(), 0, 0);
        for found in search.regexp.matches(text, rule).take(count) {
            let found = found?;
            bytes += found.size() + 4 * PAIR_BYTES * found.0.len();
            heap.ensure_room(bytes, 1)?;
            let gap = search.part(heap, passed..found.whole().start);
            let groups = search.groups(heap, &found).value();
            [gap, groups].into_iter().for_each(|piece| pieces.push(heap, piece));
            passed = found.whole().end;
        }
        let gap = search.part(heap, passed..text.len());
        pieces.push(heap, gap);
        search.read_up_to(text.len());
        Ok(pieces.finish())
    }

    /// A replacement, with `&` and `\1` filled in from the groups of a match.
    #[primitive("%fill-replacement", INTERNAL, Impure)]
    fn fill_replacement(runtime: &mut Runtime, template: Source, groups: List) -> Result<Value> {
        let (mut filled, mut rest) = (String::new(), template.text.chars().peekable());
        while let Some(c) = rest.next() {
            let mut group = 0_usize;
            if c != '&' && c != '\\' {
                filled.push(c);
                continue;
            } else if c == '\\'
                && let Some(quoted) = rest.next_if(|c| r"&\$".contains(*c))
            {
                filled.extend((quoted != '$').then_some(quoted));
                continue;
            }
            while c == '\\'
                && let Some(digit) = rest.next_if(char::is_ascii_digit)
            {
                group = group.saturating_mul(10).saturating_add(digit as usize - '0' as usize);
            }
            filled.extend({ groups }.nth(group).and_then(Source::from_value).map(|it| it.text));
            runtime.heap.ensure_room(filled.len(), size_of::<char>())?;
        }
        template.like(runtime, &filled)
    }
);

/// A pair of where a search starts and where it ends, or `#f` for the end. They are not yet checked.
pub struct Bounds(Value, Value);

argument!(Bounds, "a pair", |value| value.as_pair().map(|it| Bounds(it.first(), it.rest())));

struct Search {
    regexp: Rc<Regexp>,
    subject: Subject,
    /// The position in the input at which the subject begins.
    start: usize,
    port: Option<Input>,
    /// Whether a part of the input is given as a pair of positions, rather than as text.
    positions: bool,
}

impl Search {
    fn new(
        runtime: &Runtime,
        name: Symbol,
        pattern: Value,
        input: Value,
        bounds: Bounds,
        positions: bool,
    ) -> Result<Search> {
        let name = runtime.symbols.name(name);
        let regexp = match (pattern.as_foreign::<Regexp>(), Source::from_value(pattern)) {
            (Some(regexp), _) => regexp,
            (_, Some(source)) => {
                compile(name, source.text, Dialect { perl: false, bytes: source.is_bytes })?
            }
            _ => return Err(runtime.expects(name, "a regexp, a string or a byte string", pattern)),
        };
        let start = Natural::convert(runtime, name, bounds.0)?.0;
        let (first, Maybe(end)) = (Some(Natural(start)), Maybe::convert(runtime, name, bounds.1)?);
        let (dialect, port) = (regexp.dialect, Input::from_value(input));
        let subject = if let Some(text) = input.as_text() {
            let part = slice(name, text.len(), first, end)?;
            let part = match text.characters() {
                Characters::Narrow(bytes) if bytes[part.clone()].is_ascii() => {
                    str::from_utf8(&bytes[part]).unwrap_or_default().to_owned()
                }
                _ => part.map(|index| text.at(index)).collect(),
            };
            Subject::of_string(part, dialect)
        } else if let Some(bytes) = ByteString::from_value(input) {
            Subject::of_bytes(bytes::part(name, &bytes, first, end)?, dialect)
        } else if let Some(path) = input.as_foreign::<FilePath>() {
            let part = slice(name, path.0.chars().count(), first, end)?;
            Subject::of_string(path.0.chars().take(part.end).skip(start).collect(), dialect)
        } else if let Some(port) = &port {
            await_enough(runtime, port, |_, complete| complete.then_some(()))?;
            let end = end.map_or(usize::MAX, |it| it.0);
            Subject::of_bytes(port.pending().bytes().take(end).skip(start).collect(), dialect)
        } else {
            return Err(runtime.expects(name, "a string, a byte string, a path or a port", input));
        };
        Ok(Search { regexp, subject, start, port, positions })
    }

    fn position(&self, offset: usize) -> usize {
        self.start + self.subject.position(offset)
    }

    fn part(&self, heap: &mut Heap, range: Range<usize>) -> Value {
        if !self.positions {
            return self.subject.part(heap, range);
        }
        let [start, end] = [range.start, range.end].map(|it| Value::count(self.position(it)));
        heap.pair(start, end)
    }

    fn groups(&self, heap: &mut Heap, found: &Match) -> List {
        found.0.iter().rfold(List::EMPTY, |rest, group| {
            let group = group.clone().map_or(Value::FALSE, |range| self.part(heap, range));
            heap.cons(group, rest)
        })
    }

    fn read_up_to(&self, offset: usize) {
        if let Some(port) = &self.port {
            let bytes = port.pending().ceil_char_boundary(self.position(offset));
            port.consume(bytes);
        }
    }
}

pub(super) fn compile(name: &str, source: String, dialect: Dialect) -> Result<Rc<Regexp>> {
    Regexp::new(source, dialect).map_err(|complaint| Error::new(format!("{name}: {complaint}")))
}

fn dialect_of(value: Value) -> Option<Dialect> {
    value.as_foreign::<Regexp>().map(|regexp| regexp.dialect)
}

fn escape(text: &str, special: &str) -> String {
    text.chars().flat_map(|c| special.contains(c).then_some('\\').into_iter().chain([c])).collect()
}
