//! Calls of primitives. Most go through a stub, which keeps them short. On a hot path the code calls
//! the primitive itself, and turns to a stub only if it has failed or a collection is due.

use std::mem::offset_of;

use cranelift_codegen::ir::{self, AbiParam, InstBuilder};
use cranelift_codegen::isa::CallConv;
use htdpc_runtime::data::primitive::Primitive;
use htdpc_runtime::data::tables::SiteId;
use htdpc_runtime::memory::heap::Pinned;

use super::branches::{Condition, Target};
use super::translate::{TRUSTED, Translator, VALUE, argument_offset};
use crate::flow::liveness::Live;
use crate::flow::outlook::Outlook;
use crate::flow::{Operand, Var};

/// That of [`Entry`](htdpc_runtime::data::primitive::Entry).
fn entry_signature() -> ir::Signature {
    let words = |count| vec![AbiParam::new(VALUE); count];
    ir::Signature { params: words(3), returns: words(2), call_conv: CallConv::SystemV }
}

impl Translator<'_> {
    pub fn call_primitive(
        &mut self,
        primitive: &'static Primitive,
        site: SiteId,
        operands: &[Operand],
        live: &Live,
    ) -> ir::Value {
        self.pass_in_memory(operands, 0);
        let outlook = self.outlooks[self.current];
        let is_cold = self.function.blocks[self.current].cold || outlook == Outlook::Fails;
        if is_cold || !self.function.is_fast {
            return self.call_stub(offset_of!(Pinned, calls.call_primitive), site, live, |this| {
                [this.value(this.slots.address_of(primitive)), this.word(operands.len() as u64)]
            });
        }
        // A primitive does not collect, so a loop can leave its variables in callee-saved registers.
        if outlook != Outlook::Repeats {
            self.spill(live, &[]);
            self.forget_registers(live);
        }
        let reply = self.call_entry(primitive, operands.len());
        self.finish_call(reply, site, live)
    }

    fn call_entry(&mut self, primitive: &'static Primitive, count: usize) -> [ir::Value; 2] {
        let record = self.value(self.slots.address_of(primitive));
        let entry =
            self.builder.ins().load(VALUE, TRUSTED, record, offset_of!(Primitive, entry) as i32);
        let (runtime, pinned) =
            (self.load_pinned(offset_of!(Pinned, calls.runtime)), self.pinned());
        let operands = self.builder.ins().iadd_imm_u(pinned, argument_offset(0) as i64);
        let arguments = [runtime, operands, self.word(count as u64)];
        let signature = self.builder.import_signature(entry_signature());
        let call = self.builder.ins().call_indirect(signature, entry, &arguments);
        self.fetched = None;
        [0, 1].map(|index| self.builder.inst_results(call)[index])
    }

    fn finish_call(&mut self, reply: [ir::Value; 2], site: SiteId, live: &Live) -> ir::Value {
        let [result, error] = reply;
        let (unusual, join) = (self.cold_block(), self.next_block());
        self.leave_if(Condition::NonZero(error), Target::Inner(unusual));
        let is_due = self.collection_is_due();
        self.leave_if(is_due, Target::Inner(unusual));
        let before = self.locations.clone();
        let held: Vec<Var> =
            live.vars().iter().copied().filter(|var| before[var].is_held()).collect();
        let rejoin = |this: &mut Self, result: ir::Value| {
            let values = held.iter().map(|&var| this.in_register(var)).chain([result]);
            let arguments: Vec<ir::BlockArg> = values.map(Into::into).collect();
            this.builder.ins().jump(join, &arguments);
        };
        rejoin(self, result);

        self.builder.switch_to_block(unusual);
        let result =
            self.call_stub(offset_of!(Pinned, calls.finish_primitive), site, live, |_| reply);
        rejoin(self, result);

        self.locations = before;
        for var in held {
            let value = self.builder.append_block_param(join, self.type_of(var));
            self.hold(var, value);
        }
        self.enter_join(join, VALUE)
    }
}
