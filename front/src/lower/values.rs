//! Refuses several values where one belongs.
//!
//! Several values travel as one object, so nothing stops them from becoming an argument. This pass
//! finds the functions that may return such an object, and checks their results where they are
//! used. A program that cannot make several values is left as it is.

use htdpc_runtime::data::primitive::Primitive;
use htdpc_runtime::data::tables::SiteId;
use rustc_hash::{FxHashMap, FxHashSet};

use super::build::{self, Slot};
use crate::core::{Expr, Step, Variable};
use crate::library::is_listed;

/// The primitives that return several values.
const PRODUCERS: &str = "values quotient/remainder integer-sqrt/remainder";
/// The primitives that take several values as their first argument.
const CONSUMERS: &str =
    "%observe %print-values %expect-values %values->list %nth-of-values %keep-promise!";

#[derive(Default)]
pub struct Plurals {
    has_producer: bool,
    /// Variables that keep a result only to return it later.
    holders: FxHashSet<Variable>,
    /// The named functions that always return one value.
    singular: FxHashSet<Slot>,
}

impl Plurals {
    /// Lets `variable` hold several values.
    pub fn allow(&mut self, variable: Variable) -> Variable {
        self.holders.insert(variable);
        variable
    }

    /// Notes a reference to a primitive.
    pub fn note(&mut self, primitive: &Primitive) {
        self.has_producer |= is_listed(PRODUCERS, primitive.name);
    }

    /// Adds the checks to a module's steps and entries.
    pub fn check(&mut self, steps: &mut [Step], entries: &mut [Expr]) {
        if !self.has_producer {
            return;
        }
        let mut survey = Survey::default();
        for step in steps.iter() {
            match step {
                Step::Define(global, value) => {
                    survey.definition(self, Slot::Global(*global), value)
                }
                Step::Run(effect) => survey.visit(self, effect),
            }
        }
        entries.iter().for_each(|entry| survey.visit(self, entry));
        survey.settle(self);
        for step in steps {
            match step {
                Step::Define(_, value) => self.rewrite(value, true),
                Step::Run(effect) => self.rewrite(effect, false),
            }
        }
        entries.iter_mut().for_each(|entry| self.rewrite(entry, true));
    }
}

fn is_consumer(callee: &Expr) -> bool {
    matches!(callee, Expr::Primitive(it) if is_listed(CONSUMERS, it.name))
}

/// What a result depends on.
enum Source {
    One,
    Several,
    CallOf(Slot),
}

#[derive(Default)]
struct Survey {
    functions: Vec<Slot>,
    /// Slots whose calls may return several values.
    plural: Vec<Slot>,
    /// For each slot, the functions that return what it returns.
    tail_callers: FxHashMap<Slot, Vec<Slot>>,
}

impl Survey {
    fn visit(&mut self, plurals: &Plurals, expression: &Expr) {
        match expression {
            Expr::Let(variable, value, body) => {
                self.definition(plurals, Slot::Local(*variable), value);
                return self.visit(plurals, body);
            }
            Expr::LetRec(bindings, body) => {
                bindings
                    .iter()
                    .for_each(|(it, value)| self.definition(plurals, Slot::Local(*it), value));
                return self.visit(plurals, body);
            }
            Expr::SetLocal(variable, _) => self.plural.push(Slot::Local(*variable)),
            Expr::SetGlobal(global, _) => self.plural.push(Slot::Global(*global)),
            _ => {}
        }
        expression.each_child(|child| self.visit(plurals, child));
    }

    fn definition(&mut self, plurals: &Plurals, slot: Slot, value: &Expr) {
        if let Expr::Lambda(lambda) = value {
            self.functions.push(slot);
            lambda.body.each_result(&mut |result| match plurals.source(result) {
                Source::One => {}
                Source::Several => self.plural.push(slot),
                Source::CallOf(callee) => self.tail_callers.entry(callee).or_default().push(slot),
            });
        }
        self.visit(plurals, value);
    }

    /// Assumes that every function is singular, and withdraws that along the tail calls.
    fn settle(mut self, plurals: &mut Plurals) {
        plurals.singular.extend(self.functions);
        self.plural.extend(self.tail_callers.keys().filter(|it| !plurals.singular.contains(it)));
        while let Some(slot) = self.plural.pop() {
            plurals.singular.remove(&slot);
            self.plural.extend(self.tail_callers.remove(&slot).unwrap_or_default());
        }
    }
}

impl Plurals {
    fn source(&self, expression: &Expr) -> Source {
        match expression {
            Expr::Local(variable) if self.holders.contains(variable) => Source::Several,
            Expr::Call(call) => match call.callee {
                Expr::Primitive(primitive) if !is_listed(PRODUCERS, primitive.name) => Source::One,
                Expr::Local(variable) => Source::CallOf(Slot::Local(variable)),
                Expr::Global(global) => Source::CallOf(Slot::Global(global)),
                _ => Source::Several,
            },
            _ => Source::One,
        }
    }

    /// `single` says whether the expression must have exactly one value.
    fn rewrite(&self, expression: &mut Expr, single: bool) {
        let is_plural = match self.source(expression) {
            Source::One => false,
            Source::Several => true,
            Source::CallOf(callee) => !self.singular.contains(&callee),
        };
        self.rewrite_parts(expression, single);
        // Library code takes care of itself, and is not slowed down.
        if let Expr::Call(call) = expression
            && single
            && is_plural
            && call.site != SiteId::LIBRARY
        {
            let (site, call) = (call.site, expression.take());
            *expression = build::primitive_at(site, "%single-value", [call]);
        }
    }

    fn rewrite_parts(&self, expression: &mut Expr, single: bool) {
        let (first_is_single, first, last) = match expression {
            Expr::If(test, yes, no) => {
                self.rewrite(yes, single);
                (true, test, no)
            }
            Expr::Let(variable, value, body) => {
                (single || !self.holders.contains(variable), value, body)
            }
            Expr::Sequence(effect, last) => (false, effect, last),
            Expr::LetRec(bindings, body) => {
                bindings
                    .iter_mut()
                    .for_each(|(it, value)| self.rewrite(value, !self.holders.contains(it)));
                return self.rewrite(body, single);
            }
            Expr::Lambda(lambda) => return self.rewrite(&mut lambda.body, false),
            Expr::Call(call) if is_consumer(&call.callee) => {
                return call
                    .arguments
                    .iter_mut()
                    .for_each(|argument| self.rewrite(argument, false));
            }
            _ => return expression.each_child_mut(|child| self.rewrite(child, true)),
        };
        self.rewrite(first, first_is_single);
        self.rewrite(last, single);
    }
}
