//! Uses of macros.

use std::mem;

use htdpc_runtime::data::source::Span;

use super::Expander;
use crate::macros::Hygiene;
use crate::names::{Binding, Environment, Region};
use crate::syntax::{Identifier, Result, Scopes, Syntax};

impl Expander {
    /// Replaces a macro's use by what it stands for until that is no macro's use, and hands the
    /// result to `work`.
    pub(super) fn with_expansion<T>(
        &mut self,
        form: &Syntax,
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
            let mut hygiene = Introducer { env: &mut self.env, region: definition.region };
            form = definition.rules.apply(&name.name, &form, &mut hygiene, &mut self.budget)?;
        }
        Ok(self.at_macro_use(macro_use, |cx| work(cx, &form)))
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
