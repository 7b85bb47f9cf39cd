//! Running generated code.
//!
//! The code has a stack of its own, and keeps the heap's [`Pinned`] state in a register. A function
//! takes its first [`REGISTER_ARGUMENTS`] arguments in machine registers and the others in
//! [`Calls::arguments`], at the same positions. A call through a closure passes the closure after
//! the arguments. Nothing is kept in a register across a call, so the frames hold every root.
//!
//! Generated code enters the runtime in three ways, and all are safepoints:
//! - `call_primitive(primitive, count)`, with all the arguments in memory.
//! - `finish_primitive(reply)`, when it has called a primitive's entry by itself, and that has failed
//!   or left a collection due.
//! - `call_any`, in place of a closure's code, when the callee is not a closure of exactly the
//!   right arity. [`Calls::count`] gives the number of arguments, or [`SPREAD`].
//!
//! When one fails, Rust returns, and then a stub leaves the generated frames at once. If a
//! catcher takes the error, another stub goes back in at the catcher's frame.
//!
//! [`Calls::arguments`]: crate::memory::heap::Calls::arguments
//! [`Calls::count`]: crate::memory::heap::Calls::count
#![allow(unsafe_code)]

mod extension;
mod frames;
mod image;
mod session;

use std::io;
use std::rc::Rc;

use rustc_hash::FxHashMap;

pub use image::{Code, CodeId, Image, InlinedSite, Safepoint, Slot, Start};

use crate::data::primitive::Primitive;
use crate::data::tables::{EntryId, Id, SiteId, Table};
use crate::execution::engine::{Engine, Stop};
use crate::memory::heap::{Heap, Pinned};
use crate::platform::{Stack, Watch, stubs};
use crate::{Runtime, Value};
use extension::Identity;
use frames::Frames;
use session::{Native, Session, stack_trouble};

pub const REGISTER_ARGUMENTS: usize = 6;
/// Stands for the count when the one argument is a list of the real ones.
pub const SPREAD: usize = usize::MAX;

/// The engine that runs machine code.
pub struct Machine {
    frames: Frames,
    stack: Stack,
    top_level: Vec<CodeId>,
    entries: Table<EntryId, Start>,
    /// The slot of the one closure of each function that several images have code for.
    closures: FxHashMap<Identity, usize>,
}

impl Slot {
    fn value(
        self,
        heap: &mut Heap,
        addresses: &Table<CodeId, usize>,
        primitives: &[&'static Primitive],
    ) -> Value {
        match self {
            Slot::Global => Value::UNDEFINED,
            Slot::CodeAddress(code) => Value::from_bits(addresses[code] as u64),
            Slot::Closure { code, function, variant } => {
                heap.native_closure(function, variant, addresses[code], &[])
            }
            Slot::PrimitiveAddress(index) => {
                Value::from_bits(std::ptr::from_ref(primitives[index]) as u64)
            }
            Slot::PrimitiveClosure(index, None) => heap.primitive(primitives[index]),
            Slot::PrimitiveClosure(index, Some((code, count))) => {
                heap.native_primitive(primitives[index], count, addresses[code])
            }
        }
    }
}

impl Machine {
    /// Prepares to run code that is already in memory.
    ///
    /// # Safety
    /// `addresses` and `primitives` must be the ones that `image` describes, the code must outlive
    /// the machine, and the machine must be used only with this fresh `runtime`, which must have
    /// been made from the tables that the code was compiled with. Only the code may change the
    /// heap's slots. It may be given no closure of the interpreter's, and no structure that lacks
    /// the fields of its type.
    pub unsafe fn new(
        runtime: &mut Runtime,
        image: Image,
        addresses: Table<CodeId, usize>,
        primitives: &[&'static Primitive],
    ) -> io::Result<Machine> {
        let (heap, first_site) = (&mut runtime.heap, runtime.tables.sites.len());
        for slot in &image.slots {
            let value = slot.value(heap, &addresses, primitives);
            heap.push_slot(value);
        }
        // SAFETY: nothing else is using the pinned state.
        let calls = unsafe { &mut (*heap.pinned()).calls };
        calls.call_primitive = stubs::call_primitive::<Native> as *const () as usize;
        calls.finish_primitive = stubs::finish_primitive::<Native> as *const () as usize;
        calls.call_any = stubs::call_any::<Native> as *const () as usize;
        Ok(Machine {
            stack: Stack::new(heap.memory_limit())?,
            frames: Frames::new(image.code, addresses, first_site, image.inlined_sites),
            top_level: image.top_level,
            entries: image.entries,
            closures: FxHashMap::default(),
        })
    }

    fn enter(&mut self, runtime: &mut Runtime, code: usize) -> Result<Value, Stop> {
        let pinned: *mut Pinned = runtime.heap.pinned();
        self.stack.allow(runtime.heap.stack_allowance()).map_err(stack_trouble)?;
        // SAFETY: the heap outlives this call, and `new` vouches for the code.
        let watch = unsafe { Watch::new::<Native>(pinned, &self.stack, self.frames.code_range()) };
        let mut session =
            Session { runtime, frames: &mut self.frames, stack: &self.stack, unwinding: None };
        // SAFETY: `new` vouches for the code. It reaches the session only through this pointer,
        // and only until a stub returns. A catcher's frame is intact until it is resumed.
        let result = watch.during(|| unsafe {
            session.lend_to(pinned);
            (*pinned).calls.mark_count = 0;
            let top = self.stack.top();
            let mut result = self.stack.occupy(|| stubs::enter::<Native>(code, pinned, top));
            while let Some(unwinding) = session.unwinding.take() {
                let frame = unwinding.position();
                let caught = session.runtime.finish_unwinding(unwinding);
                let Some(frame) = frame else { return Err(caught.into()) };
                if self.stack.overflowed() {
                    self.stack.recover(frame);
                    let allowed = self.stack.allow(session.runtime.heap.stack_allowance());
                    allowed.map_err(stack_trouble)?;
                }
                let caught = session.runtime.heap.foreign(Rc::new(caught));
                session.lend_to(pinned);
                result = self.stack.occupy(|| stubs::resume::<Native>(caught, pinned, frame));
            }
            Ok(result)
        });
        result.map_err(stack_trouble)?
    }
}

impl Engine for Machine {
    fn run_top_level(&mut self, runtime: &mut Runtime) -> Result<(), Stop> {
        for code in self.top_level.clone() {
            self.enter(runtime, self.frames.address(code))?;
        }
        Ok(())
    }

    fn evaluate(&mut self, runtime: &mut Runtime, entry: EntryId) -> Result<Value, Stop> {
        if runtime.heap.wants_collection() {
            // A recursion that allocates nothing would otherwise run beside the garbage.
            // SAFETY: no code is running, so the heap's own roots are all that there are.
            unsafe { runtime.heap.collect_garbage(0, |_| {}) }?;
        }
        match self.entries[entry] {
            Start::Constant(constant) => Ok(runtime.constant(constant)),
            Start::Code(code) => self.enter(runtime, self.frames.address(code)),
        }
    }

    fn call(
        &mut self,
        runtime: &mut Runtime,
        function: Value,
        arguments: &[Value],
    ) -> Result<Value, Stop> {
        let list = runtime.heap.list(arguments.iter().copied()).value();
        // SAFETY: no generated code is running, so nothing else is using the pinned state.
        let calls = unsafe { &mut (*runtime.heap.pinned()).calls };
        calls.arguments[..2].copy_from_slice(&[list, function]);
        (calls.count, calls.site) = (SPREAD, SiteId::LIBRARY.index() as u64);
        let call_any = calls.call_any;
        self.enter(runtime, call_any)
    }
}
