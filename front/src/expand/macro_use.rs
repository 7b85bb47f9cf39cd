//! Uses of macros.

use std::mem;

use htdpc_runtime::data::source::Span;

use super::{Expander, Setting, Use};
use crate::library::prelude::Content;
use crate::macros::Hygiene;
use crate::names::{Binding, Environment, Macro, Region, Transformer};
use crate::syntax::{Identifier, Result, Scopes, Syntax, blame};
use crate::tree::Kind;

impl Expander {
    /// Replaces a macro's use by what it stands for until that is no macro's use, and hands the
    /// result to `work`.
    pub(super) fn with_expansion<T>(
        &mut self,
        form: &Syntax,
        setting: Setting,
        work: impl FnOnce(&mut Self, &Syntax) -> T,
    ) -> Result<T> {
        let is_here = self.position.file == Some(form.span.file);
        let macro_use = if is_here { Some(form.span) } else { self.position.macro_use };
        let mut form = form.clone();
        let mut is_written = true;
        while let Some(name) = form.head().identifier()
            && let Some((Binding::Macro(definition), _)) = self.env.resolve(&name)
        {
            if mem::take(&mut is_written) {
                self.record(&name, Binding::Macro(definition.clone()));
            }
            // Errors are shown at the use that is written, not at one that a template holds.
            form.span = macro_use.unwrap_or(form.span);
            self.budget.nest(&name.name, form.span, self.position.depth)?;
            form = self.transform(&name.name, &definition, &form, setting)?;
        }
        Ok(self.at_macro_use(macro_use, |cx| work(cx, &form)))
    }

    /// What `form`, which is a `set!` of `name`, stands for, if that is a macro that may take one.
    pub fn assign_macro(&mut self, form: Use, name: &Identifier) -> Option<Result<Kind>> {
        let (Binding::Macro(target @ Macro::Defined(_)), _) = self.env.resolve(name)? else {
            return None;
        };
        matches!(&target, Macro::Defined(it) if !matches!(it.transformer, None | Some(Transformer::Rules(_))))
            .then(|| {
                let whole = [form.head].into_iter().chain(form.parts).cloned().collect();
                let whole = Syntax::list(whole, None, form.span, form.head.scopes);
                self.budget.nest(&name.name, form.span, self.position.depth)?;
                let expansion = self.transform(&name.name, &target, &whole, Setting::Assignment)?;
                let expansion =
                    self.at_macro_use(Some(self.locate(form.span)), |cx| cx.expression(&expansion));
                Ok(Kind::Derived(name.name.clone(), Box::new(expansion)))
            })
    }

    /// What a pattern stands for, if it is a use of a match expander within `depth` others.
    pub fn expand_pattern(&mut self, pattern: &Syntax, depth: usize) -> Option<Result<Syntax>> {
        let name = pattern.as_list()?.first()?.identifier()?;
        let (binding, _) = self.env.resolve(&name)?;
        let Binding::Macro(Macro::Defined(definition)) = &binding else { return None };
        let expander = (definition.for_patterns.as_ref()?, definition.region);
        self.record(&name, binding.clone());
        let nested = self.budget.nest(&name.name, pattern.span, self.position.depth + depth);
        Some(nested.and_then(|()| {
            self.run_transformer(&name.name, expander, pattern, Setting::Expression)
        }))
    }

    /// What one use of the macro called `name` stands for.
    fn transform(
        &mut self,
        name: &str,
        definition: &Macro,
        form: &Syntax,
        setting: Setting,
    ) -> Result<Syntax> {
        match definition {
            Macro::Defined(definition) => match &definition.transformer {
                Some(it) => self.run_transformer(name, (it, definition.region), form, setting),
                None => Err(blame(name, form.span, "this match expander belongs in a pattern")),
            },
            Macro::Builtin(builtin) => {
                let entry = builtin.entry().expect("a built-in macro is in the prelude");
                let Content::Macro { rules, usage } = &entry.content else {
                    unreachable!("the prelude's layout tells its macros")
                };
                // No module binds a name that is written in the prelude, so any would do.
                let region = Region { depth: 0, ..self.env.region() };
                let mut hygiene = Introducer { env: &mut self.env, region };
                let expansion = rules.apply(name, form, &mut hygiene, &mut self.budget);
                expansion.map_err(|error| match error.hints.is_empty() && !usage.is_empty() {
                    true => error.with_hint(format!("write {}", usage.join(" or "))),
                    false => error,
                })
            }
        }
    }

    fn run_transformer(
        &mut self,
        name: &str,
        (transformer, region): (&Transformer, Region),
        form: &Syntax,
        setting: Setting,
    ) -> Result<Syntax> {
        match transformer {
            Transformer::Rules(rules) => {
                let mut hygiene = Introducer { env: &mut self.env, region };
                rules.apply(name, form, &mut hygiene, &mut self.budget)
            }
            Transformer::Procedure(number) => {
                self.call_transformer(name, (*number, region), form, setting)
            }
            Transformer::Broken(error) => Err(error.clone()),
        }
    }

    /// Does something on behalf of the macro that is used at this place, if any.
    pub(super) fn at_macro_use<T>(
        &mut self,
        span: Option<Span>,
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = mem::replace(&mut self.position.macro_use, span);
        let result = work(self);
        self.position.macro_use = outer;
        result
    }
}

/// One use of a macro that was defined in `region`.
struct Introducer<'a> {
    env: &'a mut Environment,
    region: Region,
}

impl Hygiene for Introducer<'_> {
    fn is_literal(&self, name: &Identifier, literal: &Identifier) -> bool {
        self.env.means_the_same(name, literal, self.region)
    }

    fn introduce(&mut self, scopes: Scopes) -> Scopes {
        self.env.introduce(scopes, self.region)
    }
}
