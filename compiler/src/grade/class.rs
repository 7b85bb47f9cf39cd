//! Finding the students' work.

use std::io;
use std::path::PathBuf;

use super::{GradeOptions, sandbox};
use crate::files;

/// Every file that may be a student's work, so that none goes unmarked without a word. Both lists
/// are sorted.
pub struct Class {
    pub submissions: Vec<PathBuf>,
    /// The source files in no teaching language.
    pub skipped: Vec<PathBuf>,
}

impl Class {
    /// `suite` has the canonical paths of the suite's files.
    pub(super) fn find(
        paths: &[PathBuf],
        options: &GradeOptions,
        suite: &[PathBuf],
    ) -> io::Result<Class> {
        let data: Vec<_> =
            options.data.iter().filter_map(|path| path.canonicalize().ok()).collect();
        let mut skipped = Vec::new();
        let submissions = files::find(paths, |path| {
            let named = match &options.name {
                Some(name) => path.file_name() == Some(name),
                None => files::has_source_extension(path),
            };
            let is_instructors = || {
                let real = sandbox::locate(path);
                suite.contains(&real) || data.contains(&real)
            };
            if !named || is_instructors() {
                return false;
            }
            let wanted = options.name.is_some() || files::is_program(path, true);
            skipped.extend((!wanted).then(|| path.to_owned()));
            wanted
        })?;
        skipped.sort();
        Ok(Class { submissions, skipped })
    }
}
