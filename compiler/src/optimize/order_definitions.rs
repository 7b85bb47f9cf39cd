//! Breaks each `LetRec` into plain bindings and minimal groups of recursive functions.
//!
//! A definition depends on those that it mentions, and a value also on the value before it, which
//! keeps effects in order. Each cycle of dependencies is then bound on its own:
//!
//! ```text
//! (letrec ([f (λ () (g))] [n (read)] [g (λ () (g n))]) …)
//!   ⟹ (let n (read) (letrec ([g (λ () (g n))]) (let f (λ () (g)) …)))
//! ```
//!
//! A value that is part of a cycle starts out undefined and is assigned. The method is Ghuloum and
//! Dybvig's, from "Fixing Letrec (reloaded)".

use std::mem;

use htdpc_front::core::{Expr, Variable};
use htdpc_runtime::data::primitive::Intrinsic;
use htdpc_runtime::data::tables::Constant;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Unit;
use crate::graph;

pub fn run(unit: &mut Unit) {
    // A function that is assigned, or may be used too early, has to be treated as a value.
    let mut unstable = FxHashSet::default();
    for root in unit.roots() {
        root.walk(&mut |expr| match (expr, expr.as_intrinsic()) {
            (Expr::SetLocal(variable, _), _)
            | (_, Some((Intrinsic::Defined, [Expr::Local(variable), ..]))) => {
                unstable.insert(*variable);
            }
            _ => {}
        });
    }
    unit.rewrite_roots(|unit, root| {
        let (positions, mentions) = Default::default();
        Orderer { unit, unstable: &unstable, positions, mentions }.visit(root);
    });
}

/// Finds the dependencies of every `LetRec` in one walk, however they nest.
struct Orderer<'a> {
    unit: &'a mut Unit,
    unstable: &'a FxHashSet<Variable>,
    /// For the variables of each `LetRec` whose definitions are being walked: which `LetRec`, and
    /// which of its definitions.
    positions: FxHashMap<Variable, (usize, usize)>,
    /// For each such `LetRec`, the definitions that its current one mentions.
    mentions: Vec<Vec<usize>>,
}

type Bindings = Vec<(Variable, Expr)>;

impl Orderer<'_> {
    fn visit(&mut self, expr: &mut Expr) {
        if let Expr::Local(variable) | Expr::SetLocal(variable, _) = expr
            && let Some(&(group, index)) = self.positions.get(variable)
        {
            self.mentions[group].push(index);
        }
        let Expr::LetRec(bindings, body) = expr else {
            return expr.each_child_mut(|child| self.visit(child));
        };
        let edges = self.dependencies(bindings);
        self.visit(body);
        *expr = self.order(mem::take(bindings), &edges, body.take());
    }

    fn is_function(&self, (variable, value): &(Variable, Expr)) -> bool {
        matches!(value, Expr::Lambda(_)) && !self.unstable.contains(variable)
    }

    fn dependencies(&mut self, bindings: &mut Bindings) -> Vec<Vec<usize>> {
        let group = self.mentions.len();
        self.mentions.push(Vec::new());
        self.positions.extend(bindings.iter().zip(0..).map(|(b, index)| (b.0, (group, index))));
        let (mut edges, mut previous_value) = (Vec::new(), None);
        for (index, binding) in bindings.iter_mut().enumerate() {
            self.visit(&mut binding.1);
            let before =
                if self.is_function(binding) { None } else { previous_value.replace(index) };
            edges.push(before.into_iter().chain(self.mentions[group].drain(..)).collect());
        }
        bindings.iter().for_each(|(variable, _)| _ = self.positions.remove(variable));
        self.mentions.pop();
        edges
    }

    fn order(&mut self, mut bindings: Bindings, edges: &[Vec<usize>], body: Expr) -> Expr {
        graph::components(edges).into_iter().rfold(body, |body, component| {
            let members =
                component.iter().map(|&index| (bindings[index].0, bindings[index].1.take()));
            let members: Vec<_> = members.collect();
            if matches!(component[..], [only] if !edges[only].contains(&only)) {
                return Expr::bind_all(members, body);
            }
            let (functions, values): (Vec<_>, Vec<_>) =
                members.into_iter().partition(|member| self.is_function(member));
            let declarations =
                values.iter().map(|value| (value.0, self.unit.constant(Constant::Undefined)));
            let declarations = declarations.collect();
            let body = values.into_iter().rfold(body, |body, (variable, value)| {
                Expr::SetLocal(variable, Box::new(value)).then(body)
            });
            let body =
                if functions.is_empty() { body } else { Expr::LetRec(functions, Box::new(body)) };
            Expr::bind_all(declarations, body)
        })
    }
}
