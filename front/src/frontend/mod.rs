//! The way in: one program, which is expanded and lowered a file at a time.

mod prelude;
#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};
use std::rc::Rc;

use htdpc_runtime::data::source::{SourceFile, Span};
use htdpc_runtime::data::tables::{FileId, Language, Table};

use crate::core::Program;
use crate::entity::Structure;
use crate::errors::Errors;
use crate::expand::{Entry, Expander, Expansion, Files, Loader};
use crate::forms::FORMS;
use crate::lower::{self, Lowerer, Start};
use crate::names::{Binding, Namespace, Reference, Terms};
use crate::syntax::{Home, Identifier, ModuleId, Scopes};

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The level of a file that names none. The default is Advanced Student.
    pub language: Option<Language>,
    /// The folders that hold libraries which are not built in.
    pub library_path: Vec<PathBuf>,
    /// Whether each expression counts how often it runs.
    pub coverage: bool,
    /// Whether every use of a global checks that its definition has run. That is needed if code
    /// may run after the top level has failed.
    pub guard_globals: bool,
    pub entry: Entry,
}

/// Expansion gives trees and errors. Lowering adds the trees to the [`Program`], and a caller that
/// wants only the former leaves it out.
///
/// Both recurse on the nesting of the text, so give them a deep stack for untrusted input.
pub struct Frontend {
    expander: Expander,
    lowerer: Lowerer,
}

impl Frontend {
    pub fn new(loader: impl Loader + 'static, options: Options) -> Frontend {
        let Options { language, library_path, coverage, guard_globals, entry } = options;
        let language = language.unwrap_or(Language::Advanced);
        let files = Files::new(Box::new(loader), library_path, language, entry);
        Frontend {
            expander: Expander::new(&FORMS, files, language, prelude::expand),
            lowerer: Lowerer::new(
                language,
                prelude::expand,
                lower::Options { coverage, guard_globals },
            ),
        }
    }

    /// Expands the main file, whose contents are `bytes`, with everything that it requires.
    pub fn expand_main(&mut self, path: &Path, bytes: &[u8]) -> Expansion {
        self.expander.expand_main(path, bytes)
    }

    /// Expands a further module, which nothing requires, on the given terms.
    pub fn expand_module(&mut self, path: &Path, bytes: &[u8], terms: Terms) -> Expansion {
        self.expander.expand_module(path, bytes, terms)
    }

    /// Expands further forms of the main module. If they have errors, they define nothing.
    pub fn extend_main(&mut self, text: SourceFile, terms: Terms) -> Expansion {
        self.expander.extend_main(text, terms)
    }

    /// Adds the units that are sound to the program, and returns where the last file's own code
    /// begins. A module that has no errors is added even if the one that requires it has.
    pub fn lower(&mut self, expansion: Expansion) -> Result<Start, Errors> {
        let tables = &mut self.lowerer.program_mut().tables;
        tables.language = self.expander.files.main.language;
        tables.files.catch_up(self.expander.files.texts());
        let mut start = None;
        for unit in expansion.units.iter().filter(|unit| unit.is_sound) {
            let own = self.lowerer.unit(unit);
            start =
                start.or(expansion.units.last().filter(|last| last.file == unit.file).map(|_| own));
        }
        match expansion.errors {
            Some(errors) => Err(errors),
            None => Ok(start.expect("an expansion without errors has a sound unit")),
        }
    }

    /// Gives a top-level structure type the instances of one that has been lowered already, if they
    /// have as many fields.
    pub fn identify_structures(&mut self, new: &Rc<Structure>, old: &Rc<Structure>) {
        let shape = |it: &Structure| (it.fields.len(), it.options.parent.is_some());
        if shape(new) == shape(old) && new.stamp.is_none() && old.stamp.is_none() {
            self.lowerer.identify(new, old);
        }
    }

    /// The text of each file so far, which spans refer to.
    pub fn files(&self) -> &Table<FileId, SourceFile> {
        self.expander.files.texts()
    }

    /// The main file's language.
    pub fn language(&self) -> Language {
        self.expander.files.main.language
    }

    /// Whether the main file named no language, so that it got the default.
    pub fn assumed_language(&self) -> bool {
        self.expander.files.main.names_no_language
    }

    pub fn main_namespace(&self) -> &Namespace {
        &self.expander.env.modules[ModuleId::MAIN]
    }

    /// The names that further forms of the main module can use, in order.
    pub fn visible_names(&self) -> Vec<String> {
        self.expander.env.visible_names().into_iter().map(str::to_owned).collect()
    }

    /// Each use of a name so far, with what it means there.
    pub fn references(&self) -> &[Reference] {
        &self.expander.references
    }

    /// Each place that binds or imports a name, with its binding. A structure type's name is among
    /// them even where it means something else.
    pub fn binders(&self) -> &[Reference] {
        &self.expander.env.binders
    }

    /// What `name` means at the top level of the main module.
    pub fn resolve(&self, name: &str) -> Option<Binding> {
        let span = Span { file: FileId(0), start: 0, end: 0 };
        let scopes = Scopes::of(Home::Module(ModuleId::MAIN));
        Some(self.expander.env.resolve(&Identifier { name: name.into(), span, scopes })?.0)
    }

    /// Each place that uses the built-in `name`, however it is spelt or imported there.
    pub fn uses_of(&self, name: &str) -> impl Iterator<Item = Span> {
        self.references().iter().filter(move |it| it.binding.is_builtin(name)).map(|it| it.span)
    }

    pub fn program(&self) -> &Program {
        self.lowerer.program()
    }

    /// For a caller that rewrites what it has just lowered.
    pub fn program_mut(&mut self) -> &mut Program {
        self.lowerer.program_mut()
    }

    pub fn finish(self) -> Program {
        self.lowerer.finish()
    }
}
