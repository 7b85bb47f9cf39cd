//! An instructor's suite: what it sees of a submission, and how it outlives the submission's faults.
//!
//! A suite's top level may call the student's functions, so none of it may stop the program. Each
//! step that runs code becomes a preparation, which the driver tries on its own. If a definition
//! fails there, every use tries it again, and so fails with the real cause:
//!
//! ```text
//! (define x (f 1))    →    (define x (void))
//!                          (define prepare-x (λ () (set! x (f 1)) (set! prepare-x #false)))
//! x                   →    (begin (when prepare-x (prepare-x)) x)
//! ```

use htdpc_runtime::diagnostic::Diagnostic;
use htdpc_runtime::source::Span;
use rustc_hash::FxHashMap;

use super::binding::{Binding, Role};
use super::catalog::Builtin;
use super::context::Context;
use super::{Result, build};
use crate::core::{Expr, Global, Step};

impl Context {
    /// What the current module's language has under `name`, unless this is a suite and that name is
    /// the student's to define. Otherwise a submission could change what the checks mean.
    pub fn unless_assigned(&self, name: &str, builtin: Option<Builtin>) -> Option<Builtin> {
        let Some(submission) = self.module().submission else { return builtin };
        let is_defined = self.modules[submission].definitions.contains_key(name);
        let is_assigned = self.options.assigned_names.iter().any(|it| it == name);
        // A property means what `expect`, `Integer` and their kin do.
        let is_needed = name == "check-property" || self.module().has_properties && name != "pair?";
        builtin.filter(|_| !(is_assigned || is_defined && !is_needed && self.level().yields(name)))
    }

    /// The submission's binding of `name`, if this is a suite. No misuse of the submission's
    /// functions is a syntax error.
    pub fn submitted(&self, name: &str) -> Option<Binding> {
        let submission = &self.modules[self.module().submission?];
        let defined = submission.definitions.get(name).map(|(binding, _)| binding);
        match defined.or_else(|| submission.imports.get(name))? {
            &Binding::Variable(place, role) => {
                Some(Binding::Variable(place, Role { first_order: None, ..role }))
            }
            binding => Some(binding.clone()),
        }
    }

    /// An expression that fails with `error`, in a way that `check-error` does not accept.
    pub fn missing(&mut self, error: &Diagnostic, span: Span) -> Expr {
        self.fail("%missing", span, &error.message, error.hints.first().map(String::as_str))
    }

    /// Rewrites a suite's steps, and its entries from `first_entry` on.
    pub fn prepare_apart(&mut self, steps: Vec<Step>, first_entry: usize) -> Result<Vec<Step>> {
        let mut preparers = FxHashMap::default();
        let mut safe_steps = Vec::new();
        for step in steps {
            let preparation = match step {
                Step::Define(_, Expr::Lambda(_) | Expr::Constant(_)) => {
                    safe_steps.push(step);
                    continue;
                }
                Step::Define(global, value) => {
                    let name = format!("prepare-{}", self.program.globals[global]);
                    let preparer = self.program.globals.push(name.into());
                    let body = assign(global, value).then(assign(preparer, build::FALSE));
                    let function = self.generated_function(None, &[], |_, _| Ok(body))?;
                    safe_steps.extend([
                        Step::Define(global, build::VOID),
                        Step::Define(preparer, function),
                    ]);
                    preparers.insert(global, preparer);
                    prepare(preparer)
                }
                Step::Run(effect) => effect,
            };
            self.program.tables.preparations.push(self.program.entries.push(preparation));
        }
        let values = safe_steps.iter_mut().map(|(Step::Define(_, value) | Step::Run(value))| value);
        for code in values.chain(&mut self.program.entries.values_mut()[first_entry..]) {
            code.rewrite(&mut |expr| {
                if let Expr::Global(global) = expr
                    && let Some(&preparer) = preparers.get(global)
                {
                    *expr = prepare(preparer).then(expr.take());
                }
            });
        }
        Ok(safe_steps)
    }
}

fn assign(global: Global, value: Expr) -> Expr {
    Expr::SetGlobal(global, Box::new(value))
}

fn prepare(preparer: Global) -> Expr {
    Expr::branch(Expr::Global(preparer), Expr::Global(preparer).apply([]), build::VOID)
}
