//! Writing a file whole or not at all.

use std::path::Path;
use std::{env, fs, io};

use super::folder_of;

/// A file that is already there keeps its permissions.
pub fn write(path: &Path, contents: impl AsRef<[u8]>) -> io::Result<()> {
    replace(path, |draft| {
        let written = fs::write(draft, contents).and_then(|()| match fs::metadata(path) {
            Ok(present) if present.is_file() => fs::set_permissions(draft, present.permissions()),
            _ => Ok(()),
        });
        written.map_err(|error| unwritable(path, &error))
    })
}

/// Has `make` write a draft, which takes the place of `path` only if all goes well.
pub fn replace(path: &Path, make: impl FnOnce(&Path) -> io::Result<()>) -> io::Result<()> {
    // Renaming would destroy a device or a link, such as /dev/stdout, so those are written through.
    let is_special = path.symlink_metadata().is_ok_and(|present| !present.is_file());
    let folder = if is_special { env::temp_dir() } else { folder_of(path).to_owned() };
    let scratch = tempfile::Builder::new().prefix(".htdpc").tempdir_in(folder);
    let scratch = scratch.map_err(|error| unwritable(path, &error))?;
    let draft = scratch.path().join("draft");
    make(&draft)?;
    let placed = if is_special { fs::copy(draft, path).map(drop) } else { fs::rename(draft, path) };
    placed.map_err(|error| unwritable(path, &error))
}

/// The error's own text may name the draft, which means nothing to a user.
pub fn unwritable(path: &Path, error: &io::Error) -> io::Error {
    let cause = match error.kind() {
        io::ErrorKind::NotFound => "there is no such folder".to_owned(),
        kind => kind.to_string(),
    };
    io::Error::other(format!("cannot write {}: {cause}", path.display()))
}
