//! A helper file as a module's language, as in `#lang s-exp "course.rkt"`.

use std::rc::Rc;

use htdpc_runtime::data::source::Span;
use htdpc_runtime::data::tables::Language;
use rustc_hash::FxHashMap;

use super::{Expander, ModulePath};
use crate::library::Level;
use crate::names::Binding;
use crate::syntax::{ModuleId, Name, Result, Scopes, Syntax, SyntaxKind, unsupported};

const LANGUAGES: [Language; 6] = [
    Language::Beginning,
    Language::BeginningWithLists,
    Language::Intermediate,
    Language::IntermediateWithLambda,
    Language::Advanced,
    Language::Scheme,
];

impl Expander {
    /// Gives `module` the helper's exports and no other names, under the rules of the level that
    /// those are most like.
    pub(super) fn adopt_language(&mut self, module: ModuleId, helper: &Syntax) -> Result<()> {
        let names = FxHashMap::from_iter(self.exports_of(&ModulePath::parse(helper)?)?);
        let is_replaced = |name: &&str| names.get(*name).is_some_and(|it| !it.is_builtin(name));
        if let Some(name) = ["#%app", "#%datum", "#%top"].into_iter().find(is_replaced) {
            return Err(unsupported(name, helper.span, "a language that replaces this form"));
        }
        let language = self.nearest_language(&names);
        if module == ModuleId::MAIN {
            self.files.main.language = language;
        }
        let namespace = &mut self.env.modules[module];
        namespace.level = Level::of(language);
        namespace.language = namespace.level.library;
        namespace.helper_language = Some(Rc::new(names));
        Ok(())
    }

    /// The lowest of the languages that have the most of these bindings.
    fn nearest_language(&self, names: &FxHashMap<Name, Binding>) -> Language {
        let shared = |language: &Language| {
            let library = Level::of(*language).library;
            names.values().filter(|binding| binding.libraries().intersects(library)).count()
        };
        let has_plain_calls = names.contains_key("#%app");
        let nearest = LANGUAGES.into_iter().rev().max_by_key(shared);
        nearest.filter(|it| !has_plain_calls && shared(it) > 0).unwrap_or(Language::Scheme)
    }

    /// The forms of the current module, inside its language's own `#%module-begin` if it has one.
    pub(super) fn wrap_module(&self, forms: Vec<Syntax>, scopes: Scopes) -> Vec<Syntax> {
        const WRAPPER: &str = "#%module-begin";
        let wrapper = self.env.module().helper_language.as_ref().and_then(|it| it.get(WRAPPER));
        let (Some(Binding::Macro(_)), Some(first)) = (wrapper, forms.first()) else { return forms };
        let head = Syntax::new(SyntaxKind::Symbol(WRAPPER.into()), first.span, scopes);
        let last = forms.last().unwrap_or(first);
        let span = Span { end: last.span.end, ..first.span };
        vec![Syntax::list([vec![head], forms].concat(), None, span, scopes)]
    }
}
