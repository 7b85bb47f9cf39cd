//! What the reader produces.

use std::mem;
use std::rc::Rc;

use crate::data::number::Number;
use crate::data::source::Span;

#[derive(Clone, Debug, PartialEq)]
pub struct Datum {
    pub kind: DatumKind,
    pub span: Span,
}

/// `'x` and its kin read as two-item lists.
#[derive(Clone, Debug, PartialEq)]
pub enum DatumKind {
    Boolean(bool),
    Number(Number),
    Character(char),
    String(String),
    Symbol(Rc<str>),
    /// `#:name`.
    Keyword(Rc<str>),
    List(Vec<Datum>),
    /// At least one item, and a tail that is not a list.
    Dotted(Vec<Datum>, Box<Datum>),
    Vector(Vec<Datum>),
    Box(Box<Datum>),
    /// Only files in DrRacket's editor format hold these.
    Picture(Rc<Picture>),
}

/// An image that was pasted into a program.
#[derive(Clone, Debug, PartialEq)]
pub enum Picture {
    /// The contents of an image file, and how many of its pixels span one of the image's.
    Bitmap { contents: Vec<u8>, scale: f64 },
    /// A `2htdp/image` value, in the form in which DrRacket saves it.
    Drawing(Vec<u8>),
}

/// An item of DrRacket's editor that is not text. [`Embedded::MARK`] holds its place in the text.
#[derive(Clone, Debug, PartialEq)]
pub enum Embedded {
    /// A comment box, with its text.
    Comment(String),
    Fraction(Number),
    Picture(Rc<Picture>),
    /// What the item is, for the error that it causes unless it is in a comment.
    Unsupported(String),
}

impl Embedded {
    /// Unicode's object replacement character. Like the item, it takes up one column.
    pub const MARK: char = '\u{FFFC}';
}

impl Datum {
    pub fn as_symbol(&self) -> Option<&str> {
        match &self.kind {
            DatumKind::Symbol(name) => Some(name),
            _ => None,
        }
    }

    pub fn as_string(&self) -> Option<&str> {
        match &self.kind {
            DatumKind::String(text) => Some(text),
            _ => None,
        }
    }

    pub fn as_list(&self) -> Option<&[Datum]> {
        match &self.kind {
            DatumKind::List(items) => Some(items),
            _ => None,
        }
    }

    /// Moves the contents out, which a pattern cannot do to a type with a destructor.
    pub fn into_kind(mut self) -> DatumKind {
        mem::replace(&mut self.kind, DatumKind::Boolean(false))
    }

    /// Counts the data in this one, and the bytes of its strings.
    pub(super) fn size(&self) -> usize {
        let (mut size, mut pending) = (0, vec![self]);
        while let Some(datum) = pending.pop() {
            size += 1;
            match &datum.kind {
                DatumKind::List(items) | DatumKind::Vector(items) => pending.extend(items),
                DatumKind::Dotted(items, tail) => pending.extend(items.iter().chain([&**tail])),
                DatumKind::Box(contents) => pending.push(contents),
                DatumKind::String(text) => size += text.len(),
                _ => {}
            }
        }
        size
    }

    fn give_up_parts(&mut self, parts: &mut Vec<Datum>) {
        match mem::replace(&mut self.kind, DatumKind::Boolean(false)) {
            DatumKind::List(items) | DatumKind::Vector(items) if parts.is_empty() => *parts = items,
            DatumKind::List(items) | DatumKind::Vector(items) => parts.extend(items),
            DatumKind::Dotted(items, tail) => parts.extend(items.into_iter().chain([*tail])),
            DatumKind::Box(contents) => parts.push(*contents),
            _ => {}
        }
    }
}

/// Frees nested data from a work list, in constant stack space.
impl Drop for Datum {
    fn drop(&mut self) {
        let mut parts = Vec::new();
        self.give_up_parts(&mut parts);
        while let Some(mut part) = parts.pop() {
            part.give_up_parts(&mut parts);
        }
    }
}
