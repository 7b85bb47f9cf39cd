//! The reference manual, made from the declarations of the built-in names: one entry for
//! `htdpc doc`, or all of them for `docs/reference.md`.

mod markdown;

use htdpc_front::{Documentation, TEACHING_LEVELS, documentation, exported_names, part_with};
use htdpc_runtime::data::primitive::Libraries;
pub use markdown::page;

const WIDTH: usize = 80;

pub fn entries() -> Vec<Documentation> {
    documentation(Libraries::all() - Libraries::INTERNAL)
}

/// The lines that come before an entry's examples, to make a program of one.
pub fn preamble(entry: &Documentation) -> String {
    let level = TEACHING_LEVELS.iter().find(|level| entry.libraries.contains(level.library));
    let language = level.and_then(|level| htdpc_front::library_name(level.library));
    let is_teachpack = |library: &str| library.contains("htdp/") && library != "2htdp/abstraction";
    let is_for_racket = |library: &str| {
        (Libraries::RACKUNIT | Libraries::COURSE).contains(entry.libraries)
            && (library.starts_with("rack") || library.starts_with("test-engine/"))
    };
    match (language, required_libraries(entry).next().unwrap_or_default()) {
        (Some(path), _) => format!("#lang {path}\n"),
        _ if entry.libraries.contains(Libraries::SCHEME) => "#lang racket/base\n".to_owned(),
        _ if entry.libraries.contains(Libraries::RACKET) => "#lang racket\n".to_owned(),
        (None, library) if is_for_racket(library) || entry.libraries == Libraries::MZSCHEME => {
            format!("#lang racket\n(require {library})\n")
        }
        (None, library) if entry.libraries.intersects(Libraries::SYNTAX) => {
            format!("#lang racket\n(require {library} (for-syntax {library}))\n")
        }
        (None, library) if is_teachpack(library) => {
            format!("#lang htdp/bsl\n(require {library})\n")
        }
        (None, library) => format!("#lang htdp/isl+\n(require {library})\n"),
    }
}

/// What `htdpc doc` says about a name or a library.
pub fn look_up(name: &str) -> Option<String> {
    let is_language =
        |path| TEACHING_LEVELS.iter().any(|it| htdpc_front::library_name(it.library) == Some(path));
    if let Some(names) = exported_names(name).filter(|_| !is_language(name)) {
        return Some(format!("{name} provides:\n\n{}", paragraph(&names.join(" "))));
    }
    let found: Vec<_> = entries().iter().filter(|entry| entry.name == name).map(describe).collect();
    (!found.is_empty()).then(|| found.join("\n"))
}

/// The few names that are most like one that does not exist.
pub fn similar_names(name: &str) -> Vec<String> {
    const MOST: usize = 5;
    let distance = |other: &str| strsim::damerau_levenshtein(name, other);
    let mut names: Vec<String> = entries().into_iter().map(|entry| entry.name).collect();
    names.retain(|other| distance(other) <= name.len() / 3 || other.contains(name));
    names.sort_by_cached_key(|other| (distance(other), other.clone()));
    names.dedup();
    names.truncate(MOST);
    names
}

fn describe(entry: &Documentation) -> String {
    let mut text = format!("{}\n\n", entry.usage.join("\n"));
    text += &paragraph(&entry.purpose);
    text += &paragraph(&format!("In {}.", availability(entry)));
    if !entry.examples.is_empty() {
        text.push('\n');
        text.extend(transcript(entry).lines().map(|line| format!("  {line}\n")));
    }
    text
}

/// Indented text, broken into lines.
fn paragraph(text: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut() {
            Some(line) if line.len() + word.len() < WIDTH => *line += &format!(" {word}"),
            _ => lines.push(format!("  {word}")),
        }
    }
    lines.join("\n") + "\n"
}

/// The examples as they would look in the REPL.
pub(crate) fn transcript(entry: &Documentation) -> String {
    let exchange = |(program, printed): &(String, String)| {
        format!("> {}\n{printed}", program.replace('\n', "\n  ")).trim_end().to_owned() + "\n"
    };
    entry.examples.iter().map(exchange).collect()
}

/// `Intermediate Student and up, racket/base`
pub(crate) fn availability(entry: &Documentation) -> String {
    let libraries = entry.libraries;
    let levels: Vec<_> =
        TEACHING_LEVELS.iter().filter(|it| libraries.contains(it.library)).collect();
    let from_the_top =
        TEACHING_LEVELS.iter().rev().take_while(|it| libraries.contains(it.library)).count();
    let mut places: Vec<String> = match levels[..] {
        [lowest, _, ..] if from_the_top == levels.len() => vec![format!("{} and up", lowest.title)],
        _ => levels.iter().map(|level| level.title.to_owned()).collect(),
    };
    places.extend(libraries.contains(Libraries::SCHEME).then(|| "racket/base".to_owned()));
    places.extend(required_libraries(entry).map(str::to_owned));
    places.join(", ")
}

fn required_libraries(entry: &Documentation) -> impl Iterator<Item = &'static str> {
    let libraries = entry.libraries - Libraries::TEACHING - Libraries::SCHEME;
    libraries.iter().filter_map(|it| part_with(&entry.name, it).or(library_name(it)))
}

/// The name of a library that is not a language.
fn library_name(library: Libraries) -> Option<&'static str> {
    let is_language = library.intersects(Libraries::TEACHING | Libraries::SCHEME);
    htdpc_front::library_name(library).filter(|_| !is_language)
}
