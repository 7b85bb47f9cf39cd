//! Functions and calls with keyword arguments.
//!
//! A function with keywords becomes two. Its *worker* takes every parameter by position, and an
//! argument that is left out as the undefined value. Its *wrapper* is what the program sees:
//!
//! ```text
//! (define (f a #:by [b 2]) …)      (define (worker a b*) (let ([b (if (absent? b*) 2 b*)]) …))
//!                                  (define (f a) (worker a (argument (%take-keywords!) 'by)))
//! (f 1 #:by 3)                     (worker 1 3)
//! (g 1 #:by 3)                     (apply g (%pass-keywords! g (list (cons 'by 3)) (list 1)))
//! ```
//!
//! A direct call that fits goes to the worker. Any other leaves its keyword arguments with the
//! prelude for the wrapper to take, so the engines know nothing of keywords.

use std::rc::Rc;

use htdpc_runtime::data::arity::Arity;
use htdpc_runtime::data::source::Span;
use htdpc_runtime::data::tables::{Constant, Id};
use rustc_hash::FxHashSet;

use super::Lowerer;
use super::build::{self, Bindings, Slot};
use crate::core::{CallMode, Expr};
use crate::entity::Variable;
use crate::syntax::Name;
use crate::tree::{self, Clause, Item, ItemKind, KeywordCall, Kind, Origin};

/// The prelude's parameter with this keyword receives a list of all the keyword arguments.
const EVERY_KEYWORD: &str = "%every";

/// The worker of a function whose variable is never assigned.
pub struct Worker {
    pub slot: Slot,
    /// That of the arguments without a keyword.
    arity: Arity,
    /// How many of those come before the rest parameter.
    fixed: usize,
    /// Each keyword, and whether it is required.
    keywords: Vec<(Name, bool)>,
}

/// Some of a prelude function's keywords, by their positions.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct KeywordSet(u64);

impl KeywordSet {
    /// The `given` keywords, if they are all `accepted` and include those that are required.
    pub fn of<'a>(
        accepted: impl Iterator<Item = (&'a Name, bool)> + Clone,
        given: &[&Name],
    ) -> Option<KeywordSet> {
        if accepted.clone().any(|(keyword, _)| &**keyword == EVERY_KEYWORD) {
            return None;
        }
        let bits = accepted.clone().enumerate().filter(|(_, it)| given.contains(&it.0));
        fits(accepted, given).then(|| KeywordSet(bits.map(|(position, _)| 1 << position).sum()))
    }

    pub fn has(self, position: usize) -> bool {
        self.0 >> position & 1 == 1
    }

    pub fn len(self) -> usize {
        self.0.count_ones() as usize
    }
}

fn fits<'a>(mut accepted: impl Iterator<Item = (&'a Name, bool)> + Clone, given: &[&Name]) -> bool {
    given.iter().all(|&keyword| accepted.clone().any(|it| it.0 == keyword))
        && accepted.all(|(keyword, is_required)| !is_required || given.contains(&keyword))
}

/// The parameters that have a default, each with it, in the order that they are written.
pub fn defaults(clause: &Clause) -> impl Iterator<Item = (&Variable, &tree::Expr)> {
    let keywords = clause.keywords.iter();
    let keywords =
        keywords.filter_map(|it| Some((it.position, (&it.variable, it.default.as_ref()?))));
    let optional = (clause.required.len()..).zip(clause.optional.iter().map(|it| (&it.0, &it.1)));
    let mut all = Vec::from_iter(keywords.chain(optional));
    all.sort_by_key(|(position, _)| *position);
    all.into_iter().map(|(_, parameter)| parameter)
}

/// The worker's parameters, in order.
fn parameters(clause: &Clause) -> impl Iterator<Item = &Variable> {
    let optional = clause.optional.iter().map(|(variable, _)| variable);
    let keywords = clause.keywords.iter().map(|it| &it.variable);
    clause.required.iter().chain(optional).chain(keywords).chain(&clause.rest)
}

/// The variables that are assigned within the items or the body.
fn assignments<'t>(items: &'t [Item], body: Option<&'t tree::Expr>) -> FxHashSet<&'t Variable> {
    let mut assigned = FxHashSet::default();
    let mut search = |root: &'t tree::Expr| {
        root.walk(&mut |expr| {
            if let Kind::Set(_, parts) = &expr.kind
                && let Kind::Variable(variable) = &parts[0].kind
            {
                assigned.insert(variable);
            }
        })
    };
    items.iter().for_each(|item| item.each_child(&mut search));
    body.into_iter().for_each(search);
    assigned
}

impl Lowerer {
    /// Gives a slot to the worker of each function with keywords that the items define, unless they
    /// or the `body` after them assign it.
    pub(super) fn plan_workers(&mut self, items: &[Item], body: Option<&tree::Expr>) {
        let mut assigned = None;
        for item in items {
            if let ItemKind::Define(variable, value) = &item.kind
                && let Kind::Lambda(_, clause) = &value.kind
                && !clause.keywords.is_empty()
                && !assigned.get_or_insert_with(|| assignments(items, body)).contains(variable)
            {
                let keywords = clause.keywords.iter();
                let worker = Worker {
                    slot: self.out.slot(variable.name(), variable.extent()),
                    arity: clause.arity(),
                    fixed: clause.required.len() + clause.optional.len(),
                    keywords: keywords
                        .map(|it| (it.keyword.clone(), it.default.is_none()))
                        .collect(),
                };
                self.workers.insert(variable.clone(), Rc::new(worker));
            }
        }
    }

    pub(super) fn keyword_lambda(&mut self, name: Option<&str>, span: Span, it: &Clause) -> Expr {
        self.wrapper(name, span, it, |cx| cx.worker(name, span, it))
    }

    pub(super) fn worker(&mut self, name: Option<&str>, span: Span, clause: &Clause) -> Expr {
        self.function(name, Some(span), Arity::exactly(parameters(clause).count()), |cx| {
            let arguments = parameters(clause).map(|parameter| cx.bind(parameter)).collect();
            let mut bindings = Bindings::new();
            for (parameter, default) in defaults(clause) {
                let argument = cx.slot(parameter).get();
                let is_absent = build::primitive("eq?", [argument.clone(), cx.absent()]);
                let value = Expr::branch(is_absent, cx.expression(default), argument);
                bindings.push((cx.bind(parameter), value));
            }
            (arguments, None, Expr::bind_all(bindings, cx.expression(&clause.body)))
        })
    }

    pub(super) fn wrapper(
        &mut self,
        name: Option<&str>,
        span: Span,
        clause: &Clause,
        worker: impl FnOnce(&mut Self) -> Expr,
    ) -> Expr {
        // It has no place of its own, so that a missing keyword is the caller's error.
        let wrapper = self.function(name, None, clause.arity(), |cx| {
            let required =
                Vec::from_iter(clause.required.iter().map(|it| cx.out.temporary(it.name())));
            let (given, mut more) = (cx.out.temporary("keywords"), cx.out.temporary("more"));
            let rest = (clause.arity().max != Some(required.len())).then_some(more);
            let mut bindings = vec![(given, cx.sourceless_call("%take-keywords!", []))];
            let mut arguments = Vec::from_iter(required.iter().copied().map(Expr::Local));
            for _ in &clause.optional {
                let of_list = |operation| build::primitive(operation, [Expr::Local(more)]);
                arguments.push(Expr::branch(of_list("pair?"), of_list("car"), cx.absent()));
                let others = Expr::branch(of_list("pair?"), of_list("cdr"), build::EMPTY);
                more = cx.out.temporary("more");
                bindings.push((more, others));
            }
            for parameter in &clause.keywords {
                let (given, keyword) = (Expr::Local(given), cx.out.symbol(&parameter.keyword));
                arguments.push(match parameter.default {
                    _ if &*parameter.keyword == EVERY_KEYWORD => given,
                    Some(_) => {
                        let absent = cx.absent();
                        cx.sourceless_call("%optional-keyword", [given, keyword, absent])
                    }
                    None => {
                        let name = cx.out.symbol(name.unwrap_or("lambda"));
                        cx.sourceless_call("%required-keyword", [given, keyword, name])
                    }
                });
            }
            arguments.extend(clause.rest.as_ref().map(|_| Expr::Local(more)));
            (required, rest, Expr::bind_all(bindings, worker(cx).apply(arguments)))
        });
        if let Expr::Lambda(lambda) = &wrapper {
            let keywords = clause.keywords.iter().map(|it| self.out.symbol(&it.keyword)).collect();
            let keywords = self.literal_list(span, keywords, build::EMPTY);
            let operands = [self.out.count(lambda.function.index()), keywords];
            let declaration = self.sourceless_call("%declare-keywords!", operands);
            self.prelude.prepare(declaration);
        }
        wrapper
    }

    /// The operands are evaluated in the order that they are written.
    pub(super) fn keyword_call(&mut self, span: Span, call: &KeywordCall) -> Expr {
        let keywords = Vec::from_iter(call.operands.iter().filter_map(|it| it.0.as_ref()));
        let count = call.operands.len() - keywords.len();
        let worker = self.worker_for(&call.operator, count, &keywords);
        let builtin = match call.operator.kind {
            Kind::Builtin(builtin) => self.builtin_keyword_callee(builtin, count, &keywords),
            _ => None,
        };
        let (mut bindings, function) = (Bindings::new(), self.out.temporary("function"));
        if worker.is_none() && builtin.is_none() {
            bindings.push((function, self.expression(&call.operator)));
        }
        let (mut positional, mut named) = (Vec::new(), Vec::new());
        for (keyword, operand) in &call.operands {
            let argument = self.out.temporary("argument");
            bindings.push((argument, self.expression(operand)));
            match keyword {
                Some(keyword) => named.push((keyword, Expr::Local(argument))),
                None => positional.push(Expr::Local(argument)),
            }
        }
        let call = if let Some(worker) = worker {
            self.call_worker(span, &worker, positional, &named)
        } else if let Some((callee, order)) = builtin {
            let named = order.iter().filter_map(|keyword| argument_for(keyword, &named));
            let arguments = Vec::from_iter(named.chain(positional));
            build::call_as(self.sourceless_mode(), self.out.site(span), callee, arguments)
        } else {
            let pair = |(keyword, argument): (&Name, _)| {
                build::primitive("cons", [self.out.symbol(keyword), argument])
            };
            let lists = [named.into_iter().map(pair).collect(), positional];
            let [named, positional] = lists.map(|items| build::primitive("list", items));
            let (function, site) = (Expr::Local(function), self.out.site(span));
            let operands = [function.clone(), named, positional];
            let arguments = self.library_call(span, "%pass-keywords!", operands);
            build::call_as(CallMode::Spread, site, function, [arguments])
        };
        Expr::bind_all(bindings, call)
    }

    /// The worker that a call of `operator` can go to.
    pub(super) fn worker_for(
        &self,
        operator: &tree::Expr,
        count: usize,
        keywords: &[&Name],
    ) -> Option<Rc<Worker>> {
        let Kind::Variable(variable) = &operator.kind else { return None };
        let worker = self.workers.get(variable).filter(|_| operator.origin == Origin::Named)?;
        let accepted = worker.keywords.iter().map(|(keyword, is_required)| (keyword, *is_required));
        (worker.arity.accepts(count) && fits(accepted, keywords)).then(|| worker.clone())
    }

    pub(super) fn call_worker(
        &mut self,
        span: Span,
        worker: &Worker,
        mut arguments: Vec<Expr>,
        named: &[(&Name, Expr)],
    ) -> Expr {
        let (rest, absent) =
            (arguments.split_off(worker.fixed.min(arguments.len())), self.absent());
        arguments.resize(worker.fixed, absent.clone());
        let keywords = worker.keywords.iter().map(|(keyword, _)| argument_for(keyword, named));
        arguments.extend(keywords.map(|argument| argument.unwrap_or_else(|| absent.clone())));
        arguments.extend(worker.arity.max.is_none().then(|| build::primitive("list", rest)));
        let callee = self.read(worker.slot, span);
        build::call(self.out.site(span), callee, arguments)
    }

    /// Stands for an argument that is left out. No program can get hold of it.
    fn absent(&mut self) -> Expr {
        self.out.constant(Constant::Undefined)
    }

    fn sourceless_call(&mut self, name: &str, arguments: impl Into<Vec<Expr>>) -> Expr {
        self.library_value(name).apply(arguments.into())
    }
}

fn argument_for(keyword: &Name, named: &[(&Name, Expr)]) -> Option<Expr> {
    named.iter().find(|(given, _)| *given == keyword).map(|(_, argument)| argument.clone())
}
