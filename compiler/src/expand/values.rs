//! Refuses several values where one belongs.
//!
//! Several values travel as one object, so nothing stops them from becoming an argument. This pass
//! finds the functions that may return such an object, and checks their results where they are
//! used. A program that cannot make several values is left as it is.

use htdpc_runtime::primitive::Primitive;
use htdpc_runtime::tables::SiteId;
use rustc_hash::{FxHashMap, FxHashSet};

use super::binding::Place;
use super::build;
use super::context::Context;
use super::levels::is_listed;
use crate::core::{Expr, Step, Variable};

/// The primitives that return several values.
const PRODUCERS: &str = "values quotient/remainder integer-sqrt/remainder";
/// The primitives that take several values as their first argument.
const CONSUMERS: &str = "%print-values %expect-values %values->list %nth-of-values %keep-promise!";

#[derive(Default)]
pub struct Plurals {
    has_producer: bool,
    /// Variables that keep a result only to return it later.
    holders: FxHashSet<Variable>,
    /// The named functions that always return one value.
    singular: FxHashSet<Place>,
}

impl Context {
    /// A variable that may hold several values.
    pub fn holder_of_values(&mut self) -> Variable {
        let variable = self.temporary("result");
        self.plurals.holders.insert(variable);
        variable
    }

    /// Notes a reference to a primitive.
    pub fn primitive(&mut self, primitive: &'static Primitive) -> Expr {
        self.plurals.has_producer |= is_listed(PRODUCERS, primitive.name);
        Expr::Primitive(primitive)
    }

    /// Adds the checks to a module's steps and to the entries from `first_entry` on.
    pub fn check_single_values(&mut self, steps: &mut [Step], first_entry: usize) {
        let (plurals, entries) =
            (&mut self.plurals, &mut self.program.entries.values_mut()[first_entry..]);
        if !plurals.has_producer {
            return;
        }
        let mut survey = Survey::default();
        for step in steps.iter() {
            match step {
                Step::Define(global, value) => {
                    survey.definition(plurals, Place::Global(*global), value)
                }
                Step::Run(effect) => survey.visit(plurals, effect),
            }
        }
        entries.iter().for_each(|entry| survey.visit(plurals, entry));
        survey.settle(plurals);
        for step in steps {
            match step {
                Step::Define(_, value) => plurals.rewrite(value, true),
                Step::Run(effect) => plurals.rewrite(effect, false),
            }
        }
        entries.iter_mut().for_each(|entry| plurals.rewrite(entry, true));
    }
}

fn is_consumer(callee: &Expr) -> bool {
    matches!(callee, Expr::Primitive(it) if is_listed(CONSUMERS, it.name))
}

/// What a result depends on.
enum Source {
    One,
    Several,
    CallOf(Place),
}

#[derive(Default)]
struct Survey {
    functions: Vec<Place>,
    /// Places whose calls may return several values.
    plural: Vec<Place>,
    /// For each place, the functions that return what it returns.
    tail_callers: FxHashMap<Place, Vec<Place>>,
}

impl Survey {
    fn visit(&mut self, plurals: &Plurals, expression: &Expr) {
        match expression {
            Expr::Let(variable, value, body) => {
                self.definition(plurals, Place::Local(*variable), value);
                return self.visit(plurals, body);
            }
            Expr::LetRec(bindings, body) => {
                bindings
                    .iter()
                    .for_each(|(it, value)| self.definition(plurals, Place::Local(*it), value));
                return self.visit(plurals, body);
            }
            Expr::SetLocal(variable, _) => self.plural.push(Place::Local(*variable)),
            Expr::SetGlobal(global, _) => self.plural.push(Place::Global(*global)),
            _ => {}
        }
        expression.each_child(|child| self.visit(plurals, child));
    }

    fn definition(&mut self, plurals: &Plurals, place: Place, value: &Expr) {
        if let Expr::Lambda(lambda) = value {
            self.functions.push(place);
            lambda.body.each_result(&mut |result| match plurals.source(result) {
                Source::One => {}
                Source::Several => self.plural.push(place),
                Source::CallOf(callee) => self.tail_callers.entry(callee).or_default().push(place),
            });
        }
        self.visit(plurals, value);
    }

    /// Assumes that every function is singular, and withdraws that along the tail calls.
    fn settle(mut self, plurals: &mut Plurals) {
        plurals.singular.extend(self.functions);
        self.plural.extend(self.tail_callers.keys().filter(|it| !plurals.singular.contains(it)));
        while let Some(place) = self.plural.pop() {
            plurals.singular.remove(&place);
            self.plural.extend(self.tail_callers.remove(&place).unwrap_or_default());
        }
    }
}

impl Plurals {
    fn source(&self, expression: &Expr) -> Source {
        match expression {
            Expr::Local(variable) if self.holders.contains(variable) => Source::Several,
            Expr::Call(call) => match call.callee {
                Expr::Primitive(primitive) if !is_listed(PRODUCERS, primitive.name) => Source::One,
                Expr::Local(variable) => Source::CallOf(Place::Local(variable)),
                Expr::Global(global) => Source::CallOf(Place::Global(global)),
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
