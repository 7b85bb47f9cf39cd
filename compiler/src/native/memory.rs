//! Loading compiled code into this process, for `run` and `test`.
#![allow(unsafe_code)]

use std::io;

use cranelift_jit::{ArenaMemoryProvider, JITBuilder, JITModule};
use cranelift_module::{FuncId, default_libcall_names};
use htdpc_runtime::execution::native::Machine;
use htdpc_runtime::{Runtime, Settings};

use super::Native;
use crate::codegen;

/// Room beside each function's bytes, for alignment and the loader's own use.
const SLACK: usize = 4096;

impl Native {
    /// Puts the code in memory, where it stays until the process ends.
    ///
    /// # Safety
    /// The program must have come from the front end, since its code trusts the core language's
    /// invariants. The machine must be used only with the runtime that comes with it, and on the
    /// terms of [`Machine::new`].
    pub unsafe fn into_machine(self, settings: &Settings) -> io::Result<(Runtime, Machine)> {
        // One arena keeps the code together: calls reach, and no Rust code lies in between.
        let functions = self.functions.values().iter();
        let size: usize =
            functions.map(|f| f.bytes.len() + SLACK * (1 + f.relocations.len() / 64)).sum();
        let arena = ArenaMemoryProvider::new_with_size(size + SLACK).map_err(io::Error::other)?;
        let mut builder =
            JITBuilder::with_isa(codegen::target("single_pass"), default_libcall_names());
        builder.memory_provider(Box::new(arena));
        let mut module = JITModule::new(builder);
        self.define_in(&mut module)?;
        module.finalize_definitions().map_err(io::Error::other)?;
        let ids = self.functions.ids().map(|id| FuncId::from_u32(id.0));
        let addresses = ids.map(|id| module.get_finalized_function(id) as usize).collect();
        std::mem::forget(module);

        let mut runtime = Runtime::new(self.tables, settings)?;
        // SAFETY: the code, the image and the tables come from one compilation, and the code is
        // never freed. The caller answers for how the machine is used.
        let machine =
            unsafe { Machine::new(&mut runtime, self.image, addresses, &self.primitives) }?;
        Ok((runtime, machine))
    }

    #[deprecated(note = "unsound: use `htdpc::run`, or `into_machine` and keep to its terms")]
    pub fn load(self, settings: &Settings) -> io::Result<(Runtime, Machine)> {
        // SAFETY: nothing here can hold the caller to the terms, which is why this is deprecated.
        unsafe { self.into_machine(settings) }
    }
}
