//! Inline arithmetic on inexact complex numbers. One is an object with two inexact parts, so later
//! passes keep an intermediate result in registers, as they would a structure.

use htdpc_runtime::data::primitive::{Intrinsic, Primitive};
use htdpc_runtime::library::primitives::numbers::complex::{imaginary_part, real_part};
use htdpc_runtime::memory::value::{Header, Kind};

use super::Emitter;
use super::arithmetic::Zero;
use crate::flow::{Arithmetic, Field, Operand, Operation, Test, Type};

/// Unboxed doubles. A real number has no imaginary part, which is not the same as one of `#i0.0`.
#[derive(Clone, Copy)]
struct Parts {
    re: Operand,
    im: Option<Operand>,
}

impl Emitter<'_> {
    /// The call's value, if it is one that has inline code for the complex numbers among its operands.
    pub fn complex(&mut self, primitive: &Primitive, operands: &[Operand]) -> Option<Operand> {
        let is_complex = |value: &Operand| self.guesses.imaginary(*value) == Type::FLONUM;
        let is_real = |value: &Operand| {
            let is_plain = self.guesses.imaginary(*value).is_empty()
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

    fn part(&mut self, z: Operand, index: usize) -> Operand {
        self.check(Test::HasShape(Kind::Complex, 0), true, &[z]);
        self.emit(Operation::Load(Field::At(index)), &[z])
    }

    fn parts(&mut self, value: Operand) -> Parts {
        if self.guesses.imaginary(value).is_empty() {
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
