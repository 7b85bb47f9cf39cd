//! Takes the function arguments that never change out of a recursion:
//!
//! ```text
//! (define (keep ok? l) (… (ok? …) … (keep ok? (rest l))))
//!   ⟹ (define (keep ok? l) (letrec ([loop (λ (l) (… (ok? …) … (loop (rest l))))]) (loop l)))
//! ```
//!
//! The outer function can now be inlined, which gives each caller a loop for its own argument.

use htdpc_front::core::{Expr, Lambda, Step, Variable};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Unit;

pub fn run(unit: &mut Unit) {
    let functions = holding_functions(unit);
    unit.rewrite_recursive(|unit, name, lambda| {
        let fixed = fixed_parameters(unit, name, lambda).unwrap_or_default();
        if lambda.parameters.iter().zip(&fixed).any(|(p, &fixed)| fixed && functions.contains(p)) {
            wrap(unit, name, lambda, &fixed);
        }
    });
}

/// The variables that are called, or are handed to a global function's parameter that is.
fn holding_functions(unit: &Unit) -> FxHashSet<Variable> {
    let definitions = unit.steps.iter().filter_map(|step| match step {
        Step::Define(global, Expr::Lambda(lambda)) => Some((*global, &lambda.parameters)),
        _ => None,
    });
    let parameters: FxHashMap<_, _> = definitions.collect();
    let mut sources: FxHashMap<Variable, Vec<Variable>> = FxHashMap::default();
    let mut pending = Vec::new();
    for root in unit.roots() {
        root.walk(&mut |expr| {
            let Expr::Call(call) = expr else { return };
            match call.callee {
                Expr::Local(variable) => pending.push(variable),
                Expr::Global(global) if let Some(&parameters) = parameters.get(&global) => {
                    for (&parameter, argument) in parameters.iter().zip(&call.arguments) {
                        if let Expr::Local(variable) = argument {
                            sources.entry(parameter).or_default().push(*variable);
                        }
                    }
                }
                _ => {}
            }
        });
    }
    let mut functions = FxHashSet::default();
    while let Some(variable) = pending.pop() {
        functions.insert(variable);
        pending.extend(sources.remove(&variable).unwrap_or_default());
    }
    functions
}

/// Which parameters every recursive call passes on unchanged, if the function calls itself and
/// mentions itself in no other way.
fn fixed_parameters(unit: &Unit, name: &Expr, lambda: &Lambda) -> Option<Vec<bool>> {
    let mut fixed = vec![true; lambda.parameters.len()];
    let mut recursive_calls = 0;
    lambda.body.walk(&mut |expr| {
        if let Expr::Call(call) = expr
            && call.callee.is_same_variable(name)
            && unit.accepts(lambda.function, call)
        {
            recursive_calls += 1;
            for ((fixed, &parameter), argument) in
                fixed.iter_mut().zip(&lambda.parameters).zip(&call.arguments)
            {
                *fixed &= argument.is_same_variable(&Expr::Local(parameter));
            }
        }
    });
    (recursive_calls > 0 && recursive_calls == lambda.body.mentions(name)).then_some(fixed)
}

fn wrap(unit: &mut Unit, name: &Expr, lambda: &mut Lambda, fixed: &[bool]) {
    let looping = unit.variable("loop");
    let mut body = lambda.body.take();
    body.rewrite(&mut |expr| {
        if let Expr::Call(call) = expr
            && call.callee.is_same_variable(name)
        {
            call.callee = Expr::Local(looping);
            let mut fixed = fixed.iter();
            call.arguments.retain(|_| fixed.next() == Some(&false));
        }
    });
    let (mut varying, mut initial) = (Vec::new(), Vec::new());
    for (parameter, _) in lambda.parameters.iter_mut().zip(fixed).filter(|(_, fixed)| !**fixed) {
        varying.push(std::mem::replace(parameter, unit.twin(*parameter)));
        initial.push(Expr::Local(*parameter));
    }
    let definition = (looping, unit.helper(lambda.function, varying, body));
    lambda.body = Expr::LetRec(vec![definition], Box::new(Expr::Local(looping).apply(initial)));
}
