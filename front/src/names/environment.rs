//! Finding the binding of an identifier, hygienically.
//!
//! An identifier's scopes are of three kinds (after Flatt, "Binding as Sets of Scopes"): its
//! module's, one for each use of a macro that introduced it, and one for each binding form around
//! it. It carries the first two. The third kind nest, and reach everything under their form, so
//! they are kept here, as a stack. Entering a form then touches no syntax, and a lookup takes about
//! the same time however deep it is.
//!
//! ```text
//! (define-syntax-rule (or2 a b) (let ([t a]) (if t t b)))
//! (let ([t 5] [if list]) (or2 #f t))   ⇒   (let ([t 5] [if list]) (let¹ ([t¹ #f]) (if¹ t¹ t¹ t)))
//! ```
//!
//! A binder binds only identifiers with its own name and scopes, so `t¹` does not capture `t`.
//! Nothing binds `if¹`. It sheds the scope ¹, and is looked up as `if` in the region where `or2`
//! was defined, which the user's `let` is not around.

use std::borrow::Cow;

use htdpc_runtime::data::primitive::Libraries;
use htdpc_runtime::data::tables::{Language, Table};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::binding::{Binding, Reference, Region, Source};
use super::catalog::Catalog;
use super::namespace::{Namespace, Terms, Unbound};
use crate::entity::Variable;
use crate::library::Level;
use crate::syntax::{Home, Identifier, Introduction, Key, ModuleId, Scopes, Syntax};

pub struct Environment {
    pub catalog: &'static Catalog,
    pub modules: Table<ModuleId, Namespace>,
    /// Each name that the user's files have bound so far, at the place that binds it.
    pub binders: Vec<Reference>,
    /// Where the expansion is.
    region: Region,
    /// How many of the open binding forms are of an outer phase, and so cannot be seen.
    floor: usize,
    /// The bindings of each key that are in scope, outermost first, with their depths.
    locals: FxHashMap<Key, SmallVec<[(usize, Binding); 1]>>,
    /// The key of each local binding, in the order that they were made.
    trail: Vec<Key>,
    /// For each use of a macro, the one before it and where the macro was defined.
    introductions: Table<Introduction, (Option<Introduction>, Region)>,
}

/// The state to return to at the end of a binding form.
pub struct Mark(usize);

impl Environment {
    pub fn new(catalog: &'static Catalog, main: Namespace) -> Environment {
        Environment {
            catalog,
            modules: Table::from_iter([main]),
            binders: Vec::new(),
            region: Region { module: ModuleId::MAIN, depth: 0 },
            floor: 0,
            locals: FxHashMap::default(),
            trail: Vec::new(),
            introductions: Table::default(),
        }
    }

    pub fn region(&self) -> Region {
        self.region
    }

    /// Moves to the top level of a module, and returns the module that it leaves.
    pub fn switch_to(&mut self, module: ModuleId) -> ModuleId {
        std::mem::replace(&mut self.region.module, module)
    }

    /// Moves to the current module's names for compile time.
    pub fn enter_compile_time(&mut self) -> (ModuleId, usize) {
        let twin = self.for_syntax(self.written_module());
        (self.switch_to(twin), std::mem::replace(&mut self.floor, self.region.depth))
    }

    pub fn leave_compile_time(&mut self, outer: (ModuleId, usize)) {
        (self.region.module, self.floor) = outer;
    }

    pub fn is_compile_time(&self) -> bool {
        self.module().owner.is_some()
    }

    /// The module whose text is being expanded, for whichever phase.
    pub fn written_module(&self) -> ModuleId {
        self.owner(self.region.module)
    }

    fn owner(&self, namespace: ModuleId) -> ModuleId {
        self.modules[namespace].owner.unwrap_or(namespace)
    }

    /// Racket gives such code less than this without a `require`. No correct program can tell.
    fn for_syntax(&mut self, module: ModuleId) -> ModuleId {
        let Namespace { for_syntax, parent, sees_parent, language, .. } = self.modules[module];
        for_syntax.unwrap_or_else(|| {
            let terms = Terms { unbound: Unbound::Await, ..Terms::default() };
            let language = (language - Libraries::TEACHING) | Libraries::SCHEME | Libraries::SYNTAX;
            let parent = parent.map(|parent| self.for_syntax(parent));
            let twin = Namespace {
                language,
                parent,
                sees_parent,
                owner: Some(module),
                ..Namespace::new(Language::Scheme, terms)
            };
            let twin = self.modules.push(twin);
            *self.modules[module].for_syntax.insert(twin)
        })
    }

    /// The names that the current module's code for compile time uses and does not define.
    pub fn take_undefined_for_syntax(&mut self) -> Vec<Variable> {
        let Some(twin) = self.module().for_syntax else { return Vec::new() };
        let mut undefined =
            Vec::from_iter(self.modules[twin].awaited.drain().map(|(_, variable)| variable));
        undefined.sort_by_key(|variable| variable.span().start);
        undefined
    }

    pub fn module(&self) -> &Namespace {
        &self.modules[self.region.module]
    }

    pub fn module_mut(&mut self) -> &mut Namespace {
        &mut self.modules[self.region.module]
    }

    /// The level that text with these scopes is held to.
    pub fn level(&self, scopes: Scopes) -> Level {
        match scopes.home {
            Home::Module(module) => self.modules[module].level,
            Home::Prelude(_) => Level::of(Language::Scheme),
        }
    }

    /// Whether a name with these scopes is written in `mzscheme`.
    pub fn is_mzscheme(&self, scopes: Scopes) -> bool {
        matches!(scopes.home, Home::Module(module) if self.modules[module].is_mzscheme)
    }

    /// Enters a binding form.
    pub fn open(&mut self) -> Mark {
        self.region.depth += 1;
        Mark(self.trail.len())
    }

    pub fn close(&mut self, Mark(length): Mark) {
        self.region.depth -= 1;
        for key in self.trail.drain(length..) {
            self.locals.get_mut(&key).and_then(SmallVec::pop);
        }
    }

    pub fn note_binder(&mut self, name: &Identifier, binding: &Binding) {
        if let Home::Module(_) = name.scopes.home {
            self.binders.push(Reference { span: name.span, binding: binding.clone() });
        }
    }

    /// Binds a name in the innermost binding form.
    pub fn bind_local(&mut self, name: &Identifier, binding: Binding) {
        self.note_binder(name, &binding);
        self.locals.entry(name.key()).or_default().push((self.region.depth, binding));
        self.trail.push(name.key());
    }

    /// `scopes`, and a new one for a use of a macro that was defined in `region`.
    pub fn introduce(&mut self, scopes: Scopes, region: Region) -> Scopes {
        let introduction = Some(self.introductions.push((scopes.introduction, region)));
        Scopes { introduction, ..scopes }
    }

    pub fn resolve(&self, name: &Identifier) -> Option<(Binding, Source)> {
        self.resolve_in(self.region, name.key()).or_else(|| {
            // What a macro writes for compile time may come from its own module's names for that.
            let Home::Module(home) = name.scopes.home else { return None };
            let twin = self.modules[home].for_syntax.filter(|_| self.is_compile_time())?;
            self.at_top(twin, (name.name.clone(), Scopes::of(name.scopes.home)))
        })
    }

    fn resolve_in(&self, mut region: Region, mut key: Key) -> Option<(Binding, Source)> {
        loop {
            if let Some(binding) = self.local(&key, region.depth) {
                return Some((binding.clone(), Source::Local));
            }
            let Some(introduction) = key.1.introduction else { break };
            if let Some(found) = self.in_module(region.module, &key) {
                return Some(found);
            }
            (key.1.introduction, region) = self.introductions[introduction];
        }
        match key.1.home {
            Home::Module(home) => {
                let is_for_syntax = self.modules[region.module].owner.is_some();
                self.at_top(
                    self.modules[home].for_syntax.filter(|_| is_for_syntax).unwrap_or(home),
                    key,
                )
            }
            Home::Prelude(file) => {
                Some((self.catalog.find_in_prelude(file.into(), &key.0)?, Source::Language))
            }
        }
    }

    fn at_top(&self, module: ModuleId, key: Key) -> Option<(Binding, Source)> {
        self.in_module(module, &key)
            .or_else(|| self.modules[module].inherited(self.catalog, &key.0))
    }

    /// The definition or the import with this key, in a module or in one around it that it sees.
    fn in_module(&self, module: ModuleId, key: &Key) -> Option<(Binding, Source)> {
        let (mut namespace, mut key) = (module, Cow::Borrowed(key));
        loop {
            let Namespace { parent, sees_parent, .. } = self.modules[namespace];
            if let Some((binding, source)) = self.modules[namespace].find(&key) {
                return Some((
                    binding,
                    if module == self.region.module { source } else { Source::Import },
                ));
            }
            let parent = parent.filter(|_| sees_parent)?;
            if key.1.home == Home::Module(self.owner(namespace)) {
                key.to_mut().1.home = Home::Module(self.owner(parent));
            }
            namespace = parent;
        }
    }

    /// The innermost binding of `key` that the first `depth` binding forms make.
    fn local(&self, key: &Key, depth: usize) -> Option<&Binding> {
        let bindings = self.locals.get(key)?;
        let visible = &bindings[..bindings.partition_point(|(at, _)| *at <= depth)];
        visible.last().filter(|(at, _)| *at > self.floor).map(|(_, binding)| binding)
    }

    /// Whether `name` here means what `other` does in `region`. Two unbound names do if they are
    /// spelt alike.
    pub fn means_the_same(&self, name: &Identifier, other: &Identifier, region: Region) -> bool {
        match (self.resolve(name), self.resolve_in(region, other.key())) {
            (Some((this, _)), Some((that, _))) => this == that,
            (None, None) => name.name == other.name,
            _ => false,
        }
    }

    /// The binding of `syntax`, if it is a name that has one.
    pub fn binding_of(&self, syntax: &Syntax) -> Option<Binding> {
        Some(self.resolve(&syntax.identifier()?)?.0)
    }

    /// The own name of the built-in form, function or constant that `syntax` refers to.
    pub fn meaning(&self, syntax: &Syntax) -> Option<&'static str> {
        self.binding_of(syntax)?.builtin_name()
    }

    pub fn means(&self, syntax: &Syntax, builtin: &str) -> bool {
        self.meaning(syntax) == Some(builtin)
    }

    /// Every name that the current module's own text can use here, in order.
    pub fn visible_names(&self) -> Vec<&str> {
        let module = self.module();
        let own = module.definitions().chain(module.imports()).map(|(name, _)| name);
        let locals = self.trail.iter().filter(|(_, it)| it.introduction.is_none()).map(|it| &it.0);
        let mut names: Vec<&str> =
            own.chain(module.terms.ambient.keys()).chain(locals).map(|name| &**name).collect();
        names.extend(self.catalog.exports(module.language).map(|(name, _)| name));
        names.sort_unstable();
        names.dedup();
        names
    }
}
