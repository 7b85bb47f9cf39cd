//! The front end: from a file to the core language.
//!
//! A level, a library and a user's file are all modules that export bindings, and a special form is
//! a binding too. A module or a `local` is expanded in two passes (see `body`): the first binds
//! what it defines, and the second expands the expressions in the order they are written. That is
//! also the order in which Racket reports errors.

mod binding;
mod body;
mod build;
mod catalog;
mod context;
mod counting;
mod documentation;
mod expression;
mod form;
mod forms;
mod forward;
mod hints;
mod levels;
mod libraries;
mod literal;
mod modules;
mod pattern;
mod prelude;
mod readiness;
mod scope;
mod structure;
mod suite;
mod template;
mod unsupported;
mod values;

use std::io;
use std::path::{Path, PathBuf};

use htdpc_runtime::diagnostic::Diagnostic;
use htdpc_runtime::source::Span;
use htdpc_runtime::tables::Language;

use crate::core::Program;
use context::Context;
pub use documentation::{Category, Documentation, documentation};
pub use levels::TEACHING_LEVELS;
pub use libraries::library_name;

type Result<T> = std::result::Result<T, Diagnostic>;

/// The front end's only way to reach a file: a required module or a picture.
pub trait Loader {
    /// The file's contents.
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;

    /// A path that is the same for every spelling of one file, or an error if there is no such file.
    fn identify(&self, path: &Path) -> io::Result<PathBuf>;
}

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The level of a file that names none. The default is Advanced Student.
    pub language: Option<Language>,
    /// The folders that hold libraries which are not built in.
    pub library_path: Vec<PathBuf>,
    /// Whether code may run after the top level has failed, as it does at the REPL. Every use of a
    /// global then checks that its definition has run.
    pub interactive: bool,
    /// Whether each expression counts how often it runs.
    pub coverage: bool,
    /// The built-in names that a suite leaves to the submission to define.
    pub assigned_names: Vec<String>,
}

/// Expands a main file, and then any further forms, into one program.
pub struct Expander(Context);

impl Expander {
    pub fn new(loader: impl Loader + 'static, options: Options) -> Expander {
        Expander(Context::new(Box::new(loader), options))
    }

    /// Adds the main file, whose contents are `bytes`, with everything that it requires. After an
    /// error, [`Expander::program`] still has the language and the files that the error refers to.
    pub fn add_main(&mut self, path: &Path, bytes: &[u8]) -> Result<()> {
        self.0.add_main(path, bytes)
    }

    /// Adds what was typed at the REPL, in the main file's scope. The new steps, entries and checks
    /// follow the old ones. After an error it has defined nothing, but there may be new steps for
    /// the modules that it required.
    pub fn add_interaction(&mut self, text: &str) -> Result<()> {
        self.0.add_interaction(text)
    }

    /// Adds an instructor's suite, which sees the main file's definitions and may shadow them. Its
    /// steps and checks follow the main file's. An unknown name in it fails only when it is reached.
    pub fn add_suite(&mut self, path: &Path, bytes: &[u8]) -> Result<()> {
        self.0.add_suite(path, bytes)
    }

    /// Whether the main file named no language, so that it got the default.
    pub fn assumed_language(&self) -> bool {
        self.0.module().assumed_language
    }

    /// Each place that uses the built-in `name`, however it is spelt or imported there.
    pub fn uses_of(&self, name: &str) -> impl Iterator<Item = Span> {
        let uses = self.0.builtin_uses.iter();
        uses.filter(move |(_, builtin)| builtin.is_named(name)).map(|&(span, _)| span)
    }

    /// The names that the next interaction can use.
    pub fn visible_names(&self) -> Vec<String> {
        self.0.visible_names().into_iter().map(str::to_owned).collect()
    }

    pub fn program(&self) -> &Program {
        &self.0.program
    }

    pub fn finish(self) -> Program {
        self.0.program
    }
}
