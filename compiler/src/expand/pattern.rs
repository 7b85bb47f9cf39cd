//! Compiling the patterns of every `match`.
//!
//! A clause becomes `(if test (let bindings answer) next-clause)`. The test and the bindings each
//! take the value apart for themselves, so that failure needs no closure and no code is repeated.

use std::rc::Rc;

use htdpc_runtime::reader::Datum;
use htdpc_runtime::source::Span;
use rustc_hash::FxHashMap;

use super::binding::Role;
use super::context::Context;
use super::form::Use;
use super::structure::Structure;
use super::{Result, build};
use crate::core::{Expr, Variable};

pub enum Pattern<'d> {
    Anything,
    /// If a name occurs twice, the two values must be equal.
    Variable(&'d str),
    Literal(&'d Datum),
    /// The one object that this expression is.
    Same(Expr),
    /// The first items of a list, and the rest of it.
    List(Vec<Pattern<'d>>, Box<Pattern<'d>>),
    /// A list, as its last so many items (the second pattern) and what comes before them.
    Split(Box<Pattern<'d>>, usize, Box<Pattern<'d>>),
    /// A list of at least so many items, which all match. Each variable stands for a list.
    Each(Box<Pattern<'d>>, usize),
    /// A vector whose list of items matches.
    Vector(Box<Pattern<'d>>),
    Box(Box<Pattern<'d>>),
    Structure(Rc<Structure>, Vec<Pattern<'d>>),
    Satisfies(&'d Datum),
    All(Vec<Pattern<'d>>),
}

impl<'d> Pattern<'d> {
    pub fn proper_list(items: Vec<Pattern<'d>>) -> Pattern<'d> {
        Pattern::List(items, Box::new(Pattern::Same(build::EMPTY)))
    }

    /// Refuses the wrong number of fields, at `span`.
    pub fn structure(
        form: Use,
        span: Span,
        structure: Rc<Structure>,
        fields: Vec<Pattern<'d>>,
    ) -> Result<Pattern<'d>> {
        if fields.len() == structure.fields {
            return Ok(Pattern::Structure(structure, fields));
        }
        let (name, expected, found) = (&structure.name, structure.fields, fields.len());
        let complaint =
            format!("expected a pattern for each field of {name} ({expected}), but found {found}");
        Err(form.error(span, complaint))
    }
}

/// The answer of the first clause whose pattern matches the value of `subject`.
pub fn compile<'d, A>(
    cx: &mut Context,
    form: Use,
    subject: &Datum,
    clauses: Vec<(Pattern<'d>, A)>,
    mut expand_answer: impl FnMut(&mut Context, A) -> Result<Expr>,
) -> Result<Expr> {
    let (value, subject) = (cx.expression(subject)?, cx.temporary("subject"));
    let mut choices = Vec::new();
    for (pattern, answer) in clauses {
        let test = Walk::over(cx, form.span, Goal::Test, &pattern, subject)?.around(build::TRUE);
        let bindings = Walk::over(cx, form.span, Goal::Bind, &pattern, subject)?;
        let answer = cx.scoped(|cx| {
            bindings.variables.values().for_each(|&it| cx.reveal(it, Role::PARAMETER));
            expand_answer(cx, answer)
        })?;
        choices.push((test, bindings.around(answer)));
    }
    let failure = cx.raise_about(form.span, "match: no matching clause for ", subject);
    Ok(Expr::bind(subject, value, build::choose(choices, failure)))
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
struct Walk<'d> {
    span: Span,
    goal: Goal,
    actions: Vec<Action>,
    variables: FxHashMap<&'d str, Variable>,
}

impl<'d> Walk<'d> {
    fn over(
        cx: &mut Context,
        span: Span,
        goal: Goal,
        pattern: &Pattern<'d>,
        subject: Variable,
    ) -> Result<Walk<'d>> {
        let mut walk = Walk { span, goal, actions: Vec::new(), variables: FxHashMap::default() };
        walk.visit(cx, pattern, subject)?;
        Ok(walk)
    }

    /// `result`, or false as soon as a test fails.
    fn around(self, result: Expr) -> Expr {
        self.actions.into_iter().rfold(result, |rest, action| match action {
            Action::Bind(variable, value) => Expr::bind(variable, value, rest),
            Action::Test(test) => Expr::branch(test, rest, build::FALSE),
        })
    }

    fn test(&mut self, test: impl FnOnce() -> Result<Expr>) -> Result<()> {
        if self.goal == Goal::Test {
            self.actions.push(Action::Test(test()?));
        }
        Ok(())
    }

    fn test_kind(&mut self, predicate: &str, subject: Variable) -> Result<()> {
        self.test(|| Ok(build::primitive(predicate, [Expr::Local(subject)])))
    }

    fn name(&mut self, cx: &mut Context, name: &str, value: Expr) -> Variable {
        let variable = cx.temporary(name);
        self.actions.push(Action::Bind(variable, value));
        variable
    }

    fn visit_part(&mut self, cx: &mut Context, pattern: &Pattern<'d>, part: Expr) -> Result<()> {
        match pattern {
            Pattern::Anything => {}
            Pattern::Variable(name) => self.variable(cx, name, part)?,
            _ => {
                let part = self.name(cx, "part", part);
                self.visit(cx, pattern, part)?;
            }
        }
        Ok(())
    }

    fn variable(&mut self, cx: &mut Context, name: &'d str, value: Expr) -> Result<()> {
        if let Some(&earlier) = self.variables.get(name) {
            return self.test(|| Ok(build::primitive("equal?", [Expr::Local(earlier), value])));
        }
        let variable = self.name(cx, name, value);
        self.variables.insert(name, variable);
        Ok(())
    }

    fn visit(&mut self, cx: &mut Context, pattern: &Pattern<'d>, subject: Variable) -> Result<()> {
        let (value, span) = (Expr::Local(subject), self.span);
        match pattern {
            Pattern::Anything => Ok(()),
            Pattern::Variable(name) => self.variable(cx, name, value),
            Pattern::Literal(datum) => self.test(|| cx.equals_literal(value, datum)),
            Pattern::Same(object) => {
                self.test(|| Ok(build::primitive("eq?", [value, object.clone()])))
            }
            Pattern::Satisfies(predicate) => self.test(|| {
                let function = cx.function_operand(predicate)?;
                Ok(build::call(cx.site(predicate.span), function, [value]))
            }),
            Pattern::All(parts) => parts.iter().try_for_each(|part| self.visit(cx, part, subject)),
            Pattern::List(items, rest) => self.list(cx, items, rest, subject),
            Pattern::Split(front, count, back) => {
                let operands = [value, cx.count(*count)];
                self.test(|| cx.library_call(span, "%has-items?", operands.clone()))?;
                for (pattern, cut) in [(front, "%without-last"), (back, "%only-last")] {
                    let part = cx.library_call(span, cut, operands.clone())?;
                    self.visit_part(cx, pattern, part)?;
                }
                Ok(())
            }
            Pattern::Each(item, least) => self.each(cx, item, *least, subject),
            Pattern::Vector(items) => {
                self.test_kind("vector?", subject)?;
                self.visit_part(cx, items, build::primitive("vector->list", [value]))
            }
            Pattern::Box(contents) => {
                self.test_kind("box?", subject)?;
                self.visit_part(cx, contents, build::primitive("unbox", [value]))
            }
            Pattern::Structure(structure, fields) => {
                self.test(|| Ok(structure.test(cx, subject)))?;
                fields.iter().enumerate().try_for_each(|(at, field)| {
                    let contents = structure.get(cx, subject, at);
                    self.visit_part(cx, field, contents)
                })
            }
        }
    }

    fn list(
        &mut self,
        cx: &mut Context,
        items: &[Pattern<'d>],
        rest: &Pattern<'d>,
        mut pair: Variable,
    ) -> Result<()> {
        for item in items {
            self.test_kind("pair?", pair)?;
            self.visit_part(cx, item, build::primitive("car", [Expr::Local(pair)]))?;
            pair = self.name(cx, "rest", build::primitive("cdr", [Expr::Local(pair)]));
        }
        self.visit(cx, rest, pair)
    }

    /// One pass over the list makes a row of values for each item, and a variable is a column.
    fn each(
        &mut self,
        cx: &mut Context,
        item: &Pattern<'d>,
        least: usize,
        list: Variable,
    ) -> Result<()> {
        let (span, goal, list) = (self.span, self.goal, Expr::Local(list));
        let mut names = Vec::new();
        let visit_item = cx.generated_function(None, &["item"], |cx, parameter| {
            let walk = Walk::over(cx, span, goal, item, parameter[0])?;
            let values: Vec<_>;
            (names, values) = walk.variables.iter().map(|(&n, &it)| (n, Expr::Local(it))).unzip();
            Ok(walk.around(match (goal, &values[..]) {
                (Goal::Test, _) => build::TRUE,
                (Goal::Bind, [only]) => only.clone(),
                (Goal::Bind, _) => build::primitive("vector", values),
            }))
        })?;
        if goal == Goal::Test {
            let operands = [list.clone(), cx.count(least)];
            self.test(|| cx.library_call(span, "%has-items?", operands))?;
            return self.test(|| cx.library_call(span, "%all-match?", [visit_item, list]));
        }
        let rows = cx.library_call(span, "%each-match", [visit_item, list])?;
        let rows = match names[..] {
            [] => return Ok(()),
            [only] => return self.variable(cx, only, rows),
            _ => self.name(cx, "rows", rows),
        };
        names.into_iter().enumerate().try_for_each(|(index, name)| {
            let operands = [Expr::Local(rows), cx.count(index)];
            let column = cx.library_call(span, "%column", operands)?;
            self.variable(cx, name, column)
        })
    }
}
