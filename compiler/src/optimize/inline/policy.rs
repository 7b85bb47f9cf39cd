//! What is worth inlining. Sizes are those of [`size`].

use std::cell::Cell;
use std::rc::Rc;

use htdpc_front::core::{Expr, Global, Lambda, Step};
use htdpc_runtime::data::tables::{FunctionId, Id, Table};

use crate::graph;
use crate::optimize::Unit;
use crate::optimize::census::{Uses, size};

/// No larger than the call itself, like a structure's selector.
const TINY: usize = 2;
const SMALL: usize = 30;
/// For a function that is given a known function, or that is called from one place.
const LARGE: usize = 250;
/// How much one top-level definition may grow.
const BUDGET: usize = 700;
const MAX_DEPTH: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effort {
    Full,
    /// Inline only what makes the program no larger.
    Tidy,
}

/// A function that a variable is known to hold.
pub struct Known {
    pub function: FunctionId,
    /// The function, if it may be inlined at all, and its size.
    template: Option<(Lambda, usize)>,
    /// Whether it has had its one copy regardless of size.
    copied: Cell<bool>,
}

impl Known {
    /// What is known of the variable `name` when it is bound to `value`.
    pub fn of(value: &Expr, name: &Expr) -> Option<Rc<Known>> {
        let Expr::Lambda(lambda) = value else { return None };
        let size = size(&lambda.body);
        let inlinable = size <= LARGE && !lambda.is_seldom_run() && lambda.body.mentions(name) == 0;
        Some(Known::new(lambda, inlinable.then(|| (Lambda::clone(lambda), size))))
    }

    /// The same for a function that must not be inlined.
    pub fn opaque(value: &Expr) -> Option<Rc<Known>> {
        let Expr::Lambda(lambda) = value else { return None };
        Some(Known::new(lambda, None))
    }

    fn new(lambda: &Lambda, template: Option<(Lambda, usize)>) -> Rc<Known> {
        Rc::new(Known { function: lambda.function, template, copied: Cell::new(false) })
    }
}

pub fn is_small(lambda: &Lambda) -> bool {
    size(&lambda.body) <= SMALL
}

/// Where a call stands.
pub struct Context {
    /// Whether the code may run many times.
    hot: bool,
    budget: usize,
    /// How many inlined bodies are around it.
    pub depth: usize,
}

impl Context {
    pub fn new(effort: Effort, hot: bool) -> Context {
        Context { hot, budget: if effort == Effort::Full { BUDGET } else { 0 }, depth: 0 }
    }

    /// A check runs once and on small data, so compiling it quickly matters most.
    pub fn for_check() -> Context {
        Context::new(Effort::Tidy, false)
    }

    pub fn is_hot(&self) -> bool {
        self.hot
    }

    /// An inner function is presumably there to be called in a loop.
    pub fn enter_function(&mut self) -> bool {
        std::mem::replace(&mut self.hot, true)
    }

    pub fn leave_function(&mut self, was_hot: bool) {
        self.hot = was_hot;
    }

    /// The function to inline at a call, if it should be. `uses` counts the variable that the
    /// call names.
    pub fn admit<'a>(
        &mut self,
        known: &'a Known,
        takes_function: bool,
        uses: Option<Uses>,
    ) -> Option<&'a Lambda> {
        let (template, size) = known.template.as_ref().filter(|_| self.depth < MAX_DEPTH)?;
        let only_call = uses.filter(|uses| uses.calls == 1 && !known.copied.get());
        let moves = only_call.is_some_and(|uses| uses.all == 1);
        if *size > TINY && !moves {
            let worthwhile = only_call.is_some() || takes_function || self.hot && *size <= SMALL;
            self.budget = self.budget.checked_sub(*size).filter(|_| worthwhile)?;
        }
        known.copied.set(known.copied.get() || *size > SMALL);
        Some(template)
    }
}

/// The calls of each global outside the checks, where nothing large is inlined. Each counts as having
/// another use too, so that its copy is charged to the budget.
pub fn global_uses(unit: &Unit) -> Table<Global, Uses> {
    let mut calls = unit.globals.map(|_| 0);
    for step in &unit.steps {
        step.expr().walk(&mut |expr| match expr {
            Expr::Call(call) if let Expr::Global(global) = call.callee => calls[global] += 1,
            _ => {}
        });
    }
    calls.map(|&calls| Uses { calls, all: calls + 1 })
}

/// For each global, whether its function may run many times: it is recursive, is used as a value or
/// from an inner function, or is called by one that is.
pub fn hot_globals(unit: &Unit) -> Vec<bool> {
    /// `from` is the global in whose own body `expr` lies.
    fn scan(expr: &Expr, from: Option<usize>, inner: bool, edges: &mut [Vec<usize>]) {
        match expr {
            Expr::Global(global) => edges[global.index()].push(global.index()),
            Expr::Lambda(lambda) => scan(&lambda.body, from, true, edges),
            Expr::Call(call) => {
                match (&call.callee, from) {
                    (Expr::Global(callee), Some(from)) if !inner => {
                        edges[from].push(callee.index())
                    }
                    (Expr::Global(_), None) if !inner => {}
                    (callee, _) => scan(callee, from, inner, edges),
                }
                call.arguments.iter().for_each(|argument| scan(argument, from, inner, edges));
            }
            _ => expr.each_child(|child| scan(child, from, inner, edges)),
        }
    }

    let mut edges = vec![Vec::new(); unit.globals.len()];
    let mut is_function = vec![false; unit.globals.len()];
    for step in &unit.steps {
        if let Step::Define(global, Expr::Lambda(lambda)) = step {
            is_function[global.index()] = true;
            scan(&lambda.body, Some(global.index()), false, &mut edges);
        } else {
            scan(step.expr(), None, false, &mut edges);
        }
    }
    unit.entries.values().iter().for_each(|entry| scan(entry, None, false, &mut edges));
    let reached = graph::reached_from_cycles(&edges);
    reached.into_iter().zip(is_function).map(|(reached, function)| reached && function).collect()
}
