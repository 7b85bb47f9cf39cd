//! What the standard library knows of files only on one system at a time.

use std::ffi::OsString;
use std::fs::{File, Metadata};
use std::io::{self, Write};
use std::os::windows::ffi::OsStringExt;
use std::os::windows::fs::{MetadataExt, OpenOptionsExt};
use std::os::windows::io::AsRawHandle;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use windows_sys::Win32::Storage::FileSystem::{
    BY_HANDLE_FILE_INFORMATION, FILE_FLAG_BACKUP_SEMANTICS, GetFileInformationByHandle,
    GetFinalPathNameByHandleW, VOLUME_NAME_DOS,
};

use super::{checked, clock};

/// What ends a line of a text file.
pub const LINE_ENDING: &str = "\r\n";

/// The same for all the names of one file, and different for a file that replaces it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FileIdentity {
    volume: u32,
    index: [u32; 2],
}

impl FileIdentity {
    pub fn of(path: &Path) -> io::Result<FileIdentity> {
        // With no access it gets in no editor's way, and with this flag it may be a folder.
        let file =
            File::options().access_mode(0).custom_flags(FILE_FLAG_BACKUP_SEMANTICS).open(path)?;
        let mut facts = BY_HANDLE_FILE_INFORMATION::default();
        // SAFETY: the file is open, and the pointer is to a local.
        checked(unsafe { GetFileInformationByHandle(file.as_raw_handle(), &mut facts) })?;
        let index = [facts.nFileIndexHigh, facts.nFileIndexLow];
        Ok(FileIdentity { volume: facts.dwVolumeSerialNumber, index })
    }
}

/// When a file last changed, in seconds since 1970.
pub fn modified_seconds(file: &Metadata) -> i64 {
    clock::seconds_since_1970(file.last_write_time())
}

/// The canonical path of the file that standard output goes to, if it goes to one.
pub fn standard_output_path() -> Option<PathBuf> {
    let (output, mut path) = (io::stdout().as_raw_handle(), vec![0; 1 << 15]);
    // SAFETY: the buffer has that length.
    let length = unsafe {
        GetFinalPathNameByHandleW(output, path.as_mut_ptr(), path.len() as u32, VOLUME_NAME_DOS)
    };
    Some(OsString::from_wide(path.get(..length as usize).filter(|it| !it.is_empty())?).into())
}

static LARGEST_FILE: OnceLock<u64> = OnceLock::new();

/// Makes it an error for [`write_to_file`] to make a file of more than `bytes`.
pub fn limit_file_size(bytes: u64) {
    LARGEST_FILE.get_or_init(|| bytes);
}

/// Adds to the end of a file, within the limit on its size.
pub fn write_to_file(mut file: &File, bytes: &[u8]) -> io::Result<()> {
    match LARGEST_FILE.get() {
        Some(&largest) if file.metadata()?.len() + bytes.len() as u64 > largest => {
            Err(io::Error::new(io::ErrorKind::FileTooLarge, "File too large"))
        }
        _ => file.write_all(bytes),
    }
}

/// Makes a new file that may be run, as any may be here.
pub fn create_executable(path: &Path) -> io::Result<File> {
    File::create_new(path)
}
