//! The files of a program, and the one way to reach another.

use std::io;
use std::path::{Path, PathBuf};

use htdpc_runtime::data::diagnostic::Diagnostic;
use htdpc_runtime::data::reader;
use htdpc_runtime::data::source::SourceFile;
use htdpc_runtime::data::tables::{FileId, Language, Table};
use htdpc_runtime::platform::join_alike;
use rustc_hash::FxHashMap;

use super::Entry;
use crate::syntax::ModuleId;

/// The front end's only way to reach a file: a required module or a picture.
pub trait Loader {
    /// The file's contents.
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;

    /// A path that is the same for every spelling of one file, or an error if there is no such file.
    fn identify(&self, path: &Path) -> io::Result<PathBuf>;
}

pub struct Files {
    pub loader: Box<dyn Loader>,
    /// The folders that hold libraries which are not built in.
    pub library_path: Vec<PathBuf>,
    pub main: Main,
    pub(super) entry: Entry,
    texts: Table<FileId, SourceFile>,
    /// Where the header ends in each text.
    body_starts: Table<FileId, usize>,
    /// The modules that have been expanded, by their identities, and whether each is sound.
    pub(super) finished: FxHashMap<PathBuf, (ModuleId, bool)>,
    /// Each requires the next.
    pub(super) loading: Vec<Loading>,
}

/// What is known of the main file.
pub struct Main {
    pub path: PathBuf,
    /// A required file that names no language has this one too.
    pub language: Language,
    pub names_no_language: bool,
    pub syntax: reader::Options,
}

pub(super) struct Loading {
    /// The file, as it was named.
    pub path: PathBuf,
    pub identity: PathBuf,
    /// Whether everything that it has required so far is sound.
    pub is_sound: bool,
}

impl Loading {
    pub fn new(path: &Path, identity: PathBuf) -> Loading {
        Loading { path: path.to_owned(), identity, is_sound: true }
    }
}

impl Files {
    pub fn new(
        loader: Box<dyn Loader>,
        library_path: Vec<PathBuf>,
        language: Language,
        entry: Entry,
    ) -> Files {
        let syntax = reader::Options::of(language);
        let main = Main { path: PathBuf::new(), language, names_no_language: false, syntax };
        let (texts, body_starts, finished, loading) = Default::default();
        Files { loader, library_path, main, entry, texts, body_starts, finished, loading }
    }

    /// For code that requires nothing.
    pub fn none() -> Files {
        Files::new(Box::new(NoFiles), Vec::new(), Language::Scheme, Entry::default())
    }

    pub fn texts(&self) -> &Table<FileId, SourceFile> {
        &self.texts
    }

    pub(super) fn add(&mut self, text: SourceFile) -> FileId {
        self.body_starts.push(0);
        self.texts.push(text)
    }

    pub(super) fn set_body_start(&mut self, file: FileId, offset: usize) {
        self.body_starts[file] = offset;
    }

    pub(super) fn current(&self) -> &Path {
        self.loading.last().map_or(&self.main.path, |module| &module.path)
    }

    /// The file that a relative path in the current module refers to.
    pub fn sibling(&self, relative: &str) -> PathBuf {
        join_alike(self.current().parent().unwrap_or(Path::new("")), relative)
    }

    /// Adds the cause to an error, if it lies in how the text was typed.
    pub(super) fn explain(&self, error: Diagnostic) -> Diagnostic {
        let Some(file) = error.span.map(|span| span.file) else { return error };
        reader::name_curly_quotes(error, &self.texts[file].text, self.body_starts[file])
    }
}

struct NoFiles;

impl Loader for NoFiles {
    fn read(&self, _: &Path) -> io::Result<Vec<u8>> {
        Err(io::ErrorKind::NotFound.into())
    }

    fn identify(&self, _: &Path) -> io::Result<PathBuf> {
        Err(io::ErrorKind::NotFound.into())
    }
}
