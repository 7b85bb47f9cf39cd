//! Functions as arguments that need no wrapper.
//!
//! A wrapper checks both sides: that the function is called on the right arguments, and that it
//! returns the right result. A function that takes functions has a *proven variant* if its body is
//! sure to keep its side. A call takes that variant if its arguments are sure to keep theirs.

use std::mem;

use super::{Fact, Inference, Purpose};
use crate::core::Expr;
use crate::lower::conformance::SignedId;
use crate::lower::conformance::resolve::Check;
use crate::lower::conformance::types::{Node, Type};

/// How deep the functions that are walked more than once may nest.
const MAX_TRIALS: usize = 3;

impl Inference<'_, '_> {
    pub(super) fn is_trusted(&mut self, expr: &Expr) -> bool {
        let set = self.operand(expr).set;
        self.pass.trusted.contains(&set)
    }

    /// Walks some code without changing it, unless too many trials are under way.
    pub(super) fn trial<T>(&mut self, walk: impl FnOnce(&mut Self) -> T) -> Option<T> {
        (self.trials < MAX_TRIALS).then(|| {
            let (purpose, betrays) = (mem::replace(&mut self.purpose, Purpose::Look), self.betrays);
            self.trials += 1;
            let outcome = walk(self);
            self.trials -= 1;
            (self.purpose, self.betrays) = (purpose, betrays);
            outcome
        })
    }

    /// The variant of `callee` that a call with these arguments may take.
    pub(super) fn proven_variant(
        &mut self,
        callee: SignedId,
        is_repeat: bool,
        arguments: &mut [Expr],
    ) -> Option<SignedId> {
        let variant = self.pass.signed[callee].variant?;
        self.callees.push(variant);
        // A loop cannot change from one to the other.
        let is_own_loop = is_repeat && self.owner == Some(variant);
        let checks = self.pass.signed[variant].parameters.clone();
        let is_proven = self.pass.signed[variant].is_sound
            && is_repeat == is_own_loop
            && arguments.iter_mut().zip(checks).all(|(argument, check)| match check {
                Check::Trust(set) => self.keeps_to(argument, set),
                _ => true,
            });
        self.betrays |= is_own_loop && !is_proven;
        is_proven.then_some(variant)
    }

    fn keeps_to(&mut self, function: &mut Expr, signature: Type) -> bool {
        let (arguments, result) = self.terms(signature);
        let has_arity = match &*function {
            Expr::Lambda(lambda) => {
                lambda.rest.is_none() && lambda.parameters.len() == arguments.len()
            }
            other => {
                self.is_trusted(other)
                    || self.pass.signed_callee(other, arguments.len()).is_some()
                    || self.pass.operation(other, arguments.len()).is_some()
            }
        };
        let outcome = has_arity.then(|| {
            self.trial(|it| {
                it.betrays = false;
                (it.apply(function, &arguments), it.betrays)
            })
        });
        matches!(outcome, Some(Some((fact, false))) if self.pass.types.includes(result, fact.certainty()))
    }

    /// Walks an argument of a function that has a signature.
    pub(super) fn argument(&mut self, argument: &mut Expr, check: Check) -> Fact {
        let Check::Trust(signature) = check else { return self.expression(argument) };
        let (arguments, _) = self.terms(signature);
        self.trials += 1;
        self.apply(argument, &arguments);
        self.trials -= 1;
        Fact::UNKNOWN
    }

    /// What a function of this type is given, and what it must return.
    fn terms(&self, signature: Type) -> (Vec<Fact>, Type) {
        let Node::Function(parameters, result) = self.pass.types.node(signature) else {
            unreachable!("only functions are trusted")
        };
        (parameters.iter().copied().map(Fact::firm).collect(), *result)
    }
}
