//! Lowering calls.

use htdpc_front::core::{self, CallMode, Expr};
use htdpc_runtime::data::primitive::Primitive;
use htdpc_runtime::data::tables::SiteId;
use htdpc_runtime::library::primitives::support;

use super::{Body, MAX_DIRECT_ARGUMENTS};
use crate::flow::{Call, Callee, Operand, Operation, Terminator};

impl<'a> Body<'_, 'a> {
    pub fn call(&mut self, call: &'a core::Call) -> Operand {
        if let Some(primitive) = call.primitive()
            && call.arguments.len() <= MAX_DIRECT_ARGUMENTS
        {
            let operands = self.values(&call.arguments);
            return self.emit(Operation::Primitive(primitive, call.site), &operands);
        }
        let (call, operands) = self.prepare(call);
        self.emit(Operation::Call(call), &operands)
    }

    pub fn tail_call(&mut self, call: &'a core::Call) {
        let (call, operands) = self.prepare(call);
        self.finish(if call.callee == Callee::Code(self.code) {
            Terminator::Repeat(operands.into())
        } else {
            Terminator::TailCall(call, operands.into())
        });
    }

    fn prepare(&mut self, call: &'a core::Call) -> (Call, Vec<Operand>) {
        let unit = self.lowering.unit;
        let known = self.lowering.known(&call.callee);
        let mut operands;
        let callee = match known.filter(|known| unit.accepts(known.lambda.function, call)) {
            Some(known) => {
                operands = if known.is_packed() {
                    vec![self.list(&call.arguments)]
                } else {
                    self.values(&call.arguments)
                };
                if known.has_closure {
                    operands.push(self.value(&call.callee));
                } else {
                    operands.extend(known.needs.iter().map(|&variable| self.local(variable)));
                }
                Callee::Code(known.code)
            }
            None => {
                let function = self.value(&call.callee);
                let is_long = call.arguments.len() > MAX_DIRECT_ARGUMENTS;
                operands = if is_long {
                    vec![self.list(&call.arguments)]
                } else {
                    self.values(&call.arguments)
                };
                operands.push(function);
                if is_long || call.mode == CallMode::Spread {
                    Callee::Spread
                } else {
                    Callee::Value
                }
            }
        };
        let pending = unit.sites.pending_during(call).unwrap_or(SiteId::LIBRARY);
        let place = if pending == call.site { SiteId::LIBRARY } else { call.site };
        (Call { callee, pending, place }, operands)
    }

    /// A long list is gathered piece by piece, so that few values are live at once.
    fn list(&mut self, items: &'a [Expr]) -> Operand {
        if items.len() <= MAX_DIRECT_ARGUMENTS {
            let items = self.values(items);
            return self.support(&support::list::PRIMITIVE, &items);
        }
        let reversed =
            items.chunks(MAX_DIRECT_ARGUMENTS / 4).fold(Operand::EMPTY, |so_far, piece| {
                let operands = [vec![so_far], self.values(piece)].concat();
                self.support(&support::push::PRIMITIVE, &operands)
            });
        self.support(&support::reverse::PRIMITIVE, &[reversed])
    }

    fn support(&mut self, primitive: &'static Primitive, operands: &[Operand]) -> Operand {
        self.emit(Operation::Primitive(primitive, SiteId::LIBRARY), operands)
    }
}
