//! The paths of the first release, for what has moved since. Nothing in the project uses them.

pub mod core {
    pub use htdpc_front::core::{
        Call, CallMode, Expr, Global, Lambda, Listing, Name, Program, Step, Variable,
    };
}

pub mod interpret {
    pub use htdpc_front::interpret::Interpreter;
}

pub mod source {
    pub use htdpc_front::source::{Header, HeaderForm, MAX_FILE_SIZE, Source, is_teaching_file};
}

pub mod expand {
    use std::path::{Path, PathBuf};

    use htdpc_front::core::Program;
    pub use htdpc_front::{
        Category, Documentation, Loader, TEACHING_LEVELS, documentation, library_name,
    };
    use htdpc_front::{Errors, Frontend};
    use htdpc_runtime::data::diagnostic::Diagnostic;
    use htdpc_runtime::data::source::Span;
    use htdpc_runtime::data::tables::Language;

    use crate::grade::suite_module;
    use crate::interaction;

    #[derive(Clone, Debug, Default)]
    pub struct Options {
        /// The level of a file that names none. The default is Advanced Student.
        pub language: Option<Language>,
        /// The folders that hold libraries which are not built in.
        pub library_path: Vec<PathBuf>,
        /// Whether code may run after the top level has failed, as it does at the REPL.
        pub interactive: bool,
        /// Whether each expression counts how often it runs.
        pub coverage: bool,
        /// The built-in names that a suite leaves to the submission to define.
        pub assigned_names: Vec<String>,
    }

    /// Expands a main file, and then any further forms, into one program. It gives only the error
    /// that Racket would.
    pub struct Expander {
        front: Frontend,
        assigned_names: Vec<String>,
    }

    impl Expander {
        pub fn new(loader: impl Loader + 'static, options: Options) -> Expander {
            let Options { language, library_path, interactive, coverage, assigned_names } = options;
            let options = htdpc_front::Options {
                language,
                library_path,
                coverage,
                guard_globals: interactive,
                ..Default::default()
            };
            Expander { front: Frontend::new(loader, options), assigned_names }
        }

        /// Adds the main file, with everything that it requires.
        pub fn add_main(&mut self, path: &Path, bytes: &[u8]) -> Result<(), Diagnostic> {
            let expansion = self.front.expand_main(path, bytes);
            self.front.lower(expansion).map(drop).map_err(first)
        }

        /// Adds what was typed at the REPL, in the main file's scope.
        pub fn add_interaction(&mut self, text: &str) -> Result<(), Diagnostic> {
            interaction::add(&mut self.front, text).map_err(first)
        }

        /// Adds an instructor's suite, which sees the main file's definitions.
        pub fn add_suite(&mut self, path: &Path, bytes: &[u8]) -> Result<(), Diagnostic> {
            suite_module::add(&mut self.front, path, bytes, &self.assigned_names).map_err(first)
        }

        /// Whether the main file named no language, so that it got the default.
        pub fn assumed_language(&self) -> bool {
            self.front.assumed_language()
        }

        /// Each place that uses the built-in `name`, however it is spelt or imported there.
        pub fn uses_of(&self, name: &str) -> impl Iterator<Item = Span> {
            self.front.uses_of(name)
        }

        /// The names that the next interaction can use.
        pub fn visible_names(&self) -> Vec<String> {
            self.front.visible_names()
        }

        pub fn program(&self) -> &Program {
            self.front.program()
        }

        pub fn finish(self) -> Program {
            self.front.finish()
        }
    }

    fn first(errors: Errors) -> Diagnostic {
        errors.first().clone()
    }
}
