//! Between doubles and tagged values.

use cranelift_codegen::ir::{self, InstBuilder, MemFlagsData, types};
use htdpc_runtime::memory::value::layout::{FLONUM_BIAS, FLONUM_ROTATION, FLONUM_TAG, TAG_MASK};
use htdpc_runtime::memory::value::{Header, Kind};

use super::branches::{Condition, Target};
use super::objects::field_offset;
use super::translate::{TRUSTED, Translator, VALUE};
use crate::flow::{Field, Operand};

impl Translator<'_> {
    pub fn integer_to_float(
        &mut self,
        tagged: ir::Value,
        negative_zero: bool,
        inexact: Target,
    ) -> ir::Value {
        let mut n = self.builder.ins().sshr_imm_u(tagged, 1);
        let offset = self.builder.ins().iadd_imm_s(n, 1_i64 << f64::MANTISSA_DIGITS);
        let excess = self.builder.ins().ushr_imm_u(offset, i64::from(f64::MANTISSA_DIGITS + 1));
        self.leave_if(Condition::NonZero(excess), inexact);
        if negative_zero {
            n = self.builder.ins().ineg(n);
        }
        let float = self.builder.ins().fcvt_from_sint(types::F64, n);
        if negative_zero { self.builder.ins().fneg(float) } else { float }
    }

    /// Junk, unless the value is an inexact real outside the heap.
    pub fn double_of(&mut self, operand: Operand) -> ir::Value {
        let value = self.value(operand);
        let biased = self.builder.ins().rotr_imm_u(value, i64::from(FLONUM_ROTATION));
        let bits = self.builder.ins().iadd_imm_s(biased, FLONUM_BIAS.wrapping_neg() as i64);
        self.builder.ins().bitcast(types::F64, MemFlagsData::new(), bits)
    }

    /// Of a whole value or a split one. Given `negative_zero`, it converts a small integer too.
    pub fn unbox(
        &mut self,
        operands: &[Operand],
        negative_zero: Option<bool>,
        exit: Target,
    ) -> ir::Value {
        let word = self.value(operands[0]);
        let double = match operands.get(1) {
            Some(&double) => self.value(double),
            None => self.double_of(operands[0]),
        };
        let (other, join) = (self.cold_block(), self.next_block());
        let is_immediate = self.has_bits(word, TAG_MASK, FLONUM_TAG);
        self.leave_unless(is_immediate, Target::Inner(other));
        self.builder.ins().jump(join, &[double.into()]);

        self.builder.switch_to_block(other);
        if let Some(negative_zero) = negative_zero {
            let (is_integer, in_heap) = (self.has_bits(word, 1, 0), self.cold_block());
            self.leave_unless(is_integer, Target::Inner(in_heap));
            let double = self.integer_to_float(word, negative_zero, exit);
            self.builder.ins().jump(join, &[double.into()]);
            self.builder.switch_to_block(in_heap);
        }
        let is_flonum = self.has_shape(word, Kind::Flonum, 0, exit);
        self.leave_unless(is_flonum, exit);
        let double = self.builder.ins().load(types::F64, TRUSTED, word, field_offset(Field::At(0)));
        self.builder.ins().jump(join, &[double.into()]);
        self.enter_join(join, types::F64)
    }

    /// Makes a split value whole.
    pub fn merge(&mut self, word: Operand, double: Operand) -> ir::Value {
        let [word, _] = [word, double].map(|half| self.value(half));
        let (whole, join) = (self.next_block(), self.next_block());
        let is_inexact = self.has_bits(word, TAG_MASK, FLONUM_TAG);
        self.leave_unless(is_inexact, Target::Inner(whole));
        let boxed = self.box_float(double);
        self.builder.ins().jump(join, &[boxed.into()]);
        self.builder.switch_to_block(whole);
        self.builder.ins().jump(join, &[word.into()]);
        self.enter_join(join, VALUE)
    }

    pub fn box_float(&mut self, operand: Operand) -> ir::Value {
        let float = self.value(operand);
        let bits = self.builder.ins().bitcast(VALUE, MemFlagsData::new(), float);
        let biased = self.builder.ins().iadd_imm_s(bits, FLONUM_BIAS as i64);
        let immediate = self.builder.ins().rotl_imm_u(biased, i64::from(FLONUM_ROTATION));
        let (in_heap, join) = (self.cold_block(), self.next_block());
        let fits = self.has_bits(immediate, TAG_MASK, FLONUM_TAG);
        self.leave_unless(fits, Target::Inner(in_heap));
        self.builder.ins().jump(join, &[immediate.into()]);

        self.builder.switch_to_block(in_heap);
        let boxed = self.allocate(Some(Header::new(Kind::Flonum, 0, 1)), &[float]);
        self.publish();
        self.builder.ins().jump(join, &[boxed.into()]);
        self.enter_join(join, VALUE)
    }
}
