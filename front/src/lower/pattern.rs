//! Compiling the patterns of every `match`.
//!
//! A clause becomes `(if test (let bindings answer) next-clause)`. The test and the bindings each
//! take the value apart for themselves, so that failure needs no closure and no code is repeated.

use htdpc_runtime::data::source::Span;
use rustc_hash::FxHashMap;

use super::Lowerer;
use super::build::{self, Slot};
use crate::core::{Expr, Variable};
use crate::entity::{self, Operation};
use crate::tree::{Match, Pattern, PatternKind};

impl Lowerer {
    pub(super) fn match_(&mut self, span: Span, form: &Match) -> Expr {
        let (value, subject) = (self.expression(&form.subject), self.out.temporary("subject"));
        let mut choices = Vec::new();
        for (pattern, answer) in &form.clauses {
            let test = Walk::over(self, span, Goal::Test, pattern, subject).around(build::TRUE);
            let walk = Walk::over(self, span, Goal::Bind, pattern, subject);
            let locals = walk.found.iter().map(|it| ((*it).clone(), Slot::Local(walk.locals[it])));
            self.slots.extend(locals);
            choices.push((test, walk.around(self.expression(answer))));
        }
        let failure = self.out.raise_about(span, &form.complaint, subject);
        Expr::bind(subject, value, build::choose(choices, failure))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Goal {
    Test,
    /// The value is known to match.
    Bind,
}

enum Action {
    Bind(Variable, Expr),
    Test(Expr),
}

/// Takes a value apart along a pattern.
struct Walk<'t> {
    span: Span,
    goal: Goal,
    actions: Vec<Action>,
    /// The pattern's variables so far, in order.
    found: Vec<&'t entity::Variable>,
    locals: FxHashMap<&'t entity::Variable, Variable>,
}

impl<'t> Walk<'t> {
    fn over(
        cx: &mut Lowerer,
        span: Span,
        goal: Goal,
        pattern: &'t Pattern,
        subject: Variable,
    ) -> Walk<'t> {
        let (actions, found, locals) = Default::default();
        let mut walk = Walk { span, goal, actions, found, locals };
        walk.visit(cx, pattern, subject);
        walk
    }

    /// `result`, or false as soon as a test fails.
    fn around(self, result: Expr) -> Expr {
        self.actions.into_iter().rfold(result, |rest, action| match action {
            Action::Bind(variable, value) => Expr::bind(variable, value, rest),
            Action::Test(test) => Expr::branch(test, rest, build::FALSE),
        })
    }

    fn test(&mut self, test: impl FnOnce() -> Expr) {
        if self.goal == Goal::Test {
            self.actions.push(Action::Test(test()));
        }
    }

    fn test_kind(&mut self, predicate: &str, subject: Variable) {
        self.test(|| build::primitive(predicate, [Expr::Local(subject)]));
    }

    fn name(&mut self, cx: &mut Lowerer, name: &str, value: Expr) -> Variable {
        let variable = cx.out.temporary(name);
        self.actions.push(Action::Bind(variable, value));
        variable
    }

    fn visit_part(&mut self, cx: &mut Lowerer, pattern: &'t Pattern, part: Expr) {
        match &pattern.kind {
            PatternKind::Anything => {}
            PatternKind::Variable(variable) => self.variable(cx, variable, part),
            _ => {
                let part = self.name(cx, "part", part);
                self.visit(cx, pattern, part);
            }
        }
    }

    fn variable(&mut self, cx: &mut Lowerer, variable: &'t entity::Variable, value: Expr) {
        if let Some(&earlier) = self.locals.get(variable) {
            return self.test(|| build::primitive("equal?", [Expr::Local(earlier), value]));
        }
        let local = self.name(cx, variable.name(), value);
        self.locals.insert(variable, local);
        self.found.push(variable);
    }

    fn visit(&mut self, cx: &mut Lowerer, pattern: &'t Pattern, subject: Variable) {
        let (value, span) = (Expr::Local(subject), self.span);
        match &pattern.kind {
            PatternKind::Anything => {}
            PatternKind::Variable(variable) => self.variable(cx, variable, value),
            PatternKind::Literal(datum) => self.test(|| cx.equals_literal(value, datum)),
            PatternKind::Boolean(truth) => {
                self.test(|| build::primitive("eq?", [value, build::boolean(*truth)]))
            }
            PatternKind::Empty => self.test(|| build::primitive("eq?", [value, build::EMPTY])),
            PatternKind::Satisfies(predicate) => self.test(|| {
                let function = cx.expression(predicate);
                build::call(cx.out.site(predicate.span), function, [value])
            }),
            PatternKind::All(parts) => parts.iter().for_each(|part| self.visit(cx, part, subject)),
            PatternKind::List(items, rest) => self.list(cx, items, rest, subject),
            PatternKind::Split(front, count, back) => {
                let operands = [value, cx.out.count(*count)];
                self.test(|| cx.library_call(span, "%has-items?", operands.clone()));
                for (pattern, cut) in [(front, "%without-last"), (back, "%only-last")] {
                    let part = cx.library_call(span, cut, operands.clone());
                    self.visit_part(cx, pattern, part);
                }
            }
            PatternKind::Each(item, least) => self.each(cx, item, *least, subject),
            PatternKind::Vector(items) => {
                self.test_kind("vector?", subject);
                self.visit_part(cx, items, build::primitive("vector->list", [value]));
            }
            PatternKind::Box(contents) => {
                self.test_kind("box?", subject);
                self.visit_part(cx, contents, build::primitive("unbox", [value]));
            }
            PatternKind::Structure(structure, fields) => {
                self.test(|| cx.operate(structure, Operation::Test, [value.clone()]));
                for (at, field) in fields.iter().enumerate() {
                    let contents = cx.operate(structure, Operation::Get(at), [value.clone()]);
                    self.visit_part(cx, field, contents);
                }
            }
        }
    }

    fn list(
        &mut self,
        cx: &mut Lowerer,
        items: &'t [Pattern],
        rest: &'t Pattern,
        mut pair: Variable,
    ) {
        for item in items {
            self.test_kind("pair?", pair);
            self.visit_part(cx, item, build::primitive("car", [Expr::Local(pair)]));
            pair = self.name(cx, "rest", build::primitive("cdr", [Expr::Local(pair)]));
        }
        self.visit(cx, rest, pair);
    }

    /// One pass over the list makes a row of values for each item, and a variable is a column.
    fn each(&mut self, cx: &mut Lowerer, item: &'t Pattern, least: usize, list: Variable) {
        let (span, goal, list) = (self.span, self.goal, Expr::Local(list));
        let mut columns = Vec::new();
        let visit_item = cx.generated_function(None, &["item"], |cx, parameter| {
            let walk = Walk::over(cx, span, goal, item, parameter[0]);
            columns.clone_from(&walk.found);
            let values = Vec::from_iter(columns.iter().map(|it| Expr::Local(walk.locals[it])));
            walk.around(match (goal, &values[..]) {
                (Goal::Test, _) => build::TRUE,
                (Goal::Bind, [only]) => only.clone(),
                (Goal::Bind, _) => build::primitive("vector", values),
            })
        });
        if goal == Goal::Test {
            let operands = [list.clone(), cx.out.count(least)];
            self.test(|| cx.library_call(span, "%has-items?", operands));
            return self.test(|| cx.library_call(span, "%all-match?", [visit_item, list]));
        }
        let rows = cx.library_call(span, "%each-match", [visit_item, list]);
        let rows = match columns[..] {
            [] => return,
            [only] => return self.variable(cx, only, rows),
            _ => self.name(cx, "rows", rows),
        };
        for (index, variable) in columns.into_iter().enumerate() {
            let operands = [Expr::Local(rows), cx.out.count(index)];
            let column = cx.library_call(span, "%column", operands);
            self.variable(cx, variable, column);
        }
    }
}
