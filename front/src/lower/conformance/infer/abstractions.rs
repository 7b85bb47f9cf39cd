//! The library's functions that call another on the items of a list.

use super::{Fact, Inference};
use crate::core::{Call, Expr};
use crate::lower::conformance::types::Atoms;

impl Inference<'_, '_> {
    /// Walks the call if it is of such a function.
    pub(super) fn abstraction(&mut self, call: &mut Call) -> Option<Fact> {
        let Expr::Global(callee) = call.callee else { return None };
        let name = *self.pass.abstractions.get(&callee)?;
        let item = match (name, &mut call.arguments[..]) {
            ("build-list", [count, function]) => {
                self.expression(count);
                let index = Fact::firm(self.pass.types.atoms(Atoms::NATURAL));
                self.apply(function, &[index])
            }
            ("map", [function, list]) => {
                let item = self.item(list);
                self.apply(function, &[item])
            }
            (
                "filter" | "argmax" | "argmin" | "andmap" | "ormap" | "for-each",
                [function, list],
            ) => {
                let item = self.item(list);
                self.apply(function, &[item]);
                match name {
                    "filter" => item,
                    "argmax" | "argmin" => return Some(item),
                    _ => return Some(Fact::UNKNOWN),
                }
            }
            ("sort" | "quicksort", [list, function]) => {
                let item = self.item(list);
                self.apply(function, &[item, item]);
                item
            }
            ("foldr" | "foldl", [function, base, list]) => {
                let (base, item) = (self.expression(base), self.item(list));
                return Some(self.fold(function, base, item));
            }
            _ => return None,
        };
        Some(Fact { set: self.pass.types.list(item.set), ..item })
    }

    fn item(&mut self, list: &mut Expr) -> Fact {
        let list = self.expression(list);
        Fact::given(self.pass.types.items(list.set), &[list])
    }

    /// Guesses the accumulator's type from one round, and keeps the guess if a second bears it out.
    fn fold(&mut self, function: &mut Expr, base: Fact, item: Fact) -> Fact {
        let guess = self.trial(|it| {
            let first = it.apply(function, &[item, base]);
            let mut guess = it.join(&[base, first]);
            guess.set = it.pass.types.widen(guess.set);
            let second = it.apply(function, &[item, guess]);
            it.pass
                .types
                .includes(guess.set, second.set)
                .then(|| Fact::given(guess.set, &[guess, second]))
        });
        self.trials += 1;
        let last = self.apply(function, &[item, guess.flatten().unwrap_or(Fact::UNKNOWN)]);
        self.trials -= 1;
        self.join(&[base, last])
    }

    /// What `function` returns, when the library calls it only on such arguments.
    pub(super) fn apply(&mut self, function: &mut Expr, arguments: &[Fact]) -> Fact {
        if let Expr::Lambda(lambda) = function
            && lambda.parameters.len() == arguments.len()
        {
            return self.function(lambda, arguments);
        }
        self.visit_callee(function);
        let result = self.result(function, &[], arguments);
        if let Some((callee, false)) = self.pass.signed_callee(function, arguments.len())
            && self.should_redirect(callee, arguments)
        {
            *function = self.pass.way_in(callee, arguments);
        }
        result
    }
}
