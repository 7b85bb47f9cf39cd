//! Moves each assigned local variable into a cell, so that later passes may copy any variable.

use htdpc_front::core::{Expr, Variable};
use htdpc_runtime::library::primitives::support::{cell, cell_ref, cell_set};
use rustc_hash::FxHashSet;

use super::Unit;
use super::unit::primitive;

pub fn run(unit: &mut Unit) {
    unit.rewrite_roots(|unit, root| {
        let mut assigned = FxHashSet::default();
        root.walk(&mut |expr| {
            if let Expr::SetLocal(variable, _) = expr {
                assigned.insert(*variable);
            }
        });
        if !assigned.is_empty() {
            root.rewrite(&mut |expr| use_cells(unit, &assigned, expr));
        }
    });
}

fn use_cells(unit: &mut Unit, assigned: &FxHashSet<Variable>, expr: &mut Expr) {
    match expr {
        Expr::Local(variable) if assigned.contains(variable) => {
            *expr = primitive(&cell_ref::PRIMITIVE, [expr.take()]);
        }
        Expr::SetLocal(variable, value) => {
            *expr = primitive(&cell_set::PRIMITIVE, [Expr::Local(*variable), value.take()]);
        }
        Expr::Let(variable, value, _) if assigned.contains(variable) => {
            **value = primitive(&cell::PRIMITIVE, [value.take()]);
        }
        Expr::Lambda(lambda) => {
            for parameter in lambda.parameters.iter_mut().chain(&mut lambda.rest) {
                if assigned.contains(parameter) {
                    let variable = std::mem::replace(parameter, unit.twin(*parameter));
                    let value = primitive(&cell::PRIMITIVE, [Expr::Local(*parameter)]);
                    lambda.body = Expr::bind(variable, value, lambda.body.take());
                }
            }
        }
        _ => {}
    }
}
