//! Modules within a module. One is expanded only when it is required or run.

use std::mem;
use std::path::PathBuf;

use htdpc_runtime::data::source::Span;
use htdpc_runtime::data::tables::Language;

use super::files::Loading;
use super::module_path::Step;
use super::{Expander, ModulePath};
use crate::library::Level;
use crate::names::{Namespace, Terms};
use crate::syntax::{Home, Identifier, ModuleId, Name, Result, Scopes, Syntax, blame};

/// Which of the main file's submodules runs after it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Entry {
    #[default]
    Main,
    /// `test`, or if there is none, `main`.
    Test,
    /// Like `Test`, but the errors in both are reported.
    Check,
}

pub struct Submodule {
    /// Its language. Without one, it sees the names of the module around it.
    language: Option<Syntax>,
    /// Whether it comes after the module around it, which can then not require it.
    is_later: bool,
    /// Each with the use of the macro that wrote it, if one did.
    forms: Vec<(Syntax, Option<Span>)>,
    span: Span,
    /// The file that it is in.
    path: PathBuf,
    /// With whether it is sound, once it is expanded.
    module: Option<(ModuleId, bool)>,
}

impl Expander {
    /// Declares a submodule, or with no language adds to one. `form` is the name to blame.
    pub fn declare_submodule(
        &mut self,
        form: &str,
        name: &Identifier,
        language: Option<&Syntax>,
        forms: &[Syntax],
    ) -> Result<()> {
        let (key, macro_use) =
            ((self.env.written_module(), name.name.clone()), self.position.macro_use);
        let (span, path) = (self.locate(name.span), self.files.current().to_owned());
        let forms = forms.iter().map(|form| (form.clone(), macro_use));
        match self.submodules.get_mut(&key) {
            Some(earlier) if form == "module+" && earlier.language.is_none() => {
                earlier.forms.extend(forms)
            }
            Some(earlier) => {
                let error =
                    blame(form, name.span, format!("there is already a submodule called {name}"));
                return Err(error.with_label(earlier.span, "the first one"));
            }
            None => {
                let (language, is_later) = (language.cloned(), form != "module");
                let submodule = Submodule {
                    language,
                    is_later,
                    forms: forms.collect(),
                    span,
                    path,
                    module: None,
                };
                self.submodules.insert(key, submodule);
            }
        }
        Ok(())
    }

    /// The module that one step of the path at `span` leads to, and whether it is sound.
    pub(super) fn follow(
        &mut self,
        from: ModuleId,
        step: &Step,
        span: Span,
    ) -> Result<(ModuleId, bool)> {
        let complaint = match step {
            Step::Out => match self.env.modules[from].parent {
                Some(parent) => return Ok((parent, true)),
                None => "there is no module around this one".to_owned(),
            },
            Step::Into(name) => match self.submodules.get(&(from, name.clone())) {
                Some(it) if it.is_later && from == self.env.written_module() => {
                    format!("{name} comes after this module, so it cannot be required here")
                }
                Some(_) => return self.expand_submodule(from, name),
                None => format!("there is no submodule called {name}"),
            },
        };
        Err(blame("require", span, complaint))
    }

    /// Expands the submodule that runs after `root`, if it has one.
    pub(super) fn entry_of(&mut self, root: ModuleId) -> Option<ModuleId> {
        let (names, count) = match self.files.entry {
            Entry::Main => (&["main"][..], 1),
            Entry::Test => (&["test", "main"][..], 1),
            Entry::Check => (&["test", "main"][..], 2),
        };
        let names = names.iter().map(|&name| Name::from(name));
        let names = Vec::from_iter(
            names.filter(|it| self.submodules.contains_key(&(root, it.clone()))).take(count),
        );
        let modules = names.iter().filter_map(|name| {
            self.expand_submodule(root, name).map_err(|it| self.report(it)).ok()
        });
        Vec::from_iter(modules).first().map(|&(module, _)| module)
    }

    fn expand_submodule(&mut self, parent: ModuleId, name: &Name) -> Result<(ModuleId, bool)> {
        let key = (parent, name.clone());
        let submodule = self.submodules.get_mut(&key).expect("the submodule is declared");
        if let Some(expanded) = submodule.module {
            return Ok(expanded);
        }
        let (span, forms, language) =
            (submodule.span, mem::take(&mut submodule.forms), submodule.language.clone());
        let loading = Loading::new(&submodule.path, PathBuf::new());
        let outer = &self.env.modules[parent];
        let mut namespace = Namespace::new(Language::Scheme, outer.terms.clone());
        namespace.parent = Some(parent);
        let imported = match &language {
            None => {
                (namespace.level, namespace.language, namespace.sees_parent) =
                    (outer.level, outer.language, true);
                None
            }
            Some(language) => {
                namespace.terms = Terms::default();
                let path = ModulePath::parse(language)?;
                match path.builtin().and_then(|it| Some((it.flags, Level::with_library(it.flags)?)))
                {
                    Some((flags, level)) => {
                        (namespace.level, namespace.language) = (level, flags);
                        None
                    }
                    None => Some(language.clone()),
                }
            }
        };
        let module = self.env.modules.push(namespace);
        // A cycle of submodules finds this one empty, and so misses its names.
        self.submodules.entry(key.clone()).and_modify(|it| it.module = Some((module, true)));
        if language.is_none() {
            self.instances.require(module, parent);
        }
        let mut rehome = |scopes: Scopes| match scopes.home {
            Home::Module(home) if home == parent || language.is_some() => {
                Scopes { home: Home::Module(module), ..scopes }
            }
            _ => scopes,
        };
        let imported = imported.map(|language| language.with_scopes(&mut rehome));
        let forms =
            forms.into_iter().map(|(form, macro_use)| (form.with_scopes(&mut rehome), macro_use));
        let is_sound = self.top_level(module, span.file, loading, |cx, body| {
            if let Some(Err(error)) =
                imported.map(|it| ModulePath::parse(&it).and_then(|path| cx.require(&path)))
            {
                cx.report(error);
                cx.errors.doubt_all();
            }
            body.declare_all(cx, forms);
        });
        self.submodules.entry(key).and_modify(|it| it.module = Some((module, is_sound)));
        Ok((module, is_sound))
    }
}
