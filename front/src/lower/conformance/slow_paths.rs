//! Marks the code that runs only once the program is in doubt, so that little time goes into compiling it.

use htdpc_runtime::library::primitives::kernel;
use rustc_hash::FxHashSet;

use super::Streamliner;
use crate::core::{Expr, Global, Step};
use crate::lower::build;

impl Streamliner<'_> {
    /// The prelude's own checks are a slow path too, if only a value that fails its test can reach them.
    /// Code that looks at the flag sends them every value after one violation, and must not crawl.
    pub(super) fn mark_full_checks(&mut self, steps: &mut [Step]) {
        let ways_in = ["%enforce", "%in-doubt?"].map(|name| self.cx.library_value(name));
        let checks = FxHashSet::from_iter(self.cx.prelude.beside("%enforce"));
        let is_check = |step: &Step| matches!(step, Step::Define(it, _) if checks.contains(it));
        let others = steps.iter().filter(|step| !is_check(step)).map(Step::expr);
        let mut code = others.chain(self.cx.out.program.entries.values());
        if code.any(|expr| !is_marked(expr) && ways_in.iter().any(|it| mentions(expr, it))) {
            return;
        }
        for step in steps {
            match step {
                Step::Define(global, value) if checks.contains(global) => {
                    mark_loops(*global, value)
                }
                _ => {}
            }
        }
    }
}

/// Marks what could make a function count as one that runs often.
fn mark_loops(name: Global, value: &mut Expr) {
    if mentions(value, &Expr::Global(name)) {
        mark(value);
    } else {
        value.each_child_mut(mark);
    }
}

/// Marks every function in the expression.
pub fn mark(expr: &mut Expr) {
    expr.rewrite(&mut |expr| {
        if !is_marked(expr)
            && let Expr::Lambda(lambda) = expr
        {
            lambda.body = build::seldom(lambda.body.take());
        }
    });
}

fn is_marked(expr: &Expr) -> bool {
    let Expr::Lambda(lambda) = expr else { return false };
    let Expr::Sequence(first, _) = &lambda.body else { return false };
    first.as_primitive_call().is_some_and(|(it, _)| *it == kernel::seldom::PRIMITIVE)
}

fn mentions(expr: &Expr, name: &Expr) -> bool {
    let mut is_found = false;
    expr.walk(&mut |expr| is_found |= expr.is_same_variable(name));
    is_found
}
