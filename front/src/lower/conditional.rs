//! Conditionals. In the teaching levels, each question is checked to be a boolean.

use htdpc_runtime::data::source::Span;

use super::{Lowerer, build};
use crate::core::{Expr, Variable};
use crate::tree::{self, Answer, CaseClause, CondClause, Dialect};

impl Lowerer {
    /// A question of the form that is called `form`.
    fn question(&mut self, dialect: Dialect, form: &str, question: &tree::Expr) -> Expr {
        let value = self.expression(question);
        if dialect == Dialect::Scheme {
            return value;
        }
        let operands = [value, self.out.symbol(form)];
        build::primitive_at(self.out.site(question.span), "%question", operands)
    }

    pub(super) fn if_(&mut self, dialect: Dialect, [question, yes, no]: &[tree::Expr; 3]) -> Expr {
        Expr::branch(
            self.question(dialect, "if", question),
            self.expression(yes),
            self.expression(no),
        )
    }

    pub(super) fn when(&mut self, dialect: Dialect, [question, answer]: &[tree::Expr; 2]) -> Expr {
        Expr::branch(self.question(dialect, "when", question), self.expression(answer), build::VOID)
    }

    pub(super) fn unless(
        &mut self,
        dialect: Dialect,
        [question, answer]: &[tree::Expr; 2],
    ) -> Expr {
        Expr::branch(
            self.question(dialect, "unless", question),
            build::VOID,
            self.expression(answer),
        )
    }

    pub(super) fn and(&mut self, dialect: Dialect, questions: &[tree::Expr]) -> Expr {
        build::all(Vec::from_iter(questions.iter().map(|it| self.question(dialect, "and", it))))
    }

    pub(super) fn or(&mut self, dialect: Dialect, questions: &[tree::Expr]) -> Expr {
        let mut tests = Vec::from_iter(questions.iter().map(|it| self.question(dialect, "or", it)));
        if dialect == Dialect::Teaching {
            return build::any(tests);
        }
        let last = tests.pop().unwrap_or(build::FALSE);
        Arm::chain(tests.into_iter().map(|test| self.arm_of_test(test)).collect(), last)
    }

    pub(super) fn cond(&mut self, span: Span, dialect: Dialect, clauses: &[CondClause]) -> Expr {
        let mut arms = Vec::new();
        for clause in clauses {
            let test = clause.question.as_ref().map(|it| self.question(dialect, "cond", it));
            arms.push(match (test, &clause.answer) {
                (None, Answer::Expression(answer)) => {
                    return Arm::chain(arms, self.expression(answer));
                }
                (None, _) => unreachable!("an else clause has an answer of its own"),
                (Some(test), Answer::Expression(answer)) => {
                    Arm { test, keep: None, answer: self.expression(answer) }
                }
                (Some(test), Answer::Question) => self.arm_of_test(test),
                (Some(test), Answer::Receiver(function)) => {
                    let (arm, function) = (self.arm_of_test(test), self.expression(function));
                    let answer = build::call(self.out.site(clause.span), function, [arm.answer]);
                    Arm { answer, ..arm }
                }
            });
        }
        let (message, hint) =
            ("cond: all question results were false", "add a clause for the missing case");
        Arm::chain(arms, self.no_answer(span, dialect, message, Some(hint)))
    }

    pub(super) fn case(
        &mut self,
        span: Span,
        dialect: Dialect,
        subject: &tree::Expr,
        clauses: &[CaseClause],
    ) -> Expr {
        let (value, subject) = (self.expression(subject), self.out.temporary("subject"));
        let (mut arms, mut otherwise) = (Vec::new(), None);
        for clause in clauses {
            let answer = self.expression(&clause.answer);
            let Some(choices) = &clause.choices else {
                otherwise = Some(answer);
                break;
            };
            let tests = choices.iter().map(|it| self.equals_literal(Expr::Local(subject), it));
            arms.push((build::any(Vec::from_iter(tests)), answer));
        }
        let message = "cases: the expression matched none of the choices";
        let otherwise = otherwise.unwrap_or_else(|| self.no_answer(span, dialect, message, None));
        Expr::bind(subject, value, build::choose(arms, otherwise))
    }

    fn no_answer(
        &mut self,
        span: Span,
        dialect: Dialect,
        message: &str,
        hint: Option<&str>,
    ) -> Expr {
        match dialect {
            Dialect::Teaching => self.out.raise(span, message, hint),
            Dialect::Scheme => build::VOID,
        }
    }

    /// The arm whose answer is the value of its test.
    fn arm_of_test(&mut self, test: Expr) -> Arm {
        let value = self.out.temporary("test");
        Arm { test, keep: Some(value), answer: Expr::Local(value) }
    }
}

/// One clause of a `cond`.
struct Arm {
    test: Expr,
    /// Holds the test's value, if the answer needs it.
    keep: Option<Variable>,
    answer: Expr,
}

impl Arm {
    fn chain(arms: Vec<Arm>, otherwise: Expr) -> Expr {
        arms.into_iter().rfold(otherwise, |rest, Arm { test, keep, answer }| match keep {
            Some(value) => Expr::bind(value, test, Expr::branch(Expr::Local(value), answer, rest)),
            None => Expr::branch(test, answer, rest),
        })
    }
}
