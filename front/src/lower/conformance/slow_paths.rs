//! Marks the code that runs only once the program is in doubt, so that little time goes into compiling it.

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
        let is_marked = |expr: &Expr| matches!(expr, Expr::Lambda(it) if it.is_seldom_run());
        if code.any(|expr| !is_marked(expr) && ways_in.iter().any(|it| expr.mentions(it) > 0)) {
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
    if value.mentions(&Expr::Global(name)) > 0 {
        mark(value);
    } else {
        value.each_child_mut(mark);
    }
}

/// Marks every function in the expression.
pub fn mark(expr: &mut Expr) {
    expr.rewrite(&mut |expr| {
        if let Expr::Lambda(lambda) = expr
            && !lambda.is_seldom_run()
        {
            lambda.body = build::seldom(lambda.body.take());
        }
    });
}
