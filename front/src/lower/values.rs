//! Refuses several values where one belongs.
//!
//! Several values travel as one object, so nothing stops them from becoming an argument. This pass
//! finds the functions that may return such an object, and checks their results where they are
//! used. A program that cannot make several values is left as it is, and a function such as `map`
//! gets checks only if one that can is used as a value.

use htdpc_runtime::data::primitive::Primitive;
use rustc_hash::{FxHashMap, FxHashSet};

use super::build::{self, Slot};
use crate::core::{Expr, Lambda, Program, Step, Variable};
use crate::library::is_listed;

/// The primitives that return several values.
const PRODUCERS: &str = "values quotient/remainder integer-sqrt/remainder";
/// The primitives that take several values as their first argument.
const CONSUMERS: &str = "%observe %single-value %print-values %expect-values %values->list %nth-of-values \
     %keep-promise!";

/// The name of the prelude's variables that may hold several values.
pub const HOLDER: &str = "%results";

#[derive(Default)]
pub struct Plurals {
    has_producer: bool,
    /// Variables that keep a result only to return it later.
    holders: FxHashSet<Variable>,
    /// What may return several values.
    plural: FxHashSet<Callee>,
}

impl Plurals {
    /// Lets `variable` hold several values.
    pub fn allow(&mut self, variable: Variable) -> Variable {
        self.holders.insert(variable);
        variable
    }

    pub fn are_possible(&self) -> bool {
        self.has_producer
    }

    /// Notes a reference to a primitive.
    pub fn note(&mut self, primitive: &Primitive) {
        self.has_producer |= is_listed(PRODUCERS, primitive.name);
    }

    /// Adds the checks that the program lacks. A later module can call for some in an earlier one.
    pub fn check(&mut self, Program { steps, entries, .. }: &mut Program) {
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
        entries.values().iter().for_each(|entry| survey.visit(self, entry));
        survey.settle(self);
        for step in steps {
            match step {
                Step::Define(_, value) => self.rewrite(value, true),
                Step::Run(effect) => self.rewrite(effect, false),
            }
        }
        entries.values_mut().iter_mut().for_each(|entry| self.rewrite(entry, true));
    }
}

fn is_consumer(callee: &Expr) -> bool {
    matches!(callee, Expr::Primitive(it) if is_listed(CONSUMERS, it.name))
}

/// What a call may run.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Callee {
    Named(Slot),
    /// Any function that is used as a value.
    Unknown,
}

/// What a result depends on.
enum Source {
    One,
    Several,
    CallOf(Callee),
}

#[derive(Default)]
struct Survey {
    functions: FxHashSet<Slot>,
    called: FxHashSet<Slot>,
    assigned: FxHashSet<Slot>,
    /// Those that plainly return several values.
    plural: Vec<Callee>,
    /// For each callee, those that return what it returns.
    relays: FxHashMap<Callee, Vec<Callee>>,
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
            Expr::Lambda(lambda) => return self.function(plurals, Callee::Unknown, lambda),
            Expr::Call(call) => {
                match (slot_of(&call.callee), &call.callee) {
                    (Some(slot), _) => _ = self.called.insert(slot),
                    (None, Expr::Primitive(_)) => {}
                    (None, callee) => self.visit(plurals, callee),
                }
                return call.arguments.iter().for_each(|argument| self.visit(plurals, argument));
            }
            Expr::Primitive(it) if is_listed(PRODUCERS, it.name) => {
                self.plural.push(Callee::Unknown)
            }
            Expr::SetLocal(variable, _) => _ = self.assigned.insert(Slot::Local(*variable)),
            Expr::SetGlobal(global, _) => _ = self.assigned.insert(Slot::Global(*global)),
            _ if let Some(slot) = slot_of(expression) => {
                self.relay(Callee::Named(slot), Callee::Unknown)
            }
            _ => {}
        }
        expression.each_child(|child| self.visit(plurals, child));
    }

    fn definition(&mut self, plurals: &Plurals, slot: Slot, value: &Expr) {
        let Expr::Lambda(lambda) = value else { return self.visit(plurals, value) };
        self.functions.insert(slot);
        self.function(plurals, Callee::Named(slot), lambda);
    }

    fn function(&mut self, plurals: &Plurals, function: Callee, lambda: &Lambda) {
        lambda.body.each_result(&mut |result| match plurals.source(result) {
            Source::One => {}
            Source::Several => self.plural.push(function),
            Source::CallOf(callee) => self.relay(callee, function),
        });
        self.visit(plurals, &lambda.body);
    }

    fn relay(&mut self, from: Callee, to: Callee) {
        self.relays.entry(from).or_default().push(to);
    }

    /// Assumes that every callee returns one value, and withdraws that along the tail calls.
    fn settle(mut self, plurals: &mut Plurals) {
        let is_open = |slot: &&Slot| !self.functions.contains(slot) || self.assigned.contains(slot);
        let open = self.called.iter().filter(is_open).map(|&slot| Callee::Named(slot));
        self.relays.entry(Callee::Unknown).or_default().extend(open);
        while let Some(callee) = self.plural.pop() {
            plurals.plural.insert(callee);
            self.plural.extend(self.relays.remove(&callee).unwrap_or_default());
        }
    }
}

fn slot_of(expression: &Expr) -> Option<Slot> {
    match *expression {
        Expr::Local(variable) => Some(Slot::Local(variable)),
        Expr::Global(global) => Some(Slot::Global(global)),
        _ => None,
    }
}

impl Plurals {
    fn source(&self, expression: &Expr) -> Source {
        match expression {
            Expr::Local(variable) if self.holders.contains(variable) => Source::Several,
            Expr::Call(call) => match &call.callee {
                Expr::Primitive(primitive) if is_listed(PRODUCERS, primitive.name) => {
                    Source::Several
                }
                Expr::Primitive(_) => Source::One,
                callee => Source::CallOf(slot_of(callee).map_or(Callee::Unknown, Callee::Named)),
            },
            _ => Source::One,
        }
    }

    /// `single` says whether the expression must have exactly one value.
    fn rewrite(&self, expression: &mut Expr, single: bool) {
        let is_plural = match self.source(expression) {
            Source::One => false,
            Source::Several => true,
            Source::CallOf(callee) => self.plural.contains(&callee),
        };
        self.rewrite_parts(expression, single);
        if let Expr::Call(call) = expression
            && single
            && is_plural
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
