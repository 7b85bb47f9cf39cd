//! The loops that a `for` stands for. Each is a function of the values so far and its positions, and
//! leaves by a tail call of the loop around it:
//!
//! ```text
//! (for*/sum ([i n] [x (in-list l)]) (* i x))
//!
//! (let outer ([sum 0] [i 0])
//!   (if (< i n)
//!       (let inner ([sum sum] [p l])
//!         (if (pair? p) (inner (+ sum (* i (car p))) (cdr p)) (outer sum (+ i 1))))
//!       sum))
//! ```
//!
//! So several accumulators need no object, and ending early is no more than giving the result.

use super::clauses::{self, Nesting, Step};
use super::cursor::Cursor;
use super::fold::{Fold, Folder};
use crate::entity::Variable;
use crate::expand::{Body, Expander, Use};
use crate::forms::scheme;
use crate::names::Role;
use crate::syntax::{Identifier, Result, Syntax};
use crate::tree::{Expr, Kind, Local};

pub fn expand(cx: &mut Expander, form: Use, nesting: Nesting, fold: Fold) -> Result<Kind> {
    let (mut folder, parts) = Folder::parse(cx, form, fold)?;
    let form = Use { parts, result_name: None, ..form };
    let (steps, body) = clauses::parse(form, nesting)?;
    let start = folder.start(steps.iter().filter(|it| matches!(it, Step::Iterate(_))).count());
    let nest = Nest { form, folder: &folder, body };
    let loops = cx.scoped(|cx| match steps.first() {
        Some(Step::Iterate(_)) => nest.steps(cx, &steps, Place::outside(start)),
        _ => {
            let carriers = folder.carriers(cx, start.len());
            let place = Place::outside(nest.values(&carriers));
            Ok(form.build().bind(carriers.into_iter().zip(start), nest.steps(cx, &steps, place)?))
        }
    })?;
    Ok(form.stands_for(folder.around(loops)))
}

struct Nest<'a> {
    form: Use<'a>,
    folder: &'a Folder<'a>,
    body: &'a [Syntax],
}

/// A place within the loops.
#[derive(Clone)]
struct Place {
    so_far: Vec<Expr>,
    /// The innermost loop, and its next positions.
    again: Option<(Variable, Vec<Expr>)>,
    /// Whether one of the `#:final` tests has held.
    is_final: Option<Variable>,
}

impl Place {
    fn outside(so_far: Vec<Expr>) -> Place {
        Place { so_far, again: None, is_final: None }
    }
}

impl Nest<'_> {
    fn values(&self, variables: &[Variable]) -> Vec<Expr> {
        variables.iter().map(|variable| self.form.build().variable(variable)).collect()
    }

    /// The next round of the innermost loop around `place`.
    fn go_on(&self, place: &Place, so_far: Vec<Expr>) -> Expr {
        let build = self.form.build();
        match place.again.clone() {
            Some((again, next)) => build.apply(build.variable(&again), [so_far, next].concat()),
            None => self.folder.finish(so_far),
        }
    }

    fn steps(&self, cx: &mut Expander, steps: &[Step], mut place: Place) -> Result<Expr> {
        let build = self.form.build();
        let Some((step, rest)) = steps.split_first() else { return self.body(cx, &place) };
        let skip = self.go_on(&place, place.so_far.clone());
        Ok(match *step {
            Step::Iterate(ref sequences) => return self.iterate(cx, sequences, rest, place),
            Step::When(test) => {
                build.branch(cx.expression(test), self.steps(cx, rest, place)?, skip)
            }
            Step::Unless(test) => {
                build.branch(cx.expression(test), skip, self.steps(cx, rest, place)?)
            }
            Step::Break(test) => {
                let finish = self.folder.finish(place.so_far.clone());
                build.branch(cx.expression(test), finish, self.steps(cx, rest, place)?)
            }
            Step::Final(test) => {
                let is_final = build.temporary("final?");
                let earlier = place.is_final.replace(is_final.clone());
                let earlier = earlier.map_or(build.boolean(false), |it| build.variable(&it));
                let test = build.branch(cx.expression(test), build.boolean(true), earlier);
                build.bind([(is_final, test)], self.steps(cx, rest, place)?)
            }
            Step::Do(forms) => cx.scoped(|cx| -> Result<Expr> {
                let mut body = Body::local("define-values");
                forms.iter().for_each(|form| body.declare(cx, form));
                let items = body.finish(cx);
                Ok(build.node(Local::node("begin", items, self.steps(cx, rest, place)?)))
            })?,
        })
    }

    fn iterate(
        &self,
        cx: &mut Expander,
        sequences: &[(Vec<Identifier>, &Syntax)],
        rest: &[Step],
        outer: Place,
    ) -> Result<Expr> {
        let (build, again) = (self.form.build(), self.form.build().temporary("loop"));
        let cursors = sequences.iter().map(|(names, it)| Cursor::over(cx.expression(it), names));
        let cursors = Vec::from_iter(cursors);
        let carriers = self.folder.carriers(cx, outer.so_far.len());
        let mut parameters = Vec::from_iter(carriers.iter().cloned().zip(outer.so_far.clone()));
        let (mut setup, mut tests, mut items, mut next) = (vec![], vec![], vec![], vec![]);
        for (cursor, (names, _)) in cursors.into_iter().zip(sequences) {
            setup.extend(cursor.setup);
            parameters.push((cursor.position, cursor.first));
            tests.push(cursor.more);
            next.push(cursor.next);
            match &cx.bind_all(names, Role::DEFINED)[..] {
                [only] => items.push((only.clone(), cursor.item)),
                several => {
                    let row = build.temporary("item");
                    let part = |at| build.call("list-ref", [build.variable(&row), build.count(at)]);
                    items.push((row.clone(), cursor.item));
                    items.extend(several.iter().cloned().zip((0..).map(part)));
                }
            }
        }
        let leave = self.go_on(&outer, self.values(&carriers));
        let inner =
            Place { so_far: self.values(&carriers), again: Some((again.clone(), next)), ..outer };
        let round = build.bind(items, self.steps(cx, rest, inner)?);
        let round = build.branch(build.all(tests), round, leave);
        Ok(build.bind(setup, build.repeat(again, parameters, round)))
    }

    fn body(&self, cx: &mut Expander, place: &Place) -> Result<Expr> {
        let build = self.form.build();
        let go_on = |so_far: Vec<Expr>| match &place.is_final {
            Some(is_final) => {
                let finish = self.folder.finish(so_far.clone());
                build.branch(build.variable(is_final), finish, self.go_on(place, so_far))
            }
            None => self.go_on(place, so_far),
        };
        let body = |cx: &mut Expander| scheme::body(cx, self.form, self.body);
        self.folder.round(cx, place.so_far.clone(), body, go_on)
    }
}
