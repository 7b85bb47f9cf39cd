//! A machine that is given its code piece by piece.

use std::io;

use super::{CodeId, Image, Machine, Slot, Start};
use crate::Runtime;
use crate::data::primitive::Primitive;
use crate::data::tables::{EntryId, FunctionId, Table};
use crate::memory::value::layout::CLOSURE_CAPTURES;

/// A function that must be `eq?` to itself, whichever image makes its closure.
#[derive(PartialEq, Eq, Hash)]
pub enum Identity {
    Function(FunctionId),
    Primitive(&'static str),
}

impl Machine {
    /// A machine that has no code yet.
    pub fn empty(runtime: &mut Runtime) -> io::Result<Machine> {
        // SAFETY: there is no code to run until the caller vouches for some.
        unsafe { Machine::new(runtime, Image::default(), Table::default(), &[]) }
    }

    /// Adds an image, and gives the numbers that its entries now have. Its top level is ignored.
    ///
    /// A function that `is_unique` keeps the closure that an earlier image made for it, which from
    /// now on runs the new code.
    ///
    /// # Safety
    /// As for [`Machine::new`], except that the runtime has been used with this machine before. It
    /// must have room for the image's slots from `first_slot` on, and its last sites must stand for
    /// the image's inlined ones. No Rust code may lie between this code and the earlier.
    pub unsafe fn extend(
        &mut self,
        runtime: &mut Runtime,
        image: Image,
        addresses: Table<CodeId, usize>,
        primitives: &[&'static Primitive],
        first_slot: usize,
        is_unique: impl Fn(FunctionId) -> bool,
    ) -> Vec<EntryId> {
        let heap = &mut runtime.heap;
        for (number, &slot) in (first_slot..).zip(&image.slots) {
            let identity = match slot {
                Slot::Closure { function, .. } if is_unique(function) => {
                    Some(Identity::Function(function))
                }
                Slot::PrimitiveClosure(index, _) => {
                    Some(Identity::Primitive(primitives[index].symbol))
                }
                _ => None,
            };
            let fresh = slot.value(heap, &addresses, primitives);
            heap.slots()[number] = fresh;
            let Some(identity) = identity else { continue };
            let closure = heap.slot(*self.closures.entry(identity).or_insert(number));
            // SAFETY: both are closures of one function, and capture nothing.
            unsafe { closure.address().copy_from(fresh.address(), CLOSURE_CAPTURES) };
            heap.slots()[number] = closure;
        }
        let first_site = runtime.tables.sites.len() - image.inlined_sites.len();
        let first_code = self.frames.extend(image.code, addresses, first_site, image.inlined_sites);
        let starts = image.entries.values().iter().map(|&start| match start {
            Start::Code(code) => Start::Code(CodeId(first_code.0 + code.0)),
            constant => constant,
        });
        starts.map(|start| self.entries.push(start)).collect()
    }
}
