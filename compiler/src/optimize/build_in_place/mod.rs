//! Tail recursion modulo constructors: turns the list template into a loop.
//!
//! ```text
//! (define (double l) (if (empty? l) '() (cons (* 2 (first l)) (double (rest l)))))
//! ⟹
//! (define (double l)
//!   (let root (list '())
//!     (letrec ([build (λ (last l)
//!                       (if (empty? l)
//!                           (rest root)
//!                           (let new (cons (* 2 (first l)) '())
//!                             (link! last new)
//!                             (build new (rest l)))))])
//!       (build root l))))
//! ```
//!
//! `open` moves each construction ahead of the recursion that it surrounds, and leaves a hole in
//! the object. `close` then makes every result fill the latest hole.

mod close;
mod open;

use htdpc_front::core::{Expr, Lambda};
use htdpc_runtime::data::primitive::Intrinsic;
use htdpc_runtime::data::tables::{Id, StructureId};
use rustc_hash::FxHashSet;

use super::Unit;

pub fn run(unit: &mut Unit) {
    let mut mutable = FxHashSet::default();
    for root in unit.roots() {
        root.walk(&mut |expr| {
            if let Some((Intrinsic::StructureSet, [id, ..])) = expr.as_intrinsic() {
                mutable.extend(unit.structure_named(id));
            } else if let Expr::Primitive(primitive) = expr
                && primitive.name == "%inherited-set!"
            {
                mutable.extend((0..unit.runtime.tables.structures.len()).map(StructureId::new));
            }
        });
    }
    unit.rewrite_recursive(|unit, name, lambda| {
        if lambda.body.mentions(name) == 0 {
            return;
        }
        let converted = [Shape::Pair, Shape::Structure].into_iter().find_map(|shape| {
            let recursion = Recursion { name, lambda, shape };
            let (body, holes) = open::run(unit, recursion, &mutable)?;
            close::run(unit, recursion, body, &holes)
        });
        if let Some(converted) = converted {
            *lambda = converted;
        }
    });
}

/// A function builds one shape in place, so that it knows how to fill any hole.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Shape {
    Pair,
    Structure,
}

/// A recursive function, and the name by which it calls itself.
#[derive(Clone, Copy)]
struct Recursion<'a> {
    name: &'a Expr,
    lambda: &'a Lambda,
    shape: Shape,
}

impl Recursion<'_> {
    fn is_call(self, unit: &Unit, expr: &Expr) -> bool {
        matches!(expr, Expr::Call(call)
            if call.callee.is_same_variable(self.name) && unit.accepts(self.lambda.function, call))
    }

    /// The operands of a call that constructs the shape.
    fn operands(self, expr: &Expr) -> Option<&[Expr]> {
        match (self.shape, expr.as_intrinsic()?) {
            (Shape::Pair, (Intrinsic::Cons, operands))
            | (Shape::Structure, (Intrinsic::MakeStructure, operands)) => Some(operands),
            _ => None,
        }
    }
}
