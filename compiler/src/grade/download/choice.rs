//! Choosing, as a person would, which of a student's files to grade.

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};

use htdpc_front::source;

use super::names::tidy;
use super::unpack::Unpacked;
use crate::files;
use crate::grade::GradeOptions;

/// The path, within `root`, of the file to grade, or else why there is none.
///
/// The first of these to find anything decides: the name that was asked for, that name in an untidy
/// spelling, and any program that is not another's helper.
pub fn choose(
    root: &Path,
    unpacked: &[Unpacked],
    options: &GradeOptions,
    note: &mut dyn FnMut(String),
) -> Result<PathBuf, String> {
    let wanted = options.name.as_deref().map(OsStr::to_string_lossy);
    let own = Vec::from_iter(unpacked.iter().filter(|it| !it.is_spare).map(|it| &*it.path));
    let mut found = Vec::new();
    if let Some(wanted) = &wanted {
        found.extend(unpacked.iter().map(|it| &*it.path).filter(|path| name_of(path) == wanted));
        if found.is_empty() {
            found.extend(own.iter().filter(|path| tidy(name_of(path)) == tidy(wanted)));
        }
    }
    let is_by_name = !found.is_empty();
    if !is_by_name {
        found = main_programs(root, &own, options);
    }
    let Some(&first) = found.iter().min_by_key(|path| depth(path)) else {
        let sought =
            wanted.map_or("no program".to_owned(), |it| format!("no {it} or other program"));
        return Err(match own[..] {
            [] => "no file was handed in that could be opened".to_owned(),
            _ => format!("there is {sought} among the files: {}", listed(&own)),
        });
    };
    // One file nearer the top stands above its namesakes in other folders, which are backups.
    let is_backup =
        |path: &str| depth(path) > depth(first) && tidy(name_of(path)) == tidy(name_of(first));
    let is_same = |path: &str| fs::read(root.join(path)).ok() == fs::read(root.join(first)).ok();
    if !found.iter().all(|&path| path == first || is_backup(path) || is_same(path)) {
        return Err(format!("it is ambiguous which file to grade: {}", listed(&found)));
    }
    let is_rival = |path: &&str| *path != first && tidy(name_of(path)) == tidy(name_of(first));
    let rivals = Vec::from_iter(own.iter().copied().filter(is_rival));
    match rivals[..] {
        [] if wanted.is_some_and(|wanted| wanted == first) => {}
        [] if is_by_name => note(format!("graded {first}")),
        [] => note(format!("graded {first}, the only main program")),
        _ => note(format!("graded {first}, and not {}", listed(&rivals))),
    }
    Ok(first.into())
}

/// The programs that are neither a copy of the course's data nor required by another.
fn main_programs<'a>(root: &Path, paths: &[&'a str], options: &GradeOptions) -> Vec<&'a str> {
    let is_provided = |path: &str| {
        let name = OsStr::new(name_of(path));
        options.data.iter().any(|data| data.file_name() == Some(name) || data.join(name).is_file())
    };
    let program = |&path: &&'a str| {
        let bytes = files::read(&root.join(path)).ok().filter(|_| !is_provided(path))?;
        let is_program = is_source(path) || source::is_teaching_file(&bytes);
        is_program.then(|| (path, String::from_utf8_lossy(&bytes).to_lowercase()))
    };
    let programs = Vec::from_iter(paths.iter().filter_map(program));
    let is_helper = |path: &str| {
        let name = tidy(name_of(path));
        // DrRacket's own format writes a backslash before a quotation mark.
        let mentions = [format!("\"{name}\""), format!("/{name}\""), format!("\"{name}\\\"")];
        let mut others = programs.iter().filter(|(other, _)| tidy(name_of(other)) != name);
        others.any(|(_, text)| mentions.iter().any(|mention| text.contains(mention)))
    };
    let mut main = Vec::from_iter(programs.iter().map(|it| it.0).filter(|path| !is_helper(path)));
    // A program in a file such as `notes.txt` counts only if there is no other.
    if main.iter().any(|path| is_source(path)) {
        main.retain(|path| is_source(path));
    }
    main
}

/// The one file in a folder that a person would take for a missing one, as `Helper (1).rkt` for
/// `helper.rkt`.
pub fn stand_in(folder: &Path, missing: &OsStr) -> Option<PathBuf> {
    let wanted = tidy(&missing.to_string_lossy());
    let entries = fs::read_dir(folder).ok()?.flatten();
    let mut alike = entries.filter(|entry| tidy(&entry.file_name().to_string_lossy()) == wanted);
    alike.next().filter(|_| alike.next().is_none()).map(|entry| entry.path())
}

pub fn is_source(path: &str) -> bool {
    files::has_source_extension(Path::new(&tidy(name_of(path))))
}

fn name_of(path: &str) -> &str {
    path.rsplit_once('/').map_or(path, |(_, name)| name)
}

fn depth(path: &str) -> usize {
    path.matches('/').count()
}

fn listed(paths: &[&str]) -> String {
    const SHOWN: usize = 8;
    match paths.split_at_checked(SHOWN) {
        Some((shown, rest @ [_, ..])) => format!("{} and {} more", shown.join(", "), rest.len()),
        _ => paths.join(", "),
    }
}
