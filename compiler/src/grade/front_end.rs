//! All that grading asks of the front end.

use std::io;
use std::path::{Path, PathBuf};

use htdpc_front::core::Program;
use htdpc_front::source::Source;
use htdpc_front::{Errors, Frontend, Loader, Options, documentation};
use htdpc_runtime::data::diagnostic::{Diagnostic, Renderer};
use htdpc_runtime::data::primitive::Libraries;
use htdpc_runtime::data::source::SourceFile;
use htdpc_runtime::data::tables::{FileId, Id};
use htdpc_runtime::data::terminal::Style;
use htdpc_runtime::harness::Sink;
use htdpc_runtime::harness::record::{Event, Fault};

use super::sandbox::ConfinedDisk;
use super::suite::{Joint, LoadedSuite, SuiteFile};
use super::{GradeOptions, suite_module};
use crate::load::{self, Disk};
use crate::{Error, files};

/// Reads the suite, and tries it against an empty submission.
pub fn load_suite(options: &GradeOptions, style: Style) -> Result<LoadedSuite, Error> {
    let path = options.suite.clone();
    let bytes = files::read(&path).map_err(|error| files::unreadable(&path, error))?;
    let (file, disk) = (SuiteFile { path, bytes }, Disk::default());
    let mut front = Frontend::new(disk.clone(), for_front_end(options));
    let nothing = front.expand_main(Path::new(""), b"");
    let joint = front.lower(nothing).and_then(|_| add(&mut front, &file, options));
    let joint = joint.map_err(|errors| Error::Source(load::faults(&front, &errors, style)))?;
    Ok(LoadedSuite { file, requires: disk.opened(), tables: front.finish().tables, joint })
}

/// Expands a submission, holds it to the rules, and adds the suite. `sink` is told of any error.
pub fn join(
    submission: &Path,
    disk: &ConfinedDisk,
    suite: &SuiteFile,
    options: &GradeOptions,
    style: Style,
    sink: Sink,
) -> Option<(Program, Joint)> {
    let mut front =
        load::compile_with(disk.clone(), submission, &for_front_end(options), style, sink)?;
    if let Err(error) = enforce_rules(&front, disk, options) {
        sink(Event::Stopped(Fault::new(&Renderer::new(front.files(), style), &error)));
        return None;
    }
    disk.trust_from_now_on();
    match add(&mut front, suite, options) {
        Ok(joint) => Some((front.finish(), joint)),
        Err(errors) => {
            load::faults(&front, &errors, style)
                .into_iter()
                .for_each(|it| sink(Event::Stopped(it)));
            None
        }
    }
}

pub fn builtin_names() -> Vec<String> {
    documentation(Libraries::all()).into_iter().map(|entry| entry.name.to_string()).collect()
}

fn for_front_end(options: &GradeOptions) -> Options {
    let language = options.load.language.or(options.rules.require_language);
    Options { language, entry: htdpc_front::Entry::Test, ..options.load.for_front_end() }
}

fn add(front: &mut Frontend, suite: &SuiteFile, options: &GradeOptions) -> Result<Joint, Errors> {
    let tables = &front.program().tables;
    let joint = Joint { file: FileId::new(tables.files.len()), checks: tables.checks.len() };
    suite_module::add(front, &suite.path, &suite.bytes, &options.rules.student_defines)
        .map(|()| joint)
}

/// The rules hold for every file of the student's, and for none of the course's.
fn enforce_rules(
    front: &Frontend,
    disk: &ConfinedDisk,
    GradeOptions { rules, .. }: &GradeOptions,
) -> Result<(), Diagnostic> {
    let is_students = |&(id, file): &(FileId, &SourceFile)| {
        id == FileId(0) || !disk.is_data(Path::new(&file.name))
    };
    for (id, file) in front.files().iter().filter(is_students) {
        rules.enforce_language(|assumed| {
            let header = Source::decode("", file.text.as_bytes())?.header(id, assumed)?;
            Ok((header.language, header.span))
        })?;
        rules.enforce_names(|name| front.uses_of(name).filter(move |span| span.file == id))?;
    }
    Ok(())
}

impl Loader for ConfinedDisk {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        files::read(&self.resolve(path)?)
    }

    fn identify(&self, path: &Path) -> io::Result<PathBuf> {
        self.resolve(path)
    }
}
