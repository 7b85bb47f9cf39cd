//! What the standard library knows of files only on one system at a time.

use std::fs::{self, File, Metadata};
use std::io::{self, Write};
use std::os::unix::fs::{MetadataExt, OpenOptionsExt};
use std::path::{Path, PathBuf};

use rustix::process::{Resource, Rlimit, setrlimit};

use super::signals;

/// What ends a line of a text file.
pub const LINE_ENDING: &str = "\n";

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

/// The canonical path of the file that standard output goes to, if it goes to one.
pub fn standard_output_path() -> Option<PathBuf> {
    Path::new("/dev/stdout").canonicalize().ok()
}

/// Makes it an error for this process to write a file of more than `bytes`.
pub fn limit_file_size(bytes: u64) {
    signals::ignore(libc::SIGXFSZ);
    // This fails only if a lower limit is already in force.
    let _ = setrlimit(Resource::Fsize, Rlimit { current: Some(bytes), maximum: Some(bytes) });
}

/// Adds to the end of a file, within the limit on its size.
pub fn write_to_file(mut file: &File, bytes: &[u8]) -> io::Result<()> {
    file.write_all(bytes)
}

/// Makes a new file that may be run.
pub fn create_executable(path: &Path) -> io::Result<File> {
    File::options().write(true).create_new(true).mode(0o777).open(path)
}
