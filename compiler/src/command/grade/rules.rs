//! What an assignment demands of a submission's source: a level, and names that it must not use.

use std::io;
use std::path::Path;

use clap::Args;
use htdpc_runtime::diagnostic::{Diagnostic, Phase};
use htdpc_runtime::primitive::Libraries;
use htdpc_runtime::source::SourceFile;
use htdpc_runtime::tables::{FileId, Language};

use super::sandbox::ConfinedDisk;
use crate::command::options;
use crate::expand::{self, Expander, Loader};
use crate::source::Source;

#[derive(Args)]
pub struct Rules {
    /// Refuse a submission in any other level
    #[arg(long, value_name = "LEVEL", value_parser = options::level())]
    pub require_language: Option<Language>,

    /// Refuse a submission that uses any of these built-in functions or forms
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    forbid: Vec<String>,

    /// Built-in names that students must define themselves, so that the suite tests theirs
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    pub student_defines: Vec<String>,
}

impl Rules {
    /// A misspelt name would forbid nothing.
    pub fn vet(&self) -> io::Result<()> {
        if self.forbid.is_empty() {
            return Ok(());
        }
        let known = expand::documentation(Libraries::all());
        match self.forbid.iter().find(|name| !known.iter().any(|entry| entry.name == **name)) {
            Some(name) => Err(io::Error::other(format!("--forbid: {name} is not a built-in name"))),
            None => Ok(()),
        }
    }

    /// The rules hold for every file of the student's, and for none of the course's.
    pub fn enforce(&self, expander: &Expander, disk: &ConfinedDisk) -> Result<(), Diagnostic> {
        if self.require_language.is_none() && self.forbid.is_empty() {
            return Ok(());
        }
        for (id, file) in expander.program().tables.files.iter() {
            let real = disk.identify(Path::new(&file.name));
            if id == FileId(0) || !real.is_ok_and(|real| disk.rules().is_data(&real)) {
                self.enforce_language(id, file)?;
                self.enforce_names(id, expander)?;
            }
        }
        Ok(())
    }

    fn enforce_language(&self, id: FileId, file: &SourceFile) -> Result<(), Diagnostic> {
        let Some(required) = self.require_language else { return Ok(()) };
        let header = Source::decode("", file.text.as_bytes())?.header(id, required)?;
        if header.language == required {
            return Ok(());
        }
        let (required, found) = (required.short_name(), header.language.short_name());
        let message =
            format!("this assignment must be written in {required}, but this file is in {found}");
        Err(Diagnostic::new(Phase::Syntax, header.span, message))
    }

    fn enforce_names(&self, id: FileId, expander: &Expander) -> Result<(), Diagnostic> {
        let uses = self
            .forbid
            .iter()
            .flat_map(|name| expander.uses_of(name).map(move |span| (span, name)));
        match uses.filter(|(span, _)| span.file == id).min_by_key(|(span, _)| span.start) {
            Some((span, name)) => Err(Diagnostic::new(
                Phase::Syntax,
                span,
                format!("{name}: this assignment does not allow it"),
            )),
            None => Ok(()),
        }
    }
}
