//! Variables, which are told apart by identity and never by name.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use htdpc_runtime::data::source::Span;

use crate::syntax::Name;

#[derive(Clone)]
pub struct Variable(Rc<Definition>);

struct Definition {
    name: Name,
    span: Span,
    extent: Extent,
    is_derived: bool,
}

/// How far a definition reaches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    Module,
    Local,
}

impl Variable {
    pub(crate) fn new(name: impl Into<Name>, span: Span, extent: Extent) -> Variable {
        Variable(Rc::new(Definition { name: name.into(), span, extent, is_derived: false }))
    }

    pub(super) fn derived(name: impl Into<Name>, span: Span, extent: Extent) -> Variable {
        Variable(Rc::new(Definition { name: name.into(), span, extent, is_derived: true }))
    }

    pub fn name(&self) -> &Name {
        &self.0.name
    }

    /// Where it is defined.
    pub fn span(&self) -> Span {
        self.0.span
    }

    pub fn extent(&self) -> Extent {
        self.0.extent
    }

    /// Whether it is a function that comes with a structure type, and so has no text of its own.
    pub fn is_derived(&self) -> bool {
        self.0.is_derived
    }
}

impl PartialEq for Variable {
    fn eq(&self, other: &Variable) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Variable {}

impl Hash for Variable {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::ptr::hash(Rc::as_ptr(&self.0), state);
    }
}

impl fmt::Debug for Variable {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}@{}", self.name(), self.span().start)
    }
}
