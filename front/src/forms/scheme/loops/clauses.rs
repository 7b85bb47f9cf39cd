//! The clauses and the body of a loop, as a list of steps that each round goes through.

use crate::expand::Use;
use crate::forms::scheme::definitions::value_names;
use crate::syntax::{Identifier, Result, Syntax};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Nesting {
    Together,
    Nested,
}

pub enum Step<'s> {
    /// Sequences that advance together, each with the names for an item's values.
    Iterate(Vec<(Vec<Identifier>, &'s Syntax)>),
    When(&'s Syntax),
    Unless(&'s Syntax),
    Break(&'s Syntax),
    Final(&'s Syntax),
    /// Definitions and expressions.
    Do(&'s [Syntax]),
}

/// The steps of `(clause ...) body ...`, and the forms that end the body.
pub fn parse<'s>(form: Use<'s>, nesting: Nesting) -> Result<(Vec<Step<'s>>, &'s [Syntax])> {
    let (mut clauses, mut body) = form.first_list("clauses in parentheses")?;
    let mut steps = Vec::new();
    while let [clause, rest @ ..] = clauses {
        if clause.as_keyword().is_some() {
            steps.push(guard(form, clause, rest)?);
            clauses = &rest[1..];
            continue;
        }
        let sequence = sequence(form, clause)?;
        match steps.last_mut() {
            Some(Step::Iterate(group)) if nesting == Nesting::Together => group.push(sequence),
            _ => steps.push(Step::Iterate(vec![sequence])),
        }
        clauses = rest;
    }
    let is_ending =
        |it: &Syntax| it.as_keyword().is_some_and(|it| matches!(&**it, "break" | "final"));
    while let Some(at) = body.iter().position(is_ending) {
        steps.extend([Step::Do(&body[..at]), guard(form, &body[at], &body[at + 1..])?]);
        body = &body[at + 2..];
    }
    for step in &steps {
        if let Step::Iterate(group) = step {
            form.distinct("variable", group.iter().flat_map(|(names, _)| names))?;
        }
    }
    Ok((steps, body))
}

fn sequence<'s>(form: Use, clause: &'s Syntax) -> Result<(Vec<Identifier>, &'s Syntax)> {
    match clause.as_list() {
        Some([name, source]) if let Some(name) = name.identifier() => Ok((vec![name], source)),
        Some([names, source]) => Ok((value_names(form, names)?, source)),
        _ => Err(form.expected("a clause with a variable and a sequence", clause)),
    }
}

fn guard<'s>(form: Use<'s>, keyword: &Syntax, rest: &'s [Syntax]) -> Result<Step<'s>> {
    let missing = || form.expected_at(keyword.span, "a part after this keyword", None);
    let operand = rest.first().ok_or_else(missing)?;
    Ok(match keyword.as_keyword().map(|it| &**it) {
        Some("when") => Step::When(operand),
        Some("unless") => Step::Unless(operand),
        Some("break") => Step::Break(operand),
        Some("final") => Step::Final(operand),
        Some("do") => Step::Do(form.list("definitions in parentheses", operand)?),
        _ => return Err(form.expected("#:when, #:unless, #:break, #:final or #:do", keyword)),
    })
}
