//! Arithmetic. A small integer `n` is the word `2n`, so most operations need no untagging.

use cranelift_codegen::ir::InstructionData::{Binary, UnaryImm};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self, InstBuilder, Opcode};

use super::branches::{Condition, Target};
use super::translate::Translator;
use crate::flow::{Arithmetic, Operand, Operation};

impl Translator<'_> {
    pub fn integer(
        &mut self,
        arithmetic: Arithmetic,
        operands: &[Operand],
        overflow: Option<Target>,
    ) -> ir::Value {
        let Some(overflow) = overflow else {
            return self.plain_arithmetic(Operation::Integer(arithmetic), operands);
        };
        let (mut left, mut right) = (operands[0], operands[1]);
        if arithmetic != Arithmetic::Subtract && left.as_fixnum().is_some() {
            std::mem::swap(&mut left, &mut right);
        }
        let x = self.value(left);
        let (result, overflowed) = match (arithmetic, right.as_fixnum()) {
            (Arithmetic::Multiply, Some(factor)) => {
                let factor = self.word(factor as u64);
                self.builder.ins().smul_overflow(x, factor)
            }
            // Cranelift cannot branch on the overflow flag, so a comparison is cheaper where one will do.
            (_, Some(n)) if i32::try_from(n).is_ok() => {
                let step = if arithmetic == Arithmetic::Add { 2 * n } else { -2 * n };
                let result = self.plus(x, step);
                let backwards =
                    if step < 0 { IntCC::SignedGreaterThan } else { IntCC::SignedLessThan };
                (result, self.builder.ins().icmp(backwards, result, x))
            }
            _ => {
                let y = self.value(right);
                match arithmetic {
                    Arithmetic::Add => self.builder.ins().sadd_overflow(x, y),
                    Arithmetic::Subtract => self.builder.ins().ssub_overflow(x, y),
                    Arithmetic::Multiply => {
                        let untagged = self.builder.ins().sshr_imm_u(x, 1);
                        self.builder.ins().smul_overflow(untagged, y)
                    }
                }
            }
        };
        self.leave_if(Condition::NonZero(overflowed), overflow);
        result
    }

    /// Folds a constant into one that was added before, for which Cranelift would take a register.
    pub fn plus(&mut self, value: ir::Value, constant: i64) -> ir::Value {
        let dfg = &self.builder.func.dfg;
        let definition = |value| dfg.value_def(value).inst().map(|inst| dfg.insts[inst]);
        if let Some(Binary { opcode: Opcode::Iadd, args: [base, addend] }) = definition(value)
            && let Some(UnaryImm { opcode: Opcode::Iconst, imm }) = definition(addend)
        {
            return self.builder.ins().iadd_imm_s(base, imm.bits().wrapping_add(constant));
        }
        self.builder.ins().iadd_imm_s(value, constant)
    }

    pub fn division(&mut self, operation: Operation, operands: &[Operand]) -> ir::Value {
        let x = self.value(operands[0]);
        let constant = operands[1].as_fixnum().filter(|&n| n > 0).map(|n| 2 * n as u64);
        if let Some(divisor) = constant.filter(|divisor| divisor.is_power_of_two())
            && operation == Operation::Modulo
        {
            return self.builder.ins().band_imm_s(x, divisor as i64 - 1);
        }
        let y = self.value(operands[1]);
        let quotient = constant.map(|divisor| self.divide_by_constant(x, divisor));
        if operation == Operation::Quotient {
            let quotient = quotient.unwrap_or_else(|| self.builder.ins().sdiv(x, y));
            return self.builder.ins().iadd(quotient, quotient);
        }
        let remainder = match quotient.map(|quotient| self.builder.ins().imul(quotient, y)) {
            Some(whole) => self.builder.ins().isub(x, whole),
            None => self.builder.ins().srem(x, y),
        };
        if operation == Operation::Remainder {
            return remainder;
        }
        let sign = self.builder.ins().sshr_imm_u(remainder, 63);
        let correction = self.builder.ins().band(sign, y);
        self.builder.ins().iadd(remainder, correction)
    }

    /// A shift, or Granlund and Montgomery's multiplication by a reciprocal, for a divisor from 2.
    fn divide_by_constant(&mut self, x: ir::Value, divisor: u64) -> ir::Value {
        let shift = (divisor - 1).ilog2();
        if divisor.is_power_of_two() {
            let sign = self.builder.ins().sshr_imm_u(x, 63);
            let bias = self.builder.ins().ushr_imm_u(sign, i64::from(63 - shift));
            let biased = self.builder.ins().iadd(x, bias);
            return self.builder.ins().sshr_imm_u(biased, i64::from(shift + 1));
        }
        let reciprocal = self.word(((1_u128 << (64 + shift)) / u128::from(divisor) + 1) as u64);
        let high = self.builder.ins().smulhi(x, reciprocal);
        let high = self.builder.ins().iadd(high, x);
        let floor = self.builder.ins().sshr_imm_u(high, i64::from(shift));
        let sign = self.builder.ins().sshr_imm_u(x, 63);
        self.builder.ins().isub(floor, sign)
    }

    /// An operation that is one instruction and cannot fail.
    pub fn plain_arithmetic(&mut self, operation: Operation, operands: &[Operand]) -> ir::Value {
        let values = self.values(operands);
        let ins = self.builder.ins();
        match (operation, &values[..]) {
            (Operation::Integer(Arithmetic::Add), &[x, y]) => ins.iadd(x, y),
            (Operation::Integer(Arithmetic::Subtract), &[x, y]) => ins.isub(x, y),
            (Operation::Minimum, &[x, y]) => ins.smin(x, y),
            (Operation::Maximum, &[x, y]) => ins.smax(x, y),
            (Operation::Float(Arithmetic::Add), &[x, y]) => ins.fadd(x, y),
            (Operation::Float(Arithmetic::Subtract), &[x, y]) => ins.fsub(x, y),
            (Operation::Float(Arithmetic::Multiply), &[x, y]) => ins.fmul(x, y),
            (Operation::FloatDivide, &[x, y]) => ins.fdiv(x, y),
            (Operation::FloatSqrt, &[x]) => ins.sqrt(x),
            (Operation::FloatAbs, &[x]) => ins.fabs(x),
            _ => unreachable!("{operation:?} on {operands:?} is not one instruction"),
        }
    }
}
