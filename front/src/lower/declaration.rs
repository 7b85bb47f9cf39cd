//! `(: name signature)`, which changes the definition of `name` wherever that stands.
//!
//! A function that is written out keeps its name, its arity and its loops:
//!
//! ```text
//! (: f (A -> B))                      (define (f x)
//! (define (f x) (… (f y)))              (letrec ([run (λ (x) (… (run (check A y))))])
//!                                         (check B (run (check A x)))))
//! ```
//!
//! A tail call of `f` within `f` leaves the result to the check that is already waiting.

use htdpc_runtime::data::source::Span;
use htdpc_runtime::library::primitives::arguments::ordinal;
use rustc_hash::FxHashMap;

use super::Lowerer;
use super::build::{self, Bindings, Slot};
use super::item::Task;
use crate::core::{CallMode, Expr, Lambda, Variable};
use crate::entity::Extent;
use crate::tree::{Item, ItemKind, Signature, SignatureKind};

#[derive(Clone, Copy)]
struct Declaration<'t> {
    item: &'t Item,
    name: &'t str,
    signature: &'t Signature,
}

impl Lowerer {
    /// Rewrites the tasks that fill a slot for which one of the `items` declares a signature.
    pub(super) fn with_declarations<'t>(
        &mut self,
        items: &'t [Item],
        tasks: Vec<Task<'t>>,
    ) -> Vec<Task<'t>> {
        let mut declared = FxHashMap::default();
        for item in items {
            if let ItemKind::Declaration(variable, signature) = &item.kind {
                let declaration = Declaration { item, name: variable.name(), signature };
                declared.insert(self.slot(variable), declaration);
            }
        }
        if declared.is_empty() {
            return tasks;
        }
        let mut revised = Vec::new();
        for task in tasks {
            match task.slot.and_then(|slot| Some((slot, declared.remove(&slot)?))) {
                Some((slot, declaration)) => declaration.revise(self, slot, task, &mut revised),
                None => revised.push(task),
            }
        }
        revised
    }
}

impl<'t> Declaration<'t> {
    fn revise(self, cx: &mut Lowerer, slot: Slot, task: Task<'t>, tasks: &mut Vec<Task<'t>>) {
        let Task { item, code, .. } = task;
        let SignatureKind::Function(parameters, result) = &self.signature.kind else {
            return tasks.push(Task::new(item, slot, move |cx| {
                let (value, signature) =
                    (code(cx).unwrap_or(build::VOID), cx.signature(self.signature));
                self.enforce(cx, signature, self.name, value)
            }));
        };
        let mut hoist = |part: &'t Signature| {
            let slot = cx.out.slot(&format!("{}:signature", self.name), Extent::Module);
            tasks.push(Task::new(self.item, slot, |cx| cx.signature(part)));
            slot
        };
        let parameters = parameters.iter().map(&mut hoist).collect();
        let function = Function { declaration: self, slot, parameters, result: hoist(result) };
        tasks.push(Task::new(item, slot, move |cx| {
            let value = code(cx).unwrap_or(build::VOID);
            function.wrap(cx, value)
        }));
    }

    fn enforce(self, cx: &mut Lowerer, signature: Expr, subject: &str, value: Expr) -> Expr {
        let operands = [signature, cx.out.string(subject), value];
        cx.library_call(self.signature.span, "%enforce", operands)
    }
}

/// A definition with a function's signature, whose parts have slots of their own.
struct Function<'t> {
    declaration: Declaration<'t>,
    slot: Slot,
    parameters: Vec<Slot>,
    result: Slot,
}

impl Function<'_> {
    fn span(&self) -> Span {
        self.declaration.item.span
    }

    fn wrap(&self, cx: &mut Lowerer, value: Expr) -> Expr {
        let Declaration { name, signature, .. } = self.declaration;
        match value {
            Expr::Lambda(lambda)
                if lambda.rest.is_none() && lambda.parameters.len() == self.parameters.len() =>
            {
                self.wrap_lambda(cx, *lambda)
            }
            _ => {
                let parameters =
                    self.parameters.iter().map(|&it| cx.read(it, self.span())).collect();
                let result = cx.read(self.result, self.span());
                let signature = cx.function_signature(signature.span, parameters, result);
                self.declaration.enforce(cx, signature, name, value)
            }
        }
    }

    /// A function that got a wrong argument is not blamed for its result.
    fn wrap_lambda(&self, cx: &mut Lowerer, mut inner: Lambda) -> Expr {
        let [run, before, clean, result] =
            ["run", "before", "clean", "result"].map(|it| cx.out.temporary(it));
        self.redirect_tail_calls(cx, &mut inner.body, run);
        let functions = &mut cx.out.program.tables.functions;
        let function = functions.push(functions[inner.function].clone());

        let parameters = self.temporaries(cx);
        let (checked, checks) = self.check_arguments(cx, &parameters);
        let count = |cx: &mut Lowerer| cx.library_call(self.span(), "%violation-count", []);
        let unchanged = build::primitive("eq?", [Expr::Local(before), count(cx)]);
        let signature = cx.read(self.result, self.span());
        let subject = format!("the result of {}", self.declaration.name);
        let check = self.declaration.enforce(cx, signature, &subject, Expr::Local(result));

        let bindings = [(before, count(cx))].into_iter().chain(checks);
        let bindings =
            bindings.chain([(clean, unchanged), (result, Expr::Local(run).apply(checked))]);
        let finish = Expr::branch(Expr::Local(clean), check, Expr::Local(result));
        let body = Box::new(Expr::bind_all(bindings.collect(), finish));
        let body = Expr::LetRec(vec![(run, Expr::Lambda(Box::new(inner)))], body);
        Expr::Lambda(Box::new(Lambda { function, parameters, rest: None, body }))
    }

    fn redirect_tail_calls(&self, cx: &mut Lowerer, expression: &mut Expr, run: Variable) {
        match expression {
            Expr::If(_, yes, no) => {
                self.redirect_tail_calls(cx, yes, run);
                self.redirect_tail_calls(cx, no, run);
            }
            Expr::Let(_, _, rest) | Expr::LetRec(_, rest) | Expr::Sequence(_, rest) => {
                self.redirect_tail_calls(cx, rest, run)
            }
            Expr::Call(call)
                if call.mode == CallMode::Plain
                    && call.callee.is_same_variable(&self.slot.get())
                    && call.arguments.len() == self.parameters.len() =>
            {
                let values = self.temporaries(cx);
                let (checked, checks) = self.check_arguments(cx, &values);
                let arguments = std::mem::replace(&mut call.arguments, checked);
                call.callee = Expr::Local(run);
                let bindings = values.into_iter().zip(arguments).chain(checks).collect();
                *expression = Expr::bind_all(bindings, expression.take());
            }
            _ => {}
        }
    }

    /// The checked arguments, and the bindings that they need.
    fn check_arguments(&self, cx: &mut Lowerer, values: &[Variable]) -> (Vec<Expr>, Bindings) {
        let checked = self.temporaries(cx);
        let check = |at: usize| {
            let subject = format!("the {} argument of {}", ordinal(at + 1), self.declaration.name);
            let signature = cx.read(self.parameters[at], self.span());
            (
                checked[at],
                self.declaration.enforce(cx, signature, &subject, Expr::Local(values[at])),
            )
        };
        let bindings = (0..values.len()).map(check).collect();
        (checked.into_iter().map(Expr::Local).collect(), bindings)
    }

    fn temporaries(&self, cx: &mut Lowerer) -> Vec<Variable> {
        self.parameters.iter().map(|_| cx.out.temporary("argument")).collect()
    }
}
