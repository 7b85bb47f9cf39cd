//! Reading, from the current input port or from another.

use std::rc::Rc;

use super::hash_tables::insert_alternating;
use super::regexps;
use crate::data::bytes::Bytes;
use crate::data::hash_table::{Flavor, HashTable};
use crate::data::io::InputPort;
use crate::data::number::Natural;
use crate::data::path::FilePath;
use crate::data::reader::{Datum, DatumKind, Notation, Options, Reader};
use crate::data::regexp::Dialect;
use crate::data::tables::FileId;
use crate::memory::error::Cause;
use crate::memory::symbols::Symbol;
use crate::memory::value::Kind;
use crate::{Error, Result, Runtime, Value, argument, outcome, primitives};

pub type Input = Rc<InputPort>;

argument!(Input, "an input-port", Value::as_foreign);
outcome!(Input, Anything, |port, runtime| runtime.heap.foreign(port));

/// More unread text than this does not come from a person who is waiting for an answer.
const BULK: usize = 64 << 10;

primitives!(
    /// Reads the next piece of data from the input, or returns eof. Decimals read as inexact.
    #[primitive("read", ASL, Impure)]
    #[example(r#"(with-input-from-string "(a 1)" read)"#, "(list 'a 1)")]
    fn read(runtime: &mut Runtime, port: Option<Input>) -> Result<Value> {
        read_datum(runtime, port, refuse_regexp)
    }

    /// Reads the next piece of data from the input, or returns eof.
    #[primitive("read", SCHEME, Impure)]
    #[example(r#"(read (open-input-string "(a 1)"))"#, "'(a 1)")]
    fn scheme_read(runtime: &mut Runtime, port: Option<Input>) -> Result<Value> {
        read_datum(runtime, port, |runtime, source, dialect| {
            Ok(runtime.heap.foreign(regexps::compile("read", source.to_owned(), dialect)?))
        })
    }

    /// Reads up to the next line break, or returns eof. The mode says what counts as one:
    /// 'linefeed, which is the default, 'return, 'return-linefeed, 'any or 'any-one.
    #[primitive("read-line", SCHEME, Impure)]
    #[example(r#"(read-line (open-input-string "one\ntwo"))"#, r#""one""#)]
    fn read_line(
        runtime: &mut Runtime,
        port: Option<Input>,
        mode: Option<Symbol>,
    ) -> Result<Value> {
        let port = chosen(runtime, port);
        let endings = mode.map_or(Ok(&["\n"][..]), |mode| line_endings(runtime, mode))?;
        let (length, ending) = await_enough(runtime, &port, |text, complete| {
            let ending_at = |end: usize| endings.iter().find(|&it| text[end..].starts_with(it));
            let mut candidates = text.match_indices(['\r', '\n']);
            match candidates.find_map(|(end, _)| Some((end, ending_at(end)?.len()))) {
                // A line feed may yet arrive, as part of the same ending.
                Some((end, _)) if !complete && &text[end..] == "\r" && endings[0] == "\r\n" => None,
                found => found.or(complete.then_some((text.len(), 0))),
            }
        })?;
        Ok(take_string(runtime, &port, length, ending))
    }

    /// Reads so many characters, or as many as are left, or returns eof.
    #[primitive("read-string", SCHEME, Impure)]
    #[example(r#"(read-string 2 (open-input-string "one"))"#, r#""on""#)]
    fn read_string(runtime: &mut Runtime, count: Natural, port: Option<Input>) -> Result<Value> {
        let port = chosen(runtime, port);
        let Some(last) = count.0.checked_sub(1) else { return Ok(runtime.heap.text("")) };
        let length = await_enough(runtime, &port, |text, complete| {
            let end = text.char_indices().nth(last).map(|(offset, c)| offset + c.len_utf8());
            end.or(complete.then_some(text.len()))
        })?;
        Ok(take_string(runtime, &port, length, 0))
    }

    /// Reads one character, or returns eof.
    #[primitive("read-char", SCHEME, Impure)]
    #[example(r#"(read-char (open-input-string "one"))"#, r"#\o")]
    fn read_char(runtime: &mut Runtime, port: Option<Input>) -> Result<Value> {
        let port = chosen(runtime, port);
        let next = peek_char(runtime, Some(port.clone()))?;
        port.consume(next.as_character().map_or(0, char::len_utf8));
        Ok(next)
    }

    /// The character that read-char would read next, or eof.
    #[primitive("peek-char", SCHEME, Impure)]
    #[example(r#"(peek-char (open-input-string ""))"#, "#<eof>")]
    fn peek_char(runtime: &mut Runtime, port: Option<Input>) -> Result<Value> {
        await_enough(runtime, &chosen(runtime, port), |text, complete| {
            text.chars().next().map(Value::character).or(complete.then_some(Value::EOF))
        })
    }

    /// Reads all that is left, as one string.
    #[primitive("port->string", RACKET, Impure)]
    #[example(r#"(port->string (open-input-string "one two"))"#, r#""one two""#)]
    fn port_to_string(runtime: &mut Runtime, port: Option<Input>) -> Result<String> {
        let port = chosen(runtime, port);
        let text =
            await_enough(runtime, &port, |text, complete| complete.then(|| text.to_owned()))?;
        port.consume(text.len());
        Ok(text)
    }
);

fn read_datum(runtime: &mut Runtime, port: Option<Input>, regexp: MakeRegexp) -> Result<Value> {
    let port = chosen(runtime, port);
    let (bytes, outcome) = await_enough(runtime, &port, |text, complete| {
        let mut reader = Reader::new(text, FileId(0), Options::SCHEME);
        let (outcome, bytes) = (reader.read(), reader.offset());
        let may_go_on = match &outcome {
            Ok(Some(_)) => bytes == text.len() && !text.ends_with([')', ']', '}', '"']),
            Ok(None) => true,
            Err(error) => error.incomplete,
        };
        (complete || !may_go_on).then_some((bytes, outcome))
    })?;
    port.consume(bytes);
    match outcome {
        Ok(Some(datum)) => convert(runtime, &datum, regexp),
        Ok(None) => Ok(Value::EOF),
        Err(error) => {
            let name = if error.incomplete { "exn:fail:read:eof" } else { "exn:fail:read" };
            Err(Error::new(error.diagnostic.message).with_cause(Cause::Stated(name)))
        }
    }
}

pub(super) fn chosen(runtime: &Runtime, port: Option<Input>) -> Input {
    port.unwrap_or_else(|| runtime.ports.input().clone())
}

/// What ends a line in a mode of `read-line`, longest first.
fn line_endings(runtime: &Runtime, mode: Symbol) -> Result<&'static [&'static str]> {
    Ok(match runtime.symbols.name(mode) {
        "linefeed" => &["\n"],
        "return" => &["\r"],
        "return-linefeed" => &["\r\n"],
        "any" => &["\r\n", "\r", "\n"],
        "any-one" => &["\r", "\n"],
        _ => {
            let modes = "'linefeed, 'return, 'return-linefeed, 'any or 'any-one";
            return Err(runtime.expects("read-line", modes, Value::symbol(mode)));
        }
    })
}

/// Waits until `parse` makes something of the pending text. It is told if that is all there is.
pub(super) fn await_enough<T>(
    runtime: &Runtime,
    port: &InputPort,
    parse: impl Fn(&str, bool) -> Option<T>,
) -> Result<T> {
    if port.is_closed() {
        return Err(Error::new("read: the input port is closed"));
    }
    loop {
        if let Some(parsed) = parse(&port.pending(), port.is_complete()) {
            return Ok(parsed);
        }
        runtime.ports.flush()?;
        let tried = port.pending().len();
        runtime.heap.ensure_room(tried, 8)?;
        // Trying again after every little piece would take quadratic time.
        let goal = if tried < BULK { tried + 1 } else { 2 * tried };
        while port.pending().len() < goal && !port.is_complete() {
            port.wait()?;
        }
    }
}

/// The next `length` bytes as a string, after which `skipped` more are dropped.
fn take_string(runtime: &mut Runtime, port: &InputPort, length: usize, skipped: usize) -> Value {
    if length + skipped == 0 {
        return Value::EOF;
    }
    let string = runtime.heap.text(&port.pending()[..length]);
    port.consume(length + skipped);
    string
}

/// Makes a regular expression. Only the readers that offer those link the engine.
type MakeRegexp = fn(&mut Runtime, &str, Dialect) -> Result<Value>;

fn refuse_regexp(_: &mut Runtime, _: &str, _: Dialect) -> Result<Value> {
    Err(Error::new("read: only the read of racket/base can read a regular expression"))
}

pub fn to_value(runtime: &mut Runtime, datum: &Datum) -> Result<Value> {
    convert(runtime, datum, refuse_regexp)
}

fn convert(runtime: &mut Runtime, datum: &Datum, regexp: MakeRegexp) -> Result<Value> {
    // Every datum comes before its parts here, so going backwards builds the parts first.
    let (mut outline, mut pending) = (Vec::new(), vec![datum]);
    while let Some(datum) = pending.pop() {
        outline.push(&datum.kind);
        match &datum.kind {
            kind if let Some((_, parts)) = kind.as_notated() => pending.extend(parts),
            DatumKind::List(items) | DatumKind::Vector(items) => pending.extend(items),
            DatumKind::Dotted(items, tail) => pending.extend(items.iter().chain([&**tail])),
            DatumKind::Box(contents) => pending.push(contents),
            _ => {}
        }
    }
    let mut values = Vec::new();
    for kind in outline.into_iter().rev() {
        let value = match kind.as_notated() {
            Some((notation, parts)) => {
                notated(runtime, notation, &values.split_off(values.len() - parts.len()), regexp)?
            }
            None => assemble(runtime, kind, &mut values)?,
        };
        values.push(value);
    }
    Ok(values[0])
}

fn notated(
    runtime: &mut Runtime,
    notation: Notation,
    parts: &[Value],
    regexp: MakeRegexp,
) -> Result<Value> {
    let characters = || parts[0].as_text().into_iter().flat_map(|text| text.chars());
    match notation {
        Notation::Bytes => {
            let bytes = Bytes::mutable(characters().map(|c| c as u8).collect());
            Ok(runtime.heap.foreign(Rc::new(bytes)))
        }
        Notation::Path => Ok(runtime.heap.foreign(Rc::new(FilePath(characters().collect())))),
        Notation::Regexp(dialect) => regexp(runtime, &characters().collect::<String>(), dialect),
        Notation::Table(equivalence) => {
            let empty = HashTable::new(&mut runtime.heap, Flavor { equivalence, mutable: false });
            insert_alternating(runtime, "read", empty, parts).map(HashTable::value)
        }
    }
}

/// The value of one datum, whose parts are taken off the end of `values`.
fn assemble(runtime: &mut Runtime, kind: &DatumKind, values: &mut Vec<Value>) -> Result<Value> {
    let heap = &mut runtime.heap;
    let mut parts = |count: usize| values.split_off(values.len() - count);
    Ok(match kind {
        DatumKind::Boolean(truth) => Value::boolean(*truth),
        DatumKind::Number(number) => number.to_value(heap),
        DatumKind::Character(c) => Value::character(*c),
        DatumKind::String(text) => heap.text(text),
        DatumKind::Symbol(name) => runtime.symbol(name),
        DatumKind::List(items) => heap.list(parts(items.len())).value(),
        DatumKind::Dotted(items, _) => {
            let backwards = parts(items.len() + 1).into_iter().rev();
            backwards.reduce(|rest, item| heap.pair(item, rest)).unwrap_or(Value::EMPTY)
        }
        DatumKind::Vector(items) => heap.object(Kind::Vector, 0, &parts(items.len())).value(),
        DatumKind::Box(_) => heap.object(Kind::Box, 0, &parts(1)).value(),
        DatumKind::Keyword(name) => Value::keyword(runtime.symbols.intern(name)),
        DatumKind::Picture(_) => return Err(Error::new("read: a picture cannot be read as data")),
    })
}
