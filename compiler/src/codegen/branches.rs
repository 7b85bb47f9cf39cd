//! Tests, and the branches on them.

use cranelift_codegen::ir::condcodes::{CondCode, FloatCC, IntCC};
use cranelift_codegen::ir::{self, InstBuilder, types};
use htdpc_runtime::Value;
use htdpc_runtime::memory::value::layout::{
    CHARACTER_TAG, FLONUM_TAG, OBJECT_TAG, PAIR_TAG, SYMBOL_TAG, TAG_MASK, TRUTH_BIT,
};
use htdpc_runtime::memory::value::{Header, Kind};

use super::objects::field_offset;
use super::translate::{TRUSTED, Translator, VALUE};
use crate::flow::outlook::Outlook;
use crate::flow::{BlockId, Comparison, Field, Operand, Test, Type};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Target {
    Flow(BlockId),
    /// A block within one operation's code, where no variable has moved.
    Inner(ir::Block),
}

/// A test that has not been emitted yet, and so can be negated for free.
#[derive(Clone, Copy)]
pub enum Condition {
    Zero(ir::Value),
    NonZero(ir::Value),
    Compare(IntCC, ir::Value, ir::Value),
}

impl Condition {
    fn negated(self) -> Condition {
        match self {
            Condition::Zero(value) => Condition::NonZero(value),
            Condition::NonZero(value) => Condition::Zero(value),
            Condition::Compare(code, x, y) => Condition::Compare(code.complement(), x, y),
        }
    }
}

impl Translator<'_> {
    fn block_for(&mut self, target: Target) -> ir::Block {
        match target {
            Target::Inner(block) => block,
            Target::Flow(id) => {
                let block = *self.blocks[id].get_or_insert_with(|| self.builder.create_block());
                if self.function.blocks[id].cold {
                    self.builder.set_cold_block(block);
                }
                block
            }
        }
    }

    fn note(&mut self, branch: ir::Inst, target: Target) {
        if let Target::Flow(id) = target {
            self.depart(branch, id);
        }
    }

    pub fn jump(&mut self, target: Target) {
        let block = self.block_for(target);
        let jump = self.builder.ins().jump(block, &[]);
        self.note(jump, target);
    }

    /// Cranelift lays out a branch's second target first, so that is where the likelier one goes.
    pub fn fork(&mut self, condition: Condition, yes: Target, no: Target) {
        if yes == no {
            return self.jump(yes);
        }
        let (condition, away, onward) = if self.likelihood(yes) > self.likelihood(no) {
            (condition.negated(), no, yes)
        } else {
            (condition, yes, no)
        };
        // Cranelift would put the moves for an edge into a join in the way of the other edge.
        let detour = matches!(away, Target::Flow(id) if self.function.is_fast && !self.function.blocks[id].cold)
            .then(|| self.next_block());
        let taken = detour.map_or(away, Target::Inner);
        let holds = match condition {
            Condition::NonZero(value) => value,
            Condition::Zero(value) => self.builder.ins().icmp_imm_u(IntCC::Equal, value, 0),
            Condition::Compare(code, x, y) => self.builder.ins().icmp(code, x, y),
        };
        let blocks = [taken, onward].map(|target| self.block_for(target));
        let branch = self.builder.ins().brif(holds, blocks[0], &[], blocks[1], &[]);
        self.note(branch, taken);
        self.note(branch, onward);
        if let Some(detour) = detour {
            self.builder.switch_to_block(detour);
            self.jump(away);
        }
    }

    /// Among equals, the rest of the current operation comes first.
    fn likelihood(&self, target: Target) -> Option<(Outlook, bool)> {
        match target {
            Target::Inner(block) if self.builder.func.layout.is_cold(block) => None,
            Target::Inner(_) => Some((self.outlooks[self.current], true)),
            Target::Flow(id) if self.function.blocks[id].cold => None,
            Target::Flow(id) => Some((self.outlooks[id], false)),
        }
    }

    /// A block for what follows, as cold as the current one.
    pub fn next_block(&mut self) -> ir::Block {
        let current = self.builder.current_block();
        let is_cold = current.is_some_and(|block| self.builder.func.layout.is_cold(block));
        if is_cold { self.cold_block() } else { self.builder.create_block() }
    }

    pub fn leave_if(&mut self, condition: Condition, exit: Target) {
        let next = self.next_block();
        self.fork(condition, exit, Target::Inner(next));
        self.builder.switch_to_block(next);
    }

    pub fn leave_unless(&mut self, condition: Condition, exit: Target) {
        self.leave_if(condition.negated(), exit);
    }

    pub fn check(&mut self, test: Test, outcome: bool, operands: &[Operand], exit: Target) {
        let block = self.next_block();
        let next = Target::Inner(block);
        let (yes, no) = if outcome { (next, exit) } else { (exit, next) };
        self.branch(test, operands, yes, no);
        self.builder.switch_to_block(block);
    }

    pub fn branch(&mut self, test: Test, operands: &[Operand], yes: Target, no: Target) {
        let values = self.values(operands);
        let condition = match (test, &values[..]) {
            (Test::Is(expected), &[value]) => self.is_of_type(value, expected, yes, no),
            (Test::HasShape(kind, variant), &[value]) => self.has_shape(value, kind, variant, no),
            (Test::IsObject, &[value]) => self.has_bits(value, TAG_MASK, OBJECT_TAG),
            (Test::ObjectHasShape(kind, variant), &[object]) => {
                self.object_has_shape(object, kind, variant)
            }
            (Test::Same, &[x, y]) => Condition::Compare(IntCC::Equal, x, y),
            (Test::SamePrefix, &[x, y]) => {
                let [headers, words] =
                    [-(OBJECT_TAG as i32), field_offset(Field::Element)].map(|offset| {
                        let [x, y] = [x, y]
                            .map(|text| self.builder.ins().load(VALUE, TRUSTED, text, offset));
                        self.builder.ins().bxor(x, y)
                    });
                Condition::Zero(self.builder.ins().bor(headers, words))
            }
            (Test::Compare(Comparison::Equal), &[x, y]) => Condition::Compare(IntCC::Equal, x, y),
            (Test::Compare(Comparison::Less), &[x, y]) => {
                Condition::Compare(IntCC::SignedLessThan, x, y)
            }
            (Test::Compare(_), &[x, y]) => Condition::Compare(IntCC::SignedLessThanOrEqual, x, y),
            (Test::Below, &[x, y]) => Condition::Compare(IntCC::UnsignedLessThan, x, y),
            (Test::FloatCompare(comparison), &[x, y]) => {
                // Reversed, these need no separate test for NaN.
                let code = match comparison {
                    Comparison::Equal => FloatCC::Equal,
                    Comparison::Less => FloatCC::GreaterThan,
                    Comparison::LessOrEqual => FloatCC::GreaterThanOrEqual,
                };
                Condition::NonZero(self.builder.ins().fcmp(code, y, x))
            }
            (Test::IsEven, &[x]) => self.has_bits(x, Value::count(1).bits(), 0),
            _ => unreachable!("{test:?} on {operands:?} is not a machine test"),
        };
        self.fork(condition, yes, no);
    }

    fn equals(&mut self, value: ir::Value, bits: u64) -> Condition {
        let ty = self.builder.func.dfg.value_type(value);
        Condition::Compare(IntCC::Equal, value, self.builder.ins().iconst(ty, bits as i64))
    }

    /// Whether `value & mask == bits`, for a mask of low bits.
    pub fn has_bits(&mut self, value: ir::Value, mask: u64, bits: u64) -> Condition {
        let rest = if bits == 0 { value } else { self.plus(value, -(bits as i64)) };
        Condition::Zero(self.builder.ins().band_imm_s(rest, mask as i64))
    }

    fn require_object(&mut self, value: ir::Value, no: Target) {
        let is_object = self.has_bits(value, TAG_MASK, OBJECT_TAG);
        self.leave_unless(is_object, no);
    }

    pub fn has_shape(
        &mut self,
        value: ir::Value,
        kind: Kind,
        variant: u32,
        no: Target,
    ) -> Condition {
        self.require_object(value, no);
        self.object_has_shape(value, kind, variant)
    }

    fn object_has_shape(&mut self, object: ir::Value, kind: Kind, variant: u32) -> Condition {
        let header = self.builder.ins().load(types::I32, TRUSTED, object, -(OBJECT_TAG as i32));
        self.equals(header, Header::new(kind, variant, 0).bits())
    }

    /// Branches on all but the last of the ways to have the type, and returns that one.
    fn is_of_type(
        &mut self,
        value: ir::Value,
        expected: Type,
        yes: Target,
        no: Target,
    ) -> Condition {
        const FORMS: [(Type, u64, u64); 10] = [
            (Type::FIXNUM, 1, 0),
            (Type::IMMEDIATE.difference(Type::FIXNUM), TAG_MASK, TAG_MASK),
            (Type::PAIR, TAG_MASK, PAIR_TAG),
            (Type::FLONUM, TAG_MASK, FLONUM_TAG),
            (Type::BOOLEAN, !TRUTH_BIT, Value::FALSE.bits()),
            (Type::TRUE, !0, Value::TRUE.bits()),
            (Type::FALSE, !0, Value::FALSE.bits()),
            (Type::EMPTY, !0, Value::EMPTY.bits()),
            (Type::SYMBOL, 0xff, SYMBOL_TAG as u64),
            (Type::CHARACTER, 0xff, CHARACTER_TAG as u64),
        ];
        let kinds: Vec<Kind> =
            Kind::ALL.into_iter().filter(|&kind| expected.contains(Type::of_kind(kind))).collect();
        let mut remaining = expected;
        for (covered, mask, bits) in FORMS {
            if remaining.contains(covered) {
                remaining -= covered;
                let condition = if mask == !0 {
                    self.equals(value, bits)
                } else {
                    self.has_bits(value, mask, bits)
                };
                if remaining.is_empty() && kinds.is_empty() {
                    return condition;
                }
                // Few inexact reals are in the heap.
                let is_rare = remaining.is_empty() && kinds == [Kind::Flonum];
                let next = if is_rare { self.cold_block() } else { self.next_block() };
                self.fork(condition, yes, Target::Inner(next));
                self.builder.switch_to_block(next);
            }
        }
        self.require_object(value, no);
        let byte = self.builder.ins().uload8(VALUE, TRUSTED, value, -(OBJECT_TAG as i32));
        if let [kind] = kinds[..] {
            return self.equals(byte, Header::new(kind, 0, 0).bits());
        }
        // Only the numbers make up a type of several kinds, and they are adjacent.
        let [first, last] =
            [kinds[0], kinds[kinds.len() - 1]].map(|kind| Header::new(kind, 0, 0).bits() as i64);
        let offset = self.builder.ins().iadd_imm_s(byte, -first);
        Condition::Compare(IntCC::UnsignedLessThanOrEqual, offset, self.word((last - first) as u64))
    }
}
