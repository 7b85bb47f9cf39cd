//! Compiling the patterns of every `match`.
//!
//! A clause becomes `(if test (let bindings answer) next-clause)`. The test and the bindings each
//! take the value apart for themselves, so that failure needs no closure and no code is repeated.
//!
//! Some patterns make a choice or call a function that must run only once. Such a clause is tried in
//! one pass, which gives false or a *row*: a vector of its variables' values.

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
            let mut walk = Walk::new(span, Goal::Bind);
            let row = needs_one_pass(pattern).then(|| self.out.temporary("row"));
            let test = if let Some(row) = row {
                let attempt = Walk::over(self, span, Goal::Both, pattern, subject);
                walk.unpack(self, row, &attempt.found);
                attempt.into_row()
            } else {
                let test = Walk::over(self, span, Goal::Test, pattern, subject);
                walk.visit(self, pattern, subject);
                test.around(build::TRUE)
            };
            choices.push((row, test, walk.around(self.expression(answer))));
        }
        let failure = self.out.raise_about(span, &form.complaint, subject);
        let choice = choices.into_iter().rfold(failure, |next, (row, test, answer)| match row {
            Some(row) => Expr::bind(row, test, Expr::branch(Expr::Local(row), answer, next)),
            None => Expr::branch(test, answer, next),
        });
        Expr::bind(subject, value, choice)
    }
}

fn needs_one_pass(pattern: &Pattern) -> bool {
    let has_guard = || pattern.descendants().any(|part| matches!(part.kind, PatternKind::When(_)));
    pattern.descendants().any(|part| match &part.kind {
        PatternKind::Apply(..) | PatternKind::Run(..) | PatternKind::Pick(..) => true,
        PatternKind::Any(_) => variables(part).next().is_some(),
        // A test alone does not collect the lists.
        PatternKind::Each(item, _) => !is_trivial(item) && has_guard(),
        _ => false,
    })
}

fn variables(pattern: &Pattern) -> impl Iterator<Item = &entity::Variable> {
    pattern.descendants().filter_map(|part| match &part.kind {
        PatternKind::Variable(variable) => Some(variable),
        _ => None,
    })
}

/// Whether any list matches a repetition of `item`, and is itself the value of its variable.
fn is_trivial(item: &Pattern) -> bool {
    matches!(item.kind, PatternKind::Anything | PatternKind::Variable(_))
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Goal {
    Test,
    /// The value is known to match.
    Bind,
    Both,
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
    fn new(span: Span, goal: Goal) -> Walk<'t> {
        let (actions, found, locals) = Default::default();
        Walk { span, goal, actions, found, locals }
    }

    /// A walk that can fail by itself, and knows the variables so far.
    fn branch(&self) -> Walk<'t> {
        Walk { locals: self.locals.clone(), ..Walk::new(self.span, self.goal) }
    }

    fn over(
        cx: &mut Lowerer,
        span: Span,
        goal: Goal,
        pattern: &'t Pattern,
        subject: Variable,
    ) -> Walk<'t> {
        let mut walk = Walk::new(span, goal);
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

    fn into_row(self) -> Expr {
        let variables = self.found.clone();
        self.into_row_of(&variables)
    }

    fn into_row_of(self, variables: &[&entity::Variable]) -> Expr {
        let value = |it| self.locals.get(it).map_or(build::FALSE, |&local| Expr::Local(local));
        let row = match Vec::from_iter(variables.iter().map(value)) {
            values if values.is_empty() => build::TRUE,
            values => build::primitive("vector", values),
        };
        self.around(row)
    }

    fn unpack(&mut self, cx: &mut Lowerer, row: Variable, variables: &[&'t entity::Variable]) {
        for (index, variable) in variables.iter().enumerate() {
            let value = build::primitive("vector-ref", [Expr::Local(row), cx.out.count(index)]);
            self.variable(cx, variable, value);
        }
    }

    /// Goes on if `attempt` gives a row.
    fn adopt(&mut self, cx: &mut Lowerer, attempt: Expr, variables: &[&'t entity::Variable]) {
        let row = self.name(cx, "row", attempt);
        self.test(|| Expr::Local(row));
        self.unpack(cx, row, variables);
    }

    fn test(&mut self, test: impl FnOnce() -> Expr) {
        if self.goal != Goal::Bind {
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
            cx.slots.insert(variable.clone(), Slot::Local(earlier));
            return self.test(|| build::primitive("equal?", [Expr::Local(earlier), value]));
        }
        let local = self.name(cx, variable.name(), value);
        cx.slots.insert(variable.clone(), Slot::Local(local));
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
            PatternKind::Any(_) | PatternKind::Not(_) if self.goal == Goal::Bind => {}
            PatternKind::Any(alternatives) => self.any(cx, alternatives, subject),
            PatternKind::Not(unwanted) => {
                let mut attempt = self.branch();
                attempt.visit(cx, unwanted, subject);
                self.test(|| Expr::branch(attempt.around(build::TRUE), build::FALSE, build::TRUE));
            }
            PatternKind::Apply(function, result) => {
                let (site, function) = (cx.out.site(function.span), cx.expression(function));
                let call = self.name(cx, "result", build::call(site, function, [value]));
                self.visit(cx, result, call);
            }
            PatternKind::When(question) => self.test(|| cx.expression(question)),
            PatternKind::Of(variable, pattern) => {
                let value = cx.slot(variable).get();
                self.visit_part(cx, pattern, value);
            }
            PatternKind::Run(item, least, rest) => self.run(cx, item, *least, rest, subject),
            PatternKind::Pick(item, others) => {
                self.search(cx, "%match-pick", vec![value], |walk, cx, [one, sides]| {
                    walk.visit(cx, item, one);
                    let rest = cx.library_call(span, "%others", [Expr::Local(sides)]);
                    walk.visit_part(cx, others, rest);
                })
            }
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
            PatternKind::Vector(items) => self.vector(cx, items, subject),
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

    /// Takes the elements where they are, unless the pattern needs a list of some.
    fn vector(&mut self, cx: &mut Lowerer, elements: &'t Pattern, subject: Variable) {
        let vector = Expr::Local(subject);
        self.test_kind("vector?", subject);
        let (leading, rest) = match &elements.kind {
            PatternKind::List(leading, rest) => (&leading[..], &**rest),
            _ => (&[][..], elements),
        };
        let (relation, more) = match &rest.kind {
            PatternKind::Empty => ("=", 0),
            PatternKind::Each(item, least) if matches!(item.kind, PatternKind::Anything) => {
                (">=", *least)
            }
            _ => return self.visit_part(cx, elements, build::primitive("vector->list", [vector])),
        };
        let length = build::primitive("vector-length", [vector.clone()]);
        self.test(|| build::primitive(relation, [length, cx.out.count(leading.len() + more)]));
        for (index, element) in leading.iter().enumerate() {
            let contents = build::primitive("vector-ref", [vector.clone(), cx.out.count(index)]);
            self.visit_part(cx, element, contents);
        }
    }

    fn any(&mut self, cx: &mut Lowerer, alternatives: &'t [Pattern], subject: Variable) {
        let walks = Vec::from_iter(alternatives.iter().map(|alternative| {
            let mut walk = self.branch();
            walk.visit(cx, alternative, subject);
            walk
        }));
        let variables = walks.first().map_or(Vec::new(), |first| first.found.clone());
        let attempts = walks.into_iter().map(|walk| walk.into_row_of(&variables));
        if variables.is_empty() {
            return self.test(|| build::any(Vec::from_iter(attempts)));
        }
        let first = attempts.rfold(build::FALSE, |others, attempt| {
            let row = cx.out.temporary("row");
            Expr::bind(row, attempt, Expr::branch(Expr::Local(row), Expr::Local(row), others))
        });
        self.adopt(cx, first, &variables);
    }

    /// Has the prelude's `searcher` try ways to divide a list in two, until `attempt` accepts one.
    fn search(
        &mut self,
        cx: &mut Lowerer,
        searcher: &str,
        mut operands: Vec<Expr>,
        attempt: impl FnOnce(&mut Walk<'t>, &mut Lowerer, [Variable; 2]),
    ) {
        let (mut walk, mut variables) = (self.branch(), Vec::new());
        operands.push(cx.generated_function(None, &["part", "rest"], |cx, parts| {
            attempt(&mut walk, cx, [parts[0], parts[1]]);
            variables.clone_from(&walk.found);
            walk.into_row()
        }));
        let found = cx.library_call(self.span, searcher, operands);
        self.adopt(cx, found, &variables);
    }

    fn run(
        &mut self,
        cx: &mut Lowerer,
        item: &'t Pattern,
        least: usize,
        rest: &'t Pattern,
        list: Variable,
    ) {
        let (to_row, columns) = self.item_function(cx, item, Walk::into_row);
        let operands = vec![to_row, Expr::Local(list), cx.out.count(least)];
        self.search(cx, "%match-run", operands, |walk, cx, [reversed, tail]| {
            // Most attempts fail in the rest, so the lists are made after it.
            walk.visit(cx, rest, tail);
            let rows = walk.name(cx, "rows", build::primitive("reverse", [Expr::Local(reversed)]));
            walk.columns(cx, rows, &columns);
        });
    }

    /// One pass over the list makes a row of values for each item, and a variable is a column.
    fn each(&mut self, cx: &mut Lowerer, item: &'t Pattern, least: usize, subject: Variable) {
        let (span, list) = (self.span, Expr::Local(subject));
        let operands = [list.clone(), cx.out.count(least)];
        self.test(|| cx.library_call(span, "%has-items?", operands));
        if is_trivial(item) {
            return self.visit(cx, item, subject);
        }
        if self.goal == Goal::Test {
            let (matches, _) = self.item_function(cx, item, |walk| walk.around(build::TRUE));
            return self.test(|| cx.library_call(span, "%all-match?", [matches, list]));
        }
        if self.goal == Goal::Bind && variables(item).next().is_none() {
            return;
        }
        let (to_row, columns) = self.item_function(cx, item, Walk::into_row);
        let rows = cx.library_call(span, "%match-rows", [to_row, list]);
        let rows = self.name(cx, "rows", rows);
        self.test(|| Expr::Local(rows));
        self.columns(cx, rows, &columns);
    }

    /// A function that takes one item of a list apart, and the variables that it finds.
    fn item_function(
        &self,
        cx: &mut Lowerer,
        item: &'t Pattern,
        result: impl FnOnce(Walk<'t>) -> Expr,
    ) -> (Expr, Vec<&'t entity::Variable>) {
        let mut variables = Vec::new();
        let function = cx.generated_function(None, &["item"], |cx, parameter| {
            let walk = Walk::over(cx, self.span, self.goal, item, parameter[0]);
            variables.clone_from(&walk.found);
            result(walk)
        });
        cx.slots.extend(self.locals.iter().map(|(&it, &local)| (it.clone(), Slot::Local(local))));
        (function, variables)
    }

    fn columns(&mut self, cx: &mut Lowerer, rows: Variable, variables: &[&'t entity::Variable]) {
        for (index, variable) in variables.iter().enumerate() {
            let operands = [Expr::Local(rows), cx.out.count(index)];
            let column = cx.library_call(self.span, "%column", operands);
            self.variable(cx, variable, column);
        }
    }
}
