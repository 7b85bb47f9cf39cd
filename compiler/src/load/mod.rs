//! From a path to a program in the core language, for the commands, the library and grading alike.

mod disk;

use std::io;
use std::path::{Path, PathBuf};

pub(crate) use disk::{Disk, Snapshot};
use htdpc_runtime::data::diagnostic::{Phase, Renderer};
use htdpc_runtime::data::tables::Language;
use htdpc_runtime::data::terminal::Style;
use htdpc_runtime::harness::Sink;
use htdpc_runtime::harness::record::{Event, Fault, Record};

use crate::{Error, deep_stack, files};
use htdpc_front::{Errors, Expansion, Frontend, Loader, Options, core};

/// How a program is read.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct LoadOptions {
    /// The level of a file that names none. The default is Advanced Student.
    pub language: Option<Language>,
    /// The folders in which `require` looks for libraries that are not built in.
    pub library_path: Vec<PathBuf>,
}

impl LoadOptions {
    pub(crate) fn for_front_end(&self) -> Options {
        let LoadOptions { language, library_path } = self.clone();
        Options { language, library_path, ..Options::default() }
    }
}

/// A program with no read or syntax error. It keeps its own copy of its source files, so it can be
/// run or built any number of times, on any thread, whatever becomes of them.
#[derive(Clone, Debug)]
pub struct Program {
    path: PathBuf,
    language: Language,
    assumes_language: bool,
    options: LoadOptions,
    /// The core language can neither cross threads nor be dropped on a small stack. Each use makes
    /// it anew from these.
    sources: Snapshot,
}

impl Program {
    /// The main file.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The language of the main file.
    pub fn language(&self) -> Language {
        self.language
    }

    /// Every file that the program is made from, including the main one.
    pub fn sources(&self) -> impl Iterator<Item = &Path> {
        self.sources.paths()
    }

    /// Whether neither the main file nor the options named a language.
    pub(crate) fn assumes_language(&self) -> bool {
        self.assumes_language
    }

    /// The program's trees, for a caller that rewrites them before they are lowered.
    pub(crate) fn resolve(&self) -> io::Result<(Frontend, Expansion)> {
        let (sources, options) = (self.sources.clone(), self.options.for_front_end());
        expand(sources, &self.path, &options, Style::PLAIN, &mut drop)
            .ok_or_else(|| io::Error::other("the program's own copy has errors"))
    }

    /// Expands the program, and tells `sink` of its language.
    pub(crate) fn expand(&self, sink: Sink) -> io::Result<core::Program> {
        let (sources, options) = (self.sources.clone(), self.options.for_front_end());
        let front = compile_with(sources, &self.path, &options, Style::PLAIN, sink);
        Ok(front.ok_or_else(|| io::Error::other("the program's own copy has errors"))?.finish())
    }
}

/// Reads a program, with everything that it requires. None of it runs.
///
/// # Errors
/// The program has a read or syntax error, or its main file cannot be read.
///
/// # Example
/// ```
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("area.rkt");
/// use htdpc::{Language, LoadOptions};
///
/// std::fs::write(&path, "(define (area side) (* side side))")?;
/// let mut options = LoadOptions::default();
/// options.language = Some(Language::Beginning);
///
/// let program = htdpc::load(&path, &options)?;
/// assert_eq!(program.language(), Language::Beginning);
/// assert!(program.sources().eq([&path]));
/// # Ok::<(), htdpc::Error>(())
/// ```
pub fn load(path: impl AsRef<Path>, options: &LoadOptions) -> Result<Program, Error> {
    let path = path.as_ref();
    deep_stack::enter(|| {
        let (disk, mut record) = (Disk::default(), Record::new(path.display().to_string()));
        let sink = &mut |event| record.apply(event);
        let expanded = expand(disk.clone(), path, &options.for_front_end(), Style::PLAIN, sink);
        let (front, _) = expanded.ok_or_else(|| Error::from_record(record))?;
        Ok(Program {
            path: path.to_owned(),
            language: front.language(),
            assumes_language: front.assumed_language() && options.language.is_none(),
            options: options.clone(),
            sources: disk.into_snapshot(),
        })
    })?
}

/// The read and syntax errors of a program. None of it runs.
///
/// # Errors
/// The main file cannot be read.
///
/// # Example
/// ```
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("area.rkt");
/// std::fs::write(&path, "#lang htdp/bsl\n(define (area side) (* side sid))")?;
///
/// let errors = htdpc::check(&path, &Default::default())?;
/// assert_eq!(errors.len(), 1);
/// assert_eq!(errors[0].message, "sid: this variable is not defined");
/// assert_eq!(errors[0].place.as_ref().map(|place| (place.line, place.column)), Some((2, 29)));
/// # Ok::<(), std::io::Error>(())
/// ```
pub fn check(path: impl AsRef<Path>, options: &LoadOptions) -> io::Result<Vec<Fault>> {
    match load(path, options) {
        Ok(_) => Ok(Vec::new()),
        Err(Error::Source(faults)) => Ok(faults),
        Err(Error::Io(error)) => Err(error),
    }
}

/// Compiles a file to the core language, and tells `sink` of its language, its sources and its
/// errors.
pub(crate) fn compile(
    path: &Path,
    options: &Options,
    style: Style,
    sink: Sink,
) -> Option<Frontend> {
    let disk = Disk::default();
    let front = compile_with(disk.clone(), path, options, style, sink);
    disk.opened().into_iter().for_each(|path| sink(Event::Opened(path)));
    front
}

/// As [`compile`], with the files that `loader` gives.
pub(crate) fn compile_with(
    loader: impl Loader + 'static,
    path: &Path,
    options: &Options,
    style: Style,
    sink: Sink,
) -> Option<Frontend> {
    let (mut front, expansion) = expand(loader, path, options, style, sink)?;
    front.lower(expansion).ok().map(|_| front)
}

/// Resolves a file, which is enough to find its errors, and tells `sink` of those and its language.
pub(crate) fn expand(
    loader: impl Loader + 'static,
    path: &Path,
    options: &Options,
    style: Style,
    sink: Sink,
) -> Option<(Frontend, Expansion)> {
    let bytes = match loader.read(path) {
        Ok(bytes) => bytes,
        Err(error) => {
            let message = files::unreadable(path, error).to_string();
            sink(Event::Stopped(Fault::trouble(Phase::Read, message)));
            return None;
        }
    };
    let mut front = Frontend::new(loader, options.clone());
    let expansion = front.expand_main(path, &bytes);
    let assumed = front.assumed_language() && options.language.is_none();
    sink(Event::Identified { language: front.language(), assumed });
    let Some(errors) = &expansion.errors else { return Some((front, expansion)) };
    faults(&front, errors, style).into_iter().for_each(|fault| sink(Event::Stopped(fault)));
    None
}

/// Showing an error takes a pass over its file, so a record holds only this many.
const MAX_FAULTS: usize = 200;

/// The error that Racket reports, and then the others.
pub(crate) fn faults(front: &Frontend, errors: &Errors, style: Style) -> Vec<Fault> {
    let others = errors.all().iter().filter(|error| *error != errors.first());
    let mut kept: Vec<_> =
        [errors.first()].into_iter().chain(others).take(MAX_FAULTS).cloned().collect();
    if errors.all().len() > MAX_FAULTS {
        kept[MAX_FAULTS - 1].message +=
            &format!(" (and {} later errors)", errors.all().len() - MAX_FAULTS);
    }
    let renderer = Renderer::new(front.files(), style);
    kept.iter().map(|error| Fault::new(&renderer, error)).collect()
}
