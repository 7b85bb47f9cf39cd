//! `(: name signature)`, which changes the definition of `name` wherever that stands.
//!
//! A function that is written out keeps its name, its arity and its loops:
//!
//! ```text
//! (: f (A -> B))                (define (f:body x) (… (f:again y)))
//! (define (f x) (… (f y)))      (define (f:again x) (f:body (enforce A x)))
//!                               (define (f x) (enforce B (f:body (enforce A x))))
//! ```
//!
//! A tail call of `f` within `f` leaves the result to the check that is already waiting. Once the
//! program is whole, [`conformance`](super::conformance) puts a quicker way in front of this one.

use std::rc::Rc;

use htdpc_runtime::data::primitive::Intrinsic;
use htdpc_runtime::data::source::Span;
use htdpc_runtime::data::tables::FunctionId;
use htdpc_runtime::library::primitives::arguments::ordinal;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Lowerer;
use super::build::{self, Bindings, Slot};
use super::item::Task;
use crate::core::{CallMode, Expr, Global, Lambda, Variable};
use crate::entity::{self, Structure};
use crate::syntax::Name;
use crate::tree::{self, Item, ItemKind, Kind, Signature, SignatureKind};

/// What the program has said about signatures so far.
#[derive(Default)]
pub struct Declarations {
    /// The functions that are written out, by their globals.
    pub functions: FxHashMap<Global, (FunctionId, Rc<Declared>)>,
    /// The definitions of signatures, and of functions that make them.
    pub named: FxHashMap<entity::Variable, Rc<tree::Expr>>,
    /// The globals that hold signatures. Making one calls none of the program's functions.
    pub holders: FxHashSet<Global>,
    /// The structure types whose fields some signature looks at.
    pub structures: Vec<Rc<Structure>>,
}

/// A definition with a function's signature.
pub struct Declared {
    pub name: Name,
    /// Where the declaration stands, and its signature.
    pub span: Span,
    pub signature_span: Span,
    pub function: Global,
    pub body: Global,
    pub again: Global,
    pub parameters: Vec<Part>,
    pub result: Part,
}

/// The signature of a parameter or of the result.
pub struct Part {
    pub signature: Signature,
    /// Holds the signature as a value.
    pub holder: Global,
    /// What a violation calls the value.
    pub subject: String,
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
            match &item.kind {
                ItemKind::Declaration(variable, signature) => {
                    declared.insert(self.slot(variable), (item, variable.name(), signature));
                }
                ItemKind::Define(variable, value)
                    if self.makes_signature(value)
                        && let Slot::Global(global) = self.slot(variable) =>
                {
                    self.declarations.named.insert(variable.clone(), Rc::new(value.clone()));
                    self.declarations.holders.insert(global);
                }
                _ => {}
            }
        }
        if declared.is_empty() {
            return tasks;
        }
        let mut revised = Vec::new();
        for task in tasks {
            let Some((item, name, signature)) = task.slot.and_then(|it| declared.remove(&it))
            else {
                revised.push(task);
                continue;
            };
            let (Some(Slot::Global(function)), SignatureKind::Function(parameters, result)) =
                (task.slot, &signature.kind)
            else {
                revised.push(Task::new(task.item, task.slot, move |cx| {
                    let value = (task.code)(cx).unwrap_or(build::VOID);
                    let operands = [cx.signature(signature), cx.out.string(name), value];
                    cx.library_call(signature.span, "%enforce", operands)
                }));
                continue;
            };
            let mut hoist = |signature: &'t Signature, role: &str| {
                let holder = self.global_for(name, "signature");
                self.declarations.holders.insert(holder);
                revised.push(Task::new(item, Slot::Global(holder), |cx| cx.signature(signature)));
                let subject = format!("the {role} of {name}");
                Part { signature: signature.clone(), holder, subject }
            };
            let argument = |(at, it)| hoist(it, &format!("{} argument", ordinal(at + 1)));
            let declared = Declared {
                parameters: parameters.iter().enumerate().map(argument).collect(),
                result: hoist(result, "result"),
                name: name.clone(),
                span: item.span,
                signature_span: signature.span,
                function,
                body: self.global_for(name, "body"),
                again: self.global_for(name, "again"),
            };
            revised.extend(Rc::new(declared).tasks(task));
        }
        revised
    }

    pub(super) fn global_for(&mut self, name: &str, role: &str) -> Global {
        self.out.program.globals.push(format!("{name}:{role}").into())
    }

    /// Whether the value is plainly a signature, or a function that makes one.
    fn makes_signature(&self, value: &tree::Expr) -> bool {
        match &value.kind {
            Kind::Signature(_) => true,
            Kind::Builtin(builtin) => builtin.name().starts_with(char::is_uppercase),
            Kind::Variable(variable) => self.declarations.named.contains_key(variable),
            Kind::Lambda(_, clause) => self.makes_signature(&clause.body),
            Kind::Derived(_, expansion) => self.makes_signature(expansion),
            Kind::Call(call) => {
                let is_harmless = |it: &tree::Expr| {
                    matches!(it.kind, Kind::Variable(_)) || self.makes_signature(it)
                };
                self.makes_signature(&call.operator) && call.operands.iter().all(is_harmless)
            }
            _ => false,
        }
    }

    /// A function that has the name and the arity of a declared one, if that is written out.
    fn twin_of(
        &mut self,
        declared: &Declared,
        body: impl FnOnce(&mut Self, &[Variable]) -> Expr,
    ) -> Option<Expr> {
        let model = self.declarations.functions.get(&declared.function)?.0;
        let functions = &mut self.out.program.tables.functions;
        let function = functions.push(functions[model].clone());
        let parameters = declared.parameters.iter().map(|_| self.out.temporary("argument"));
        let parameters = Vec::from_iter(parameters);
        let body = body(self, &parameters);
        Some(Expr::Lambda(Box::new(Lambda { function, parameters, rest: None, body })))
    }
}

impl Declared {
    /// The tasks that take the place of the function's definition.
    fn tasks(self: Rc<Self>, Task { item, code, .. }: Task) -> [Task; 3] {
        let (second, third) = (self.clone(), self.clone());
        [
            Task::new(item, Slot::Global(self.body), move |cx| {
                let mut value = code(cx).unwrap_or(build::VOID);
                if let Expr::Lambda(lambda) = &mut value
                    && lambda.rest.is_none()
                    && lambda.parameters.len() == self.parameters.len()
                {
                    self.redirect_tail_calls(&mut lambda.body);
                    cx.declarations.functions.insert(self.function, (lambda.function, self));
                }
                value
            }),
            Task::new(item, Slot::Global(second.again), move |cx| {
                let again = cx.twin_of(&second, |cx, arguments| {
                    let (checks, call) = second.call_of_body(cx, arguments);
                    Expr::bind_all(checks, call)
                });
                again.unwrap_or(build::VOID)
            }),
            Task::new(item, Slot::Global(third.function), move |cx| {
                // The body may run whenever the function may.
                cx.read(Slot::Global(third.body), third.span);
                let function = cx.twin_of(&third, |cx, it| third.checked_call(cx, it));
                function.unwrap_or_else(|| third.checked_value(cx))
            }),
        ]
    }

    pub fn enforce(&self, cx: &mut Lowerer, part: &Part, value: Expr) -> Expr {
        self.consult(cx, "%enforce", part, [value])
    }

    /// Calls one of the prelude's functions on a part's signature, its subject and the `operands`.
    pub fn consult(
        &self,
        cx: &mut Lowerer,
        function: &str,
        part: &Part,
        operands: impl IntoIterator<Item = Expr>,
    ) -> Expr {
        let first = [Expr::Global(part.holder), cx.out.string(&part.subject)];
        let operands = Vec::from_iter(first.into_iter().chain(operands));
        cx.library_call(self.signature_span, function, operands)
    }

    /// Binds `arguments`, and `result` to the value of `call`. If the arguments brought no
    /// violation it goes on with `check`, and otherwise with `excuse`: a function that got a wrong
    /// argument is not blamed for its result.
    pub fn unless_provoked(
        &self,
        cx: &mut Lowerer,
        arguments: Bindings,
        (result, call): (Variable, Expr),
        [check, excuse]: [Expr; 2],
    ) -> Expr {
        let [before, clean] = ["before", "clean"].map(|it| cx.out.temporary(it));
        let [first, second] = [(); 2].map(|()| cx.library_call(self.span, "%violation-count", []));
        let unchanged = build::primitive("eq?", [Expr::Local(before), second]);
        let bindings = [(before, first)].into_iter().chain(arguments);
        let bindings = bindings.chain([(clean, unchanged), (result, call)]).collect();
        Expr::bind_all(bindings, Expr::branch(Expr::Local(clean), check, excuse))
    }

    /// The checks of the arguments, and a call on what they give.
    fn call_of_body(&self, cx: &mut Lowerer, arguments: &[Variable]) -> (Bindings, Expr) {
        let check =
            |(part, &it)| (cx.out.temporary("argument"), self.enforce(cx, part, Expr::Local(it)));
        let checks = Vec::from_iter(self.parameters.iter().zip(arguments).map(check));
        let call = Expr::Global(self.body).apply(checks.iter().map(|it| Expr::Local(it.0)));
        (checks, call)
    }

    fn checked_call(&self, cx: &mut Lowerer, arguments: &[Variable]) -> Expr {
        let (checks, call) = self.call_of_body(cx, arguments);
        let result = cx.out.temporary("result");
        let check = self.enforce(cx, &self.result, Expr::Local(result));
        self.unless_provoked(cx, checks, (result, call), [check, Expr::Local(result)])
    }

    /// For a definition that is not plainly a function with the declared number of parameters.
    fn checked_value(&self, cx: &mut Lowerer) -> Expr {
        let parameters = self.parameters.iter().map(|it| Expr::Global(it.holder)).collect();
        let result = Expr::Global(self.result.holder);
        let signature = cx.function_signature(self.signature_span, parameters, result);
        let operands = [signature, cx.out.string(&self.name), Expr::Global(self.body)];
        cx.library_call(self.signature_span, "%enforce", operands)
    }

    fn redirect_tail_calls(&self, expression: &mut Expr) {
        match expression {
            Expr::If(_, yes, no) => {
                self.redirect_tail_calls(yes);
                self.redirect_tail_calls(no);
            }
            Expr::Let(_, _, rest) | Expr::LetRec(_, rest) | Expr::Sequence(_, rest) => {
                self.redirect_tail_calls(rest)
            }
            Expr::Call(call)
                if call.mode == CallMode::Plain
                    && call.arguments.len() == self.parameters.len() =>
            {
                let name = match call.callee.as_intrinsic() {
                    Some((Intrinsic::Defined, [name, _])) => name,
                    _ => &call.callee,
                };
                if name.is_same_variable(&Expr::Global(self.function)) {
                    call.callee = Expr::Global(self.again);
                }
            }
            _ => {}
        }
    }
}
