//! The file system, as the front end sees it.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use htdpc_front::Loader;

use crate::files;

/// The real files. Clones share their memory of what was asked for.
#[derive(Clone, Default)]
pub struct Disk {
    opened: Rc<RefCell<Vec<PathBuf>>>,
    answers: Rc<RefCell<Snapshot>>,
}

impl Disk {
    /// Every file that has been asked for, whether or not it exists.
    pub fn opened(&self) -> Vec<PathBuf> {
        let mut opened = self.opened.borrow().clone();
        opened.dedup();
        opened
    }

    pub fn into_snapshot(self) -> Snapshot {
        self.answers.take()
    }
}

impl Loader for Disk {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.opened.borrow_mut().push(path.to_owned());
        let bytes = files::read(path)?;
        self.answers.borrow_mut().contents.insert(path.to_owned(), bytes.clone());
        Ok(bytes)
    }

    fn identify(&self, path: &Path) -> io::Result<PathBuf> {
        self.opened.borrow_mut().push(path.to_owned());
        let identity = path.canonicalize()?;
        self.answers.borrow_mut().identities.insert(path.to_owned(), identity.clone());
        Ok(identity)
    }
}

/// The files that a [`Disk`] was asked for, as they were then.
#[derive(Clone, Debug, Default)]
pub struct Snapshot {
    contents: BTreeMap<PathBuf, Vec<u8>>,
    identities: BTreeMap<PathBuf, PathBuf>,
}

impl Snapshot {
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.contents.keys().map(PathBuf::as_path)
    }
}

impl Loader for Snapshot {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.contents.get(path).cloned().ok_or(io::ErrorKind::NotFound.into())
    }

    fn identify(&self, path: &Path) -> io::Result<PathBuf> {
        self.identities.get(path).cloned().ok_or(io::ErrorKind::NotFound.into())
    }
}
