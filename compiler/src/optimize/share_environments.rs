//! Packs the variables that a deep nest of functions passes inwards into shared vectors.
//!
//! A closure copies each outer variable that it or its inner functions need, so a nest whose
//! innermost function uses every parameter would cost the square of its depth. Instead, a function
//! at every [`STRIDE`]th level gets the variables of the levels since the last in one *environment*.
//! Environments are packed in their turn at every `STRIDE²`th level, and so on. With a stride of 2:
//!
//! ```text
//! (λ (a) (λ (b) (λ (c) (λ (d) (list a b c d)))))
//! ⟹
//! (λ (a) (let e2 (vector a)
//!   (λ (b) (λ (c) (let e4 (vector e2 b c)
//!     (λ (d) (list e4[0][0] e4[1] e4[2] d)))))))
//! ```
//!
//! So a variable is copied fewer than `STRIDE` times on the way to a use, and is only a few loads
//! from any depth, as it would not be in a plain chain of environments. The price is that a closure
//! keeps a whole environment alive, which is why shallower nests keep their flat closures.

use htdpc_front::core::{Expr, Lambda, Variable};
use htdpc_runtime::library::primitives::vectors::{vector, vector_ref};
use rustc_hash::FxHashMap;

use super::Unit;
use super::nesting::DeepNests;
use super::unit::primitive;

const STRIDE: usize = 16;

pub fn run(unit: &mut Unit) {
    let nests = DeepNests::of(unit);
    unit.rewrite_roots(|unit, root| {
        let mut is_deep = false;
        root.walk(&mut |expr| is_deep |= matches!(expr, Expr::Lambda(it) if nests.contains(it)));
        if is_deep {
            let (packed_at, environments) = Default::default();
            Sharer { unit, level: 0, packed_at, environments }.visit(root);
        }
    });
}

struct Sharer<'u> {
    unit: &'u mut Unit,
    /// How many functions are around the current expression.
    level: usize,
    /// The level from which each variable is found in that level's environment.
    packed_at: FxHashMap<Variable, usize>,
    /// Those of the functions around the current expression, by level.
    environments: FxHashMap<usize, Environment>,
}

/// It gains a member when a use first needs one.
struct Environment {
    vector: Variable,
    members: Vec<Variable>,
    indices: FxHashMap<Variable, Expr>,
}

impl Sharer<'_> {
    fn visit(&mut self, expr: &mut Expr) {
        let environment = match expr {
            Expr::Local(variable) => return *expr = self.access(*variable),
            Expr::Lambda(_) => self.functions([&mut *expr]),
            Expr::Let(variable, value, body) => {
                self.declare(*variable, self.level);
                // The environment goes outside the binding, so that the function stays a known one.
                let environment = match **value {
                    Expr::Lambda(_) => self.functions([&mut **value]),
                    _ => {
                        self.visit(value);
                        None
                    }
                };
                self.visit(body);
                environment
            }
            Expr::LetRec(bindings, body) => {
                // These functions are made after their own environment, so they wait for the next.
                bindings.iter().for_each(|(variable, _)| self.declare(*variable, self.level + 1));
                let environment = self.functions(bindings.iter_mut().map(|(_, value)| value));
                self.visit(body);
                environment
            }
            _ => return expr.each_child_mut(|child| self.visit(child)),
        };
        if let Some(Environment { vector: variable, members, .. }) = environment {
            let contents = primitive(&vector::PRIMITIVE, members.into_iter().map(Expr::Local));
            *expr = Expr::bind(variable, contents, expr.take());
        }
    }

    /// Visits functions that are made together, and returns the environment that they need, if any.
    fn functions<'e>(
        &mut self,
        functions: impl IntoIterator<Item = &'e mut Expr>,
    ) -> Option<Environment> {
        self.level += 1;
        for function in functions {
            let Expr::Lambda(lambda) = function else { unreachable!("only functions come here") };
            self.function(lambda);
        }
        let environment = self.environments.remove(&self.level);
        self.level -= 1;
        environment
    }

    fn function(&mut self, lambda: &mut Lambda) {
        lambda.variables().for_each(|parameter| self.declare(parameter, self.level));
        self.visit(&mut lambda.body);
    }

    fn declare(&mut self, variable: Variable, level: usize) {
        self.packed_at.insert(variable, (level + 1).next_multiple_of(STRIDE));
    }

    /// The variable's value at the current level.
    fn access(&mut self, variable: Variable) -> Expr {
        let level = self.packed_at[&variable];
        if level > self.level {
            return Expr::Local(variable);
        }
        let environment = self.environments.entry(level).or_insert_with(|| {
            let vector = self.unit.variable("environment");
            self.packed_at.insert(vector, next_rounder(level));
            Environment { vector, members: Vec::new(), indices: FxHashMap::default() }
        });
        let index = environment.indices.entry(variable).or_insert_with(|| {
            environment.members.push(variable);
            self.unit.count(environment.members.len() - 1)
        });
        let (vector, index) = (environment.vector, index.clone());
        primitive(&vector_ref::PRIMITIVE, [self.access(vector), index])
    }
}

/// The next level that a higher power of [`STRIDE`] divides than divides this one.
fn next_rounder(level: usize) -> usize {
    let mut power = STRIDE;
    while level.is_multiple_of(power) {
        power *= STRIDE;
    }
    level.next_multiple_of(power)
}
