//! Looking names up, and binding local ones.

use htdpc_runtime::reader::Datum;
use htdpc_runtime::source::Span;
use rustc_hash::FxHashMap;

use super::binding::{Binding, Origin, Place, Role};
use super::catalog::{self, Builtin};
use super::context::Context;
use super::form::{Identifier, Use};
use super::{Result, prelude};
use crate::core::{Name, Variable};

/// The local names in scope. A lookup takes constant time however deep the scopes nest.
#[derive(Default)]
pub struct Locals {
    current: FxHashMap<Name, Binding>,
    /// Each binding made so far, with the one that it shadows.
    trail: Vec<(Name, Option<Binding>)>,
}

impl Locals {
    /// Lasts until the innermost [`Context::scoped`] ends.
    pub fn bind(&mut self, name: Name, binding: Binding) {
        let shadowed = self.current.insert(name.clone(), binding);
        self.trail.push((name, shadowed));
    }

    fn unwind_to(&mut self, length: usize) {
        for (name, shadowed) in self.trail.drain(length..).rev() {
            match shadowed {
                Some(binding) => self.current.insert(name, binding),
                None => self.current.remove(&name),
            };
        }
    }
}

impl Context {
    /// Does something in a new scope.
    pub fn scoped<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let length = self.frame.locals.trail.len();
        let result = work(self);
        self.frame.locals.unwind_to(length);
        result
    }

    pub fn bind_local(&mut self, name: &str, role: Role) -> Variable {
        let variable = self.temporary(name);
        self.reveal(variable, role);
        variable
    }

    /// Brings a temporary into scope, under the name that it was made with.
    pub fn reveal(&mut self, variable: Variable, role: Role) {
        let name = self.program.variables[variable].clone();
        self.frame.locals.bind(name, Binding::Variable(Place::Local(variable), role));
    }

    pub fn lookup(&self, name: &str) -> Option<(Binding, Origin)> {
        if let Some(binding) = self.frame.locals.current.get(name) {
            return Some((binding.clone(), Origin::Local));
        }
        let module = self.module();
        let in_language = |builtin| (Binding::Builtin(builtin), Origin::Language);
        if let Some(file) = module.prelude {
            return prelude::lookup(file, name, None).map(in_language);
        }
        if let Some((binding, _)) = module.definitions.get(name) {
            return Some((binding.clone(), Origin::Module));
        }
        if let Some(binding) = module.imports.get(name) {
            return Some((binding.clone(), Origin::Import));
        }
        let builtin = self.unless_assigned(name, catalog::find(name, module.language));
        builtin.map(in_language).or_else(|| Some((self.submitted(name)?, Origin::Import)))
    }

    /// Records that the user's code refers to `binding` at `span`, if it is built in.
    pub fn note_use(&mut self, binding: &Binding, span: Span) {
        if let Binding::Builtin(builtin) = binding
            && !self.frame.outline
            && !self.in_prelude()
        {
            self.builtin_uses.push((span, *builtin));
        }
    }

    pub fn note_form(&mut self, form: Use) {
        self.note_use(&Binding::Builtin(Builtin::Form(form.form)), form.head.span);
    }

    /// The binding of `datum`, if it is a name that has one.
    pub fn binding_of(&self, datum: &Datum) -> Option<Binding> {
        Some(self.lookup(datum.as_symbol()?)?.0)
    }

    pub fn builtin_of(&self, datum: &Datum) -> Option<Builtin> {
        match self.binding_of(datum)? {
            Binding::Builtin(builtin) => Some(builtin),
            _ => None,
        }
    }

    /// The own name of the built-in form, function or constant that `datum` refers to.
    pub fn meaning(&self, datum: &Datum) -> Option<&'static str> {
        self.builtin_of(datum).map(Builtin::name)
    }

    pub fn means(&self, datum: &Datum, builtin: &str) -> bool {
        self.meaning(datum) == Some(builtin)
    }

    pub fn is_keyword(&self, name: &str) -> bool {
        matches!(self.lookup(name), Some((_, Origin::Language))) && self.level().reserves(name)
    }

    /// `datum` as a name that `form` binds. `what` is like `"a variable"`.
    pub fn binder<'d>(
        &self,
        form: Use<'d>,
        what: &str,
        datum: &'d Datum,
    ) -> Result<Identifier<'d>> {
        let name = form.symbol(what, datum)?;
        if self.is_keyword(name.text) {
            let complaint = format!("expected {what}, but found the keyword {}", name.text);
            return Err(form.error(name.span, complaint).with_hint("choose another name"));
        }
        Ok(name)
    }

    /// Every name in scope, in order.
    pub fn visible_names(&self) -> Vec<&str> {
        let module = self.module();
        let modules = [Some(module), module.submission.map(|id| &self.modules[id])];
        let own = modules
            .into_iter()
            .flatten()
            .flat_map(|module| module.definitions.keys().chain(module.imports.keys()));
        let mut names: Vec<&str> =
            own.chain(self.frame.locals.current.keys()).map(|name| &**name).collect();
        names.extend(catalog::exports(module.language).map(|(name, _)| name));
        names.sort_unstable();
        names.dedup();
        names
    }
}
