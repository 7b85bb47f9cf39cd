//! Modules: loading a file, expanding its top level, and importing from it.

mod path;

use std::path::{Path, PathBuf};

use htdpc_runtime::diagnostic::Diagnostic;
use htdpc_runtime::primitive::Libraries;
use htdpc_runtime::reader::{self, Datum};
use htdpc_runtime::source::{SourceFile, Span};
use htdpc_runtime::tables::Language;
use rustc_hash::FxHashMap;

use super::binding::Binding;
use super::body::Body;
use super::context::Context;
use super::form::blame;
use super::forms::signatures;
use super::levels::{Level, Operators};
use super::libraries::{OVERLAPPING_LIBRARIES, library_named};
use super::{Result, catalog};
use crate::core::{Global, Name};
use crate::source::{HeaderForm, Source};
pub use path::ModulePath;

htdpc_runtime::ids! {
    ModuleId;
}

impl ModuleId {
    pub const MAIN: ModuleId = ModuleId(0);
}

/// Names with their bindings, as a module exports them.
pub type Bindings = Vec<(Name, Binding)>;

#[derive(Clone)]
pub struct Module {
    /// The file, as it was named.
    pub path: PathBuf,
    pub level: Level,
    /// The libraries that make up its language.
    pub language: Libraries,
    pub assumed_language: bool,
    pub syntax: reader::Options,
    pub definitions: FxHashMap<Name, (Binding, Span)>,
    pub imports: FxHashMap<Name, Binding>,
    pub exports: Bindings,
    /// The teachpacks that its header lists and htdpc lacks.
    pub missing_teachpacks: Vec<String>,
    /// For an instructor's suite, the module that it tests.
    pub submission: Option<ModuleId>,
    /// Whether it has a `check-property`.
    pub has_properties: bool,
    /// For a file of the prelude, its position in the list of them.
    pub prelude: Option<usize>,
    /// From the first interaction on, the names that are used and not yet defined.
    pub awaited: Option<FxHashMap<Name, Global>>,
}

impl Module {
    pub fn new(path: &Path, language: Language) -> Module {
        let level = Level::of(language);
        Module {
            path: path.to_owned(),
            level,
            language: level.library,
            assumed_language: false,
            syntax: reader::Options::of(language),
            definitions: FxHashMap::default(),
            imports: FxHashMap::default(),
            exports: Vec::new(),
            missing_teachpacks: Vec::new(),
            submission: None,
            has_properties: false,
            prelude: None,
            awaited: None,
        }
    }

    pub fn of_prelude(file: usize) -> Module {
        Module { prelude: Some(file), ..Module::new(Path::new(""), Language::Scheme) }
    }

    /// The file that a relative path in this module refers to.
    pub fn sibling(&self, relative: &str) -> PathBuf {
        self.path.parent().unwrap_or(Path::new("")).join(relative)
    }
}

/// The files that are modules of the program, by their identities.
#[derive(Default)]
pub struct Registry {
    finished: FxHashMap<PathBuf, ModuleId>,
    /// Each requires the next.
    loading: Vec<(PathBuf, ModuleId)>,
}

impl Context {
    pub fn add_main(&mut self, path: &Path, bytes: &[u8]) -> Result<()> {
        self.modules[ModuleId::MAIN].path = path.to_owned();
        self.load(ModuleId::MAIN, self.loader.identify(path).unwrap_or_default(), bytes)
    }

    pub fn add_suite(&mut self, path: &Path, bytes: &[u8]) -> Result<()> {
        let module = Module::new(path, self.program.tables.language);
        let suite = self.modules.push(Module { submission: Some(ModuleId::MAIN), ..module });
        self.load(suite, PathBuf::new(), bytes)
    }

    pub fn add_interaction(&mut self, text: &str) -> Result<()> {
        let file = SourceFile { name: "interactions".to_owned(), text: text.to_owned() };
        let file = self.program.tables.files.push(file);
        self.module_mut().awaited.get_or_insert_default();
        let (module, checks) = (self.module().clone(), self.program.tables.checks.len());
        let result = self.top_level(&reader::read_all(text, file, self.module().syntax)?);
        if result.is_err() {
            *self.module_mut() = module;
            self.program.tables.checks.truncate(checks);
        }
        result.map_err(|error| reader::name_curly_quotes(error, text, 0))
    }

    /// What a module exports. A file is loaded, and its steps are added, the first time.
    pub fn exports_of(&mut self, path: &ModulePath) -> Result<Bindings> {
        if let Some(libraries) = path.builtin() {
            let exports = catalog::exports(libraries);
            return Ok(exports.map(|(name, it)| (name.into(), Binding::Builtin(it))).collect());
        }
        let (file, identity) = path.locate(self)?;
        if let Some(&module) = self.registry.finished.get(&identity) {
            return Ok(self.modules[module].exports.clone());
        }
        if let Some(start) = self.registry.loading.iter().position(|(it, _)| *it == identity) {
            return Err(self.cycle(start, path.span));
        }
        let bytes = self.loader.read(&file).map_err(|cause| path.unreadable(&file, &cause))?;
        let module = self.modules.push(Module::new(&file, self.program.tables.language));
        self.load(module, identity, &bytes).map_err(|error| match error.span {
            Some(_) => error,
            None => Diagnostic { span: Some(path.span), ..error },
        })?;
        Ok(self.modules[module].exports.clone())
    }

    /// Imports everything from a module.
    pub fn require(&mut self, path: &ModulePath) -> Result<()> {
        let bindings = self.exports_of(path)?;
        if path.builtin().is_some_and(|libraries| libraries.contains(Libraries::SCHEME)) {
            // Racket's function call is a binding like any other, and this import shadows it.
            self.module_mut().level.operators = Operators::Expressions;
        }
        self.import(path.span, bindings)
    }

    pub fn import(&mut self, span: Span, bindings: Bindings) -> Result<()> {
        let may_overlap = |binding: &Binding| match binding {
            Binding::Builtin(it) => it.libraries().intersects(OVERLAPPING_LIBRARIES),
            _ => false,
        };
        for (name, binding) in bindings {
            let earlier = self.module_mut().imports.insert(name.clone(), binding.clone());
            if earlier
                .is_some_and(|it| it != binding && !may_overlap(&it) && !may_overlap(&binding))
            {
                let complaint = format!("this provides {name}, and so does an earlier require");
                return Err(blame("module", span, complaint));
            }
        }
        Ok(())
    }

    fn cycle(&self, start: usize, span: Span) -> Diagnostic {
        let members =
            self.registry.loading[start..].iter().chain(&self.registry.loading[start..=start]);
        let names: Vec<_> =
            members.map(|&(_, it)| self.modules[it].path.to_string_lossy()).collect();
        blame("require", span, format!("these files form a cycle: {}", names.join(" requires ")))
    }

    fn load(&mut self, module: ModuleId, identity: PathBuf, bytes: &[u8]) -> Result<()> {
        self.registry.loading.push((identity.clone(), module));
        let result = self.within(module, |cx| cx.expand_file(bytes));
        self.registry.loading.pop();
        if result.is_ok() {
            self.registry.finished.insert(identity, module);
        }
        result
    }

    fn expand_file(&mut self, bytes: &[u8]) -> Result<()> {
        let source = Source::decode(self.module().path.to_string_lossy(), bytes)?;
        let file = self.program.tables.files.push(source.file.clone());
        let header = source.header(file, self.program.tables.language)?;
        if self.frame.module == ModuleId::MAIN {
            self.program.tables.language = header.language;
        }
        let module = self.module_mut();
        module.level = Level::of(header.language);
        module.language = library_named(header.module).unwrap_or(module.level.library);
        module.assumed_language = header.form == HeaderForm::Missing;
        module.syntax = header.options;

        let data = source.body(&header)?;
        header.teachpacks.iter().try_for_each(|teachpack| self.require_teachpack(teachpack))?;
        self.top_level(&data).map_err(|error| match error.span {
            Some(span) if span.file == file => source.explain(&header, error),
            _ => error,
        })
    }

    /// One that cannot be found matters only if the program turns out to have an unknown name.
    fn require_teachpack(&mut self, datum: &Datum) -> Result<()> {
        let path = ModulePath::parse(datum)?;
        if path.builtin().is_none() && path.locate(self).is_err() {
            self.module_mut().missing_teachpacks.push(path.to_string());
            return Ok(());
        }
        self.require(&path)
    }

    fn top_level(&mut self, data: &[Datum]) -> Result<()> {
        let mut body = Body::top_level();
        data.iter().try_for_each(|datum| body.declare(self, datum, &mut print_result))?;
        let postscript = std::mem::take(&mut body.postscript);
        postscript.iter().try_for_each(|datum| body.declare(self, datum, &mut print_result))?;
        signatures::declaration::attach(self, &mut body)?;
        let first_entry = self.program.entries.len();
        let mut own_steps = body.into_steps(self)?;
        if self.module().submission.is_some() {
            own_steps = self.prepare_apart(own_steps, first_entry)?;
        }
        let mut steps: Vec<_> = self.prelude.take_steps().chain(own_steps).collect();
        self.check_single_values(&mut steps, first_entry);
        self.program.steps.append(&mut steps);
        Ok(())
    }
}

fn print_result<'d>(body: &mut Body<'d>, datum: &'d Datum) {
    body.run(|cx| {
        let value = cx.expression(datum)?;
        cx.library_call(datum.span, "%print-values", [value])
    });
}
