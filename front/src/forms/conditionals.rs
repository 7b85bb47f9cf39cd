//! The teaching levels' conditionals, whose questions must be booleans.

use super::parts::require_last;
use crate::expand::{Expander, Use, forms};
use crate::syntax::{Result, Syntax, SyntaxKind};
use crate::tree::Dialect::Teaching;
use crate::tree::{Answer, CaseClause, CondClause, Expr, Kind};

forms!(
    /// Evaluates the questions in order, and gives the answer for the first that is true.
    #[form("cond", TEACHING, Expression)]
    #[usage("(cond [question answer] ... [else answer])")]
    #[example("(cond [(< 5 0) \"below\"] [else \"not below\"])", "\"not below\"")]
    fn cond(cx: &mut Expander, form: Use) -> Result<Kind> {
        form.first("a clause")?;
        let mut clauses = Vec::new();
        for clause in form.parts {
            match form.list(COND_CLAUSE, clause)? {
                [question, answer] if cx.env.means(question, "else") => {
                    require_last(form, clause)?;
                    clauses.push((clause.span, None, answer));
                }
                [question, answer] => clauses.push((clause.span, Some(question), answer)),
                parts => return refuse_cond_clause(cx, form, clauses.len(), parts),
            }
        }
        let clauses = clauses.into_iter().map(|(span, question, answer)| CondClause {
            span,
            question: question.map(|question| cx.expression(question)),
            answer: Answer::Expression(cx.answer(form, answer)),
        });
        Ok(Kind::Cond(Teaching, clauses.collect()))
    }

    /// Stands for the question in the last clause of a `cond` or a `case`.
    #[form("else", TEACHING | SCHEME, Word)]
    #[usage("(cond [question answer] ... [else answer])")]
    #[example("(cond [#false 1] [else 2])", "2")]
    fn else_(_: &mut Expander, form: Use) -> Result<Kind> {
        Err(form.error(form.head.span, "this can only be the question of a last clause"))
    }

    /// Gives the first answer if the question is true, and the second if it is false.
    #[form("if", TEACHING, Expression)]
    #[usage("(if question answer answer)")]
    #[example("(if (even? 4) \"even\" \"odd\")", "\"even\"")]
    fn if_(cx: &mut Expander, form: Use) -> Result<Kind> {
        let [question, yes, no] = form.parts else {
            return Err(form.miscounted(form.span, "a question and two answers", form.parts));
        };
        let parts = [cx.expression(question), cx.answer(form, yes), cx.answer(form, no)];
        Ok(Kind::If(Teaching, Box::new(parts)))
    }

    /// Whether all the questions are true. It stops at the first that is false.
    #[form("and", TEACHING, Expression)]
    #[usage("(and question question question ...)")]
    #[example("(and (< 1 2) (< 2 1))", "#false")]
    fn and(cx: &mut Expander, form: Use) -> Result<Kind> {
        Ok(Kind::And(Teaching, questions(cx, form)?))
    }

    /// Whether one of the questions is true. It stops at the first that is.
    #[form("or", TEACHING, Expression)]
    #[usage("(or question question question ...)")]
    #[example("(or (< 1 2) (< 2 1))", "#true")]
    fn or(cx: &mut Expander, form: Use) -> Result<Kind> {
        Ok(Kind::Or(Teaching, questions(cx, form)?))
    }

    /// Gives the answer if the question is true, and otherwise void.
    #[form("when", ASL, Expression)]
    #[usage("(when question answer)")]
    #[example("(when (< 1 2) \"yes\")", "\"yes\"")]
    fn when(cx: &mut Expander, form: Use) -> Result<Kind> {
        Ok(Kind::When(Teaching, question_and_answer(cx, form)?))
    }

    /// Gives the answer if the question is false, and otherwise void.
    #[form("unless", ASL, Expression)]
    #[usage("(unless question answer)")]
    #[example("(unless (< 2 1) \"no\")", "\"no\"")]
    fn unless(cx: &mut Expander, form: Use) -> Result<Kind> {
        Ok(Kind::Unless(Teaching, question_and_answer(cx, form)?))
    }

    /// Gives the answer of the first clause that has the value among its choices, which are numbers
    /// or symbols without their quotes.
    #[form("case", ASL, Expression)]
    #[usage("(case expression [(choice choice ...) answer] ... [else answer])")]
    #[example("(case (+ 1 2) [(1 2) \"few\"] [(3 4) \"some\"] [else \"many\"])", "\"some\"")]
    fn case(cx: &mut Expander, form: Use) -> Result<Kind> {
        let (subject, clauses) = form.first("an expression")?;
        clauses.first().ok_or_else(|| form.expected(CASE_CLAUSE, None))?;
        let parsed = clauses.iter().map(|clause| case_clause(cx, form, clause));
        let parsed = parsed.collect::<Result<Vec<_>>>()?;
        let subject = cx.expression(subject);
        let clauses = clauses.iter().zip(parsed).map(|(clause, (choices, answer))| CaseClause {
            span: clause.span,
            choices: choices.map(<[Syntax]>::to_vec),
            answer: cx.answer(form, answer),
        });
        Ok(Kind::Case(Teaching, Box::new(subject), clauses.collect()))
    }
);

const COND_CLAUSE: &str = "a clause with a question and an answer";
const CASE_CLAUSE: &str = "a clause with choices in parentheses and an answer";

fn questions(cx: &mut Expander, form: Use) -> Result<Vec<Expr>> {
    if form.parts.len() < 2 {
        return Err(form.miscounted(form.span, "at least two questions", form.parts));
    }
    Ok(cx.expressions(form.parts))
}

fn question_and_answer(cx: &mut Expander, form: Use) -> Result<Box<[Expr; 2]>> {
    let [question, answer] = form.parts else {
        let span = form.parts.first().map_or(form.span, |first| first.span);
        return Err(form.miscounted(span, "a question and an answer", form.parts));
    };
    Ok(Box::new([cx.expression(question), cx.answer(form, answer)]))
}

/// Fails for the clause at `position`, which has the wrong number of `parts`. Racket reports an
/// error in what comes before first, and one in the clause itself is likely the same slip.
fn refuse_cond_clause(
    cx: &mut Expander,
    form: Use,
    position: usize,
    parts: &[Syntax],
) -> Result<Kind> {
    let expand = |cx: &mut Expander, question: &Syntax, answer| {
        if !cx.env.means(question, "else") {
            cx.expression(question);
        }
        cx.expression(answer);
    };
    form.parts[..position].iter().for_each(|it| expand(cx, &it.parts()[0], &it.parts()[1]));
    let [question, answer, ..] = parts else {
        return Err(form.miscounted(form.parts[position].span, COND_CLAUSE, parts));
    };
    let mark = cx.errors.count();
    expand(cx, question, answer);
    Err(cx
        .errors
        .withdraw(mark)
        .unwrap_or_else(|| form.miscounted(question.span, COND_CLAUSE, parts)))
}

/// The choices, of which an `else` clause has none, and the answer.
fn case_clause<'s>(
    cx: &mut Expander,
    form: Use<'s>,
    clause: &'s Syntax,
) -> Result<(Option<&'s [Syntax]>, &'s Syntax)> {
    const CHOICE: &str = "a number, or a symbol without its quote, as a choice";
    let (head, answers) = form.split(CASE_CLAUSE, clause)?;
    let choices = if cx.env.means(head, "else") {
        require_last(form, clause)?;
        None
    } else {
        let choices = form.list("choices in parentheses", head)?;
        let is_choice =
            |it: &Syntax| matches!(it.kind, SyntaxKind::Number(_) | SyntaxKind::Symbol(_));
        if let Some(other) = choices.iter().find(|choice| !is_choice(choice)) {
            return Err(form.expected(CHOICE, other));
        }
        choices.first().ok_or_else(|| form.expected_at(head.span, CHOICE, None))?;
        Some(choices)
    };
    Ok((choices, cx.sole_checked(form, clause.span, "for the clause's answer", answers)?))
}
