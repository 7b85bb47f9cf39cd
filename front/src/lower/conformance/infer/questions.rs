//! What a question tells about variables in each of its answers.

use htdpc_runtime::data::primitive::Intrinsic;

use super::{Fact, Inference};
use crate::core::{CallMode, Expr};
use crate::lower::build;
use crate::lower::conformance::operations::{Range, recognised_by};
use crate::lower::conformance::types::{Atoms, Node};

impl Inference<'_, '_> {
    /// Narrows what is known, for the answer that follows if `question` has this truth.
    pub(super) fn assume(&mut self, question: &Expr, truth: bool) {
        use Intrinsic::*;
        let call = match question {
            // These are an `and` that holds, and an `or` that does not.
            Expr::If(first, yes, no) => {
                let (rest, other) = if truth { (yes, no) } else { (no, yes) };
                if matches!((&**other, build::boolean(!truth)), (Expr::Constant(a), Expr::Constant(b)) if *a == b)
                {
                    self.assume(first, truth);
                    self.assume(rest, truth);
                }
                return;
            }
            Expr::Local(_) => return self.narrow(question, &Node::Atoms(Atoms::FALSE), !truth),
            Expr::Call(call) if call.mode != CallMode::Spread => call,
            _ => return,
        };
        let Some(operation) = self.pass.operation(&call.callee, call.arguments.len()) else {
            return;
        };
        let zero = &self.pass.cx.out.count(0);
        let tables = &self.pass.cx.out.program.tables;
        let kind = recognised_by(tables, operation.primitive, operation.leading(&call.arguments));
        match (operation.primitive.intrinsic, &call.arguments[..], kind) {
            (Some(Not | IsFalse), [answer], _) => self.assume(answer, !truth),
            (_, [.., subject], Some(kind)) => self.narrow(subject, &kind, truth),
            _ if !operation.constants.is_empty() => {}
            (Some(Question), [answer, _], _) => self.assume(answer, truth),
            (Some(Eq), [subject, constant @ Expr::Constant(_)], _) => {
                let constant = self.operand(constant).set;
                if let kind @ Node::Atoms(_) = self.pass.types.node(constant).clone() {
                    self.narrow(subject, &kind, truth);
                }
            }
            (Some(IsZero), [x], _) if !truth => self.exclude(x, zero),
            (Some(NumberEqual), [x, y], _) if !truth => {
                self.exclude(x, y);
                self.exclude(y, x);
            }
            (Some(IsPositive), [x], _) => self.order(zero, x, truth),
            (Some(IsNegative), [x], _) => self.order(x, zero, truth),
            (Some(Less), [x, y], _) | (Some(Greater), [y, x], _) => self.order(x, y, truth),
            (Some(GreaterOrEqual), [x, y], _) | (Some(LessOrEqual), [y, x], _) => {
                self.order(x, y, !truth)
            }
            _ => {}
        }
    }

    fn refine(&mut self, subject: &Expr, fact: Fact) {
        if let Expr::Local(variable) = *subject {
            let before = self.operand(subject);
            self.narrowed.push((variable, before));
            self.bind(variable, fact);
        }
    }

    fn narrow(&mut self, subject: &Expr, kind: &Node, belongs: bool) {
        let fact = self.operand(subject);
        let set = self.pass.types.narrow(fact.set, kind, belongs);
        self.refine(subject, Fact { set, ..fact });
    }

    /// Notes that `x` is less than `y`, or that it is not.
    fn order(&mut self, x: &Expr, y: &Expr, is_less: bool) {
        let (lower, upper) = if is_less { (x, y) } else { (y, x) };
        let bound = self.operand(lower);
        let least = self.pass.range(bound.set).least();
        self.raise_bound(upper, least.and_then(|it| it.checked_add(is_less.into())), bound);
    }

    /// Notes that `x` is not the number `y`.
    fn exclude(&mut self, x: &Expr, y: &Expr) {
        let (own, excluded) = (self.operand(x), self.operand(y));
        let least = self.pass.range(own.set).least();
        let least = least.filter(|_| least == self.pass.integer(excluded.set));
        self.raise_bound(x, least.and_then(|it| it.checked_add(1)), excluded);
    }

    fn raise_bound(&mut self, subject: &Expr, least: Option<i64>, premise: Fact) {
        let fact = self.operand(subject);
        let (range, narrower) = (self.pass.range(fact.set), Range::Integer(least));
        let types = &self.pass.types;
        // A bound is worth less than what it would replace.
        let is_plain = |&it: &_| matches!(types.node(it), Node::Atoms(_) | Node::AtLeast(_));
        if (Range::Integer(None)..narrower).contains(&range)
            && (premise.is_firm || !fact.is_firm)
            && types.members(fact.set).iter().all(is_plain)
        {
            let set = self.pass.numbers(narrower);
            self.refine(subject, Fact { set, ..fact });
        }
    }
}
