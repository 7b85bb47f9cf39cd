//! Inlines functions, propagates constants and copies, folds what is then known, and drops the
//! functions that nothing uses.
//!
//! A function is simplified before the calls to it, and each inlined copy is simplified again with
//! its arguments in view. That second look is what specialises the list abstractions: the copy of
//! `map` sees a known function where it calls its parameter, and inlines that in turn.

mod policy;

use std::rc::Rc;

use htdpc_runtime::Value;
use htdpc_runtime::data::arity::Arity;
use htdpc_runtime::data::primitive::{Intrinsic, Primitive};
use htdpc_runtime::data::tables::{Constant, Id, Table};
use htdpc_runtime::library::primitives::support;
use rustc_hash::FxHashMap;

pub use policy::Effort;

use super::census::{Census, Uses};
use super::nesting::DeepNests;
use super::unit::primitive;
use super::{Unit, copy, fold::fold};
use crate::types::Type;
use htdpc_front::core::{Call, Expr, Global, Lambda, Step, Variable};
use policy::{Context, Known};

pub fn run(unit: &mut Unit, effort: Effort) {
    let (hot, nests) = (policy::hot_globals(unit), DeepNests::of(unit));
    let global_uses = policy::global_uses(unit);
    let mut steps = std::mem::take(&mut unit.steps);
    let mut entries = std::mem::take(&mut unit.entries);
    let mut definitions = unit.globals.map(|_| Definition::Started(None));
    for step in &mut steps {
        if let Step::Define(global, value) = step {
            definitions[*global] = Definition::Waiting(value.take());
        }
    }
    let mut inliner = Inliner {
        unit,
        effort,
        hot,
        global_uses,
        nests,
        definitions,
        aliases: FxHashMap::default(),
        functions: FxHashMap::default(),
        types: FxHashMap::default(),
        census: Census::default(),
        context: Context::for_check(),
    };
    for step in &mut steps {
        match step {
            Step::Define(global, _) if inliner.is_only_a_function(*global) => {}
            Step::Define(global, _) => inliner.define(*global),
            Step::Run(expr) => inliner.root(expr, Context::new(effort, false)),
        }
    }
    entries.values_mut().iter_mut().for_each(|entry| inliner.root(entry, Context::for_check()));
    steps.retain_mut(|step| {
        let Step::Define(global, value) = step else { return true };
        let Definition::Done(done, _) = &mut inliner.definitions[*global] else { return false };
        *value = done.take();
        true
    });
    (unit.steps, unit.entries) = (steps, entries);
}

/// A global's definition is simplified when something first needs it.
enum Definition {
    Waiting(Expr),
    /// Calls from within it, as through `map`, know only that it is a function.
    Started(Option<Rc<Known>>),
    Done(Expr, Option<Rc<Known>>),
}

struct Inliner<'a> {
    unit: &'a mut Unit,
    effort: Effort,
    hot: Vec<bool>,
    global_uses: Table<Global, Uses>,
    nests: DeepNests,
    definitions: Table<Global, Definition>,
    /// The variables that are bound to trivial expressions.
    aliases: FxHashMap<Variable, Expr>,
    functions: FxHashMap<Variable, Rc<Known>>,
    types: FxHashMap<Variable, Type>,
    census: Census,
    context: Context,
}

type Bindings = Vec<(Variable, Expr)>;

impl Inliner<'_> {
    /// Whether the definition can go if nothing refers to it.
    fn is_only_a_function(&self, global: Global) -> bool {
        self.unit.stable[global]
            && matches!(self.definitions[global], Definition::Waiting(Expr::Lambda(_)))
    }

    /// In a cycle of functions, the one that is begun first cannot be inlined in the others. So a small
    /// one lets the large ones that it calls go ahead.
    fn define_larger_callees(&mut self, global: Global) {
        let is_large = |global: Global| match &self.definitions[global] {
            Definition::Waiting(Expr::Lambda(lambda)) => Some(!policy::is_small(lambda)),
            _ => None,
        };
        let Definition::Waiting(value) = &self.definitions[global] else { return };
        let mut callees = Vec::new();
        if is_large(global) == Some(false) {
            value.walk(&mut |expr| match *expr {
                Expr::Global(callee) if is_large(callee) == Some(true) => callees.push(callee),
                _ => {}
            });
        }
        callees.into_iter().for_each(|callee| self.define(callee));
    }

    fn define(&mut self, global: Global) {
        self.define_larger_callees(global);
        let Definition::Waiting(value) = &mut self.definitions[global] else { return };
        let mut value = value.take();
        self.definitions[global] =
            Definition::Started(Known::opaque(&value).filter(|_| self.unit.stable[global]));
        let context = match &value {
            Expr::Lambda(lambda) if lambda.is_seldom_run() => Context::for_check(),
            _ => Context::new(self.effort, self.hot[global.index()]),
        };
        let known = if let Expr::Lambda(lambda) = &mut value {
            // The body runs only as often as the function does, unlike that of an inner function.
            self.root(&mut lambda.body, context);
            self.census.prune(self.unit, &mut value);
            Known::of(&value, &Expr::Global(global)).filter(|_| self.unit.stable[global])
        } else {
            self.root(&mut value, context);
            None
        };
        self.definitions[global] = Definition::Done(value, known);
    }

    fn root(&mut self, expr: &mut Expr, context: Context) {
        let outer = std::mem::replace(&mut self.context, context);
        self.census.prune(self.unit, expr);
        self.simplify(expr);
        self.census.prune(self.unit, expr);
        self.context = outer;
    }

    fn simplify(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Local(variable) => {
                if let Some(alias) = self.aliases.get(variable) {
                    *expr = alias.clone();
                }
            }
            &mut Expr::Global(global) => {
                self.define(global);
                if let Definition::Done(value, _) = &self.definitions[global]
                    && self.unit.stable[global]
                    && self.unit.is_trivial(value)
                {
                    *expr = value.clone();
                }
            }
            Expr::If(test, yes, no) => {
                self.simplify(test);
                if let Some(value) = self.unit.value_of(test) {
                    *expr = if value == Value::FALSE { no.take() } else { yes.take() };
                    self.simplify(expr);
                } else {
                    self.simplify(yes);
                    self.simplify(no);
                }
            }
            Expr::Let(variable, value, body) => {
                let mut bindings = Vec::new();
                self.simplify(value);
                self.bind(*variable, value.take(), &mut bindings);
                self.simplify(body);
                *expr = Expr::bind_all(bindings, body.take());
            }
            Expr::LetRec(bindings, _) => {
                for (variable, value) in bindings {
                    self.functions.extend(Known::opaque(value).map(|known| (*variable, known)));
                }
                expr.each_child_mut(|child| self.simplify(child));
            }
            Expr::Lambda(lambda) => {
                let was_hot = self.context.enter_function();
                self.simplify(&mut lambda.body);
                self.context.leave_function(was_hot);
            }
            _ => {
                let operator = match expr {
                    Expr::Call(call) if let Expr::Local(variable) = call.callee => Some(variable),
                    _ => None,
                };
                expr.each_child_mut(|child| self.simplify(child));
                match expr {
                    Expr::Call(call) => {
                        if let Some(simpler) = self.call(call, operator) {
                            *expr = simpler;
                        }
                    }
                    Expr::Sequence(first, second) if self.unit.is_trivial(first) => {
                        *expr = second.take();
                    }
                    _ => {}
                }
            }
        }
    }

    /// Learns what it can from binding a variable to a simplified value.
    fn bind(&mut self, variable: Variable, mut value: Expr, bindings: &mut Bindings) {
        // Flattening uncovers the function that a call such as `(adder 1)` has become.
        while let Expr::Let(inner, first, rest) = value {
            bindings.push((inner, *first));
            value = *rest;
        }
        if self.unit.is_trivial(&value) {
            self.aliases.insert(variable, value);
            return;
        }
        let known = match &value {
            Expr::Lambda(lambda) if !self.nests.contains(lambda) => {
                self.census.prune(self.unit, &mut value);
                Known::of(&value, &Expr::Local(variable))
            }
            _ => Known::opaque(&value),
        };
        self.functions.extend(known.map(|known| (variable, known)));
        self.types.insert(variable, self.type_of(&value));
        bindings.push((variable, value));
    }

    fn known(&self, expr: &Expr) -> Option<Rc<Known>> {
        match expr {
            Expr::Local(variable) => self.functions.get(variable).cloned(),
            Expr::Global(global) => match &self.definitions[*global] {
                Definition::Started(known) | Definition::Done(_, known) => known.clone(),
                Definition::Waiting(_) => None,
            },
            _ => None,
        }
    }

    fn arity(&self, expr: &Expr) -> Option<Arity> {
        let function = match expr {
            Expr::Primitive(primitive) => return Some(primitive.arity),
            Expr::Lambda(lambda) => lambda.function,
            _ => self.known(expr)?.function,
        };
        Some(self.unit.runtime.tables.functions[function].arity)
    }

    /// A simpler form of a call whose parts are simplified. `operator` is the variable that the
    /// callee was written as.
    fn call(&mut self, call: &mut Call, operator: Option<Variable>) -> Option<Expr> {
        if let Some(primitive) = call.primitive() {
            return self.primitive_call(primitive, call);
        }
        if matches!(call.callee, Expr::Let(..) | Expr::LetRec(..)) {
            return Some(self.call_within_scopes(call));
        }
        if let Expr::Lambda(lambda) = &call.callee
            && self.unit.accepts(lambda.function, call)
            && !self.nests.contains(lambda)
        {
            self.census.prune(self.unit, &mut call.callee);
            let Expr::Lambda(lambda) = call.callee.take() else { return None };
            return Some(self.expand(&lambda, call));
        }
        let known = self.known(&call.callee)?;
        let takes_function = call.arguments.iter().any(|argument| self.arity(argument).is_some());
        let uses = match call.callee {
            Expr::Global(global) if self.context.is_hot() => Some(self.global_uses[global]),
            _ => operator.map(|variable| self.census.uses(variable)),
        };
        if !self.unit.accepts(known.function, call) {
            return None;
        }
        let template = self.context.admit(&known, takes_function, uses)?;
        self.context.depth += 1;
        let expanded = self.expand(template, call);
        self.context.depth -= 1;
        Some(expanded)
    }

    /// Moves a call inside the bindings around its callee, which is what `((adder 1) x)` has become.
    fn call_within_scopes(&mut self, call: &mut Call) -> Expr {
        let mut scopes = call.callee.take();
        let mut innermost = &mut scopes;
        while let Expr::Let(_, _, body) | Expr::LetRec(_, body) = innermost {
            innermost = body;
        }
        let (callee, arguments) = (innermost.take(), std::mem::take(&mut call.arguments));
        let mut inner = Call { callee, arguments, ..*call };
        *innermost = self.call(&mut inner, None).unwrap_or_else(|| Expr::Call(Box::new(inner)));
        scopes
    }

    fn type_of(&self, expr: &Expr) -> Type {
        self.unit.type_of(expr, &|variable| self.types.get(&variable).copied().unwrap_or(Type::ANY))
    }

    fn primitive_call(&mut self, primitive: &Primitive, call: &Call) -> Option<Expr> {
        let truth = match (primitive.intrinsic, &call.arguments[..]) {
            (Some(Intrinsic::IsProcedure), [function]) => self.arity(function).map(|_| true),
            (Some(Intrinsic::Accepts), [function, count]) => {
                let count = self.unit.value_of(count)?.as_count()?;
                self.arity(function).map(|arity| arity.accepts(count))
            }
            (Some(Intrinsic::Question), [answer @ Expr::Local(_), _])
                if Type::BOOLEAN.contains(self.type_of(answer)) =>
            {
                return Some(answer.clone());
            }
            (Some(intrinsic), [value @ Expr::Local(_)]) => Type::recognised_by(intrinsic)
                .and_then(|tested| self.type_of(value).is_within(tested)),
            _ => None,
        };
        let folded = truth.map(|truth| self.unit.constant(Constant::Boolean(truth)));
        folded.or_else(|| fold(self.unit, primitive, &call.arguments))
    }

    fn expand(&mut self, template: &Lambda, call: &mut Call) -> Expr {
        let copy::Copy { mut lambda, renamed } = copy::for_call(self.unit, template, call);
        renamed.into_iter().for_each(|(original, copy)| self.census.inherit(copy, original));
        let mut arguments = std::mem::take(&mut call.arguments);
        if lambda.rest.is_some() {
            let further = arguments.split_off(lambda.parameters.len());
            arguments.push(match further[..] {
                [] => self.unit.constant(Constant::Empty),
                _ => primitive(&support::list::PRIMITIVE, further),
            });
        }
        let mut bindings = Vec::new();
        for (parameter, argument) in lambda.variables().zip(arguments) {
            self.bind(parameter, argument, &mut bindings);
        }
        self.simplify(&mut lambda.body);
        Expr::bind_all(bindings, lambda.body)
    }
}
