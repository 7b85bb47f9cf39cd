//! From a path to a program in the core language.

use std::io;
use std::path::{Path, PathBuf};

use htdpc_runtime::diagnostic::{Phase, Renderer};
use htdpc_runtime::driver::record::{Event, Fault, Record};
use htdpc_runtime::driver::report::human;
use htdpc_runtime::driver::{Exit, Sink, tell};
use htdpc_runtime::terminal::{Style, printable_line};

use super::files::{self, Disk};
use super::options::SourceOptions;
use crate::core::Program;
use crate::expand::{Expander, Loader, Options};

/// Expands a file, and tells `sink` of its language, its sources and any error.
pub fn expand(path: &Path, options: &Options, style: Style, sink: Sink) -> Option<Expander> {
    let disk = Disk::default();
    let expander = expand_with(disk.clone(), path, options, style, sink);
    disk.opened().into_iter().for_each(|path| sink(Event::Opened(path)));
    expander
}

pub fn expand_with(
    loader: impl Loader + 'static,
    path: &Path,
    options: &Options,
    style: Style,
    sink: Sink,
) -> Option<Expander> {
    let bytes = match loader.read(path) {
        Ok(bytes) => bytes,
        Err(error) => {
            let message = files::unreadable(path, error).to_string();
            sink(Event::Stopped(Fault::trouble(Phase::Read, message)));
            return None;
        }
    };
    let mut expander = Expander::new(loader, options.clone());
    let result = expander.add_main(path, &bytes);
    let tables = &expander.program().tables;
    let assumed = expander.assumed_language() && options.language.is_none();
    sink(Event::Identified { language: tables.language, assumed });
    if let Err(diagnostic) = &result {
        sink(Event::Stopped(Fault::new(&Renderer::new(&tables.files, style), diagnostic)));
    }
    result.ok().map(|()| expander)
}

/// Expands one file for a person, who is told of any problem on standard error.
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
