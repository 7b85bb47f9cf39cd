//! Inlines a small function into its own pending calls, so that one frame serves several levels.
//!
//! Cranelift sets up a function's whole frame on entry, so a base case costs a full call. In a
//! tree recursion half of all calls are base cases, so there the remaining calls test for it first:
//!
//! ```text
//! (size t)  ⟹  (if (node? t) (size t) 0)
//! ```

use htdpc_front::core::{Call, Expr, Lambda};
use htdpc_runtime::data::primitive::Intrinsic;
use htdpc_runtime::library::primitives::support;

use super::census::size;
use super::unit::primitive;
use super::{Unit, copy};

/// The limit on a body's size times the number of its copies.
const MAX_UNROLLED: usize = 45;
const MAX_DEEPLY_UNROLLED: usize = 54;
const MAX_DEPTH: usize = 3;
const MAX_BASE_CASE: usize = 5;

pub fn run(unit: &mut Unit) {
    unit.rewrite_recursive(|unit, name, lambda| {
        let calls = pending_calls(unit, name, lambda);
        let mut has_inner_function = false;
        lambda.body.walk(&mut |expr| has_inner_function |= matches!(expr, Expr::Lambda(_)));
        if calls == 0 || has_inner_function {
            return;
        }
        let shortcut = base_case_first(name, lambda);
        let original = lambda.clone();
        for _ in 0..depth(&original.body, calls) {
            let inner = std::mem::replace(lambda, original.clone());
            expand_calls(unit, name, &inner, lambda);
        }
        // A tail call in the copy is now pending too.
        if let Some(shortcut) = shortcut.filter(|_| pending_calls(unit, name, lambda) > 1) {
            expand_calls(unit, name, &shortcut, lambda);
        }
    });
}

/// How many levels of the recursion to add to each frame. Most functions walk a list, and a second
/// level would cost them more in compile time than it saves.
fn depth(body: &Expr, calls: usize) -> usize {
    use Intrinsic::*;
    let mut has_data = false;
    body.walk(&mut |expr| {
        has_data |=
            matches!(expr.as_intrinsic(), Some((Select(_) | StructureRef | MakeStructure, _)));
    });
    let size = size(body);
    if calls <= 2 && !has_data {
        let copies =
            |depth: &usize| (0..*depth as u32).map(|level| calls.pow(level)).sum::<usize>();
        return (1..=MAX_DEPTH).filter(|it| size * copies(it) <= MAX_DEEPLY_UNROLLED).count();
    }
    usize::from(size * calls <= MAX_UNROLLED)
}

fn pending_calls(unit: &Unit, name: &Expr, lambda: &Lambda) -> usize {
    let mut calls = 0;
    lambda.body.walk(&mut |expr| {
        calls +=
            usize::from(matches!(expr, Expr::Call(it) if is_pending_on(unit, name, lambda, it)));
    });
    calls
}

fn is_pending_on(unit: &Unit, name: &Expr, lambda: &Lambda, call: &Call) -> bool {
    call.callee.is_same_variable(name)
        && unit.accepts(lambda.function, call)
        && !unit.is_tail_call(call)
}

fn expand_calls(unit: &mut Unit, name: &Expr, template: &Lambda, lambda: &mut Lambda) {
    lambda.body.rewrite(&mut |expr| {
        if let Expr::Call(call) = expr
            && is_pending_on(unit, name, template, call)
        {
            let Lambda { parameters, body, .. } = copy::for_call(unit, template, call).lambda;
            let arguments = std::mem::take(&mut call.arguments);
            *expr = Expr::bind_all(parameters.into_iter().zip(arguments).collect(), body);
        }
    });
}

/// A function that answers the base case itself, and passes any other on to `name`.
fn base_case_first(name: &Expr, lambda: &Lambda) -> Option<Lambda> {
    let Expr::If(test, yes, no) = &lambda.body else { return None };
    let recur = name.clone().apply(lambda.parameters.iter().copied().map(Expr::Local));
    let body = match (is_cheap(test), is_cheap(yes), is_cheap(no)) {
        (true, true, _) => Expr::branch(narrowed(test), Expr::clone(yes), recur),
        (true, _, true) => Expr::If(test.clone(), Box::new(recur), no.clone()),
        _ => return None,
    };
    Some(Lambda { parameters: lambda.parameters.clone(), body, ..*lambda })
}

/// A test that implies this one, and is quicker to fail.
fn narrowed(test: &Expr) -> Expr {
    match test.as_intrinsic() {
        Some((Intrinsic::IsNumber, [value])) => {
            primitive(&support::is_small_integer::PRIMITIVE, [value.clone()])
        }
        Some((Intrinsic::Question, [question, _]))
            if question.as_intrinsic().is_some_and(|it| it.0 == Intrinsic::IsNumber) =>
        {
            narrowed(question)
        }
        _ => test.clone(),
    }
}

/// Whether the expression is small, and does no harm if it runs twice.
fn is_cheap(expr: &Expr) -> bool {
    let mut harmless = true;
    expr.walk(&mut |expr| {
        harmless &= match expr {
            Expr::Call(_) => expr.as_intrinsic().is_some_and(|(op, _)| !Intrinsic::mutates(op)),
            Expr::SetGlobal(..) => false,
            _ => true,
        };
    });
    harmless && size(expr) <= MAX_BASE_CASE
}
