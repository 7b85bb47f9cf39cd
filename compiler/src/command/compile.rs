//! Loading a program for a person, who is told of any problem on standard error.

use std::io;
use std::path::{Path, PathBuf};

use htdpc_front::core::Program;
use htdpc_front::{Frontend, Options};
use htdpc_runtime::data::terminal::{Style, printable_line};
use htdpc_runtime::harness::record::Record;
use htdpc_runtime::harness::report::human;
use htdpc_runtime::harness::{Exit, tell};

use super::options::SourceOptions;
use crate::load::compile;

pub fn load(path: &Path, options: &SourceOptions) -> Result<Program, Exit> {
    load_with_sources(path, &options.for_front_end()).map(|(front, _)| front.finish())
}

/// Like [`load`], but more can be added, and it comes with the paths of the files that were read.
pub fn load_with_sources(path: &Path, options: &Options) -> Result<(Frontend, Vec<PathBuf>), Exit> {
    let mut record = Record::new(path.display().to_string());
    let front = compile(path, options, Style::of(&io::stderr()), &mut |event| record.apply(event));
    note_assumed_language(&record);
    tell(&human::problems(&record));
    let exit = record.exit();
    Ok((front.ok_or(exit)?, record.sources))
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
