//! Inline arithmetic. Every inexact result is boxed here, and unboxed again by its users; the pairs
//! cancel in a later pass.

use htdpc_runtime::data::primitive::Intrinsic;

use super::Emitter;
use crate::flow::{
    Arithmetic, BlockId, Comparison, Operand, Operation, Representation, Test, Type, guess,
};

const ZERO: Operand = Operand::count(0);
const ONE: Operand = Operand::count(1);
const TWO: Operand = Operand::Float(2.0_f64.to_bits());

/// An operand, and the kinds of number that it may be.
#[derive(Clone, Copy)]
pub struct Number {
    pub value: Operand,
    pub kinds: Type,
}

/// Which inline paths an operation on two numbers gets.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Paths {
    Integer,
    Float,
    Both,
}

/// What an exact zero must become when it meets an inexact number.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Zero {
    Positive,
    Negative,
    /// The result would be exact, or an error.
    Refused,
}

impl Emitter<'_> {
    pub fn number(&self, value: Operand) -> Number {
        let kinds = self.guesses.of(value) & Type::NUMBER;
        let kinds = if kinds.is_empty() { Type::MIXED } else { kinds };
        let is_left_to_primitive = self.exits.is_none() && kinds.contains(Type::FLONUM);
        Number { value, kinds: if is_left_to_primitive { Type::OTHER_NUMBER } else { kinds } }
    }

    pub fn arithmetic(&mut self, intrinsic: Intrinsic, operands: &[Operand]) -> Option<Operand> {
        use Intrinsic::*;
        let numbers: Vec<Number> = operands.iter().map(|&value| self.number(value)).collect();
        let (zero, one) = (self.number(ZERO), self.number(ONE));
        match (intrinsic, &numbers[..]) {
            (Subtract, &[x]) => self.chain(Subtract, &[zero, x]),
            (Add | Subtract | Multiply | Divide | Min | Max, [_, _, ..]) => {
                self.chain(intrinsic, &numbers)
            }
            (Add1, &[x]) => self.chain(Add, &[x, one]),
            (Sub1, &[x]) => self.chain(Subtract, &[x, one]),
            (Square, &[x]) => self.chain(Multiply, &[x, x]),
            (Expt, &[x, power]) if power.value == Operand::count(2) && x.kinds == Type::FIXNUM => {
                self.chain(Multiply, &[x, x])
            }
            (Abs, &[x]) if x.kinds.contains(Type::FLONUM) => {
                self.allow_for(&[x], Type::MIXED);
                let paths = self.paths(x, x)?;
                let inexact = |this: &mut Self, x, _| this.on_float(Operation::FloatAbs, x);
                Some(self.on_paths(paths, x, x, |this| this.integer_abs(x), inexact))
            }
            (Sqrt, &[x]) if x.kinds.contains(Type::FLONUM) => {
                self.allow_for(&[x], Type::FLONUM);
                let float = self.attempt(Operation::Unbox, &[x.value]);
                self.check(
                    Test::FloatCompare(Comparison::LessOrEqual),
                    true,
                    &[Operand::Float(0), float],
                );
                Some(self.on_float(Operation::FloatSqrt, x))
            }
            (ToInexact, &[x]) if x.kinds != Type::OTHER_NUMBER => {
                self.allow_for(&[x], Type::MIXED);
                let float = self.float(x, Zero::Positive);
                Some(self.emit(Operation::Box, &[float]))
            }
            (Rounding | ToExact, [_]) => Some(self.integers(&numbers)?[0]),
            (Abs, &[x]) => self.integers(&numbers).map(|_| self.integer_abs(x)),
            (Quotient, [_, _]) => self.division(Operation::Quotient, &numbers),
            (Remainder, [_, _]) => self.division(Operation::Remainder, &numbers),
            (Modulo, [_, _]) => self.division(Operation::Modulo, &numbers),
            _ => None,
        }
    }

    /// Plans to rejoin if an operand may be of a kind that the inline code will not handle.
    fn allow_for(&mut self, numbers: &[Number], handled: Type) {
        if numbers.iter().any(|number| !handled.contains(number.kinds)) {
            self.expect_failures();
        }
    }

    /// Checks that all are small integers, if they may be.
    pub fn integers(&mut self, numbers: &[Number]) -> Option<Vec<Operand>> {
        if !numbers.iter().all(|number| number.kinds.contains(Type::FIXNUM)) {
            return None;
        }
        self.allow_for(numbers, Type::FIXNUM);
        Some(numbers.iter().map(|number| self.expect(number.value, Type::FIXNUM)).collect())
    }

    fn division(&mut self, operation: Operation, numbers: &[Number]) -> Option<Operand> {
        if numbers[1].value.as_fixnum().is_some_and(|divisor| divisor <= 0) {
            return None;
        }
        let operands = self.integers(numbers)?;
        self.check(Test::Compare(Comparison::Less), true, &[ZERO, operands[1]]);
        Some(self.emit(operation, &operands))
    }

    fn on_float(&mut self, operation: Operation, x: Number) -> Operand {
        let float = self.attempt(Operation::Unbox, &[x.value]);
        let result = self.emit(operation, &[float]);
        self.emit(Operation::Box, &[result])
    }

    pub fn paths(&self, x: Number, y: Number) -> Option<Paths> {
        let converts =
            |n: Number| n.kinds != Type::OTHER_NUMBER || self.slots.inexact(n.value).is_some();
        let integer = (x.kinds & y.kinds).contains(Type::FIXNUM);
        let float = (x.kinds | y.kinds).contains(Type::FLONUM) && converts(x) && converts(y);
        match (integer, float) {
            (true, true) => Some(Paths::Both),
            (true, false) => Some(Paths::Integer),
            (false, true) => Some(Paths::Float),
            (false, false) => None,
        }
    }

    /// Plans to rejoin if a fraction may turn up, other than a constant beside an inexact number.
    pub fn allow_for_fractions(&mut self, x: Number, y: Number) {
        for (number, other) in [(x, y), (y, x)] {
            if other.kinds != Type::FLONUM || self.slots.inexact(number.value).is_none() {
                self.allow_for(&[number], Type::MIXED);
            }
        }
    }

    /// Folds an operation over its operands from the left, as the primitive would.
    fn chain(&mut self, intrinsic: Intrinsic, numbers: &[Number]) -> Option<Operand> {
        let mut steps = Vec::new();
        let mut so_far = numbers[0];
        for &next in &numbers[1..] {
            let kinds = guess::arithmetic(intrinsic, &[so_far.kinds, next.kinds])?;
            steps.push((self.paths(so_far, next)?, so_far, next, kinds));
            so_far = Number { value: Operand::VOID, kinds };
        }
        for &(paths, x, y, kinds) in &steps {
            self.allow_for_fractions(x, y);
            let leaves_fraction = intrinsic == Intrinsic::Divide && paths != Paths::Float;
            let keeps_zero = matches!(intrinsic, Intrinsic::Multiply | Intrinsic::Divide)
                && paths != Paths::Integer
                && kinds.contains(Type::FIXNUM);
            if leaves_fraction || keeps_zero {
                self.expect_failures();
            }
        }
        let result = steps.into_iter().fold(numbers[0], |x, (paths, _, y, kinds)| {
            let integer = |this: &mut Self| this.integer_step(intrinsic, x, y);
            let inexact = |this: &mut Self, x, y| this.inexact_step(intrinsic, x, y);
            Number { value: self.on_paths(paths, x, y, integer, inexact), kinds }
        });
        Some(result.value)
    }

    /// `inexact` is for two numbers that are known not to be both exact.
    fn on_paths(
        &mut self,
        paths: Paths,
        x: Number,
        y: Number,
        integer: impl FnOnce(&mut Self) -> Operand,
        inexact: impl FnOnce(&mut Self, Number, Number) -> Operand,
    ) -> Operand {
        match paths {
            Paths::Integer => integer(self),
            Paths::Float => {
                let (x, y) = at_least_one_inexact(x, y);
                inexact(self, x, y)
            }
            Paths::Both => {
                let result = self.function.var();
                let join = self.function.block_with(vec![result]);
                let other = self.continue_if_integers(x, y);
                let integer = integer(self);
                self.jump(join, integer);
                self.block = other;
                let float = inexact(self, x, y);
                self.jump(join, float);
                self.block = join;
                Operand::Var(result)
            }
        }
    }

    /// Returns the block for when one is not a small integer, which is the likelier case: a variable
    /// that has once held an inexact number tends to go on doing so.
    pub fn continue_if_integers(&mut self, x: Number, y: Number) -> BlockId {
        // Done ahead of the branch, this can serve later operations too.
        for number in [x, y].into_iter().filter(|number| number.kinds.contains(Type::FLONUM)) {
            self.emit(Operation::Unbox, &[number.value]);
        }
        let other = self.function.block();
        for number in [x, y].into_iter().filter(|number| number.value.as_fixnum().is_none()) {
            self.continue_if(Test::Is(Type::FIXNUM), true, &[number.value], other);
            self.function.blocks[self.block].cold = true;
        }
        other
    }

    fn integer_abs(&mut self, x: Number) -> Operand {
        let x = self.expect(x.value, Type::FIXNUM);
        let negated = self.attempt(Operation::Integer(Arithmetic::Subtract), &[ZERO, x]);
        self.emit(Operation::Maximum, &[x, negated])
    }

    fn integer_step(&mut self, intrinsic: Intrinsic, x: Number, y: Number) -> Operand {
        let operands = [x, y].map(|number| self.expect(number.value, Type::FIXNUM));
        match (intrinsic, ring_operation(intrinsic)) {
            (_, Some(arithmetic)) => self.attempt(Operation::Integer(arithmetic), &operands),
            (Intrinsic::Min, _) => self.emit(Operation::Minimum, &operands),
            (Intrinsic::Max, _) => self.emit(Operation::Maximum, &operands),
            _ => self.exact_quotient(x, y),
        }
    }

    /// Fails unless the second small integer is positive, and divides the first.
    fn exact_quotient(&mut self, x: Number, y: Number) -> Operand {
        let operands = [x.value, y.value];
        self.check(Test::Compare(Comparison::Less), true, &[ZERO, y.value]);
        if y.value.as_fixnum().is_some_and(|divisor| divisor.count_ones() == 1) {
            let excess = self.emit(Operation::Modulo, &operands);
            self.check(Test::Same, true, &[excess, ZERO]);
            return self.emit(Operation::Quotient, &operands);
        }
        let quotient = self.emit(Operation::Quotient, &operands);
        let product = self.attempt(Operation::Integer(Arithmetic::Multiply), &[quotient, y.value]);
        self.check(Test::Same, true, &[product, x.value]);
        quotient
    }

    fn inexact_step(&mut self, intrinsic: Intrinsic, x: Number, y: Number) -> Operand {
        let (left, right) = match intrinsic {
            Intrinsic::Add => (Zero::Negative, Zero::Negative),
            Intrinsic::Subtract => (Zero::Negative, Zero::Positive),
            Intrinsic::Min | Intrinsic::Max => (Zero::Positive, Zero::Positive),
            _ => (Zero::Refused, Zero::Refused),
        };
        let operands = [self.float(x, left), self.float(y, right)];
        let result = match (intrinsic, ring_operation(intrinsic)) {
            (Intrinsic::Multiply, _) if let [TWO, x] | [x, TWO] = operands => {
                self.emit(Operation::Float(Arithmetic::Add), &[x, x])
            }
            (_, Some(arithmetic)) => self.emit(Operation::Float(arithmetic), &operands),
            (Intrinsic::Divide, _) if let Some(factor) = exact_reciprocal(operands[1]) => {
                self.emit(Operation::Float(Arithmetic::Multiply), &[operands[0], factor])
            }
            (Intrinsic::Divide, _) => self.emit(Operation::FloatDivide, &operands),
            _ => self.float_extreme(intrinsic, operands),
        };
        self.emit(Operation::Box, &[result])
    }

    /// The second of two that tie, as Racket has it. It fails on `+nan.0`.
    fn float_extreme(&mut self, intrinsic: Intrinsic, [x, y]: [Operand; 2]) -> Operand {
        let result = self.function.variables.push(Representation::Float);
        let (join, second) = (self.function.block_with(vec![result]), self.function.block());
        let [low, high] = if intrinsic == Intrinsic::Min { [x, y] } else { [y, x] };
        self.continue_if(Test::FloatCompare(Comparison::Less), true, &[low, high], second);
        self.jump(join, x);
        self.block = second;
        self.check(Test::FloatCompare(Comparison::LessOrEqual), true, &[high, low]);
        self.jump(join, y);
        self.block = join;
        Operand::Var(result)
    }

    /// The number as an unboxed double.
    pub fn float(&mut self, number: Number, zero: Zero) -> Operand {
        let Number { value, kinds } = number;
        if let Some(constant) = self.slots.inexact(value).filter(|_| value != ZERO) {
            return Operand::Float(constant.nearest.to_bits());
        }
        if !kinds.contains(Type::FIXNUM) {
            return self.attempt(Operation::Unbox, &[value]);
        }
        let to_float = Operation::ToFloat { negative_zero: zero == Zero::Negative };
        if zero == Zero::Refused {
            self.check(Test::Same, false, &[value, ZERO]);
        }
        if kinds.contains(Type::FLONUM) {
            let double = self.emit(Operation::Unbox, &[value]);
            return self.attempt(to_float, &[value, double]);
        }
        self.expect(value, Type::FIXNUM);
        self.attempt(to_float, &[value])
    }
}

/// Only a power of two has one.
fn exact_reciprocal(divisor: Operand) -> Option<Operand> {
    let Operand::Float(bits) = divisor else { return None };
    let (divisor, has_fraction) =
        (f64::from_bits(bits), bits.trailing_zeros() < f64::MANTISSA_DIGITS - 1);
    (divisor.is_normal() && !has_fraction).then(|| Operand::Float(divisor.recip().to_bits()))
}

fn ring_operation(intrinsic: Intrinsic) -> Option<Arithmetic> {
    match intrinsic {
        Intrinsic::Add => Some(Arithmetic::Add),
        Intrinsic::Subtract => Some(Arithmetic::Subtract),
        Intrinsic::Multiply => Some(Arithmetic::Multiply),
        _ => None,
    }
}

/// Narrows the guesses for a path on which both operands become doubles. If both were to turn out
/// exact, the result would have to be exact too, so one of them must be checked to be inexact.
fn at_least_one_inexact(x: Number, y: Number) -> (Number, Number) {
    let inexact = |number: Number| Number { kinds: Type::FLONUM, ..number };
    let is_sure = |number: Number| number.kinds & Type::MIXED == Type::FLONUM;
    if is_sure(x) || is_sure(y) {
        (x, y)
    } else if x.kinds.contains(Type::FLONUM) {
        (inexact(x), y)
    } else {
        (x, inexact(y))
    }
}
