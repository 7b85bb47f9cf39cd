//! Primitives as values. The runtime can call any of them, but one that compiles inline also gets
//! code for its usual number of arguments, so that passing `add1` costs no more than passing a lambda.

use htdpc_runtime::data::primitive::{Primitive, Returns};
use htdpc_runtime::data::tables::SiteId;
use htdpc_runtime::execution::native::{CodeId, Slot};

use super::Lowering;
use crate::flow::{Operand, Operation, Terminator};

impl Lowering<'_> {
    pub fn primitive_closure(&mut self, primitive: &'static Primitive) -> Operand {
        if let Some(&closure) = self.primitive_closures.get(primitive) {
            return closure;
        }
        let count = if primitive.arity.max.is_none() {
            primitive.arity.min.max(2)
        } else {
            primitive.arity.min
        };
        let code = primitive.intrinsic.map(|_| (self.stand_in(primitive, count), count as u32));
        let index = self.slots.primitive_index(primitive);
        let closure = Operand::Slot(self.slots.push(Slot::PrimitiveClosure(index, code)));
        self.primitive_closures.insert(primitive, closure);
        closure
    }

    fn stand_in(&mut self, primitive: &'static Primitive, count: usize) -> CodeId {
        let code = self.reserve(primitive.name, SiteId::LIBRARY);
        self.functions[code].closure_arity = Some(count);
        self.build(code, |body| {
            let arguments: Vec<Operand> = (0..count).map(|_| body.parameter()).collect();
            if primitive.returns != Returns::Boolean {
                let result = body.emit(Operation::Primitive(primitive, SiteId::CALLER), &arguments);
                return body.finish(Terminator::Return(result));
            }
            let [yes, no] = [Operand::TRUE, Operand::FALSE].map(|truth| {
                let block = body.function.block();
                body.function.blocks[block].terminator = Terminator::Return(truth);
                block
            });
            body.test(primitive, SiteId::CALLER, &arguments, yes, no);
        });
        code
    }
}
