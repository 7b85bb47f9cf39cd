//! How paths are spelt. Here there is only one way.

use std::ffi::OsString;
use std::os::unix::ffi::OsStringExt;
use std::path::{Path, PathBuf};

/// The path that the unescaped bytes of a URL name.
pub fn path_from_bytes(bytes: Vec<u8>) -> PathBuf {
    OsString::from_vec(bytes).into()
}

/// A path as programs and URLs write it.
pub fn plain_spelling(path: &Path) -> PathBuf {
    path.to_owned()
}

/// Joins with the kind of slash that `folder` has.
pub fn join_alike(folder: &Path, name: impl AsRef<Path>) -> PathBuf {
    folder.join(name)
}

/// The server or device that a path names by its spelling alone.
pub fn foreign_volume(_path: &Path) -> Option<OsString> {
    None
}
