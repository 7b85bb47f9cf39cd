//! Views of the heap objects that have a header.
#![allow(unsafe_code)]

use super::layout::{CLOSURE_CAPTURES, OBJECT_TAG, TAG_MASK};
use super::{Header, Kind, Value};

crate::ids! {
    /// The type of a structure.
    StructureId;
    /// The function that a closure runs.
    FunctionId;
}

/// An object whose fields are values: a structure, a vector, a box and so on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Object(pub(crate) Value);

/// A function value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Closure(Object);

/// What a closure runs, as the heap stores it.
pub(crate) enum Target {
    Function(FunctionId),
    /// The address of a primitive.
    Primitive(usize),
}

impl Value {
    #[inline]
    pub(crate) fn header(self) -> Option<Header> {
        // SAFETY: only the heap makes a value with this tag, and it writes the header first.
        (self.0 & TAG_MASK == OBJECT_TAG).then(|| unsafe { *self.address().cast() })
    }

    /// The kind of the object that this value points to. Pairs and immediates have none.
    #[inline]
    pub fn kind(self) -> Option<Kind> {
        self.header().map(Header::kind)
    }

    /// The first word of a boxed double, a big integer or a foreign object.
    #[inline]
    pub(super) fn raw_word(self, kind: Kind) -> Option<u64> {
        // SAFETY: objects of these kinds have a word after the header.
        self.header()?.is(kind).then(|| unsafe { *self.address().add(1) })
    }

    #[inline]
    pub fn as_object(self, kind: Kind) -> Option<Object> {
        let header = self.header()?;
        (header.is(kind) && header.holds_values()).then_some(Object(self))
    }

    /// The value as an instance of one structure type.
    #[inline]
    pub fn as_structure(self, id: StructureId) -> Option<Object> {
        self.as_object(Kind::Structure).filter(|object| object.variant() == id.0)
    }

    #[inline]
    pub fn as_closure(self) -> Option<Closure> {
        self.as_object(Kind::Closure).map(Closure)
    }
}

impl Object {
    /// The variant of a vector or a box that was written as a literal.
    pub const IMMUTABLE: u32 = 1;

    /// Whether this vector or box is a literal, which may not change.
    #[inline]
    pub fn is_immutable(self) -> bool {
        self.variant() == Object::IMMUTABLE
    }

    #[inline]
    pub(crate) fn header(self) -> Header {
        // SAFETY: an `Object` is made only from a value that has a header.
        unsafe { *self.0.address().cast() }
    }

    #[inline]
    pub fn value(self) -> Value {
        self.0
    }

    #[inline]
    pub fn variant(self) -> u32 {
        self.header().variant()
    }

    #[inline]
    pub fn len(self) -> usize {
        self.header().length()
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    /// Where a field is stored. Panics if there is no such field.
    #[inline]
    pub(crate) fn slot(self, index: usize) -> *mut Value {
        assert!(index < self.len());
        self.0.address().wrapping_add(1 + index).cast()
    }

    #[inline]
    pub fn get(self, index: usize) -> Value {
        // SAFETY: `slot` checks the index, and every field is initialised on allocation.
        unsafe { *self.slot(index) }
    }

    #[inline]
    pub fn fields(self) -> impl DoubleEndedIterator<Item = Value> + ExactSizeIterator + Clone {
        // SAFETY: as in `get`; the range keeps the index within the object.
        (0..self.len()).map(move |index| unsafe { *self.0.address().add(1 + index).cast() })
    }

    /// Whether `other` has this object's header, and fields that are `eq?` to this one's.
    #[inline]
    pub fn has_same_words(self, other: Value) -> bool {
        other.header() == Some(self.header())
            && self.fields().zip(Object(other).fields()).all(|(ours, theirs)| ours == theirs)
    }
}

impl Closure {
    #[inline]
    pub fn value(self) -> Value {
        self.0.value()
    }

    #[inline]
    pub(crate) fn target(self) -> Target {
        match self.0.get(1).0 as i64 {
            negated @ ..0 => Target::Primitive(-negated as usize),
            id => Target::Function(FunctionId((id >> 1) as u32)),
        }
    }

    #[inline]
    pub(crate) fn variant(self) -> u32 {
        self.0.variant()
    }

    /// The address of machine code. It is even, so the collector takes it for a small integer.
    #[inline]
    pub(crate) fn code(self) -> u64 {
        self.0.get(0).0
    }

    #[inline]
    pub fn captured(self, index: usize) -> Value {
        self.0.get(CLOSURE_CAPTURES - 1 + index)
    }
}
