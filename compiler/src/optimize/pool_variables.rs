//! Moves a function's variables into a vector, if it may hold more than [`CROWD`] values at once.
//!
//! The back end records every live value at every call, so without this a `local` of many
//! definitions would take time and memory in proportion to the square of their number.

use std::{iter, mem};

use htdpc_front::core::{Call, Expr, Lambda, Variable};
use htdpc_runtime::library::primitives::support::{first, rest};
use htdpc_runtime::library::primitives::vectors::{make_vector, vector_ref, vector_set};
use rustc_hash::FxHashMap;

use super::Unit;
use super::unit::primitive;
use crate::limits::MAX_DIRECT_ARGUMENTS;

/// Far more than inlining makes, since a pooled variable is slower to use.
const CROWD: usize = 1000;

pub fn run(unit: &mut Unit) {
    unit.rewrite_roots(|unit, root| Pooler { unit, elements: FxHashMap::default() }.body(root));
}

struct Pooler<'u> {
    unit: &'u mut Unit,
    elements: FxHashMap<Variable, Element>,
}

/// A vector and an index.
type Element = [Expr; 2];

/// It serves one call of one function, in which no binding is made twice.
struct Pool {
    vector: Variable,
    size: usize,
}

impl Pooler<'_> {
    fn body(&mut self, body: &mut Expr) {
        if self.crowd(body) <= CROWD {
            return self.visit(body);
        }
        let mut pool = Pool { vector: self.unit.variable("pool"), size: 0 };
        self.fill(&mut pool, body);
        let vector = primitive(&make_vector::PRIMITIVE, [self.unit.count(pool.size)]);
        *body = Expr::bind(pool.vector, vector, body.take());
    }

    /// The most variables and finished operands that the expression has at any point.
    fn crowd(&self, expr: &Expr) -> usize {
        let (mut most, mut held) = (0, 0);
        match expr {
            Expr::Lambda(_) => {}
            Expr::Call(_) => expr.each_child(|operand| {
                most = most.max(held.min(MAX_DIRECT_ARGUMENTS) + self.crowd(operand));
                held += usize::from(self.may_be_held(operand));
            }),
            _ => {
                expr.each_binder(|_| held += 1);
                expr.each_child(|child| most = most.max(held + self.crowd(child)));
            }
        }
        most
    }

    /// Even a variable may be, since one in a closure or a pool is loaded when its turn comes.
    fn may_be_held(&self, operand: &Expr) -> bool {
        matches!(operand, Expr::Local(_)) || !self.unit.is_trivial(operand)
    }

    /// Rewrites uses of pooled variables, and the functions within the expression.
    fn visit(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Local(variable) => {
                if let Some(element) = self.elements.get(variable) {
                    *expr = primitive(&vector_ref::PRIMITIVE, element.clone());
                }
            }
            Expr::Lambda(lambda) => {
                if lambda.parameters.len() > CROWD {
                    self.unpack_in_body(lambda);
                }
                self.body(&mut lambda.body);
            }
            _ => expr.each_child_mut(|child| self.visit(child)),
        }
    }

    /// So many arguments come as a list in any case.
    fn unpack_in_body(&mut self, lambda: &mut Lambda) {
        let mut list = lambda.rest.unwrap_or_else(|| self.unit.variable("arguments"));
        for parameter in mem::take(&mut lambda.parameters).into_iter().rev() {
            let longer = self.unit.twin(list);
            let [item, items] = [&first::PRIMITIVE, &rest::PRIMITIVE]
                .map(|part| primitive(part, [Expr::Local(longer)]));
            lambda.body = Expr::bind(parameter, item, Expr::bind(list, items, lambda.body.take()));
            list = longer;
        }
        lambda.rest = Some(list);
    }

    /// As [`Pooler::visit`], and pools what the expression binds outside those functions.
    fn fill(&mut self, pool: &mut Pool, expr: &mut Expr) {
        match expr {
            Expr::Local(_) | Expr::Lambda(_) => return self.visit(expr),
            Expr::Call(call) => {
                let operands = self.name_held_operands(call);
                *expr = Expr::bind_all(operands, expr.take());
            }
            _ => {}
        }
        expr.each_binder(|variable| {
            self.elements.insert(variable, [Expr::Local(pool.vector), self.unit.count(pool.size)]);
            pool.size += 1;
        });
        expr.each_child_mut(|child| self.fill(pool, child));
        *expr = match expr.take() {
            Expr::Let(variable, value, body) => self.store(variable, *value).then(*body),
            Expr::LetRec(bindings, body) => (bindings.into_iter())
                .rfold(*body, |next, (variable, value)| self.store(variable, value).then(next)),
            other => other,
        };
    }

    /// Takes out the operands that need computing, if another would wait for one.
    fn name_held_operands(&mut self, call: &mut Call) -> Vec<(Variable, Expr)> {
        let operands = iter::once(&mut call.callee).chain(&mut call.arguments);
        let mut computed: Vec<_> = operands.filter(|it| self.may_be_held(it)).collect();
        let must_wait = computed.iter().skip(1).any(|it| !self.unit.is_trivial(it));
        computed.retain(|it| !self.unit.is_trivial(it));
        if !must_wait {
            return Vec::new();
        }
        let name = |operand: &mut Expr| {
            let variable = self.unit.variable("operand");
            (variable, mem::replace(operand, Expr::Local(variable)))
        };
        computed.into_iter().map(name).collect()
    }

    fn store(&self, variable: Variable, value: Expr) -> Expr {
        primitive(
            &vector_set::PRIMITIVE,
            self.elements[&variable].clone().into_iter().chain([value]),
        )
    }
}
