//! Lowering expressions. Each is told where its value should go, so a question becomes branches
//! and never a boolean.

use htdpc_front::core::{Call, Expr, Variable};
use htdpc_runtime::data::primitive::{Effect, Intrinsic, Primitive};
use htdpc_runtime::data::tables::SiteId;

use super::{Access, Body, MAX_DIRECT_ARGUMENTS};
use crate::flow::speculate::is_test;
use crate::flow::{BlockId, Operand, Operation, Slots, Terminator, Test, Type};

/// Register allocation takes time in proportion to the square of the jumps to one block.
const WIDEST_JOIN: usize = 256;

#[derive(Clone, Copy)]
pub enum Destination<'a> {
    Return,
    /// The block's one parameter.
    Join(BlockId),
    Branch {
        yes: BlockId,
        no: BlockId,
        demand: Option<Demand<'a>>,
    },
}

/// A call such as `(%question _ 'if)`, which fails unless its first operand is a boolean.
#[derive(Clone, Copy)]
pub struct Demand<'a> {
    primitive: &'static Primitive,
    site: SiteId,
    constants: &'a [Expr],
}

impl<'a> Body<'_, 'a> {
    /// Lowers the expression and ends the current block.
    pub fn deliver(&mut self, expr: &'a Expr, destination: Destination<'a>) {
        let expr = self.enter_scopes(expr);
        match (expr, destination) {
            (Expr::If(test, consequent, alternative), _) => {
                let (yes, no) = (self.function.block(), self.function.block());
                self.deliver(test, Destination::Branch { yes, no, demand: None });
                for (block, answer) in [(yes, consequent), (no, alternative)] {
                    self.block = block;
                    self.deliver(answer, destination);
                }
            }
            (Expr::Call(call), Destination::Branch { yes, no, .. }) if is_predicate(call) => {
                self.branch(call, yes, no);
            }
            (Expr::Call(call), _) if is_predicate(call) => {
                let (yes, no) = (self.function.block(), self.function.block());
                self.branch(call, yes, no);
                for (block, truth) in [(yes, Operand::TRUE), (no, Operand::FALSE)] {
                    self.block = block;
                    self.send(truth, destination);
                }
            }
            (Expr::Call(call), Destination::Return) if self.lowering.unit.is_tail_call(call) => {
                self.tail_call(call);
            }
            _ => {
                let value = self.value(expr);
                self.send(value, destination);
            }
        }
    }

    /// Lowers the bindings and effects that come before an expression's result.
    fn enter_scopes(&mut self, mut expr: &'a Expr) -> &'a Expr {
        loop {
            expr = match expr {
                Expr::Let(variable, value, body) => {
                    if let Expr::Lambda(lambda) = &**value {
                        self.define_functions(&[(*variable, lambda)]);
                    } else {
                        let value = self.value(value);
                        self.bind(*variable, value);
                    }
                    body
                }
                Expr::LetRec(bindings, body) => {
                    let functions = bindings.iter().map(|(variable, value)| match value {
                        Expr::Lambda(lambda) => (*variable, &**lambda),
                        _ => unreachable!("`LetRec` binds only functions"),
                    });
                    self.define_functions(&functions.collect::<Vec<_>>());
                    body
                }
                Expr::Sequence(effect, rest) => {
                    self.value(effect);
                    rest
                }
                _ => return expr,
            }
        }
    }

    fn send(&mut self, value: Operand, destination: Destination<'a>) {
        let terminator = match destination {
            Destination::Return => Terminator::Return(value),
            Destination::Join(join) => Terminator::Jump(self.way_to(join), [value][..].into()),
            Destination::Branch { yes, .. } if value == Operand::TRUE => Terminator::jump(yes),
            Destination::Branch { no, .. } if value == Operand::FALSE => Terminator::jump(no),
            Destination::Branch { yes, no, demand } => {
                if let Some(Demand { primitive, site, constants }) = demand {
                    let operands = [vec![value], self.values(constants)].concat();
                    self.perform(Operation::Primitive(primitive, site), &operands);
                }
                Terminator::Branch(Test::Is(Type::FALSE), [value][..].into(), no, yes)
            }
        };
        self.finish(terminator);
    }

    /// The join itself or, once many jumps lead there, a block that passes their value on.
    fn way_to(&mut self, join: BlockId) -> BlockId {
        let (jumps, way) = self.joins.entry(join).or_insert((0, join));
        *jumps += 1;
        if jumps.is_multiple_of(WIDEST_JOIN) {
            let value = self.function.var();
            *way = self.function.block_with(vec![value]);
            self.function.blocks[*way].terminator =
                Terminator::Jump(join, [Operand::Var(value)][..].into());
        }
        *way
    }

    fn branch(&mut self, call: &'a Call, yes: BlockId, no: BlockId) {
        let primitive = call.primitive().expect("a predicate is a primitive");
        let demand =
            || Some(Demand { primitive, site: call.site, constants: &call.arguments[1..] });
        let destination = match primitive.intrinsic {
            Some(Intrinsic::Question) => Destination::Branch { yes, no, demand: demand() },
            Some(Intrinsic::Not) => Destination::Branch { yes: no, no: yes, demand: demand() },
            Some(Intrinsic::IsFalse) => Destination::Branch { yes: no, no: yes, demand: None },
            _ => {
                let operands = self.values(&call.arguments);
                return self.test(primitive, call.site, &operands, yes, no);
            }
        };
        self.deliver(&call.arguments[0], destination);
    }

    pub fn test(
        &mut self,
        primitive: &'static Primitive,
        site: SiteId,
        operands: &[Operand],
        yes: BlockId,
        no: BlockId,
    ) {
        self.lowering.slots.declare(primitive);
        self.finish(Terminator::Branch(Test::Primitive(primitive, site), operands.into(), yes, no));
    }

    pub fn values(&mut self, exprs: &'a [Expr]) -> Vec<Operand> {
        exprs.iter().map(|expr| self.value(expr)).collect()
    }

    pub fn value(&mut self, expr: &'a Expr) -> Operand {
        let expr = self.enter_scopes(expr);
        if let Some(known) = self.lowering.known(expr).filter(|known| known.needs.is_empty()) {
            return self.static_closure(&known);
        }
        let lowering = &mut *self.lowering;
        match expr {
            Expr::Constant(id) => Slots::constant(&lowering.unit.runtime, *id),
            Expr::Primitive(primitive) => lowering.primitive_closure(primitive),
            Expr::Local(variable) => self.local(*variable),
            Expr::Global(global) => {
                let slot = lowering.global_slot(*global);
                if lowering.unit.stable[*global] {
                    return Operand::Slot(slot);
                }
                self.emit(Operation::LoadSlot(slot), &[])
            }
            Expr::SetGlobal(global, value) => {
                let value = self.value(value);
                self.store_global(*global, value);
                Operand::VOID
            }
            Expr::Lambda(lambda) => self.anonymous_function(lambda),
            Expr::Call(call) if !is_predicate(call) => {
                let result = self.call(call);
                if call.primitive().is_some_and(|primitive| primitive.effect == Effect::Raises) {
                    self.finish(Terminator::Unreachable);
                    self.block = self.function.block();
                }
                result
            }
            Expr::If(..) | Expr::Call(_) => {
                let result = self.function.var();
                let join = self.function.block_with(vec![result]);
                self.deliver(expr, Destination::Join(join));
                self.block = join;
                Operand::Var(result)
            }
            Expr::Let(..) | Expr::LetRec(..) | Expr::Sequence(..) | Expr::SetLocal(..) => {
                unreachable!("scopes have been entered, and assignments boxed")
            }
        }
    }

    pub fn local(&mut self, variable: Variable) -> Operand {
        match self.scope[&variable] {
            Access::Operand(operand) => operand,
            Access::Captured(closure, field) => self.emit(Operation::Load(field), &[closure]),
        }
    }
}

/// Whether the call is one that compiles to branches.
fn is_predicate(call: &Call) -> bool {
    call.arguments.len() <= MAX_DIRECT_ARGUMENTS && call.primitive().is_some_and(is_test)
}
