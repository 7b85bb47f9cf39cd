//! Writing compiled code as an object file. It exports one symbol, the record that
//! `htdpc_runtime::harness::executable` reads, and imports only the primitives that it uses.

use std::error::Error;
use std::io;

use cranelift_module::{DataDescription, FuncId, Linkage, Module, default_libcall_names};
use cranelift_object::{ObjectBuilder, ObjectModule};
use htdpc_runtime::harness::Scope;
use htdpc_runtime::harness::executable::{self, Contents};
use htdpc_runtime::memory::value::layout::WORD;

use super::Native;
use crate::codegen;

impl Native {
    pub fn object(self, scope: Scope) -> io::Result<Vec<u8>> {
        self.write_object(scope).map_err(io::Error::other)
    }

    fn write_object(self, scope: Scope) -> Result<Vec<u8>, Box<dyn Error + Send + Sync>> {
        let builder = ObjectBuilder::new(
            codegen::isa(self.target, "single_pass"),
            "program",
            default_libcall_names(),
        )?;
        let mut module = ObjectModule::new(builder);
        self.define_in(&mut module, 0)?;

        let mut record = DataDescription::new();
        let mut offsets = (executable::ADDRESSES_OFFSET as u32..).step_by(WORD);
        for (id, offset) in self.functions.ids().zip(&mut offsets) {
            let function = module.declare_func_in_data(FuncId::from_u32(id.0), &mut record);
            record.write_function_addr(offset, function);
        }
        for (primitive, offset) in self.primitives.iter().zip(offsets) {
            let id = module.declare_data(primitive.symbol, Linkage::Import, false, false)?;
            let symbol = module.declare_data_in_data(id, &mut record);
            record.write_data_addr(offset, symbol, 0);
        }
        let contents = Contents { tables: self.tables, image: self.image, scope };
        record.define(executable::record(&contents, self.primitives.len())?.into());
        record.set_align(WORD as u64);
        let id = module.declare_data(executable::SYMBOL, Linkage::Export, false, false)?;
        module.define_data(id, &record)?;
        Ok(module.finish().emit()?)
    }
}
