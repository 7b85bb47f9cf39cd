//! Small faults in a program, to see whether its checks catch them.
//!
//! All of them go into one tree, each behind a test of its number, so the program is compiled once:
//!
//! ```text
//! (define (adult? age) (>= age 18))
//!
//! (define mutant (%mutant))
//! (define (adult? age) ((if (eq? mutant 1) > >=) age (if (eq? mutant 2) (add1 18) 18)))
//! ```
//!
//! Functions are changed, and the plain constants that they use. Templates, checks, the data that
//! only checks use, and the wording of errors are left alone.

mod faults;

use std::mem;

use htdpc_runtime::data::source::Span;
use htdpc_runtime::data::tables::FileId;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::tree::{Builder, Expr, Extent, Item, ItemKind, Kind, Origin, Unit, Variable};
use faults::{Fault, Faults};

/// One fault. The first in a list is number 1, since 0 is the program as it was written.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Mutation {
    pub span: Span,
    pub change: String,
}

/// Puts faults in the last of `units`, whose source is `text`.
pub fn mutate(units: &mut [Unit], text: &str) -> Vec<Mutation> {
    let faults = Faults::new(units, text);
    let Some(Unit { file, items, .. }) = units.last_mut() else { return Vec::new() };
    let Some(start) = items.first().map(|item| item.span) else { return Vec::new() };
    let selector = Variable::new("mutant", start, Extent::Module);
    let mut mutator = Mutator { file: *file, faults, selector, numbers: FxHashMap::default() };
    let used = used_by_functions(items);
    for item in items.iter_mut() {
        if let ItemKind::Define(variable, value) = &mut item.kind
            && (is_function(value)
                || matches!(value.kind, Kind::Literal(_)) && used.contains(variable))
        {
            mutator.expression(value);
        }
    }
    let kind = ItemKind::Define(mutator.selector, Builder(start).call("%mutant", []));
    items.insert(0, Item { kind, span: start });
    let mut mutations = Vec::from_iter(mutator.numbers);
    mutations.sort_by_key(|&(_, number)| number);
    mutations.into_iter().map(|(mutation, _)| mutation).collect()
}

/// A template is not yet one.
fn is_function(value: &Expr) -> bool {
    let mut has_dots = false;
    value.walk(&mut |expr| has_dots |= matches!(expr.kind, Kind::Dots(_)));
    match &value.kind {
        Kind::Derived(_, expansion) => is_function(expansion),
        Kind::Local(form) => is_function(&form.body) && !has_dots,
        Kind::Let(form) => is_function(&form.body) && !has_dots,
        kind => matches!(kind, Kind::Lambda(..) | Kind::CaseLambda(..)) && !has_dots,
    }
}

fn used_by_functions(items: &[Item]) -> FxHashSet<Variable> {
    let mut used = FxHashSet::default();
    for item in items {
        if let ItemKind::Define(_, value) = &item.kind
            && is_function(value)
        {
            value.walk(&mut |expr| {
                if let Kind::Variable(variable) = &expr.kind {
                    used.insert(variable.clone());
                }
            });
        }
    }
    used
}

struct Mutator<'a> {
    file: FileId,
    faults: Faults<'a>,
    /// Holds the number of the fault that is switched on.
    selector: Variable,
    /// What a macro copies has one number for all the copies.
    numbers: FxHashMap<Mutation, usize>,
}

impl Mutator<'_> {
    fn expression(&mut self, expr: &mut Expr) {
        let is_own = expr.origin != Origin::Implied && expr.span.file == self.file;
        // A fault is a copy of the expression as it was written, so the faults do not multiply.
        let faults = if is_own { self.faults.of(expr) } else { Vec::new() };
        if !faults::is_call_of(expr, "error") {
            self.faults.enter(expr);
            expr.each_child_mut(&mut |child| self.expression(child));
        }
        for Fault { span, change, faulty } in faults {
            let next = self.numbers.len() + 1;
            let number = *self.numbers.entry(Mutation { span, change }).or_insert(next);
            let at = Builder(expr.span);
            let is_on = at.call("eq?", [at.variable(&self.selector), at.count(number)]);
            *expr = at.branch(is_on, faulty, mem::replace(expr, at.void()));
        }
    }
}
