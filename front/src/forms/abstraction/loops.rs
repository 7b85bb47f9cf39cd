//! The `for` loops. Each is a tail-recursive function of its positions and the result so far. The
//! prelude's `sequences.rkt` says what a position is in each kind of sequence.

use htdpc_runtime::data::tables::Constant;

use super::exactly;
use crate::entity::Variable;
use crate::expand::{Expander, Use, forms};
use crate::names::Role;
use crate::syntax::{Identifier, Result, Syntax, blame};
use crate::tree::{Builder, Expr, Kind};

forms!(
    /// Collects the body's values in a list. The sequences advance together.
    #[form("for/list", ABSTRACTION, Eager)]
    #[usage("(for/list ([name sequence] ...) expression)")]
    #[example("(length (for/list ([i 9] [s \"abc\"]) (list i s)))", "3")]
    fn for_list(cx: &mut Expander, form: Use) -> Result<Kind> {
        comprehension(cx, form, Nesting::Together, Fold::List)
    }

    /// Like `for/list`, but each sequence is gone through for every item of those before it.
    #[form("for*/list", ABSTRACTION, Eager)]
    #[usage("(for*/list ([name sequence] ...) expression)")]
    #[example("(length (for*/list ([i 9] [s \"abc\"]) (list i s)))", "27")]
    fn nested_list(cx: &mut Expander, form: Use) -> Result<Kind> {
        comprehension(cx, form, Nesting::Nested, Fold::List)
    }

    /// Gives false as soon as the body does, or else its last value. The sequences advance together.
    #[form("for/and", ABSTRACTION, Eager)]
    #[usage("(for/and ([name sequence] ...) expression)")]
    #[example("(for/and ([i 3]) (< i 2))", "#false")]
    fn for_and(cx: &mut Expander, form: Use) -> Result<Kind> {
        comprehension(cx, form, Nesting::Together, Fold::And)
    }

    /// Like `for/and`, but each sequence is gone through for every item of those before it.
    #[form("for*/and", ABSTRACTION, Eager)]
    #[usage("(for*/and ([name sequence] ...) expression)")]
    #[example("(for*/and ([i 2] [j 2]) (< (+ i j) 3))", "#true")]
    fn nested_and(cx: &mut Expander, form: Use) -> Result<Kind> {
        comprehension(cx, form, Nesting::Nested, Fold::And)
    }

    /// Gives the body's first value that is not false. The sequences advance together.
    #[form("for/or", ABSTRACTION, Eager)]
    #[usage("(for/or ([name sequence] ...) expression)")]
    #[example("(for/or ([i 10]) (if (> (* i i) 20) i #false))", "5")]
    fn for_or(cx: &mut Expander, form: Use) -> Result<Kind> {
        comprehension(cx, form, Nesting::Together, Fold::Or)
    }

    /// Like `for/or`, but each sequence is gone through for every item of those before it.
    #[form("for*/or", ABSTRACTION, Eager)]
    #[usage("(for*/or ([name sequence] ...) expression)")]
    #[example("(for*/or ([i 3] [j 3]) (= (* i j) 4))", "#true")]
    fn nested_or(cx: &mut Expander, form: Use) -> Result<Kind> {
        comprehension(cx, form, Nesting::Nested, Fold::Or)
    }

    /// Adds up the body's values. The sequences advance together.
    #[form("for/sum", ABSTRACTION, Eager)]
    #[usage("(for/sum ([name sequence] ...) expression)")]
    #[example("(for/sum ([i 5]) i)", "10")]
    fn for_sum(cx: &mut Expander, form: Use) -> Result<Kind> {
        comprehension(cx, form, Nesting::Together, Fold::Sum)
    }

    /// Like `for/sum`, but each sequence is gone through for every item of those before it.
    #[form("for*/sum", ABSTRACTION, Eager)]
    #[usage("(for*/sum ([name sequence] ...) expression)")]
    #[example("(for*/sum ([i 3] [j i]) j)", "1")]
    fn nested_sum(cx: &mut Expander, form: Use) -> Result<Kind> {
        comprehension(cx, form, Nesting::Nested, Fold::Sum)
    }

    /// Multiplies the body's values. The sequences advance together.
    #[form("for/product", ABSTRACTION, Eager)]
    #[usage("(for/product ([name sequence] ...) expression)")]
    #[example("(for/product ([i 4]) (+ i 1))", "24")]
    fn for_product(cx: &mut Expander, form: Use) -> Result<Kind> {
        comprehension(cx, form, Nesting::Together, Fold::Product)
    }

    /// Like `for/product`, but each sequence is gone through for every item of those before it.
    #[form("for*/product", ABSTRACTION, Eager)]
    #[usage("(for*/product ([name sequence] ...) expression)")]
    #[example("(for*/product ([i 2] [j 2]) 2)", "16")]
    fn nested_product(cx: &mut Expander, form: Use) -> Result<Kind> {
        comprehension(cx, form, Nesting::Nested, Fold::Product)
    }

    /// Joins the body's values, which are one-letter strings. The sequences advance together.
    #[form("for/string", ABSTRACTION, Eager)]
    #[usage("(for/string ([name sequence] ...) expression)")]
    #[example("(for/string ([s \"abc\"]) (string-upcase s))", "\"ABC\"")]
    fn for_string(cx: &mut Expander, form: Use) -> Result<Kind> {
        comprehension(cx, form, Nesting::Together, Fold::String)
    }

    /// Like `for/string`, but each sequence is gone through for every item of those before it.
    #[form("for*/string", ABSTRACTION, Eager)]
    #[usage("(for*/string ([name sequence] ...) expression)")]
    #[example("(for*/string ([i 2] [s \"ab\"]) s)", "\"abab\"")]
    fn nested_string(cx: &mut Expander, form: Use) -> Result<Kind> {
        comprehension(cx, form, Nesting::Nested, Fold::String)
    }
);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Nesting {
    Together,
    Nested,
}

/// How the body's values are combined.
#[derive(Clone, Copy)]
enum Fold {
    List,
    String,
    And,
    Or,
    Sum,
    Product,
}

type Clause<'s> = (Identifier, &'s Syntax);

fn comprehension(cx: &mut Expander, form: Use, nesting: Nesting, fold: Fold) -> Result<Kind> {
    let (clauses, body) = parse(form)?;
    let width = if nesting == Nesting::Together { clauses.len() } else { 1 };
    if let Err(error) = form.distinct("variable", clauses[..width].iter().map(|(name, _)| name)) {
        // Racket blames the form that the loop is made of.
        let span = error.span.unwrap_or(form.span);
        return Err(blame("let-values", span, "this variable is named more than once"));
    }
    let build = form.build();
    let start = match fold {
        Fold::List | Fold::String => build.constant(Constant::Empty),
        Fold::And => build.boolean(true),
        Fold::Or => build.boolean(false),
        Fold::Sum => build.count(0),
        Fold::Product => build.count(1),
    };
    let result = cx.scoped(|cx| Loop { build, fold, width, body }.over(cx, &clauses, start));
    Ok(form.stands_for(match fold {
        Fold::List => build.call("reverse", [result]),
        Fold::String => build.call("%join-reversed", [result]),
        _ => result,
    }))
}

/// The clauses, of which there is at least one, and the body.
fn parse(form: Use<'_>) -> Result<(Vec<Clause<'_>>, &Syntax)> {
    const CLAUSES: &str = "clauses in parentheses";
    const CLAUSE: &str = "a clause with a name and a sequence";
    let (header, rest) = form.first(CLAUSES)?;
    let clauses =
        header.as_list().ok_or_else(|| form.expected_at(form.span, CLAUSES, Some(header)))?;
    let clauses = clauses.iter().map(|clause| {
        let name = form.identifier("a name", form.split(CLAUSE, clause)?.0)?;
        let [_, sequence] = exactly(form, clause.span, CLAUSE, form.list(CLAUSE, clause)?)?;
        Ok((name, sequence))
    });
    let clauses = clauses.collect::<Result<Vec<_>>>()?;
    let body = form.sole(form.span, "after the clauses", rest)?;
    clauses.first().ok_or_else(|| form.expected_at(header.span, "at least one clause", None))?;
    Ok((clauses, body))
}

struct Loop<'s> {
    build: Builder,
    fold: Fold,
    /// How many clauses advance together.
    width: usize,
    body: &'s Syntax,
}

impl Loop<'_> {
    /// The result after going through the clauses' items, given the result `so_far`.
    fn over(&self, cx: &mut Expander, clauses: &[Clause], so_far: Expr) -> Expr {
        if clauses.is_empty() {
            return self.add_value(cx, so_far);
        }
        let (mut sequences, mut cursors, mut starts) = (Vec::new(), Vec::new(), Vec::new());
        for (name, syntax) in &clauses[..self.width] {
            let build = Builder(syntax.span);
            let (sequence, position) = (build.temporary("sequence"), build.temporary("position"));
            let operands = [build.symbol(&name.name), cx.expression(syntax)];
            sequences.push((sequence.clone(), build.call("%sequence", operands)));
            starts.push((
                position.clone(),
                build.call("%first-position", [build.variable(&sequence)]),
            ));
            cursors.push([sequence, position]);
        }
        let (again, result) = (self.build.temporary("for"), self.build.temporary("result"));
        let round = self.round(cx, clauses, &again, &cursors, &result);
        starts.push((result, so_far));
        self.build.bind(sequences, self.build.repeat(again, starts, round))
    }

    /// The body of the function `again`. A cursor is a sequence and a position in it.
    fn round(
        &self,
        cx: &mut Expander,
        clauses: &[Clause],
        again: &Variable,
        cursors: &[[Variable; 2]],
        result: &Variable,
    ) -> Expr {
        let (build, (outer, inner)) = (self.build, clauses.split_at(self.width));
        let for_all = |helper| {
            let call = |cursor: &[Variable; 2]| {
                build.call(helper, cursor.each_ref().map(|it| build.variable(it)))
            };
            Vec::from_iter(cursors.iter().map(call))
        };
        let variables = cx.bind_all(outer.iter().map(|(name, _)| name), Role::PARAMETER);
        let mut bindings: Vec<_> = variables.into_iter().zip(for_all("%item-at")).collect();
        let updated = build.temporary("result");
        bindings.push((updated.clone(), self.over(cx, inner, build.variable(result))));
        let (mut next, updated) = (for_all("%next-position"), build.variable(&updated));
        next.push(updated.clone());
        let go_on = build.apply(build.variable(again), next);
        let rest = match self.fold {
            Fold::And => build.branch(updated, go_on, build.boolean(false)),
            Fold::Or => build.branch(updated.clone(), updated, go_on),
            _ => go_on,
        };
        build.branch(
            build.all(for_all("%within?")),
            build.bind(bindings, rest),
            build.variable(result),
        )
    }

    fn add_value(&self, cx: &mut Expander, so_far: Expr) -> Expr {
        let (value, build) = (cx.expression(self.body), Builder(self.body.span));
        match self.fold {
            Fold::List | Fold::String => build.call("cons", [value, so_far]),
            Fold::And | Fold::Or => value,
            Fold::Sum => build.call("+", [so_far, value]),
            Fold::Product => build.call("*", [so_far, value]),
        }
    }
}
