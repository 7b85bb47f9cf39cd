//! What is known on every path to one point of a function.

use std::ops::RangeInclusive;

use htdpc_runtime::memory::value::layout::{FIXNUM_MAX, FIXNUM_MIN};

use crate::flow::{Comparison, Operand, Operands, Operation, Test, Type};

/// Older facts are forgotten, which keeps the pass linear in a function's size.
const MAX_FACTS: usize = 48;

#[derive(Clone, PartialEq)]
pub enum Fact {
    /// The value has one of these types.
    Is(Operand, Type),
    Outcome(Test, Operands, bool),
    /// The value, split, has this double.
    Double(Operand, Operand),
    /// The operation gives this result.
    Computes(Operation, Operands, Operand),
}

#[derive(Clone, Default)]
pub struct Facts(Vec<Fact>);

impl Facts {
    pub fn add(&mut self, fact: Fact) {
        if self.0.len() == MAX_FACTS {
            self.0.remove(0);
        }
        self.0.push(fact);
    }

    pub fn type_of(&self, value: Operand) -> Type {
        self.0.iter().fold(Type::ANY, |known, fact| match *fact {
            Fact::Is(subject, narrower) if subject == value => known & narrower,
            _ => known,
        })
    }

    pub fn outcome(&self, test: Test, operands: &[Operand]) -> Option<bool> {
        self.0.iter().find_map(|fact| match (fact, test) {
            (Fact::Outcome(known, on, outcome), _) if *known == test && on[..] == *operands => {
                Some(*outcome)
            }
            // An object has only one shape.
            (Fact::Outcome(Test::HasShape(..), on, true), Test::HasShape(..))
                if on[..] == *operands =>
            {
                Some(false)
            }
            _ => None,
        })
    }

    /// What the comparisons so far leave possible for a small integer.
    pub fn range_of(&self, value: Operand) -> RangeInclusive<i64> {
        let (mut least, mut most) = (FIXNUM_MIN, FIXNUM_MAX);
        for fact in &self.0 {
            // `low + gap <= high`
            let (low, high, gap) = match fact {
                Fact::Outcome(Test::Compare(comparison), on, outcome) => {
                    match (comparison, outcome) {
                        (Comparison::Less, true) => (on[0], on[1], 1),
                        (Comparison::Less, false) => (on[1], on[0], 0),
                        (Comparison::LessOrEqual, true) => (on[0], on[1], 0),
                        (Comparison::LessOrEqual, false) => (on[1], on[0], 1),
                        (Comparison::Equal, _) => continue,
                    }
                }
                Fact::Outcome(Test::Below, on, true) if on[0] == value => {
                    (least, most) = (least.max(0), most.min(FIXNUM_MAX - 1));
                    continue;
                }
                _ => continue,
            };
            if low == value {
                most = most.min(high.as_fixnum().unwrap_or(FIXNUM_MAX) - gap);
            }
            if high == value {
                least = least.max(low.as_fixnum().unwrap_or(FIXNUM_MIN) + gap);
            }
        }
        least..=most
    }

    pub fn result(&self, operation: Operation, operands: &[Operand]) -> Option<Operand> {
        self.0.iter().find_map(|fact| match fact {
            Fact::Computes(known, on, result) if *known == operation && on[..] == *operands => {
                Some(*result)
            }
            _ => None,
        })
    }

    pub fn double_of(&self, value: Operand) -> Option<Operand> {
        self.0.iter().find_map(|fact| match *fact {
            Fact::Double(subject, double) if subject == value => Some(double),
            _ => None,
        })
    }

    /// Keeps only what `other` knows too.
    pub fn meet(&mut self, other: &Facts) {
        self.0.retain_mut(|fact| match fact {
            Fact::Is(value, known) => {
                *known |= other.type_of(*value);
                *known != Type::ANY
            }
            _ => other.0.contains(fact),
        });
    }

    /// The facts whose every operand has another name.
    pub fn restated(self, name: impl Fn(Operand) -> Option<Operand>) -> Facts {
        let names = |operands: Operands| operands.into_iter().map(&name).collect::<Option<_>>();
        let restate = |fact| {
            Some(match fact {
                Fact::Is(value, known) => Fact::Is(name(value)?, known),
                Fact::Outcome(test, on, outcome) => Fact::Outcome(test, names(on)?, outcome),
                Fact::Double(value, double) => Fact::Double(name(value)?, name(double)?),
                Fact::Computes(operation, on, result) => {
                    Fact::Computes(operation, names(on)?, name(result)?)
                }
            })
        };
        Facts(self.0.into_iter().filter_map(restate).collect())
    }

    /// Forgets the results of the operations that a store may have changed.
    pub fn forget(&mut self, is_stale: impl Fn(Operation) -> bool) {
        self.0.retain(|fact| !matches!(*fact, Fact::Computes(known, ..) if is_stale(known)));
    }

    /// After a call. Besides what it may change, computing a value again beats saving it.
    pub fn forget_results(&mut self) {
        self.0.retain(|fact| !matches!(fact, Fact::Computes(..) | Fact::Double(..)));
    }
}
