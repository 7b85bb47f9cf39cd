//! Expressions: names, calls, local names and sequences, and the way to the other kinds.

use std::mem;

use htdpc_runtime::data::diagnostic::Diagnostic;
use htdpc_runtime::data::source::Span;

use super::Lowerer;
use super::build::{self, Slot};
use crate::core::{CallMode, Expr};
use crate::entity::{Operation, Variable};
use crate::tree::{self, Call, Dialect, Kind, Let, Origin, Postponement};

impl Lowerer {
    pub(super) fn expression(&mut self, expr: &tree::Expr) -> Expr {
        let anchor = self.out.locate(expr.span);
        let outer = mem::replace(&mut self.out.frame.anchor, anchor);
        let code = self.by_kind(expr.span, &expr.kind);
        self.out.frame.anchor = outer;
        match &self.counting {
            Some(counting) => counting.count(&mut self.out, expr, code),
            None => code,
        }
    }

    pub(super) fn expressions(&mut self, exprs: &[tree::Expr]) -> Vec<Expr> {
        exprs.iter().map(|expr| self.expression(expr)).collect()
    }

    fn by_kind(&mut self, span: Span, kind: &Kind) -> Expr {
        match kind {
            Kind::Literal(datum) => self.quoted(datum),
            Kind::Constant(constant) => self.out.constant((**constant).clone()),
            Kind::Quasiquote(dialect, template) => self.template(span, *dialect, template),
            Kind::Variable(variable) => self.variable(variable, span),
            Kind::Builtin(builtin) => self.builtin(*builtin),
            Kind::Call(call) => self.call(span, call),
            Kind::KeywordCall(call) => self.keyword_call(span, call),
            Kind::Lambda(name, clause) => self.lambda(name.as_deref(), span, clause),
            Kind::CaseLambda(name, clauses) => self.case_lambda(name.as_deref(), span, clauses),
            Kind::If(dialect, parts) => self.if_(*dialect, parts),
            Kind::Cond(dialect, clauses) => self.cond(span, *dialect, clauses),
            Kind::Case(dialect, subject, clauses) => self.case(span, *dialect, subject, clauses),
            Kind::And(dialect, questions) => self.and(*dialect, questions),
            Kind::Or(dialect, questions) => self.or(*dialect, questions),
            Kind::When(dialect, parts) => self.when(*dialect, parts),
            Kind::Unless(dialect, parts) => self.unless(*dialect, parts),
            Kind::Match(form) => self.match_(span, form),
            Kind::Let(form) => self.let_(form),
            Kind::Local(form) => self.local(form),
            Kind::Loop(form) => self.loop_(span, form),
            Kind::Set(dialect, parts) => self.set(*dialect, parts),
            Kind::Begin(steps) => build::sequence(self.expressions(steps)),
            Kind::Begin0(steps) => {
                let (first, effects) = (self.expression(&steps[0]), self.expressions(&steps[1..]));
                self.keeping(first, build::sequence(effects))
            }
            Kind::Delay(name, body) => self.delay(name.as_deref(), span, body),
            Kind::Time(body) => self.time(span, body),
            Kind::Signature(signature) => self.signature(signature),
            Kind::Instance(structure, Operation::Make, operands) => {
                let operands = self.expressions(operands);
                self.construct(structure, operands)
            }
            Kind::Instance(structure, operation, operands) => {
                let operands = self.expressions(operands);
                self.operate(structure, *operation, operands)
            }
            Kind::Dots(dots) => {
                let message =
                    format!("{dots}: expected a finished expression, but found a template");
                self.out.raise(span, &message, None)
            }
            Kind::Derived(_, expansion) => self.expression(expansion),
            Kind::Postponed(why, error) => self.postponed(span, *why, error),
            Kind::Hole => self.out.raise(span, "this has a syntax error", None),
        }
    }

    pub(super) fn variable(&mut self, variable: &Variable, span: Span) -> Expr {
        if self.is_out_of_reach(variable) {
            let message = format!("{}: this is defined only for macros to use", variable.name());
            return self.out.raise(span, &message, None);
        }
        let slot = self.slot(variable);
        self.read(slot, span)
    }

    /// Whether a macro has brought in a variable of a module that is required only for compile time.
    fn is_out_of_reach(&self, variable: &Variable) -> bool {
        !self.readiness.guards_globals() && !self.slots.contains_key(variable)
    }

    pub(super) fn read(&mut self, slot: Slot, span: Span) -> Expr {
        self.readiness.mention(&mut self.out, slot, span, slot.get())
    }

    fn call(&mut self, span: Span, Call { operator, operands, spread }: &Call) -> Expr {
        if !spread && let Some(worker) = self.worker_for(operator, operands.len(), &[]) {
            let arguments = self.expressions(operands);
            return self.call_worker(span, &worker, arguments, &[]);
        }
        let (callee, mode) = match &operator.kind {
            _ if *spread => (self.expression(operator), CallMode::Spread),
            _ if operator.origin == Origin::Written => (self.expression(operator), CallMode::Plain),
            Kind::Builtin(builtin) => self.builtin_callee(*builtin, operands.len()),
            Kind::Variable(function) if function.is_derived() => {
                (self.expression(operator), self.sourceless_mode())
            }
            _ => (self.expression(operator), CallMode::Plain),
        };
        let arguments = self.expressions(operands);
        build::call_as(mode, self.out.site(span), callee, arguments)
    }

    /// How to call a function that has no place of its own for an error.
    pub(super) fn sourceless_mode(&self) -> CallMode {
        if self.out.in_prelude() { CallMode::Plain } else { CallMode::Pending }
    }

    fn let_(&mut self, form: &Let) -> Expr {
        let mut bindings = Vec::new();
        for (variables, value) in &form.bindings {
            if let [variable] = &variables[..] {
                let value = self.expression(value);
                bindings.push((self.bind(variable), value));
                continue;
            }
            let all = self.out.temporary("values");
            bindings.push((all, self.exactly(form.form, variables.len(), value)));
            for (position, variable) in variables.iter().enumerate() {
                bindings.push((self.bind(variable), self.value_at(Expr::Local(all), position)));
            }
        }
        Expr::bind_all(bindings, self.expression(&form.body))
    }

    /// The values of `source`, of which `form` needs `count`.
    pub(super) fn exactly(&mut self, form: &str, count: usize, source: &tree::Expr) -> Expr {
        let operands = [self.expression(source), self.out.count(count), self.out.symbol(form)];
        self.library_call(source.span, "%expect-values", operands)
    }

    pub(super) fn value_at(&mut self, values: Expr, position: usize) -> Expr {
        build::primitive("%nth-of-values", [values, self.out.count(position)])
    }

    fn set(&mut self, dialect: Dialect, [target, value]: &[tree::Expr; 2]) -> Expr {
        let slot = match &target.kind {
            Kind::Variable(variable) if !self.is_out_of_reach(variable) => self.slot(variable),
            Kind::Builtin(helper) if let Expr::Global(global) = self.builtin(*helper) => {
                Slot::Global(global)
            }
            // The name had an error.
            _ => return self.expression(target),
        };
        let assignment = slot.set(self.expression(value));
        let assignment = self.readiness.mention(&mut self.out, slot, target.span, assignment);
        match dialect {
            Dialect::Teaching => assignment.then(self.library_value("%assignment-result")),
            Dialect::Scheme => assignment,
        }
    }

    fn time(&mut self, span: Span, body: &tree::Expr) -> Expr {
        let (start, value) = (self.out.temporary("start"), self.expression(body));
        let report = self.library_call(span, "%report-time", [Expr::Local(start)]);
        Expr::bind(start, build::primitive("%clocks", []), self.keeping(value, report))
    }

    /// Evaluates `value` and then `effect`, and gives the former.
    fn keeping(&mut self, value: Expr, effect: Expr) -> Expr {
        let result = self.plurals.allow(self.out.temporary("result"));
        Expr::bind(result, value, effect.then(Expr::Local(result)))
    }

    fn postponed(&mut self, span: Span, why: Postponement, error: &Diagnostic) -> Expr {
        let primitive = match why {
            Postponement::InCheck => "%raise",
            Postponement::Missing => "%missing",
        };
        let hint = error.hints.first().map(String::as_str);
        self.out.fail(primitive, error.span.unwrap_or(span), &error.message, hint)
    }
}
