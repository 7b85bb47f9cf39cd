//! Loading compiled code into this process, for `run`, `test` and the REPL.
#![allow(unsafe_code)]

use std::io;
use std::mem::ManuallyDrop;

use cranelift_jit::{ArenaMemoryProvider, JITBuilder, JITModule};
use cranelift_module::{FuncId, Module, default_libcall_names};
use htdpc_runtime::data::tables::{EntryId, FunctionId, Table};
use htdpc_runtime::execution::native::{CodeId, Machine};
use htdpc_runtime::{Runtime, Settings};
use rustc_hash::FxHashSet;

use super::Native;
use crate::codegen;

/// Room beside each function's bytes, for alignment and the loader's own use.
const SLACK: usize = 4096;

/// Memory for code, which stays until the process ends. One reservation keeps the code together:
/// calls reach, and no Rust code lies in between.
pub(crate) struct Arena {
    module: ManuallyDrop<JITModule>,
}

impl Arena {
    pub fn new(bytes: usize) -> io::Result<Arena> {
        let memory = ArenaMemoryProvider::new_with_size(bytes).map_err(io::Error::other)?;
        let mut builder =
            JITBuilder::with_isa(codegen::target("single_pass"), default_libcall_names());
        builder.memory_provider(Box::new(memory));
        Ok(Arena { module: ManuallyDrop::new(JITModule::new(builder)) })
    }

    /// The address of each function.
    fn place(&mut self, native: &Native) -> io::Result<Table<CodeId, usize>> {
        let module = &mut *self.module;
        let first = module.declarations().get_functions().count() as u32;
        native.define_in(module, first)?;
        module.finalize_definitions().map_err(io::Error::other)?;
        let ids = native.functions.ids().map(|id| FuncId::from_u32(first + id.0));
        Ok(ids.map(|id| module.get_finalized_function(id) as usize).collect())
    }
}

impl Native {
    /// Puts the code in memory, where it stays until the process ends.
    ///
    /// # Safety
    /// The program must have come from the front end, since its code trusts the core language's
    /// invariants. The machine must be used only with the runtime that comes with it, and on the
    /// terms of [`Machine::new`].
    pub unsafe fn into_machine(self, settings: &Settings) -> io::Result<(Runtime, Machine)> {
        let functions = self.functions.values().iter();
        let size: usize =
            functions.map(|f| f.bytes.len() + SLACK * (1 + f.relocations.len() / 64)).sum();
        let addresses = Arena::new(size + SLACK)?.place(&self)?;

        let mut runtime = Runtime::new(self.tables, settings)?;
        // SAFETY: the code, the image and the tables come from one compilation, and the code is
        // never freed. The caller answers for how the machine is used.
        let machine =
            unsafe { Machine::new(&mut runtime, self.image, addresses, &self.primitives) }?;
        Ok((runtime, machine))
    }

    /// Adds the code to a machine that has some already, and gives the entries that it has there.
    ///
    /// # Safety
    /// As for [`Native::into_machine`] and [`Machine::extend`]. All the machine's code is in `arena`.
    pub(crate) unsafe fn join(
        self,
        arena: &mut Arena,
        machine: &mut Machine,
        runtime: &mut Runtime,
        first_slot: usize,
        unique: &FxHashSet<FunctionId>,
    ) -> io::Result<Vec<EntryId>> {
        let addresses = arena.place(&self)?;
        let is_unique = |function| unique.contains(&function);
        // SAFETY: the caller vouches for all of it.
        Ok(unsafe {
            machine.extend(runtime, self.image, addresses, &self.primitives, first_slot, is_unique)
        })
    }

    #[deprecated(note = "unsound: use `htdpc::run`, or `into_machine` and keep to its terms")]
    pub fn load(self, settings: &Settings) -> io::Result<(Runtime, Machine)> {
        // SAFETY: nothing here can hold the caller to the terms, which is why this is deprecated.
        unsafe { self.into_machine(settings) }
    }
}
