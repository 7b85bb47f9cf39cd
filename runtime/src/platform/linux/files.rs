//! What the standard library knows of files only on one system at a time.

use std::ffi::OsString;
use std::fs::{self, Metadata};
use std::io;
use std::os::unix::ffi::OsStringExt;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use rustix::process::{Resource, Rlimit, setrlimit};

use super::signals;

/// The same for all the names of one file, and different for a file that replaces it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FileIdentity {
    device: u64,
    inode: u64,
}

impl FileIdentity {
    pub fn of(path: &Path) -> io::Result<FileIdentity> {
        fs::metadata(path).map(|file| FileIdentity { device: file.dev(), inode: file.ino() })
    }
}

/// When a file last changed, in seconds since 1970.
pub fn modified_seconds(file: &Metadata) -> i64 {
    file.mtime()
}

/// The path that the unescaped bytes of a URL name.
pub fn path_from_bytes(bytes: Vec<u8>) -> PathBuf {
    OsString::from_vec(bytes).into()
}

/// Makes it an error for this process to write a file of more than `bytes`.
pub fn limit_file_size(bytes: u64) {
    signals::ignore(libc::SIGXFSZ);
    // This fails only if a lower limit is already in force.
    let _ = setrlimit(Resource::Fsize, Rlimit { current: Some(bytes), maximum: Some(bytes) });
}
