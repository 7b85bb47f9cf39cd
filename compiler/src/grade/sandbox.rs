//! Sets up the confinement of each submission, while it is compiled and while it runs.

use std::cell::Cell;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::{fs, io};

use htdpc_runtime::data::io::confinement::{Confinement, Secrets, Shared};
use htdpc_runtime::platform;
use tempfile::TempDir;

use crate::files;

/// The size of the largest file that a submission may write.
const LARGEST_FILE: u64 = 16 << 20;

pub struct Sandbox {
    shared: Rc<Shared>,
    /// Holds a scratch folder for each submission.
    scratch: TempDir,
}

impl Sandbox {
    pub fn new<'a>(
        data: impl Iterator<Item = &'a PathBuf>,
        suite: &[PathBuf],
        submissions: &[PathBuf],
    ) -> io::Result<Sandbox> {
        let real =
            |path: &PathBuf| path.canonicalize().map_err(|error| files::unreadable(path, error));
        let data = data.map(real).collect::<io::Result<_>>()?;
        let scratch = std::env::temp_dir()
            .canonicalize()
            .and_then(|folder| TempDir::with_prefix_in("htdpc-grade-", folder))
            .map_err(|error| io::Error::other(format!("cannot make a scratch folder: {error}")))?;
        let mut secrets = Secrets::default();
        // The report may be on its way to a file among the submissions.
        let report = Path::new("/dev/stdout").canonicalize();
        suite.iter().chain(&report).for_each(|path| secrets.insert(path));
        secrets.insert(scratch.path());
        for submission in submissions.iter().map(|path| locate(path)) {
            secrets.insert(files::folder_of(&submission));
            secrets.insert(&submission);
        }
        Ok(Sandbox { shared: Rc::new(Shared { data, secrets }), scratch })
    }

    /// Confines the calling child process to one submission.
    pub fn enter(&self, index: usize, submission: &Path) -> ConfinedDisk {
        platform::limit_file_size(LARGEST_FILE);
        let rules =
            Confinement::new(locate(submission), self.scratch_of(index), self.shared.clone());
        ConfinedDisk { rules: Rc::new(rules), trusted: Rc::default() }
    }

    pub fn clear_scratch(&self, index: usize) {
        // Most submissions write nothing, and so have none.
        let _ = fs::remove_dir_all(self.scratch_of(index));
    }

    fn scratch_of(&self, index: usize) -> PathBuf {
        self.scratch.path().join(index.to_string())
    }
}

/// The canonical path of a file itself, even if it is a link to another.
pub fn locate(file: &Path) -> PathBuf {
    match (files::folder_of(file).canonicalize(), file.file_name()) {
        (Ok(folder), Some(name)) => folder.join(name),
        _ => file.to_owned(),
    }
}

/// What the front end sees of the file system. Clones share their state.
#[derive(Clone)]
pub struct ConfinedDisk {
    rules: Rc<Confinement>,
    trusted: Rc<Cell<bool>>,
}

impl ConfinedDisk {
    pub fn rules(&self) -> Rc<Confinement> {
        self.rules.clone()
    }

    /// Lifts the rules for the front end, once it has finished with the student's files.
    pub fn trust_from_now_on(&self) {
        self.trusted.set(true);
    }

    /// The canonical path of a file that the front end may read.
    pub fn resolve(&self, path: &Path) -> io::Result<PathBuf> {
        if self.trusted.get() { path.canonicalize() } else { self.rules.path_to_load(path) }
    }

    /// Whether a file is the course's, and not the student's.
    pub fn is_data(&self, path: &Path) -> bool {
        self.resolve(path).is_ok_and(|real| self.rules.is_data(&real))
    }
}
