//! Copying a function so that its body can stand in place of a call.

use htdpc_front::core::{Call, Expr, Lambda, Variable};
use htdpc_runtime::data::tables::SiteId;
use rustc_hash::FxHashMap;

use super::Unit;

/// A copy with variables of its own, and sites that remember `call`.
pub struct Copy {
    pub lambda: Lambda,
    /// Each original variable's replacement.
    pub renamed: FxHashMap<Variable, Variable>,
}

pub fn for_call(unit: &mut Unit, original: &Lambda, call: &Call) -> Copy {
    let caller = unit.sites.pending_during(call);
    let mut copier = Copier { unit, renamed: FxHashMap::default() };
    let mut lambda = original.clone();
    copier.function(&mut lambda, caller);
    Copy { lambda, renamed: copier.renamed }
}

struct Copier<'a> {
    unit: &'a mut Unit,
    renamed: FxHashMap<Variable, Variable>,
}

impl Copier<'_> {
    fn rename(&mut self, binder: &mut Variable) {
        let twin = self.unit.twin(*binder);
        self.renamed.insert(std::mem::replace(binder, twin), twin);
    }

    fn function(&mut self, lambda: &mut Lambda, caller: Option<SiteId>) {
        lambda.parameters.iter_mut().chain(&mut lambda.rest).for_each(|p| self.rename(p));
        self.expr(&mut lambda.body, caller);
    }

    fn expr(&mut self, expr: &mut Expr, caller: Option<SiteId>) {
        match (&mut *expr, caller) {
            // An inner function runs in a frame of its own.
            (Expr::Lambda(lambda), _) => return self.function(lambda, None),
            (Expr::Local(variable), _) => {
                *variable = *self.renamed.get(variable).unwrap_or(variable)
            }
            (Expr::Let(variable, ..), _) => self.rename(variable),
            (Expr::LetRec(bindings, _), _) => {
                bindings.iter_mut().for_each(|b| self.rename(&mut b.0))
            }
            (Expr::Call(call), Some(caller)) => {
                call.site = self.unit.sites.under(call.site, caller)
            }
            _ => {}
        }
        expr.each_child_mut(|child| self.expr(child, caller));
    }
}
