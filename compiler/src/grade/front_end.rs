//! All that grading asks of the front end.

use std::io;
use std::path::{Path, PathBuf};

use htdpc_runtime::diagnostic::{Diagnostic, Renderer};
use htdpc_runtime::driver::Sink;
use htdpc_runtime::driver::record::{Event, Fault};
use htdpc_runtime::primitive::Libraries;
use htdpc_runtime::source::SourceFile;
use htdpc_runtime::tables::{FileId, Id};
use htdpc_runtime::terminal::Style;

use super::GradeOptions;
use super::sandbox::ConfinedDisk;
use super::suite::{Joint, LoadedSuite, SuiteFile};
use crate::core::Program;
use crate::expand::{self, Expander, Loader};
use crate::load::{self, Disk};
use crate::source::Source;
use crate::{Error, files};

/// Reads the suite, and tries it against an empty submission.
pub fn load_suite(options: &GradeOptions, style: Style) -> Result<LoadedSuite, Error> {
    let path = options.suite.clone();
    let bytes = files::read(&path).map_err(|error| files::unreadable(&path, error))?;
    let (file, disk) = (SuiteFile { path, bytes }, Disk::default());
    let mut expander = Expander::new(disk.clone(), for_expander(options));
    let joint = expander.add_main(Path::new(""), b"").and_then(|()| add(&mut expander, &file));
    let joint = joint.map_err(|error| Error::Source(vec![fault(&expander, &error, style)]))?;
    Ok(LoadedSuite { file, requires: disk.opened(), tables: expander.finish().tables, joint })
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
    let mut expander =
        load::expand_with(disk.clone(), submission, &for_expander(options), style, sink)?;
    let joint = enforce_rules(&expander, disk, options).and_then(|()| {
        disk.trust_from_now_on();
        add(&mut expander, suite)
    });
    let joint =
        joint.map_err(|error| sink(Event::Stopped(fault(&expander, &error, style)))).ok()?;
    Some((expander.finish(), joint))
}

pub fn builtin_names() -> Vec<String> {
    expand::documentation(Libraries::all())
        .into_iter()
        .map(|entry| entry.name.to_string())
        .collect()
}

fn for_expander(options: &GradeOptions) -> expand::Options {
    expand::Options {
        language: options.load.language.or(options.rules.require_language),
        assigned_names: options.rules.student_defines.clone(),
        ..options.load.for_expander()
    }
}

fn add(expander: &mut Expander, suite: &SuiteFile) -> Result<Joint, Diagnostic> {
    let tables = &expander.program().tables;
    let joint = Joint { file: FileId::new(tables.files.len()), checks: tables.checks.len() };
    expander.add_suite(&suite.path, &suite.bytes).map(|()| joint)
}

/// The rules hold for every file of the student's, and for none of the course's.
fn enforce_rules(
    expander: &Expander,
    disk: &ConfinedDisk,
    GradeOptions { rules, .. }: &GradeOptions,
) -> Result<(), Diagnostic> {
    let is_students = |&(id, file): &(FileId, &SourceFile)| {
        id == FileId(0) || !disk.is_data(Path::new(&file.name))
    };
    for (id, file) in expander.program().tables.files.iter().filter(is_students) {
        rules.enforce_language(|assumed| {
            let header = Source::decode("", file.text.as_bytes())?.header(id, assumed)?;
            Ok((header.language, header.span))
        })?;
        rules.enforce_names(|name| expander.uses_of(name).filter(move |span| span.file == id))?;
    }
    Ok(())
}

fn fault(expander: &Expander, error: &Diagnostic, style: Style) -> Fault {
    Fault::new(&Renderer::new(&expander.program().tables.files, style), error)
}

impl Loader for ConfinedDisk {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        files::read(&self.resolve(path)?)
    }

    fn identify(&self, path: &Path) -> io::Result<PathBuf> {
        self.resolve(path)
    }
}
