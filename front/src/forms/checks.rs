//! The tests, which run after the top level.

use std::ops::RangeInclusive;

use htdpc_runtime::data::tables::CheckForm;

use crate::expand::{Body, Expander, Use, forms};
use crate::syntax::{Result, Syntax};
use crate::tree::{Builder, Check, Expr, ItemKind, Kind, Postponement};

forms!(
    /// Tests that an expression has the expected value, which cannot be an inexact number.
    #[form("check-expect", TEACHING, TopLevel("check-expect: a test belongs at the top level"))]
    #[usage("(check-expect expression expected)")]
    #[example("(check-expect (+ 1 1) 2)", "")]
    fn check_expect(cx: &mut Expander, form: Use, body: &mut Body) -> Result<()> {
        declare(cx, form, body, CheckForm::Expect, 2..=2)
    }

    /// Tests that two values are the same, apart from numbers that differ by at most `tolerance`.
    #[form("check-within", TEACHING, TopLevel("check-within: a test belongs at the top level"))]
    #[usage("(check-within expression expected tolerance)")]
    #[example("(check-within (sqrt 2) 1.41 0.01)", "")]
    fn check_within(cx: &mut Expander, form: Use, body: &mut Body) -> Result<()> {
        declare(cx, form, body, CheckForm::Within, 3..=3)
    }

    /// Tests that an expression fails, with exactly this message if one is given.
    #[form("check-error", TEACHING, TopLevel("check-error: a test belongs at the top level"))]
    #[usage("(check-error expression)")]
    #[usage("(check-error expression message)")]
    #[example("(check-error (/ 1 0) \"/: division by zero\")", "")]
    fn check_error(cx: &mut Expander, form: Use, body: &mut Body) -> Result<()> {
        declare(cx, form, body, CheckForm::Error, 1..=2)
    }

    /// Tests that an expression has one of several values.
    #[form(
        "check-member-of",
        TEACHING,
        TopLevel("check-member-of: a test belongs at the top level")
    )]
    #[usage("(check-member-of expression expected expected ...)")]
    #[example("(check-member-of (random 2) 0 1)", "")]
    fn check_member_of(cx: &mut Expander, form: Use, body: &mut Body) -> Result<()> {
        declare(cx, form, body, CheckForm::MemberOf, 2..=usize::MAX)
    }

    /// Tests that a number lies between two others, or is one of them.
    // Racket blames check-member-of for a misplaced one.
    #[form(
        "check-range",
        TEACHING,
        TopLevel("check-member-of: check-range, like any test, belongs at the top level")
    )]
    #[usage("(check-range expression low high)")]
    #[example("(check-range pi 3 4)", "")]
    fn check_range(cx: &mut Expander, form: Use, body: &mut Body) -> Result<()> {
        declare(cx, form, body, CheckForm::Range, 3..=3)
    }

    /// Like `check-expect`, but both expressions get the same random numbers.
    #[form("check-random", TEACHING, TopLevel("check-random: a test belongs at the top level"))]
    #[usage("(check-random expression expected)")]
    #[example("(check-random (add1 (random 6)) (+ (random 6) 1))", "")]
    fn check_random(cx: &mut Expander, form: Use, body: &mut Body) -> Result<()> {
        declare(cx, form, body, CheckForm::Random, 2..=2)
    }

    /// Tests that a predicate holds of an expression's value.
    #[form(
        "check-satisfied",
        TEACHING,
        TopLevel("check-satisfied: a test belongs at the top level")
    )]
    #[usage("(check-satisfied expression predicate)")]
    #[example("(check-satisfied (+ 1 1) even?)", "")]
    fn check_satisfied(cx: &mut Expander, form: Use, body: &mut Body) -> Result<()> {
        declare(cx, form, body, CheckForm::Satisfied, 2..=2)
    }
);

/// Adds a check that takes `counts` operands, of which the first is the one under test.
pub fn declare(
    cx: &Expander,
    form: Use,
    body: &mut Body,
    kind: CheckForm,
    counts: RangeInclusive<usize>,
) -> Result<()> {
    if !counts.contains(&form.parts.len()) {
        let expected = match (*counts.start(), *counts.end()) {
            (least, usize::MAX) => format!("at least {least} parts"),
            (1, 1) => "one part".to_owned(),
            (least, most) if least == most => format!("{least} parts"),
            (least, most) => format!("{least} or {most} parts"),
        };
        return Err(form.miscounted(form.span, &expected, form.parts));
    }
    let parts = form.parts.to_vec();
    body.item(cx, [], move |cx| {
        let mut operands = vec![tested(cx, kind, &parts[0])];
        for part in &parts[1..] {
            operands.push(match kind {
                CheckForm::Satisfied => cx.function_operand(part)?,
                _ => cx.expression(part),
            });
        }
        Ok(ItemKind::Check(Check { form: kind, operands }))
    });
    Ok(())
}

/// A syntax error in the expression under test fails only its check.
fn tested(cx: &mut Expander, kind: CheckForm, syntax: &Syntax) -> Expr {
    let mark = cx.errors.count();
    let expr = cx.expression(syntax);
    let Some(mut error) = cx.errors.withdraw(mark) else { return expr };
    if kind == CheckForm::Error {
        // Racket's message begins with the file's path, so no expected message matches it.
        error.message += " (a syntax error)";
    }
    Builder(syntax.span).node(Kind::Postponed(Postponement::InCheck, Box::new(error)))
}
