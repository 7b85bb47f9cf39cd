//! Modules: loading a file, expanding its top level, and importing from it.

use std::mem;
use std::path::{Path, PathBuf};

use htdpc_runtime::data::diagnostic::Diagnostic;
use htdpc_runtime::data::primitive::Libraries;
use htdpc_runtime::data::reader::{Reader, Recovered};
use htdpc_runtime::data::source::{SourceFile, Span};
use htdpc_runtime::data::tables::FileId;

use super::files::Loading;
use super::instances::Phase;
use super::module_path::Target;
use super::{Body, Expander, ModulePath, Position};
use crate::errors::Errors;
use crate::library::{Level, OVERLAPPING_LIBRARIES, Operators, library_named};
use crate::names::{Binding, Exports, Namespace, Terms};
use crate::source::{Base, HeaderForm, Source};
use crate::syntax::{Home, ModuleId, Result, Scopes, Syntax, blame};
use crate::tree::{Item, Unit};

/// How many files may be waiting for those that they require.
const MAX_REQUIRE_DEPTH: usize = 1000;

/// What came of a file or a text.
#[derive(Clone, Debug)]
pub struct Expansion {
    /// The modules that it is the first to require, then itself, if it could be decoded, and then
    /// the submodule that runs after it, with what that requires.
    pub units: Vec<Unit>,
    pub errors: Option<Errors>,
}

impl Expander {
    pub fn expand_main(&mut self, path: &Path, bytes: &[u8]) -> Expansion {
        self.files.main.path = path.to_owned();
        let identity = self.files.loader.identify(path).unwrap_or_default();
        let loaded = self.load(ModuleId::MAIN, path, identity, bytes);
        self.conclude(ModuleId::MAIN, loaded)
    }

    pub fn expand_module(&mut self, path: &Path, bytes: &[u8], terms: Terms) -> Expansion {
        let module = self.env.modules.push(Namespace::new(self.files.main.language, terms));
        let loaded = self.load(module, path, PathBuf::new(), bytes);
        self.conclude(module, loaded)
    }

    /// Adds forms to the main module. If they have errors, they define nothing.
    pub fn extend_main(&mut self, text: SourceFile, terms: Terms) -> Expansion {
        let (file, path) = (self.files.add(text), self.files.main.path.clone());
        let reader = Reader::new(&self.files.texts()[file].text, file, self.files.main.syntax);
        let (read, before) = (reader.read_with_recovery(), self.env.module().clone());
        self.env.module_mut().terms = terms;
        if !self.top_level(ModuleId::MAIN, file, Loading::new(&path, PathBuf::new()), |cx, body| {
            cx.declare_text(body, read, &[])
        }) {
            *self.env.module_mut() = before;
        }
        self.expansion(ModuleId::MAIN, None)
    }

    /// Ends the work on the root of a program, with the submodule that runs after it.
    fn conclude(&mut self, root: ModuleId, loaded: Result<()>) -> Expansion {
        loaded.unwrap_or_else(|error| self.report(error));
        let entry = self.entry_of(root);
        self.expansion(root, entry)
    }

    fn expansion(&mut self, root: ModuleId, entry: Option<ModuleId>) -> Expansion {
        (self.budget, self.hints) = Default::default();
        // A file with errors may be mended before it is required again.
        self.files.finished.retain(|_, (_, is_sound)| *is_sound);
        let mut units = self.instances.take(root);
        units.extend(entry.into_iter().flat_map(|entry| self.instances.take(entry)));
        let errors = mem::take(&mut self.errors).finish(|error| self.files.explain(error));
        Expansion { units, errors }
    }

    /// What a module exports. A file is loaded the first time.
    pub fn exports_of(&mut self, path: &ModulePath) -> Result<Exports> {
        if let Some(library) = path.builtin() {
            let exports = self.env.catalog.exports_of(library);
            return Ok(exports.map(|(name, binding)| (name.into(), binding)).collect());
        }
        let module = self.instantiate(path)?;
        Ok(self.env.modules[module].exports.clone())
    }

    /// What a module defines and then what it imports, exported or not.
    pub fn insides_of(&mut self, path: &ModulePath) -> Result<Exports> {
        if path.builtin().is_some() {
            return self.exports_of(path);
        }
        let module = self.instantiate(path)?;
        let namespace = &self.env.modules[module];
        let names = namespace.definitions().chain(namespace.imports());
        Ok(names.map(|(name, binding)| (name.clone(), binding.clone())).collect())
    }

    /// Makes a module that is not built in run before the current code.
    fn instantiate(&mut self, path: &ModulePath) -> Result<ModuleId> {
        let (mut module, mut is_sound) = match path.target {
            Target::Here => (self.env.written_module(), true),
            _ => self.file_module(path)?,
        };
        for step in &path.steps {
            (module, is_sound) = self.follow(module, step, path.span)?;
        }
        self.files.loading.iter_mut().for_each(|importer| importer.is_sound &= is_sound);
        if self.env.is_compile_time() {
            let units = self.instances.include(module, Phase::Compile);
            self.run_modules(path.span, units)?;
        } else {
            self.instances.require(self.env.written_module(), module);
        }
        Ok(module)
    }

    /// The module in the file that `path` names, and whether it is sound.
    fn file_module(&mut self, path: &ModulePath) -> Result<(ModuleId, bool)> {
        let (file, identity) = path.locate(&self.files)?;
        if !self.files.finished.contains_key(&identity) {
            self.refuse_cycle(&identity, path.span)?;
            let bytes = self.files.loader.read(&file).map_err(|it| path.unreadable(&file, &it))?;
            let namespace = Namespace::new(self.files.main.language, Terms::default());
            let module = self.env.modules.push(namespace);
            self.load(module, &file, identity.clone(), &bytes)
                .map_err(|error| Diagnostic { span: error.span.or(Some(path.span)), ..error })?;
        }
        Ok(self.files.finished[&identity])
    }

    /// Imports everything from a module.
    pub fn require(&mut self, path: &ModulePath) -> Result<()> {
        let exports = self.exports_of(path)?;
        if path
            .builtin()
            .is_some_and(|it| it.flags.contains(Libraries::SCHEME) && it.admits("#%app"))
        {
            // Racket's function call is a binding like any other, and this import shadows it.
            self.env.module_mut().level.operators = Operators::Expressions;
        }
        self.import(path.span, path.scopes, exports)
    }

    pub fn import(&mut self, span: Span, scopes: Scopes, exports: Exports) -> Result<()> {
        let may_overlap = |binding: &Binding| binding.libraries().intersects(OVERLAPPING_LIBRARIES);
        let imports = &mut self.env.module_mut().imports;
        for (name, binding) in exports {
            if binding.is_recent() {
                imports.entry((name, scopes)).or_insert(binding);
                continue;
            }
            let earlier = imports.insert((name.clone(), scopes), binding.clone());
            if earlier
                .filter(|it| !it.is_recent())
                .is_some_and(|it| it != binding && !may_overlap(&it) && !may_overlap(&binding))
            {
                let complaint = format!("this provides {name}, and so does an earlier require");
                return Err(blame("module", span, complaint));
            }
        }
        Ok(())
    }

    fn refuse_cycle(&self, identity: &Path, span: Span) -> Result<()> {
        let loading = &self.files.loading;
        let complaint = match loading.iter().position(|it| it.identity == identity) {
            Some(start) => {
                let members = loading[start..].iter().chain([&loading[start]]);
                let names: Vec<_> = members.map(|it| it.path.to_string_lossy()).collect();
                format!("these files form a cycle: {}", names.join(" requires "))
            }
            None if loading.len() < MAX_REQUIRE_DEPTH => return Ok(()),
            None => format!("this ends a chain of more than {MAX_REQUIRE_DEPTH} files"),
        };
        Err(blame("require", span, complaint))
    }

    /// Fails only if the file's text or its language cannot be made out. Other errors are reported.
    fn load(
        &mut self,
        module: ModuleId,
        path: &Path,
        identity: PathBuf,
        bytes: &[u8],
    ) -> Result<()> {
        let source = Source::decode(path.to_string_lossy(), bytes)?;
        let file = self.files.add(source.file.clone());
        let header = source.header(file, self.files.main.language)?;
        self.files.set_body_start(file, header.body_start);
        if module == ModuleId::MAIN {
            let main = &mut self.files.main;
            (main.language, main.syntax) = (header.language, header.options);
            main.names_no_language = header.form == HeaderForm::Missing;
        }
        let namespace = &mut self.env.modules[module];
        namespace.level = Level::of(header.language);
        namespace.language =
            library_named(header.module).map_or(namespace.level.library, |it| it.flags);
        namespace.is_mzscheme = matches!(header.base, Base::Mzscheme);

        let scopes = Scopes::of(Home::Module(module));
        let teachpacks =
            Vec::from_iter(header.teachpacks.iter().map(|it| Syntax::from_datum(it, scopes)));
        let mut loading = Loading::new(path, identity.clone());
        if let Base::Helper(helper) = &header.base {
            self.files.loading.push(loading);
            let adopted = self.adopt_language(module, &Syntax::from_datum(helper, scopes));
            loading = self.files.loading.pop().expect("it was pushed");
            adopted?;
        }
        let is_sound = self.top_level(module, file, loading, |cx, body| {
            cx.declare_text(body, source.recover_body(&header), &teachpacks);
        });
        self.files.finished.insert(identity, (module, is_sound));
        Ok(())
    }

    /// Makes a module's unit of the forms that `declare` gives, and says whether it is sound.
    pub(super) fn top_level(
        &mut self,
        module: ModuleId,
        file: FileId,
        loading: Loading,
        declare: impl FnOnce(&mut Self, &mut Body),
    ) -> bool {
        let importer = self.env.switch_to(module);
        let position =
            mem::replace(&mut self.position, Position { file: Some(file), ..Position::default() });
        let (sandbox, lifted) =
            (self.compile_time.sandbox.take(), mem::take(&mut self.compile_time.lifted));
        self.files.loading.push(loading);

        let (mark, mut body) = (self.errors.count(), Body::top_level());
        declare(self, &mut body);
        let items = self.with_lifted(body);
        let mut items = self.without_unreachable(items);
        if self.env.module().is_mzscheme {
            items = items.into_iter().map(Item::silenced).collect();
        }
        for variable in self.env.take_undefined_for_syntax() {
            self.report(blame(
                variable.name(),
                variable.span(),
                "this name is not defined for macros to use",
            ));
        }

        let has_sound_imports = self.files.loading.pop().is_some_and(|it| it.is_sound);
        let is_sound = has_sound_imports && self.errors.count() == mark;
        self.instances.add(module, Unit { file, items, is_sound });
        (self.compile_time.sandbox, self.compile_time.lifted, self.position) =
            (sandbox, lifted, position);
        self.env.switch_to(importer);
        is_sound
    }

    /// Finishes a module's body, with what macros lift to its end in either pass.
    fn with_lifted(&mut self, mut body: Body) -> Vec<Item> {
        let mut items = Vec::new();
        loop {
            while !self.compile_time.lifted.is_empty() {
                let lifted = mem::take(&mut self.compile_time.lifted);
                body.declare_all(self, lifted.into_iter().map(|(form, span)| (form, Some(span))));
            }
            items.extend(mem::take(&mut body).finish(self));
            if self.compile_time.lifted.is_empty() {
                return items;
            }
        }
    }

    fn declare_text(&mut self, body: &mut Body, read: Recovered, teachpacks: &[Syntax]) {
        let scopes = Scopes::of(Home::Module(self.env.written_module()));
        let forms = self.take_forms(read, scopes);
        let forms = self.wrap_module(forms, scopes);
        self.require_teachpacks(teachpacks);
        forms.iter().for_each(|form| body.declare(self, form));
    }

    fn require_teachpacks(&mut self, teachpacks: &[Syntax]) {
        for teachpack in teachpacks {
            if let Err(error) = self.require_teachpack(teachpack) {
                self.report(error);
                self.errors.doubt_all();
            }
        }
    }

    /// Reports what could not be read, and returns what could.
    fn take_forms(
        &mut self,
        Recovered { data, errors, damaged }: Recovered,
        scopes: Scopes,
    ) -> Vec<Syntax> {
        let forms = Vec::from_iter(data.iter().map(|datum| Syntax::from_datum(datum, scopes)));
        for error in errors {
            if damaged.is_empty() {
                self.errors.doubt_all();
            }
            self.report(error);
        }
        for span in damaged {
            let after = |offset| forms.partition_point(|form| form.span.start < offset);
            self.errors.damage(span, &forms[after(span.start)..after(span.end)]);
        }
        forms
    }

    /// One that cannot be found matters only if the program turns out to have an unknown name.
    fn require_teachpack(&mut self, syntax: &Syntax) -> Result<()> {
        let path = ModulePath::parse(syntax)?;
        if path.builtin().is_none() && path.locate(&self.files).is_err() {
            self.env.module_mut().missing_teachpacks.push(path.to_string());
            return Ok(());
        }
        self.require(&path)
    }
}
