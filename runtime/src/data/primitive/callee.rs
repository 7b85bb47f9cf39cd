//! What a function value runs. To the heap, a primitive is only an address.
#![allow(unsafe_code)]

use super::Primitive;
use crate::data::arity::Arity;
use crate::memory::heap::Heap;
use crate::memory::value::layout::VARIADIC;
use crate::memory::value::{Closure, FunctionId, Target};
use crate::{Runtime, Value};

/// What a closure runs when it is called.
#[derive(Clone, Copy, Debug)]
pub enum Callee {
    Function(FunctionId),
    Primitive(&'static Primitive),
}

impl Closure {
    #[inline]
    pub fn callee(self) -> Callee {
        match self.target() {
            Target::Function(id) => Callee::Function(id),
            // SAFETY: the address is one that `Heap::native_primitive` took from a static.
            Target::Primitive(address) => Callee::Primitive(unsafe { &*(address as *const _) }),
        }
    }
}

impl Heap {
    /// A primitive as a function value. Engines make one for each primitive, so that it is `eq?`
    /// to itself.
    pub fn primitive(&mut self, primitive: &'static Primitive) -> Value {
        self.native_primitive(primitive, VARIADIC, 0)
    }

    /// The same, with code for calls that have `variant` arguments.
    pub(crate) fn native_primitive(
        &mut self,
        primitive: &'static Primitive,
        variant: u32,
        code: usize,
    ) -> Value {
        // SAFETY: the primitive is static.
        unsafe { self.primitive_closure(std::ptr::from_ref(primitive) as usize, variant, code) }
    }
}

impl Runtime {
    pub fn arity_of(&self, callee: Callee) -> Arity {
        match callee {
            Callee::Function(id) => self.tables.functions[id].arity,
            Callee::Primitive(primitive) => primitive.arity,
        }
    }

    pub fn name_of(&self, callee: Callee) -> Option<&str> {
        match callee {
            Callee::Function(id) => self.tables.functions[id].name.as_deref(),
            Callee::Primitive(primitive) => Some(primitive.name),
        }
    }
}
