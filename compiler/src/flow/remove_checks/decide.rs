//! What the facts say about a test, and what a test's outcome adds to them.

use htdpc_runtime::Value;
use htdpc_runtime::memory::value::layout::{FIXNUM_MAX, FIXNUM_MIN};

use super::Sweep;
use super::facts::Fact;
use crate::flow::{Arithmetic, Comparison, Operand, Test, Type};

impl Sweep<'_> {
    pub fn decide(&self, test: Test, operands: &[Operand]) -> Option<bool> {
        let first = self.type_of(*operands.first()?);
        match (test, operands) {
            (Test::Is(expected), _) => first.is_within(expected),
            (Test::IsObject, _)
                if let Some(settled) =
                    first.is_within(Type::OBJECT).filter(|_| !first.contains(Type::FLONUM)) =>
            {
                Some(settled)
            }
            (Test::HasShape(kind, _), _) if !first.contains(Type::of_kind(kind)) => Some(false),
            (Test::Same, [x, y]) if x == y => Some(true),
            (Test::Same, [Operand::Immediate(_), Operand::Immediate(_)]) => Some(false),
            (Test::Same, [_, y]) if !first.intersects(self.type_of(*y)) => Some(false),
            (Test::Compare(comparison), [x, y])
                if let Some((x, y)) = x.as_fixnum().zip(y.as_fixnum()) =>
            {
                Some(
                    x < y && comparison != Comparison::Equal
                        || x == y && comparison != Comparison::Less,
                )
            }
            _ => self.facts.outcome(test, operands),
        }
    }

    /// The cheapest test that decides this one here, and its outcome when this one holds.
    pub fn narrow(&self, test: Test, operands: &[Operand]) -> (Test, bool) {
        let expected = match test {
            Test::Is(expected) => expected,
            Test::HasShape(kind, variant)
                if self.decide(Test::IsObject, operands) == Some(true) =>
            {
                return (Test::ObjectHasShape(kind, variant), true);
            }
            _ => return (test, true),
        };
        let possible = self.type_of(operands[0]);
        match possible - expected {
            other if Type::SINGLETONS.iter().any(|&(singleton, _)| singleton == other) => {
                (Test::Is(other), false)
            }
            // The code for these two does not depend on their members.
            _ if expected == Type::IMMEDIATE || expected == Type::BOOLEAN => (test, true),
            _ => (Test::Is(possible & expected), true),
        }
    }

    pub fn assume(&mut self, test: Test, operands: &[Operand], outcome: bool) {
        match test {
            Test::Is(tested) => {
                let known = self.type_of(operands[0]) & if outcome { tested } else { !tested };
                return self.facts.add(Fact::Is(operands[0], known));
            }
            Test::IsObject => {
                let known = if outcome { Type::OBJECT | Type::FLONUM } else { !Type::OBJECT };
                self.facts.add(Fact::Is(operands[0], known));
            }
            Test::HasShape(kind, _) if outcome => {
                self.facts.add(Fact::Is(operands[0], Type::of_kind(kind)))
            }
            _ => {}
        }
        self.facts.add(Fact::Outcome(test, operands.into(), outcome));
    }

    /// Whether earlier comparisons show that adding a constant, or taking it away, cannot overflow.
    pub fn stays_small(&self, arithmetic: Arithmetic, operands: &[Operand]) -> bool {
        let Some((x, step)) = as_step(arithmetic, operands) else { return false };
        let range = self.facts.range_of(x);
        [range.start(), range.end()].iter().all(|&bound| Value::fixnum(bound + step).is_some())
    }

    /// Unlike its result, this is worth remembering across a call.
    pub fn note_no_overflow(&mut self, arithmetic: Arithmetic, operands: &[Operand]) {
        let Some((x, step)) = as_step(arithmetic, operands) else { return };
        let bound = Value::fixnum(if step < 0 { FIXNUM_MIN } else { FIXNUM_MAX } - step);
        let Some(bound) = bound.map(Operand::Immediate) else { return };
        let ordered = if step < 0 { [bound, x] } else { [x, bound] };
        self.assume(Test::Compare(Comparison::LessOrEqual), &ordered, true);
    }
}

/// An operand, and the constant that the operation adds to it.
fn as_step(arithmetic: Arithmetic, operands: &[Operand]) -> Option<(Operand, i64)> {
    match (arithmetic, operands[0].as_fixnum(), operands[1].as_fixnum()) {
        (Arithmetic::Add, _, Some(step)) => Some((operands[0], step)),
        (Arithmetic::Add, Some(step), _) => Some((operands[1], step)),
        (Arithmetic::Subtract, _, Some(step)) => Some((operands[0], -step)),
        _ => None,
    }
}
