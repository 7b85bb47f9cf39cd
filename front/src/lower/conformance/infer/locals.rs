//! Local functions, which seldom have signatures. Each is supposed to get nothing and to return
//! nothing, and the code is walked again until no call and no answer says otherwise.
//!
//! ```text
//! (local [(define (loop l acc) (if (empty? l) acc (loop (rest l) (cons (sqr (first l)) acc))))]
//!   (loop numbers '()))
//!
//! walk 1   l: numbers   acc: '()
//! walk 2   l: numbers   acc: numbers   result: '()
//! walk 3   l: numbers   acc: numbers   result: numbers
//! ```

use std::mem;

use super::{Fact, Inference, Purpose};
use crate::core::{Expr, Variable};
use crate::lower::conformance::types::Type;

/// After this many walks, nothing is believed of any local function.
const MAX_WALKS: usize = 12;
/// A type that has grown this often would go on doing so, as a tree's does.
const MAX_GROWTHS: usize = 3;

pub struct Summary {
    /// The parameters', and then the result's.
    bounds: Vec<Bound>,
}

#[derive(Clone, Copy)]
struct Bound {
    fact: Fact,
    growths: usize,
}

impl Inference<'_, '_> {
    /// Walks some code for the purpose in hand, once its local functions have been worked out.
    pub fn settled<T>(&mut self, mut walk: impl FnMut(&mut Self) -> T) -> T {
        if self.has_local_functions {
            let purpose = mem::replace(&mut self.purpose, Purpose::Look);
            let is_settled = (0..MAX_WALKS).any(|_| {
                walk(self);
                !mem::take(&mut self.has_grown)
            });
            if !is_settled {
                self.has_local_functions = false;
                self.summaries.clear();
            }
            (self.purpose, self.betrays) = (purpose, false);
        }
        walk(self)
    }

    /// Notes that the variable is about to be bound to this value.
    pub(super) fn declare(&mut self, variable: Variable, value: &Expr) {
        if let Expr::Lambda(lambda) = value
            && lambda.rest.is_none()
            && self.has_local_functions
            && !self.assigned.contains(&variable)
        {
            let nothing = Bound { fact: Fact::firm(Type::NEVER), growths: 0 };
            let bounds = vec![nothing; lambda.parameters.len() + 1];
            self.summaries.entry(variable).or_insert(Summary { bounds });
        }
    }

    /// Walks the value of a variable that has been declared.
    pub(super) fn definition(&mut self, variable: Variable, value: &mut Expr) -> Fact {
        let (Some(summary), Expr::Lambda(lambda)) = (self.summaries.get(&variable), &mut *value)
        else {
            return self.expression(value);
        };
        let facts = Vec::from_iter(summary.bounds.iter().map(|bound| bound.fact));
        let result = self.function(lambda, &facts);
        self.allow(variable, lambda.parameters.len(), result);
        Fact::UNKNOWN
    }

    pub(super) fn is_local_function(&self, expr: &Expr) -> bool {
        matches!(expr, Expr::Local(variable) if self.summaries.contains_key(variable))
    }

    /// What a call returns, if it is one that a local function accepts.
    pub(super) fn local_result(&mut self, callee: &Expr, arguments: &[Fact]) -> Option<Fact> {
        let &Expr::Local(variable) = callee else { return None };
        let (result, parameters) = self.summaries.get(&variable)?.bounds.split_last()?;
        let result = (parameters.len() == arguments.len()).then_some(result.fact)?;
        arguments.iter().enumerate().for_each(|(at, &fact)| self.allow(variable, at, fact));
        Some(result)
    }

    /// Notes that the variable is used as a value, so that anything may call it.
    pub(super) fn escape(&mut self, variable: Variable) {
        let count = self.summaries.get(&variable).map_or(0, |summary| summary.bounds.len() - 1);
        (0..count).for_each(|at| self.allow(variable, at, Fact::UNKNOWN));
    }

    fn allow(&mut self, function: Variable, at: usize, more: Fact) {
        let Bound { fact, mut growths } = self.summaries[&function].bounds[at];
        let mut set = fact.set;
        if !self.pass.types.includes(set, more.set) {
            growths += 1;
            let joined = self.pass.types.join([set, more.set]);
            set = if growths < MAX_GROWTHS {
                self.pass.types.widen(joined)
            } else {
                self.named(joined)
            };
        }
        let wider = Fact::given(set, &[fact, more]);
        self.has_grown |= wider != fact;
        self.summaries
            .entry(function)
            .and_modify(|it| it.bounds[at] = Bound { fact: wider, growths });
    }

    /// A type from the signature of the enclosing function that includes `set`, or else any value.
    fn named(&mut self, set: Type) -> Type {
        let Some(owner) = self.owner.map(|id| &self.pass.signed[id]) else { return Type::ANY };
        let checks = [&owner.result].into_iter().chain(&owner.parameters);
        let candidates = Vec::from_iter(checks.map(|check| check.assurance()));
        let types = &mut self.pass.types;
        let fitting = candidates.into_iter().find(|&it| it != Type::ANY && types.includes(it, set));
        fitting.unwrap_or(Type::ANY)
    }
}
