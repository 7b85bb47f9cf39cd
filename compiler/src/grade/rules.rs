//! What an assignment demands of a submission's source: a level, and names that it must not use.

use std::io;

use htdpc_runtime::data::diagnostic::{Diagnostic, Phase};
use htdpc_runtime::data::source::Span;
use htdpc_runtime::data::tables::Language;

/// What an assignment demands of a submission's source. One that breaks a rule does not run.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Rules {
    /// The level that each of the student's files must be in.
    pub require_language: Option<Language>,
    /// The built-in functions and forms that the student's files must not use.
    pub forbid: Vec<String>,
    /// Built-in names that students must define themselves, so that the suite tests theirs.
    pub student_defines: Vec<String>,
}

impl Rules {
    /// A misspelt name would forbid nothing.
    pub(super) fn vet(&self, builtin_names: impl FnOnce() -> Vec<String>) -> io::Result<()> {
        if self.forbid.is_empty() {
            return Ok(());
        }
        let known = builtin_names();
        match self.forbid.iter().find(|name| !known.contains(name)) {
            Some(name) => Err(io::Error::other(format!("--forbid: {name} is not a built-in name"))),
            None => Ok(()),
        }
    }

    /// `header` gives a file's level and the place that names it, from the level to assume.
    pub(super) fn enforce_language(
        &self,
        header: impl FnOnce(Language) -> Result<(Language, Span), Diagnostic>,
    ) -> Result<(), Diagnostic> {
        let Some(required) = self.require_language else { return Ok(()) };
        let (found, span) = header(required)?;
        if found == required {
            return Ok(());
        }
        let (required, found) = (required.short_name(), found.short_name());
        let message =
            format!("this assignment must be written in {required}, but this file is in {found}");
        Err(Diagnostic::new(Phase::Syntax, span, message))
    }

    /// `uses_of` gives the places in one file that use a built-in name.
    pub(super) fn enforce_names<'a, Uses: Iterator<Item = Span>>(
        &'a self,
        uses_of: impl Fn(&'a str) -> Uses,
    ) -> Result<(), Diagnostic> {
        let uses = self.forbid.iter().flat_map(|name| uses_of(name).map(move |span| (span, name)));
        let Some((span, name)) = uses.min_by_key(|(span, _)| span.start) else { return Ok(()) };
        let message = format!("{name}: this assignment does not allow it");
        Err(Diagnostic::new(Phase::Syntax, span, message))
    }
}
