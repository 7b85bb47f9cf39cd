//! The names at the top level of one module.

use std::rc::Rc;

use htdpc_runtime::data::primitive::Libraries;
use htdpc_runtime::data::source::Span;
use htdpc_runtime::data::tables::Language;
use rustc_hash::{FxHashMap, FxHashSet};

use super::binding::{Binding, Source};
use super::catalog::Catalog;
use crate::entity::Variable;
use crate::library::Level;
use crate::syntax::{Key, ModuleId, Name};

/// Names with their bindings, as a module exports them.
pub type Exports = Vec<(Name, Binding)>;

#[derive(Clone)]
pub struct Namespace {
    pub(crate) level: Level,
    /// The libraries that make up its language.
    pub(crate) language: Libraries,
    /// What takes the place of those libraries, if its language is a helper file.
    pub(crate) helper_language: Option<Rc<FxHashMap<Name, Binding>>>,
    /// Whether its language is `mzscheme`, or one that is built on that.
    pub(crate) is_mzscheme: bool,
    pub(crate) terms: Terms,
    pub(crate) definitions: FxHashMap<Key, (Binding, Span)>,
    pub(crate) imports: FxHashMap<Key, Binding>,
    pub(crate) exports: Exports,
    /// The variables that are used and not yet defined, under [`Unbound::Await`].
    pub(crate) awaited: FxHashMap<Name, Variable>,
    /// The teachpacks that its header lists and htdpc lacks.
    pub(crate) missing_teachpacks: Vec<String>,
    /// For a submodule, the module around it.
    pub(crate) parent: Option<ModuleId>,
    pub(crate) sees_parent: bool,
    /// The names of its code for compile time, once it has some.
    pub(super) for_syntax: Option<ModuleId>,
    /// If these are such names, the module that they belong to.
    pub(super) owner: Option<ModuleId>,
}

/// How a caller of the front end departs from the language's rules for one module's names.
#[derive(Clone, Default)]
pub struct Terms {
    /// Names that the module's language does not give it.
    pub withheld: FxHashSet<Name>,
    /// What names mean if nothing else binds them.
    pub ambient: FxHashMap<Name, Binding>,
    /// Whether a teaching level may define a name that it already has.
    pub may_shadow: bool,
    pub unbound: Unbound,
}

/// What becomes of a name that has no binding.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Unbound {
    #[default]
    Refuse,
    /// It fails if the program reaches it.
    Postpone,
    /// Within a named function, it stands for a definition that is yet to be added.
    Await,
}

impl Namespace {
    pub(crate) fn new(language: Language, terms: Terms) -> Namespace {
        let level = Level::of(language);
        Namespace {
            level,
            language: level.library,
            helper_language: None,
            is_mzscheme: false,
            terms,
            definitions: FxHashMap::default(),
            imports: FxHashMap::default(),
            exports: Vec::new(),
            awaited: FxHashMap::default(),
            missing_teachpacks: Vec::new(),
            parent: None,
            sees_parent: false,
            for_syntax: None,
            owner: None,
        }
    }

    /// What the module's own text defines, leaving out the names that macros introduce.
    pub fn definitions(&self) -> impl Iterator<Item = (&Name, &Binding)> {
        self.definitions.iter().filter_map(|(key, (binding, _))| Some((written(key)?, binding)))
    }

    /// What the module's own text imports.
    pub fn imports(&self) -> impl Iterator<Item = (&Name, &Binding)> {
        self.imports.iter().filter_map(|(key, binding)| Some((written(key)?, binding)))
    }

    /// The definition or the import that has exactly this key.
    pub(super) fn find(&self, key: &Key) -> Option<(Binding, Source)> {
        match self.definitions.get(key) {
            Some((binding, _)) => Some((binding.clone(), Source::Module)),
            None => Some((self.imports.get(key)?.clone(), Source::Import)),
        }
    }

    /// What a name means that the module neither defines nor imports.
    pub(super) fn inherited(&self, catalog: &Catalog, name: &str) -> Option<(Binding, Source)> {
        let binding = match &self.helper_language {
            Some(names) => names.get(name).cloned(),
            None => catalog.find(name, self.language),
        };
        match binding.filter(|_| !self.terms.withheld.contains(name)) {
            Some(binding) => Some((binding, Source::Language)),
            None => Some((self.terms.ambient.get(name)?.clone(), Source::Import)),
        }
    }
}

fn written((name, scopes): &Key) -> Option<&Name> {
    scopes.introduction.is_none().then_some(name)
}
