//! A file of the instructor's: a suite or a solution.

use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use crate::files;
use crate::load::{Disk, Snapshot};

/// It is read once, with all that it requires, since no child may open it.
pub struct CourseFile {
    pub path: PathBuf,
    pub bytes: Vec<u8>,
    pub requires: Rc<Snapshot>,
    /// The canonical paths of the file and of those that it asked for.
    pub sources: Vec<PathBuf>,
}

impl CourseFile {
    pub fn read(path: &Path) -> io::Result<CourseFile> {
        let bytes = files::read(path).map_err(|error| files::unreadable(path, error))?;
        let (requires, sources) = Default::default();
        Ok(CourseFile { path: path.to_owned(), bytes, requires, sources })
    }

    /// Keeps what `disk` was asked for while this file was expanded.
    pub fn with_requires(self, disk: Disk) -> CourseFile {
        let opened = disk.opened().into_iter().chain([self.path.clone()]);
        let sources = opened.filter_map(|path| path.canonicalize().ok()).collect();
        CourseFile { requires: Rc::new(disk.into_snapshot()), sources, ..self }
    }
}
