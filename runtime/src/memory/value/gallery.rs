//! The folder that `--images` names, and the names of the pictures that are saved there.

use std::cell::Cell;
use std::path::{Component, Path, PathBuf};

#[derive(Default)]
pub struct Gallery {
    /// The folder, and the start of each file's name.
    destination: Option<(PathBuf, String)>,
    printed: Cell<usize>,
}

impl Gallery {
    /// The pictures of `ann/tree.rkt` get names like `ann-tree-1.png`, so that the programs of a
    /// whole class can share one folder.
    pub(crate) fn open(&mut self, folder: &Path, program: &Path) {
        let program = program.with_extension("");
        let names = program.components().filter_map(|part| match part {
            Component::Normal(name) => Some(name.to_string_lossy()),
            _ => None,
        });
        self.destination = Some((folder.to_owned(), names.collect::<Vec<_>>().join("-")));
    }

    pub(crate) fn close(&mut self) {
        self.destination = None;
    }

    /// The number of the next picture that the program prints, from 1.
    pub fn next_number(&self) -> usize {
        self.printed.set(self.printed.get() + 1);
        self.printed.get()
    }

    pub fn is_open(&self) -> bool {
        self.destination.is_some()
    }

    /// The file for a picture, if pictures are saved.
    pub fn path(&self, label: &str) -> Option<PathBuf> {
        let (folder, prefix) = self.destination.as_ref()?;
        Some(crate::platform::join_alike(folder, format!("{prefix}-{label}.png")))
    }
}
