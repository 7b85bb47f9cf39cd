//! Runs of definitions and expressions: a module's top level, a `local`, or a body in Scheme.
//!
//! The first pass hands each definition to its form, which binds the names at once and leaves a
//! closure for each right-hand side. The second pass runs the closures in order.

use htdpc_runtime::diagnostic::Diagnostic;
use htdpc_runtime::reader::Datum;
use htdpc_runtime::source::Span;
use rustc_hash::FxHashMap;

use super::binding::{Binding, Origin, Place, Role};
use super::context::Context;
use super::form::{Identifier, Syntax, blame};
use super::forms::signatures::declaration::Declaration;
use super::{Result, build, hints, unsupported};
use crate::core::{Expr, Name, Step};

pub type Deferred<'d> = Box<dyn FnOnce(&mut Context) -> Result<Option<Expr>> + 'd>;

#[derive(Default)]
pub struct Body<'d> {
    /// The form that the body belongs to. The top level of a module has none.
    owner: Option<&'static str>,
    /// Each gives a value to a place, or runs for effect, or leaves no code at all.
    items: Vec<(Option<Place>, Deferred<'d>)>,
    local_names: FxHashMap<Name, Span>,
    /// Racket reports this only once it has seen the shape of every definition.
    duplicate: Option<Diagnostic>,
    /// Forms that count as if they came after all the others.
    pub postscript: Vec<&'d Datum>,
    pub signatures: Vec<Declaration<'d>>,
}

impl<'d> Body<'d> {
    pub fn top_level() -> Body<'d> {
        Body::default()
    }

    /// A body whose names last until the innermost [`Context::scoped`] ends.
    pub fn local(owner: &'static str) -> Body<'d> {
        Body { owner: Some(owner), ..Body::top_level() }
    }

    pub fn is_local(&self) -> bool {
        self.owner.is_some()
    }

    /// The first pass over one datum. An expression is given to `other`.
    pub fn declare(
        &mut self,
        cx: &mut Context,
        datum: &'d Datum,
        other: &mut impl FnMut(&mut Self, &'d Datum),
    ) -> Result<()> {
        match cx.use_of(datum).filter(|form| !form.is_bare()).map(|it| (it, it.form.syntax)) {
            Some((form, Syntax::TopLevel(_, message))) if self.is_local() => {
                Err(hints::misplaced(form, message))
            }
            Some((form, Syntax::Definition(declare) | Syntax::TopLevel(declare, _))) => {
                cx.note_form(form);
                declare(cx, form, self)
            }
            Some((form, Syntax::Splice(_))) => {
                form.parts.iter().try_for_each(|part| self.declare(cx, part, other))
            }
            _ => {
                unsupported::refuse_definition(cx, datum)?;
                cx.check_eagerly(datum)?;
                other(self, datum);
                Ok(())
            }
        }
    }

    /// The teaching levels' rule that a module cannot define a name that it already has.
    pub fn require_new(&self, cx: &Context, name: Identifier) -> Result<()> {
        if self.is_local() || cx.module().submission.is_some() {
            return Ok(());
        }
        match cx.lookup(name.text) {
            Some((_, Origin::Language)) if cx.level().yields(name.text) => Ok(()),
            Some((_, Origin::Language | Origin::Import)) => Err(cx.already_provided(name)),
            Some((
                Binding::Structure(_) | Binding::Variable(_, Role { first_order: Some(_), .. }),
                _,
            )) => Err(cx.with_definition(defined_twice(name), name.text, FIRST_DEFINITION)),
            _ => Ok(()),
        }
    }

    pub fn bind(&mut self, cx: &mut Context, name: Identifier, binding: Binding) {
        let text = Name::from(name.text);
        let earlier = if self.is_local() {
            cx.frame.locals.bind(text.clone(), binding);
            self.local_names.insert(text, name.span)
        } else {
            cx.module_mut().definitions.insert(text, (binding, name.span)).map(|(_, span)| span)
        };
        if let (Some(earlier), None) = (earlier, &self.duplicate) {
            let error = match self.owner.or((!cx.level().teaching).then_some("module")) {
                Some(owner) => blame(owner, name.span, format!("{} is defined twice", name.text)),
                None => defined_twice(name),
            };
            self.duplicate = Some(error.with_label(earlier, FIRST_DEFINITION));
        }
    }

    /// A place that no name refers to.
    pub fn place(&self, cx: &mut Context, name: &str) -> Place {
        if self.is_local() {
            Place::Local(cx.temporary(name))
        } else {
            Place::Global(cx.program.globals.push(name.into()))
        }
    }

    /// Binds `name` to a new place, which the caller must [`define`](Body::define).
    pub fn variable(&mut self, cx: &mut Context, name: Identifier, role: Role) -> Place {
        let awaited = if self.is_local() { None } else { cx.claim_awaited(name.text) };
        let place = awaited.unwrap_or_else(|| self.place(cx, name.text));
        self.bind(cx, name, Binding::Variable(place, role));
        place
    }

    pub fn define(&mut self, place: Place, value: impl FnOnce(&mut Context) -> Result<Expr> + 'd) {
        self.items.push((Some(place), Box::new(|cx| value(cx).map(Some))));
    }

    pub fn define_deferred(&mut self, place: Place, value: Deferred<'d>) {
        self.items.push((Some(place), value));
    }

    /// Replaces each definition by whatever `redefine` adds in its stead.
    pub fn revise(
        &mut self,
        mut redefine: impl FnMut(&mut Self, Place, Deferred<'d>) -> Result<()>,
    ) -> Result<()> {
        for item in std::mem::take(&mut self.items) {
            match item {
                (Some(place), value) => redefine(self, place, value)?,
                effect => self.items.push(effect),
            }
        }
        Ok(())
    }

    pub fn run(&mut self, effect: impl FnOnce(&mut Context) -> Result<Expr> + 'd) {
        self.items.push((None, Box::new(|cx| effect(cx).map(Some))));
    }

    /// Does something in the second pass that leaves no code in the body.
    pub fn later(&mut self, work: impl FnOnce(&mut Context) -> Result<()> + 'd) {
        self.items.push((None, Box::new(|cx| work(cx).map(|()| None))));
    }

    /// Ends the first pass.
    pub fn check_names(&mut self) -> Result<()> {
        self.duplicate.take().map_or(Ok(()), Err)
    }

    /// The second pass.
    fn expand(
        mut self,
        cx: &mut Context,
    ) -> Result<impl Iterator<Item = (Option<Place>, Expr)> + use<>> {
        self.check_names()?;
        let (places, values): (Vec<_>, Vec<_>) = self.items.into_iter().unzip();
        let values = cx.expand_in_order(&places, values)?;
        Ok(places.into_iter().zip(values).filter_map(|(place, value)| Some((place, value?))))
    }

    pub fn into_steps(self, cx: &mut Context) -> Result<Vec<Step>> {
        let step = |(place, value)| match place {
            Some(Place::Global(global)) => Step::Define(global, value),
            _ => Step::Run(value),
        };
        Ok(self.expand(cx)?.map(step).collect())
    }

    /// The local definitions, around the expression that `result` makes.
    pub fn around(
        self,
        cx: &mut Context,
        result: impl FnOnce(&mut Context) -> Result<Expr>,
    ) -> Result<Expr> {
        let (mut bindings, mut effects) = (Vec::new(), Vec::new());
        for (place, value) in self.expand(cx)? {
            match place {
                Some(Place::Local(variable)) => {
                    bindings
                        .extend(effects.drain(..).map(|effect| (cx.holder_of_values(), effect)));
                    bindings.push((variable, value));
                }
                _ => effects.push(value),
            }
        }
        effects.push(result(cx)?);
        let rest = build::sequence(effects);
        Ok(if bindings.is_empty() { rest } else { Expr::LetRec(bindings, Box::new(rest)) })
    }
}

const FIRST_DEFINITION: &str = "the first definition";

pub fn defined_twice(name: Identifier) -> Diagnostic {
    name.error("this name is already defined, and cannot be defined again")
}
