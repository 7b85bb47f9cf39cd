//! All that grading asks of the front end.

use std::path::Path;

use htdpc_front::core::Program;
use htdpc_front::source::Source;
use htdpc_front::{
    Errors, Expansion, Frontend, Loader, Name, Options, Start, Terms, Unbound, documentation,
};
use htdpc_runtime::data::diagnostic::{Diagnostic, Phase, Renderer};
use htdpc_runtime::data::primitive::Libraries;
use htdpc_runtime::data::source::SourceFile;
use htdpc_runtime::data::tables::{FileId, Id};
use htdpc_runtime::data::terminal::Style;
use htdpc_runtime::harness::Sink;
use htdpc_runtime::harness::record::{Event, Fault};
use rustc_hash::FxHashSet;

use super::course_file::CourseFile;
use super::sandbox::ConfinedDisk;
use super::solutions::Solutions;
use super::suite::{Joint, LoadedSuite, Suite};
use super::transplant::Donor;
use super::{GradeOptions, suite_module, unit_tests};
use crate::load::{self, Disk};
use crate::{Error, files};

/// Reads the suite, and tries it against an empty submission.
pub fn load_suite(path: &Path, options: &GradeOptions, style: Style) -> Result<LoadedSuite, Error> {
    let (file, disk) = (CourseFile::read(path)?, Disk::default());
    let mut front = Frontend::new(disk.clone(), for_front_end(options));
    let nothing = front.expand_main(Path::new(""), b"");
    let joint = front.lower(nothing).and_then(|_| add(&mut front, &file, options));
    let joint = joint.map_err(|errors| Error::Source(load::faults(&front, &errors, style)))?;
    let unit_tests = unit_tests::written_in(front.program(), joint.file);
    Ok(LoadedSuite {
        file: file.with_requires(disk),
        tables: front.finish().tables,
        joint,
        unit_tests,
    })
}

/// Reads a solution, and gives the names that it defines.
pub fn load_solution(
    path: &Path,
    options: &GradeOptions,
    style: Style,
) -> Result<(CourseFile, FxHashSet<Name>), Error> {
    let (file, disk) = (CourseFile::read(path)?, Disk::default());
    let mut front = Frontend::new(disk.clone(), for_front_end(options));
    if let Some(errors) = front.expand_main(path, &file.bytes).errors {
        return Err(Error::Source(load::faults(&front, &errors, style)));
    }
    let names = front.main_namespace().definitions().map(|(name, _)| name.clone()).collect();
    Ok((file.with_requires(disk), names))
}

/// Expands a submission, and holds it to the rules. `sink` is told of any error, here and below.
pub fn alone(
    disk: &ConfinedDisk,
    options: &GradeOptions,
    style: Style,
    sink: Sink,
) -> Option<Frontend> {
    let front =
        load::compile_with(disk.clone(), disk.submission(), &for_front_end(options), style, sink)?;
    if let Err(error) = enforce_rules(&front, FileId(0), disk, options) {
        sink(Event::Stopped(Fault::new(&Renderer::new(front.files(), style), &error)));
        return None;
    }
    Some(front)
}

/// A submission with the suite's checks before its own.
pub fn with_suite(
    disk: &ConfinedDisk,
    suite: &Suite,
    options: &GradeOptions,
    style: Style,
    sink: Sink,
) -> Option<Program> {
    let mut front = alone(disk, options, style, sink)?;
    match disk.showing(suite.file(), || add(&mut front, suite.file(), options)) {
        Ok(joint) => {
            let mut program = front.finish();
            suite.arrange(&mut program.tables.checks, joint);
            Some(program)
        }
        Err(errors) => {
            load::faults(&front, &errors, style)
                .into_iter()
                .for_each(|it| sink(Event::Stopped(it)));
            None
        }
    }
}

/// A solution with a submission's checks. The submission need not define what it tests, and a
/// failure at its top level stops only the checks that depend on it.
pub fn with_solution(
    disk: &ConfinedDisk,
    solution: &CourseFile,
    Solutions { shared_names, .. }: &Solutions,
    options: &GradeOptions,
    sink: Sink,
) -> Option<Program> {
    let path = disk.submission();
    let unreadable =
        |error| Fault::trouble(Phase::Read, files::unreadable(path, error).to_string());
    let bytes = disk.read(path).map_err(|error| sink(Event::Stopped(unreadable(error)))).ok()?;

    let mut front = Frontend::new(disk.clone(), for_front_end(options));
    let mut theirs = disk.showing(solution, || front.expand_main(&solution.path, &solution.bytes));
    let donor = Donor::new(&mut theirs.units);
    let mut ambient = suite_module::submitted(&front);
    let private = front.main_namespace().definitions().filter(|it| !shared_names.contains(it.0));
    private.for_each(|(name, _)| _ = ambient.remove(name));
    let withheld = options.rules.student_defines.iter().map(|it| Name::from(it.as_str())).collect();

    let first = FileId::new(front.files().len());
    let terms = Terms { withheld, ambient, may_shadow: true, unbound: Unbound::Postpone };
    let Expansion { mut units, errors } = front.expand_module(path, &bytes, terms);
    if errors.is_some() || enforce_rules(&front, first, disk, options).is_err() {
        sink(Event::Stopped(Fault::without_place(Phase::Syntax, "the submission has an error")));
        return None;
    }
    front.lower(theirs).expect("the solution was found to have no errors");
    donor.transplant(&mut units, shared_names, &options.under_test);
    donor.namesakes(&units).for_each(|[own, given]| front.identify_structures(own, given));
    let start = Start { step: front.program().steps.len(), entry: front.program().entries.len() };
    front.lower(Expansion { units, errors }).expect("there are no errors");
    suite_module::prepare_apart(front.program_mut(), start);
    Some(front.finish())
}

pub fn builtin_names() -> Vec<String> {
    documentation(Libraries::all()).into_iter().map(|entry| entry.name.to_string()).collect()
}

fn for_front_end(options: &GradeOptions) -> Options {
    let language = options.load.language.or(options.rules.require_language);
    Options { language, entry: htdpc_front::Entry::Test, ..options.load.for_front_end() }
}

fn add(front: &mut Frontend, suite: &CourseFile, options: &GradeOptions) -> Result<Joint, Errors> {
    let tables = &front.program().tables;
    let joint = Joint { file: FileId::new(tables.files.len()), checks: tables.checks.len() };
    suite_module::add(front, &suite.path, &suite.bytes, &options.rules.student_defines)
        .map(|()| joint)
}

/// The rules hold for every file of the student's, and for none of the course's. `first` is the
/// student's main file.
fn enforce_rules(
    front: &Frontend,
    first: FileId,
    disk: &ConfinedDisk,
    GradeOptions { rules, .. }: &GradeOptions,
) -> Result<(), Diagnostic> {
    let is_students = |&(id, file): &(FileId, &SourceFile)| {
        id == first || id.index() > first.index() && !disk.is_data(Path::new(&file.name))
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
