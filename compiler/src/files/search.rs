//! Finding programs in folders.

use std::path::{Path, PathBuf};
use std::{fs, io};

use htdpc_front::source::{self, HeaderForm, MAX_FILE_SIZE, Source};
use htdpc_runtime::data::tables::{FileId, Language};
use htdpc_runtime::platform::join_alike;

use super::{read, unreadable};

const EXTENSIONS: [&str; 4] = ["rkt", "rktl", "scm", "ss"];

/// The files among `paths` and the programs in the folders among them, in order. With
/// `include_plain`, a file that names no language counts as a program.
pub fn find_programs(paths: &[PathBuf], include_plain: bool) -> io::Result<Vec<PathBuf>> {
    find(paths, |path| is_program(path, include_plain))
}

/// The files among `paths` and the wanted files in the folders among them, in order. The search
/// enters neither hidden folders nor links to folders.
pub fn find(paths: &[PathBuf], wanted: impl FnMut(&Path) -> bool) -> io::Result<Vec<PathBuf>> {
    find_noting_gaps(paths, wanted, drop)
}

/// As [`find`], and tells `gap` of each folder that is empty and each link that is not followed.
pub fn find_noting_gaps(
    paths: &[PathBuf],
    mut wanted: impl FnMut(&Path) -> bool,
    mut gap: impl FnMut(PathBuf),
) -> io::Result<Vec<PathBuf>> {
    let (mut found, mut folders) = (Vec::new(), Vec::new());
    for path in paths {
        let metadata = fs::metadata(path).map_err(|error| unreadable(path, error))?;
        if metadata.is_dir() { &mut folders } else { &mut found }.push(path.clone());
    }
    while let Some(folder) = folders.pop() {
        let mut is_empty = true;
        for entry in fs::read_dir(&folder).map_err(|error| unreadable(&folder, error))? {
            let entry = entry?;
            let path = join_alike(&folder, entry.file_name());
            if entry.file_name().as_encoded_bytes().starts_with(b".") {
                continue;
            } else if entry.file_type()?.is_dir() {
                folders.push(path);
            } else if !path.is_file() {
                gap(path);
            } else if wanted(&path) {
                found.push(path);
            }
            is_empty = false;
        }
        if is_empty {
            gap(folder);
        }
    }
    found.sort();
    found.dedup();
    Ok(found)
}

pub fn has_source_extension(path: &Path) -> bool {
    path.extension().is_some_and(|found| EXTENSIONS.iter().any(|it| found.eq_ignore_ascii_case(it)))
}

/// A file that cannot be read counts as a program, so that it gets reported.
pub fn is_program(path: &Path, include_plain: bool) -> bool {
    has_source_extension(path)
        && read(path).map_or(true, |bytes| {
            bytes.len() > MAX_FILE_SIZE
                || source::is_teaching_file(&bytes)
                || include_plain && names_no_language(&bytes)
        })
}

fn names_no_language(bytes: &[u8]) -> bool {
    let header =
        Source::decode("", bytes).and_then(|text| text.header(FileId(0), Language::Advanced));
    header.is_ok_and(|header| header.form == HeaderForm::Missing)
}

pub fn nothing_found(paths: &[PathBuf]) -> io::Error {
    let paths: Vec<_> = paths.iter().map(|path| path.display().to_string()).collect();
    io::Error::other(format!("found no teaching-language file in {}", paths.join(", ")))
}
