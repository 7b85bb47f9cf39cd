//! Reading, finding and writing files.

pub mod output;
mod search;

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

pub use search::{
    find, find_noting_gaps, find_programs, has_source_extension, is_program, nothing_found,
};

use htdpc_front::source::MAX_FILE_SIZE;
use tempfile::TempDir;

/// Reads a file, but no more of it than shows that it is too large.
pub fn read(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(8 << 10);
    // Windows says only that access to a folder is denied.
    let explain = |error| if path.is_dir() { io::ErrorKind::IsADirectory.into() } else { error };
    File::open(path).map_err(explain)?.take(MAX_FILE_SIZE as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Names the file in an error from the system.
pub fn unreadable(path: &Path, error: io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("cannot read {}: {error}", path.display()))
}

/// The folder that a file is in.
pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// The canonical path of a file itself, even if it is a link to another.
pub fn locate(file: &Path) -> PathBuf {
    let in_folder = || Some(folder_of(file).canonicalize().ok()?.join(file.file_name()?));
    // Where letters' case does not matter, the name too has a canonical spelling.
    let itself = (!file.is_symlink()).then(|| file.canonicalize().ok()).flatten();
    itself.or_else(in_folder).unwrap_or_else(|| file.to_owned())
}

/// A new temporary folder, whose path is canonical.
pub fn scratch_folder(prefix: &str) -> io::Result<TempDir> {
    std::env::temp_dir()
        .canonicalize()
        .and_then(|folder| TempDir::with_prefix_in(prefix, folder))
        .map_err(|error| io::Error::other(format!("cannot make a scratch folder: {error}")))
}
