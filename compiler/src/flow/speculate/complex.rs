//! Inline arithmetic on inexact complex numbers. One is an object with two inexact parts, so later
//! passes keep an intermediate result in registers, as they would a structure.

use htdpc_runtime::data::primitive::{Intrinsic, Primitive};
use htdpc_runtime::library::primitives::numbers::complex::{distance, imaginary_part, real_part};
use htdpc_runtime::memory::value::{Header, Kind};

use super::Emitter;
use super::arithmetic::Zero;
use crate::flow::{
    Arithmetic, Comparison, Field, Instruction, Operand, Operation, Terminator, Test, Type, Var,
};
use crate::types::Complexes;

/// Unboxed doubles. A real number has no imaginary part, which is not the same as one of `#i0.0`.
#[derive(Clone, Copy)]
struct Parts {
    re: Operand,
    im: Option<Operand>,
}

impl Emitter<'_> {
    /// The call's value, if it is one that has inline code for the complex numbers among its operands.
    pub fn complex(&mut self, primitive: &Primitive, operands: &[Operand]) -> Option<Operand> {
        let is_complex = |value: &Operand| self.guesses.complexes(*value) == Complexes::INEXACT;
        let is_real = |value: &Operand| {
            let is_plain = self.guesses.complexes(*value).is_empty()
                && Type::MIXED.contains(self.number(*value).kinds);
            is_plain || self.slots.inexact(*value).is_some()
        };
        let suits = operands.iter().take(2).any(is_complex)
            && operands.iter().all(|value| is_complex(value) || is_real(value));
        self.exits.as_ref().filter(|_| suits)?;
        let (arithmetic, operands) = match (primitive.intrinsic, operands) {
            (_, &[z]) if *primitive == real_part::PRIMITIVE => return Some(self.part(z, 0)),
            (_, &[z]) if *primitive == imaginary_part::PRIMITIVE => return Some(self.part(z, 1)),
            (Some(Intrinsic::Square), &[z]) => (Arithmetic::Multiply, &[z, z][..]),
            (Some(Intrinsic::Add), [_, _, ..]) => (Arithmetic::Add, operands),
            (Some(Intrinsic::Subtract), [_, _, ..]) => (Arithmetic::Subtract, operands),
            (Some(Intrinsic::Multiply), [_, _, ..]) => (Arithmetic::Multiply, operands),
            _ => return None,
        };
        let mut result = self.parts(operands[0]);
        for &operand in &operands[1..] {
            let next = self.parts(operand);
            result = self.combine(arithmetic, result, next);
        }
        let parts = [result.re, result.im?].map(|part| self.emit(Operation::Box, &[part]));
        Some(self.emit(Operation::Allocate(Some(Header::new(Kind::Complex, 0, 2))), &parts))
    }

    /// Stands in for a `magnitude` that is only compared with a constant, as in a test for escape or
    /// for convergence. The plain formula is a little off, so it fails if that could matter.
    pub fn rough_magnitude(&mut self, call: &Instruction, then: &Terminator) -> Option<Operand> {
        let (Operation::Primitive(primitive, _), &[z]) = (call.operation, &call.operands[..])
        else {
            return None;
        };
        let suits =
            *primitive == distance::PRIMITIVE && self.guesses.complexes(z) == Complexes::INEXACT;
        let bound = self.bound_for(call.result.filter(|_| suits)?, then)?;
        let Parts { re, im } = self.parts(z);
        let squares = [re, im?].map(|x| self.emit(Operation::Float(Arithmetic::Multiply), &[x, x]));
        let sum = self.emit(Operation::Float(Arithmetic::Add), &squares);
        let estimate = self.emit(Operation::FloatSqrt, &[sum]);
        let [bound, margin] = [bound, bound * 1e-12].map(|x| Operand::Float(x.to_bits()));
        let excess = self.emit(Operation::Float(Arithmetic::Subtract), &[estimate, bound]);
        let gap = self.emit(Operation::FloatAbs, &[excess]);
        self.check(Test::FloatCompare(Comparison::Less), true, &[margin, gap]);
        Some(self.emit(Operation::Box, &[estimate]))
    }

    /// The constant that `var` is compared with next, if that is its only use. It must be far from where a
    /// square overflows or underflows.
    fn bound_for(&self, var: Var, then: &Terminator) -> Option<f64> {
        use Intrinsic::*;
        let Terminator::Jump(next, _) = then else { return None };
        let next = &self.function.blocks[*next];
        let Terminator::Branch(Test::Primitive(test, _), operands, yes, no) = &next.terminator
        else {
            return None;
        };
        let exits = self.exits.as_ref()?;
        let is_only_use =
            matches!(test.intrinsic, Some(Less | LessOrEqual | Greater | GreaterOrEqual))
                && next.instructions.is_empty()
                && !exits.is_live(*yes, var)
                && !exits.is_live(*no, var);
        let [x, y] = operands[..] else { return None };
        let bound = if x == Operand::Var(var) { y } else { x };
        let bound = self.slots.inexact(bound).filter(|_| is_only_use)?.nearest;
        (1e-100..1e100).contains(&bound).then_some(bound)
    }

    fn part(&mut self, z: Operand, index: usize) -> Operand {
        self.check(Test::HasShape(Kind::Complex, 0), true, &[z]);
        self.emit(Operation::Load(Field::At(index)), &[z])
    }

    fn parts(&mut self, value: Operand) -> Parts {
        if self.guesses.complexes(value).is_empty() {
            return Parts { re: self.float(self.number(value), Zero::Refused), im: None };
        }
        let [re, im] = [0, 1].map(|index| {
            let part = self.part(value, index);
            self.attempt(Operation::Unbox, &[part])
        });
        Parts { re, im: Some(im) }
    }

    fn combine(&mut self, arithmetic: Arithmetic, z: Parts, w: Parts) -> Parts {
        use Arithmetic::*;
        let mut apply = |operation, x, y| self.emit(Operation::Float(operation), &[x, y]);
        let re = apply(arithmetic, z.re, w.re);
        let im = match (arithmetic, z.im, w.im) {
            (_, None, None) => None,
            (Multiply, Some(b), Some(d)) => {
                let [bd, ad, bc] =
                    [(b, d), (z.re, d), (b, w.re)].map(|(x, y)| apply(Multiply, x, y));
                return Parts { re: apply(Subtract, re, bd), im: Some(apply(Add, ad, bc)) };
            }
            (Multiply, Some(b), None) => Some(apply(Multiply, b, w.re)),
            (Multiply, None, Some(d)) => Some(apply(Multiply, z.re, d)),
            (_, Some(b), Some(d)) => Some(apply(arithmetic, b, d)),
            (Subtract, None, Some(d)) => {
                Some(apply(Subtract, Operand::Float((-0.0_f64).to_bits()), d))
            }
            (_, only, None) | (_, None, only) => only,
        };
        Parts { re, im }
    }
}
