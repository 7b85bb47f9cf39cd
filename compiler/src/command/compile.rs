//! Loading a program for a person, who is told of any problem on standard error.

use std::io;
use std::path::{Path, PathBuf};

use htdpc_runtime::driver::record::Record;
use htdpc_runtime::driver::report::human;
use htdpc_runtime::driver::{Exit, tell};
use htdpc_runtime::terminal::{Style, printable_line};

use super::options::SourceOptions;
use crate::core::Program;
use crate::expand::{Expander, Options};
use crate::load::expand;

pub fn load(path: &Path, options: &SourceOptions) -> Result<Program, Exit> {
    load_with_sources(path, &options.for_expander()).map(|(expander, _)| expander.finish())
}

/// Like [`load`], but more can be added, and it comes with the paths of the files that were read.
pub fn load_with_sources(path: &Path, options: &Options) -> Result<(Expander, Vec<PathBuf>), Exit> {
    let mut record = Record::new(path.display().to_string());
    let expander =
        expand(path, options, Style::of(&io::stderr()), &mut |event| record.apply(event));
    note_assumed_language(&record);
    tell(&human::problems(&record));
    let exit = record.exit();
    Ok((expander.ok_or(exit)?, record.sources))
}

pub fn note_assumed_language(record: &Record) {
    if record.language_assumed {
        note_no_language(&record.file);
    }
}

pub fn note_no_language(file: &str) {
    let file = printable_line(file);
    tell(&format!("note: {file} names no language, so it is taken as asl; see --language\n"));
}
