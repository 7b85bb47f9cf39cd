//! Calls, by the convention that `htdpc_runtime::execution::native` describes.

use std::mem::offset_of;

use cranelift_codegen::ir::{self, AbiParam, InstBuilder};
use cranelift_codegen::isa::CallConv;
use cranelift_frontend::FunctionBuilder;
use htdpc_runtime::data::tables::SiteId;
use htdpc_runtime::execution::native::{CodeId, REGISTER_ARGUMENTS, SPREAD};
use htdpc_runtime::memory::heap::Pinned;
use htdpc_runtime::memory::value::Kind;
use htdpc_runtime::memory::value::layout::{CLOSURE_CODE, OBJECT_TAG, WORD};

use super::branches::Target;
use super::handover::Register;
use super::translate::{TRUSTED, Translator, VALUE, argument_offset};
use crate::flow::liveness::Live;
use crate::flow::{Call, Callee, Operand};

/// No argument goes on the stack, so a callee may ignore extra ones, and a return address stays
/// where it is during a tail call. On these terms `Tail` agrees with System V, as the stubs expect.
pub fn signature(arguments: usize) -> ir::Signature {
    ir::Signature {
        params: vec![AbiParam::new(VALUE); arguments.min(REGISTER_ARGUMENTS)],
        returns: vec![AbiParam::new(VALUE)],
        call_conv: CallConv::Tail,
    }
}

/// Where a function's first arguments are.
#[derive(Clone, Copy)]
pub enum Passing {
    InRegisters,
    /// For a general version. If its many exits each wanted their values in particular registers, the
    /// register allocator would shuffle them on the hot paths too.
    InMemory,
}

impl Passing {
    pub fn registers_for(self, arguments: usize) -> usize {
        match self {
            Passing::InRegisters => arguments,
            Passing::InMemory => 0,
        }
    }
}

/// The source location of a call is its index in the frame's list, and that of a return or a tail
/// call is this bit and its instruction's number, so that no two run together.
const EXIT: u32 = 1 << 30;

pub fn is_exit(location: ir::SourceLoc) -> bool {
    !location.is_default() && location.bits() & EXIT != 0
}

enum Destination {
    Direct(ir::FuncRef),
    Indirect(ir::SigRef, ir::Value),
}

impl Translator<'_> {
    pub fn call(&mut self, call: Call, operands: &[Operand], live: &Live) -> ir::Value {
        self.safepoint(call.pending, operands, live, |this| this.prepare(call, operands))
    }

    pub fn tail_call(&mut self, call: Call, operands: &[Operand]) {
        let (destination, arguments) = self.prepare(call, operands);
        self.exit(|builder| match destination {
            Destination::Direct(function) => builder.ins().return_call(function, &arguments),
            Destination::Indirect(signature, code) => {
                builder.ins().return_call_indirect(signature, code, &arguments)
            }
        });
    }

    /// Emits the one instruction that leaves the function.
    pub fn exit(&mut self, emit: impl FnOnce(&mut FunctionBuilder) -> ir::Inst) {
        let number = self.builder.func.dfg.num_insts() as u32;
        self.builder.set_srcloc(ir::SourceLoc::new(EXIT | number));
        emit(&mut self.builder);
        self.builder.set_srcloc(ir::SourceLoc::default());
    }

    /// Calls the stub whose address is at this offset in the pinned state.
    pub fn call_stub(
        &mut self,
        stub: usize,
        site: SiteId,
        live: &Live,
        arguments: impl FnOnce(&mut Self) -> [ir::Value; 2],
    ) -> ir::Value {
        self.safepoint(site, &[], live, |this| {
            let (arguments, stub) = (arguments(this).to_vec(), this.load_pinned(stub));
            (Destination::Indirect(this.signature(arguments.len()), stub), arguments)
        })
    }

    fn safepoint(
        &mut self,
        site: SiteId,
        operands: &[Operand],
        live: &Live,
        prepare: impl FnOnce(&mut Self) -> (Destination, Vec<ir::Value>),
    ) -> ir::Value {
        let roots = self.spill(live, operands);
        let (destination, arguments) = prepare(self);
        self.forget_registers(live);
        self.builder.set_srcloc(ir::SourceLoc::new(self.frame.calls.len() as u32));
        self.frame.calls.push((site, roots));
        let call = match destination {
            Destination::Direct(function) => self.builder.ins().call(function, &arguments),
            Destination::Indirect(signature, code) => {
                self.builder.ins().call_indirect(signature, code, &arguments)
            }
        };
        self.builder.set_srcloc(ir::SourceLoc::default());
        self.builder.inst_results(call)[0]
    }

    pub fn pass_in_memory(&mut self, operands: &[Operand], first: usize) {
        for (index, &operand) in operands.iter().enumerate().skip(first) {
            let value = self.value(operand);
            self.store_pinned(argument_offset(index), value);
        }
    }

    /// Where the call goes, and the arguments for registers.
    fn prepare(&mut self, call: Call, operands: &[Operand]) -> (Destination, Vec<ir::Value>) {
        self.pass_in_memory(operands, REGISTER_ARGUMENTS);
        let in_registers = operands.iter().zip((0..REGISTER_ARGUMENTS).map(Register::Argument));
        let arguments = Vec::from_iter(in_registers.map(|(&it, to)| self.hand_over(it, to)));
        let code = match call.callee {
            Callee::Code(code) => {
                return (Destination::Direct(self.callee(code, arguments.len())), arguments);
            }
            Callee::Value => self.code_of_value(operands),
            Callee::Spread => self.call_any(SPREAD),
        };
        let place = self.word(call.place.0.into());
        self.store_pinned(offset_of!(Pinned, calls.site), place);
        (Destination::Indirect(self.signature(arguments.len()), code), arguments)
    }

    /// The code of the last operand if that is a closure of the right arity, or else `call_any`.
    fn code_of_value(&mut self, operands: &[Operand]) -> ir::Value {
        let count = operands.len() - 1;
        let function = self.value(operands[count]);
        let (unusual, join) = (self.cold_block(), self.next_block());
        let fits = self.has_shape(function, Kind::Closure, count as u32, Target::Inner(unusual));
        self.leave_unless(fits, Target::Inner(unusual));
        let offset = (CLOSURE_CODE * WORD) as i32 - OBJECT_TAG as i32;
        let code = self.builder.ins().load(VALUE, TRUSTED, function, offset);
        self.builder.ins().jump(join, &[code.into()]);
        self.builder.switch_to_block(unusual);
        let stub = self.call_any(count);
        self.builder.ins().jump(join, &[stub.into()]);
        self.enter_join(join, VALUE)
    }

    pub fn enter_join(&mut self, join: ir::Block, ty: ir::Type) -> ir::Value {
        self.builder.switch_to_block(join);
        self.builder.append_block_param(join, ty)
    }

    fn call_any(&mut self, count: usize) -> ir::Value {
        let count = self.word(count as u64);
        self.store_pinned(offset_of!(Pinned, calls.count), count);
        self.load_pinned(offset_of!(Pinned, calls.call_any))
    }

    fn signature(&mut self, arguments: usize) -> ir::SigRef {
        *self.signatures[arguments]
            .get_or_insert_with(|| self.builder.import_signature(signature(arguments)))
    }

    fn callee(&mut self, code: CodeId, arguments: usize) -> ir::FuncRef {
        let signature = self.signature(arguments);
        *self.callees.entry((code, arguments)).or_insert_with(|| {
            let name = self
                .builder
                .func
                .declare_imported_user_function(ir::UserExternalName::new(0, code.0));
            let name = ir::ExternalName::user(name);
            self.builder.import_function(ir::ExtFuncData {
                name,
                signature,
                colocated: true,
                patchable: false,
            })
        })
    }
}
