//! Functions, with optional and rest parameters and with several clauses.

use htdpc_runtime::data::arity::Arity;
use htdpc_runtime::data::source::Span;
use htdpc_runtime::data::tables::FunctionInfo;

use super::Lowerer;
use super::build::{self, Bindings};
use super::keywords::{KeywordSet, defaults};
use crate::core::{Expr, Lambda, Variable};
use crate::tree::{self, Clause, Loop};

/// A function's parameters, its rest parameter and its body.
type Code = (Vec<Variable>, Option<Variable>, Expr);

impl Lowerer {
    pub(super) fn lambda(&mut self, name: Option<&str>, span: Span, clause: &Clause) -> Expr {
        if !clause.keywords.is_empty() {
            return self.keyword_lambda(name, span, clause);
        }
        self.function(name, Some(span), clause.arity(), |cx| {
            let required = cx.bind_all(&clause.required);
            if clause.optional.is_empty() {
                let rest = clause.rest.as_ref().map(|rest| cx.bind(rest));
                return (required, rest, cx.expression(&clause.body));
            }
            let more = cx.out.temporary("more");
            (required, Some(more), cx.with_optional(clause, more))
        })
    }

    /// The function as a call with `count` arguments runs it, with no list for the optional ones. A
    /// rest parameter counts as one argument, however many it receives. The arguments of the `given`
    /// keywords come before the others.
    pub(super) fn lambda_for_count(
        &mut self,
        name: &str,
        clause: &Clause,
        count: usize,
        given: KeywordSet,
    ) -> Expr {
        let fixed = count.min(clause.required.len() + clause.optional.len());
        let total = fixed + given.len();
        let arity = if count > fixed { Arity::at_least(total) } else { Arity::exactly(total) };
        self.function(Some(name), None, arity, |cx| {
            let keywords = clause.keywords.iter().enumerate().filter(|(at, _)| given.has(*at));
            let optional = clause.optional[..fixed - clause.required.len()].iter().map(|it| &it.0);
            let supplied = keywords.map(|(_, it)| &it.variable).chain(&clause.required);
            let supplied = Vec::from_iter(supplied.chain(optional));
            let parameters = supplied.iter().map(|parameter| cx.bind(parameter)).collect();
            let mut bindings = Bindings::new();
            for (parameter, default) in defaults(clause).filter(|it| !supplied.contains(&it.0)) {
                let value = cx.expression(default);
                bindings.push((cx.bind(parameter), value));
            }
            let mut rest = clause.rest.as_ref().map(|rest| cx.bind(rest));
            bindings.extend(rest.take_if(|_| count == fixed).map(|rest| (rest, build::EMPTY)));
            (parameters, rest, Expr::bind_all(bindings, cx.expression(&clause.body)))
        })
    }

    /// One function that counts its arguments and chooses a clause.
    pub(super) fn case_lambda(
        &mut self,
        name: Option<&str>,
        span: Span,
        clauses: &[Clause],
    ) -> Expr {
        let arity = clauses.iter().map(Clause::arity).reduce(hull).unwrap_or(Arity::at_least(0));
        self.function(name, Some(span), arity, |cx| {
            let leading: Vec<_> = (0..arity.min).map(|_| cx.out.temporary("argument")).collect();
            let (more, count) = (cx.out.temporary("more"), cx.out.temporary("count"));
            let choice = |it: &Clause| (cx.takes(it.arity(), count), cx.unpack(it, &leading, more));
            let choices = clauses.iter().map(choice).collect();
            let complaint =
                format!("{}: no clause takes this number of arguments: ", name.unwrap_or("lambda"));
            let dispatch = build::choose(choices, cx.out.raise_about(span, &complaint, count));
            let total = [cx.out.count(arity.min), build::primitive("length", [Expr::Local(more)])];
            (leading, Some(more), Expr::bind(count, build::primitive("+", total), dispatch))
        })
    }

    pub(super) fn loop_(&mut self, span: Span, form: &Loop) -> Expr {
        let arguments = Vec::from_iter(form.bindings.iter().map(|(_, it)| self.expression(it)));
        let (again, name) = (self.bind(&form.function), &**form.function.name());
        let arity = Arity::exactly(arguments.len());
        let function = self.function(form.is_named.then_some(name), Some(span), arity, |cx| {
            let parameters = form.bindings.iter().map(|(it, _)| cx.bind(it)).collect();
            (parameters, None, cx.expression(&form.body))
        });
        let call = build::call(self.out.site(span), Expr::Local(again), arguments);
        Expr::LetRec(vec![(again, function)], Box::new(call))
    }

    pub(super) fn delay(&mut self, name: Option<&str>, span: Span, body: &tree::Expr) -> Expr {
        let code = |cx: &mut Self| (Vec::new(), None, cx.expression(body));
        build::primitive("%promise", [self.function(name, Some(span), Arity::exactly(0), code)])
    }

    /// A function that the compiler writes, such as a selector.
    pub(super) fn generated_function(
        &mut self,
        name: Option<&str>,
        parameters: &[&str],
        body: impl FnOnce(&mut Self, &[Variable]) -> Expr,
    ) -> Expr {
        self.function(name, None, Arity::exactly(parameters.len()), |cx| {
            let variables: Vec<_> = parameters.iter().map(|name| cx.out.temporary(name)).collect();
            let body = body(cx, &variables);
            (variables, None, body)
        })
    }

    pub(super) fn function(
        &mut self,
        name: Option<&str>,
        span: Option<Span>,
        arity: Arity,
        code: impl FnOnce(&mut Self) -> Code,
    ) -> Expr {
        let span = span.and_then(|span| self.out.locate(span));
        let info = FunctionInfo { name: name.map(str::to_owned), arity, span };
        let function = self.out.program.tables.functions.push(info);
        let outer = self.out.frame.function;
        self.out.frame.function = name.map(|_| function).or(outer);
        let (parameters, rest, body) = code(self);
        self.out.frame.function = outer;
        Expr::Lambda(Box::new(Lambda { function, parameters, rest, body }))
    }

    /// The clause's body, given the first arguments and a list of the others.
    fn unpack(&mut self, clause: &Clause, leading: &[Variable], mut more: Variable) -> Expr {
        let mut bindings = Bindings::new();
        for (position, parameter) in self.bind_all(&clause.required).into_iter().enumerate() {
            if let Some(&argument) = leading.get(position) {
                bindings.push((parameter, Expr::Local(argument)));
                continue;
            }
            let [first, others] =
                ["car", "cdr"].map(|it| build::primitive(it, [Expr::Local(more)]));
            more = self.out.temporary("more");
            bindings.extend([(parameter, first), (more, others)]);
        }
        Expr::bind_all(bindings, self.with_optional(clause, more))
    }

    /// The clause's body, with its optional and rest parameters taken from the list `more`.
    fn with_optional(&mut self, clause: &Clause, mut more: Variable) -> Expr {
        let mut bindings = Bindings::new();
        for (parameter, default) in &clause.optional {
            let of_list = |operation| build::primitive(operation, [Expr::Local(more)]);
            let value = Expr::branch(of_list("pair?"), of_list("car"), self.expression(default));
            let others = Expr::branch(of_list("pair?"), of_list("cdr"), build::EMPTY);
            more = self.out.temporary("more");
            bindings.extend([(self.bind(parameter), value), (more, others)]);
        }
        bindings.extend(clause.rest.as_ref().map(|rest| (self.bind(rest), Expr::Local(more))));
        Expr::bind_all(bindings, self.expression(&clause.body))
    }

    /// Whether `arity` allows the number in `count`.
    fn takes(&mut self, arity: Arity, count: Variable) -> Expr {
        let bounds = [(">=", arity.min)].into_iter().chain(arity.max.map(|max| ("<=", max)));
        let test =
            |(name, bound)| build::primitive(name, [Expr::Local(count), self.out.count(bound)]);
        build::all(Vec::from_iter(bounds.map(test)))
    }
}

fn hull(a: Arity, b: Arity) -> Arity {
    Arity { min: a.min.min(b.min), max: a.max.zip(b.max).map(|(a, b)| a.max(b)) }
}
