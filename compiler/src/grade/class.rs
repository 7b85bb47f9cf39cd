//! Finding the students' work.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::{fmt, io};

use htdpc_runtime::data::terminal::printable_line;

use super::GradeOptions;
use super::download::{Download, Handin};
use crate::files;

/// Everything that may be a student's work, so that none goes unmarked without a word. The lists
/// are sorted.
pub struct Class {
    pub submissions: Vec<Submission>,
    /// The source files in no teaching language.
    pub skipped: Vec<PathBuf>,
    /// A line for each file and folder that was passed over.
    pub notes: Vec<String>,
}

pub enum Submission {
    File(PathBuf),
    Handin(Handin),
}

/// What a record is called until the child has chosen a file.
impl fmt::Display for Submission {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Submission::File(path) => path.display().fmt(f),
            Submission::Handin(handin) => handin.label().display().fmt(f),
        }
    }
}

impl Class {
    /// `secrets` has the canonical paths of the instructor's files.
    pub(super) fn find(
        paths: &[PathBuf],
        options: &GradeOptions,
        secrets: &[PathBuf],
    ) -> io::Result<Class> {
        let data: Vec<_> =
            options.data.iter().filter_map(|path| path.canonicalize().ok()).collect();
        let is_instructors = |path: &Path| {
            let real = files::locate(path);
            secrets.contains(&real) || data.contains(&real)
        };
        match (options.layout, paths) {
            (None, _) => Class::in_folders(paths, options, is_instructors),
            (Some(layout), [path]) => {
                let (handins, strays) = Download::open(path, layout, is_instructors)?;
                Ok(Class {
                    submissions: handins.into_iter().map(Submission::Handin).collect(),
                    skipped: Vec::new(),
                    notes: strays
                        .iter()
                        .map(|it| note(it, "it is no student's in this layout"))
                        .collect(),
                })
            }
            _ => Err(io::Error::other("--layout takes one download, as a folder or a zip file")),
        }
    }

    fn in_folders(
        paths: &[PathBuf],
        options: &GradeOptions,
        is_instructors: impl Fn(&Path) -> bool,
    ) -> io::Result<Class> {
        let (mut others, mut gaps) = (Vec::new(), Vec::new());
        let wanted = |path: &Path| {
            if is_instructors(path) {
                return false;
            }
            let wanted = match &options.name {
                Some(name) => path.file_name() == Some(name),
                None => files::is_program(path, true),
            };
            others.extend((!wanted).then(|| path.to_owned()));
            wanted
        };
        let found = files::find_noting_gaps(paths, wanted, |gap| gaps.push(gap))?;
        others.sort();
        gaps.sort();

        let (reason, mut skipped) = match &options.name {
            Some(name) => (format!("it is not named {}", name.display()), Vec::new()),
            None => ("it is not a program in a teaching language".to_owned(), others.clone()),
        };
        skipped.retain(|path| files::has_source_extension(path));
        if options.name.is_some() {
            // Such a file is in the folder of a student who has a record.
            let homes = found.iter().map(|path| files::folder_of(path));
            let homes: HashSet<_> =
                homes.filter(|&home| paths.iter().all(|it| it != home)).collect();
            others.retain(|path| !path.ancestors().any(|folder| homes.contains(folder)));
        }
        let gaps = gaps.iter().map(|it| note(it, "it is an empty folder, or a link to no file"));
        let notes = others.iter().map(|path| note(path, &reason)).chain(gaps).collect();
        Ok(Class { submissions: found.into_iter().map(Submission::File).collect(), skipped, notes })
    }
}

fn note(path: &Path, reason: &str) -> String {
    format!("note: passed over {}: {reason}\n", printable_line(&path.to_string_lossy()))
}
