//! Between syntax and the values of compile-time code.

use std::rc::Rc;

use htdpc_runtime::data::bytes::Bytes;
use htdpc_runtime::data::hash_table::{Flavor, HashTable};
use htdpc_runtime::data::number::Number;
use htdpc_runtime::data::path::FilePath;
use htdpc_runtime::data::reader::{MAX_NESTING, Notation};
use htdpc_runtime::data::regexp::Regexp;
use htdpc_runtime::data::source::Span;
use htdpc_runtime::memory::value::{Foreign, Kind, Object};
use htdpc_runtime::{Error, Result, Runtime, Value};

use crate::syntax::{Scopes, Syntax, SyntaxKind};

/// How many parts one conversion may make. A value can share its parts, or be a cycle.
const MAX_PARTS: usize = 200_000;

struct SyntaxObject(Syntax);

impl Foreign for SyntaxObject {
    fn printed(&self) -> String {
        self.0.as_symbol().map_or("#<syntax>".to_owned(), |name| format!("#<syntax {name}>"))
    }

    fn bytes(&self) -> usize {
        size_of::<Syntax>()
    }
}

pub fn wrap(runtime: &mut Runtime, syntax: Syntax) -> Value {
    runtime.heap.foreign(Rc::new(SyntaxObject(syntax)))
}

pub fn as_syntax(value: Value) -> Option<Syntax> {
    value.as_foreign::<SyntaxObject>().map(|object| object.0.clone())
}

/// How many bits a number takes, if it is not a small one.
pub fn bits(value: Value) -> u64 {
    match value.as_fixnum() {
        Some(small) => u64::from(i64::BITS - small.unsigned_abs().leading_zeros()),
        None => Number::from_value(value).map_or(0, |number| number.size()),
    }
}

/// The datum of `syntax`, with `part` of each of its parts.
pub fn open(
    runtime: &mut Runtime,
    syntax: &Syntax,
    part: fn(&mut Runtime, &Syntax) -> Value,
) -> Value {
    let mut parts = Vec::from_iter(syntax.parts().iter().map(|it| part(runtime, it)));
    let heap = &mut runtime.heap;
    match &syntax.kind {
        SyntaxKind::Symbol(name) => runtime.symbol(name),
        SyntaxKind::Keyword(name) => Value::keyword(runtime.symbols.intern(name)),
        SyntaxKind::Boolean(truth) => Value::boolean(*truth),
        SyntaxKind::Number(number) => number.to_value(heap),
        SyntaxKind::Character(character) => Value::character(*character),
        SyntaxKind::String(text) => heap.text(text),
        SyntaxKind::List(_) => heap.list(parts).value(),
        SyntaxKind::Dotted(_) => {
            let tail = parts.pop().unwrap_or(Value::EMPTY);
            parts.into_iter().rfold(tail, |rest, first| heap.pair(first, rest))
        }
        SyntaxKind::Vector(_) => heap.object(Kind::Vector, Object::IMMUTABLE, &parts).value(),
        SyntaxKind::Box(_) => heap.object(Kind::Box, Object::IMMUTABLE, &parts).value(),
        SyntaxKind::Notated(notation, written)
            if let Some(value) = open_notated(runtime, *notation, written, &parts) =>
        {
            value
        }
        // These have no datum that a macro could look into.
        SyntaxKind::Picture(_) | SyntaxKind::Notated(..) => wrap(runtime, syntax.clone()),
    }
}

/// `parts` are the values for what is `written`. A table's keys are always plain data.
fn open_notated(
    runtime: &mut Runtime,
    notation: Notation,
    written: &[Syntax],
    parts: &[Value],
) -> Option<Value> {
    let text = written.first().and_then(Syntax::as_string);
    let object: Rc<dyn Foreign> = match notation {
        Notation::Path => return Some(path(runtime, text?)),
        Notation::Bytes => Rc::new(Bytes::immutable(text?.chars().map(|c| c as u8).collect())),
        Notation::Regexp(dialect) => Regexp::new(text?.to_owned(), dialect).ok()?,
        Notation::Table(equivalence) => {
            let mut table =
                HashTable::new(&mut runtime.heap, Flavor { equivalence, mutable: false });
            for (key, &[opened, value]) in written.iter().step_by(2).zip(parts.as_chunks().0) {
                let key = if as_syntax(opened).is_some() { strip(runtime, key) } else { opened };
                table = table.insert(runtime, key, value).ok()?;
            }
            return Some(table.value());
        }
    };
    Some(runtime.heap.foreign(object))
}

/// The notation and the text of a path, a byte string or a regular expression.
fn spelling(value: Value) -> Option<(Notation, String)> {
    (value.as_foreign::<FilePath>().map(|it| (Notation::Path, it.0.clone())))
        .or_else(|| value.as_foreign::<Bytes>().map(|it| (Notation::Bytes, it.to_latin1())))
        .or_else(|| {
            value.as_foreign::<Regexp>().map(|it| (Notation::Regexp(it.dialect), it.source.clone()))
        })
}

/// The length of a string or of anything else that is spelled like one, or else 0.
pub fn text_length(value: Value) -> usize {
    value.as_text().map_or_else(|| spelling(value).map_or(0, |(_, text)| text.len()), |it| it.len())
}

pub fn path(runtime: &mut Runtime, name: &str) -> Value {
    runtime.heap.foreign(Rc::new(FilePath(name.to_owned())))
}

pub fn strip(runtime: &mut Runtime, syntax: &Syntax) -> Value {
    open(runtime, syntax, strip)
}

/// Makes syntax of values. The syntax objects within them are kept as they are.
pub struct Closer<'a> {
    runtime: &'a Runtime,
    span: Span,
    scopes: Scopes,
    pub parts: usize,
}

impl<'a> Closer<'a> {
    pub fn new(runtime: &'a Runtime, span: Span, scopes: Scopes) -> Closer<'a> {
        Closer { runtime, span, scopes, parts: 0 }
    }

    pub fn close(&mut self, value: Value, depth: usize) -> Result<Syntax> {
        self.parts += 1;
        if self.parts > MAX_PARTS || depth > MAX_NESTING {
            return Err(Error::new("datum->syntax: this value is too large, or has a cycle"));
        }
        if let Some(syntax) = as_syntax(value) {
            return Ok(syntax);
        }
        let kind = if value == Value::EMPTY || value.as_pair().is_some() {
            return self.list(value, depth + 1);
        } else if let Some(vector) = value.as_object(Kind::Vector) {
            SyntaxKind::Vector(
                vector.fields().map(|it| self.close(it, depth + 1)).collect::<Result<_>>()?,
            )
        } else if let Some(cell) = value.as_object(Kind::Box) {
            SyntaxKind::Box(Rc::new(self.close(cell.get(0), depth + 1)?))
        } else if let Some(table) = value.as_hash_table() {
            let parts = table.entries().into_iter().flat_map(|entry| [entry.key, entry.value]);
            let parts = parts.map(|it| self.close(it, depth + 1)).collect::<Result<_>>()?;
            SyntaxKind::Notated(Notation::Table(table.flavor().equivalence), parts)
        } else {
            let wrong = || {
                self.runtime.expects(
                    "datum->syntax",
                    "a value that can be written in a program",
                    value,
                )
            };
            self.atom(value).ok_or_else(wrong)?
        };
        Ok(Syntax::new(kind, self.span, self.scopes))
    }

    fn list(&mut self, mut rest: Value, depth: usize) -> Result<Syntax> {
        let mut items = Vec::new();
        while let Some(pair) = rest.as_pair() {
            items.push(self.close(pair.first(), depth)?);
            rest = pair.rest();
        }
        let tail = (rest != Value::EMPTY).then(|| self.close(rest, depth)).transpose()?;
        self.parts += tail.as_ref().map_or(0, |tail| tail.parts().len());
        Ok(Syntax::list(items, tail, self.span, self.scopes))
    }

    fn atom(&mut self, value: Value) -> Option<SyntaxKind> {
        if let Some(text) = value.as_text() {
            self.parts += text.len() / size_of::<Syntax>();
            return Some(SyntaxKind::String(text.to_str().into()));
        }
        if let Some((notation, text)) = spelling(value) {
            self.parts += text.len() / size_of::<Syntax>();
            let text = Syntax::new(SyntaxKind::String(text.into()), self.span, self.scopes);
            return Some(SyntaxKind::Notated(notation, Rc::new([text])));
        }
        let symbol =
            value.as_symbol().map(|it| SyntaxKind::Symbol(self.runtime.symbols.name(it).into()));
        symbol
            .or_else(|| value.as_boolean().map(SyntaxKind::Boolean))
            .or_else(|| value.as_character().map(SyntaxKind::Character))
            .or_else(|| Number::from_value(value).map(|number| SyntaxKind::Number(Rc::new(number))))
            .or_else(|| {
                value
                    .as_keyword()
                    .map(|it| SyntaxKind::Keyword(self.runtime.symbols.name(it).into()))
            })
    }
}
