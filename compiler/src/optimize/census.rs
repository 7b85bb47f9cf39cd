//! Counts the uses of local variables, and drops the bindings that the counts show to be needless.

use htdpc_front::core::{Expr, Variable};
use htdpc_runtime::data::primitive::Intrinsic;
use htdpc_runtime::data::tables::Constant;
use rustc_hash::FxHashMap;

use super::Unit;
use crate::limits::MAX_DIRECT_ARGUMENTS;
use crate::types::Type;

#[derive(Clone, Copy, Debug, Default)]
pub struct Uses {
    pub all: u32,
    /// The uses as an operator.
    pub calls: u32,
}

#[derive(Default)]
pub struct Census(FxHashMap<Variable, Uses>);

impl Census {
    /// The count from when the variable's scope was last pruned.
    pub fn uses(&self, variable: Variable) -> Uses {
        self.0.get(&variable).copied().unwrap_or_default()
    }

    pub fn inherit(&mut self, copy: Variable, original: Variable) {
        self.0.insert(copy, self.uses(original));
    }

    /// A scope is counted before its bindings, so that a dead function's body counts for nothing.
    pub fn prune(&mut self, unit: &mut Unit, expr: &mut Expr) {
        expr.each_binder(|variable| _ = self.0.remove(&variable));
        match expr {
            Expr::Local(variable) => self.0.entry(*variable).or_default().all += 1,
            Expr::Let(variable, value, body) => {
                self.prune(unit, body);
                let uses = self.uses(*variable).all;
                if uses == 0 && (unit.is_trivial(value) || matches!(**value, Expr::Lambda(_))) {
                    *expr = body.take();
                } else {
                    self.prune(unit, value);
                    forward(unit, expr, uses);
                }
            }
            Expr::LetRec(bindings, body) => {
                self.prune(unit, body);
                let total = |census: &Census, bindings: &[(Variable, Expr)]| -> u32 {
                    bindings.iter().map(|binding| census.uses(binding.0).all).sum()
                };
                let from_body = total(self, bindings);
                if from_body == 0 {
                    *expr = body.take();
                    return;
                }
                bindings.iter_mut().for_each(|(_, value)| self.prune(unit, value));
                if total(self, bindings) == from_body {
                    *expr = Expr::bind_all(std::mem::take(bindings), body.take());
                }
            }
            _ => {
                if let Expr::Call(call) = expr
                    && let Expr::Local(variable) = call.callee
                {
                    self.0.entry(variable).or_default().calls += 1;
                }
                expr.each_child_mut(|child| self.prune(unit, child));
            }
        }
    }
}

/// Removes a `Let` whose value is only returned or tested, as in the expansion of Scheme's `or`.
fn forward(unit: &mut Unit, expr: &mut Expr, uses: u32) {
    let Expr::Let(variable, value, body) = expr else { return };
    let name = Expr::Local(*variable);
    match &mut **body {
        Expr::If(test, yes, _) if test.is_same_variable(&name) => {
            let is_boolean = || Type::BOOLEAN.contains(unit.type_of(value, &|_| Type::ANY));
            if uses == 2 && yes.is_same_variable(&name) && is_boolean() {
                **yes = unit.constant(Constant::Boolean(true));
            } else if uses != 1 {
                return;
            }
            **test = value.take();
            *expr = body.take();
        }
        body if body.is_same_variable(&name) => *expr = value.take(),
        _ => {}
    }
}

/// Roughly how many operations the expression compiles to.
pub fn size(expr: &Expr) -> usize {
    let mut size = 0;
    expr.walk(&mut |expr| {
        size += match (expr, expr.as_intrinsic()) {
            (Expr::Call(call), _) if call.arguments.len() > MAX_DIRECT_ARGUMENTS => {
                call.arguments.len()
            }
            (_, Some((Intrinsic::Question, _))) => 0,
            (_, Some(_)) | (Expr::If(..) | Expr::SetGlobal(..), _) => 1,
            (Expr::Call(_) | Expr::Lambda(_), _) => 3,
            _ => 0,
        };
    });
    size
}
