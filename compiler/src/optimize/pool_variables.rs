//! Moves variables into a vector where more than [`CROWD`] of them are in scope in one function.
//!
//! The back end records every live variable at every call, so without this a `local` of many
//! definitions would take time and memory in proportion to the square of their number.

use htdpc_runtime::primitives::vectors::{make_vector, vector_ref, vector_set};
use rustc_hash::FxHashMap;

use super::Unit;
use super::unit::primitive;
use crate::core::{Expr, Variable};

/// Far more than inlining makes, since a pooled variable is slower to use.
const CROWD: usize = 1000;

pub fn run(unit: &mut Unit) {
    unit.rewrite_roots(|unit, root| Pooler { unit, places: FxHashMap::default() }.count(root, 0));
}

struct Pooler<'u> {
    unit: &'u mut Unit,
    /// The vector and the index of each variable that has been moved.
    places: FxHashMap<Variable, [Expr; 2]>,
}

/// It serves one call of one function, in which no binding is made twice.
struct Pool {
    vector: Variable,
    size: usize,
}

impl Pooler<'_> {
    /// Visits an expression that has so many of its own function's variables in scope.
    fn count(&mut self, expr: &mut Expr, mut in_scope: usize) {
        match expr {
            Expr::Local(variable) => {
                if let Some(place) = self.places.get(variable) {
                    *expr = primitive(&vector_ref::PRIMITIVE, place.clone());
                }
                return;
            }
            Expr::Lambda(_) => in_scope = 0,
            _ => expr.each_binder(|_| in_scope += 1),
        }
        if in_scope <= CROWD {
            return expr.each_child_mut(|child| self.count(child, in_scope));
        }
        let mut pool = Pool { vector: self.unit.variable("pool"), size: 0 };
        self.fill(&mut pool, expr);
        let vector = primitive(&make_vector::PRIMITIVE, [self.unit.count(pool.size)]);
        *expr = Expr::bind(pool.vector, vector, expr.take());
    }

    /// Moves every variable that the expression binds, outside the functions that it contains.
    fn fill(&mut self, pool: &mut Pool, expr: &mut Expr) {
        if let Expr::Local(_) | Expr::Lambda(_) = expr {
            return self.count(expr, 0);
        }
        expr.each_binder(|variable| {
            self.places.insert(variable, [Expr::Local(pool.vector), self.unit.count(pool.size)]);
            pool.size += 1;
        });
        expr.each_child_mut(|child| self.fill(pool, child));
        *expr = match expr.take() {
            Expr::Let(variable, value, body) => self.store(variable, *value).then(*body),
            Expr::LetRec(bindings, body) => (bindings.into_iter())
                .rfold(*body, |rest, (variable, value)| self.store(variable, value).then(rest)),
            other => other,
        };
    }

    fn store(&self, variable: Variable, value: Expr) -> Expr {
        primitive(&vector_set::PRIMITIVE, self.places[&variable].clone().into_iter().chain([value]))
    }
}
