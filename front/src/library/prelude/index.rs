//! Finds the prelude's definitions by the layout of its text, without reading them.

use std::borrow::Cow;
use std::rc::Rc;
use std::sync::{LazyLock, OnceLock};

use htdpc_runtime::data::primitive::Libraries;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::entry::{Content, Entry};
use super::files::FILES;
use crate::entity::{Operation, Structure, Variable};

pub struct Definition {
    pub(crate) name: Cow<'static, str>,
    /// Empty for a helper that is private to its file.
    pub(crate) libraries: Libraries,
    pub(crate) kind: Kind,
    pub(crate) is_macro: bool,
    /// Its file's position in [`FILES`].
    pub(crate) file: usize,
    /// Where its form begins in the file.
    pub(crate) offset: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Export,
    Helper,
    /// One of the names that a structure definition binds.
    Member,
}

impl Definition {
    pub(crate) fn entry(&self) -> Rc<Entry> {
        Entry::at(self.file, self.offset)
    }

    /// The function that this names, given the structure type that it comes with.
    pub(crate) fn member_of<'s>(
        &self,
        structure: &'s Structure,
    ) -> Option<(&'s Variable, Operation)> {
        let mut functions = structure.functions.iter();
        functions.find(|(it, _)| **it.name() == self.name).map(|(it, operation)| (it, *operation))
    }
}

impl PartialEq for Definition {
    fn eq(&self, other: &Definition) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Eq for Definition {}

impl std::hash::Hash for Definition {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        std::ptr::hash(self, state);
    }
}

struct Index {
    definitions: Vec<Definition>,
    positions: FxHashMap<Cow<'static, str>, SmallVec<[usize; 2]>>,
}

fn index(file: usize) -> &'static Index {
    static INDEXES: LazyLock<Vec<OnceLock<Index>>> =
        LazyLock::new(|| FILES.iter().map(|_| OnceLock::new()).collect());
    INDEXES[file].get_or_init(|| {
        let definitions = scan(file);
        let mut positions: FxHashMap<_, SmallVec<_>> = FxHashMap::default();
        positions.reserve(definitions.len());
        for (position, definition) in definitions.iter().enumerate() {
            positions.entry(definition.name.clone()).or_default().push(position);
        }
        Index { definitions, positions }
    })
}

fn scan(file: usize) -> Vec<Definition> {
    let (mut definitions, mut offset) = (Vec::new(), 0);
    for line in FILES[file].text.split_inclusive('\n') {
        let mut add = |name: Cow<'static, str>, libraries, kind| {
            let libraries = if name.starts_with('%') { Libraries::INTERNAL } else { libraries };
            definitions.push(Definition { name, libraries, kind, is_macro: false, file, offset });
        };
        if let Some(rest) = line.strip_prefix("(export ") {
            let (name, rest) = first_word(rest);
            add(name.into(), libraries_in(rest), Kind::Export);
        } else if let Some(rest) = line.strip_prefix("(define ") {
            add(first_word(rest).0.into(), Libraries::empty(), Kind::Helper);
        } else if line.starts_with('(')
            && let Content::Structure(structure) = &Entry::at(file, offset).content
        {
            let functions = structure.derived_names().map(|(name, ..)| name);
            for name in functions.chain([structure.name.clone()]) {
                add(name.to_string().into(), Libraries::empty(), Kind::Member);
            }
        }
        // The value is on a helper's first line, or begins a line of its own.
        let value = line.strip_prefix("(define ").map_or(line, |rest| first_word(rest).1);
        if (value.starts_with(" (syntax-rules") || value.starts_with("  (syntax-rules"))
            && let Some(definition) = definitions.last_mut()
        {
            definition.is_macro = true;
        }
        offset += line.len();
    }
    definitions
}

/// The word that begins the text, after any spaces and open parentheses, and what follows it. This
/// runs for every definition of a file at start-up, so it looks at bytes rather than characters.
fn first_word(text: &str) -> (&str, &str) {
    let start = text.bytes().take_while(|byte| matches!(byte, b' ' | b'(')).count();
    let length = text.bytes().skip(start).take_while(|byte| !matches!(byte, b' ' | b')' | b'\n'));
    text[start..].split_at(length.count())
}

/// The libraries in the list that begins the text.
fn libraries_in(mut text: &str) -> Libraries {
    let next = || {
        let (word, rest) = first_word(text);
        text = rest;
        Libraries::from_name(word)
    };
    std::iter::from_fn(next).collect()
}

fn named(file: usize, name: &str) -> impl Iterator<Item = &'static Definition> + Clone {
    let Index { definitions, positions } = index(file);
    positions.get(name).into_iter().flatten().map(|&position| &definitions[position])
}

/// The files that may export to `libraries`. Any file may have a `%` helper, but the languages' own
/// come first, so that a search seldom reaches a library that is not in use.
fn files_for(libraries: Libraries) -> impl Iterator<Item = usize> {
    let is_internal = libraries.contains(Libraries::INTERNAL);
    let likely =
        if is_internal { libraries | Libraries::TEACHING | Libraries::SCHEME } else { libraries };
    let is_likely = move |file: &usize| FILES[*file].libraries.intersects(likely);
    let others = (0..FILES.len()).filter(move |file| is_internal && !is_likely(file));
    (0..FILES.len()).filter(is_likely).chain(others)
}

pub fn find(name: &str, libraries: Libraries) -> Option<&'static Definition> {
    let mut candidates = files_for(libraries).flat_map(|file| named(file, name));
    candidates.find(|definition| definition.libraries.intersects(libraries))
}

pub fn exports(libraries: Libraries) -> impl Iterator<Item = &'static Definition> {
    let definitions = files_for(libraries).flat_map(definitions_in);
    definitions.filter(move |definition| definition.libraries.intersects(libraries))
}

pub fn definitions_in(file: usize) -> &'static [Definition] {
    &index(file).definitions
}

/// What a file itself defines as `name`: a helper, or else an export. An alias is never its own
/// target.
pub fn find_in_file(
    file: usize,
    name: &str,
    alias: Option<&'static Definition>,
) -> Option<&'static Definition> {
    let mut own = named(file, name).filter(|&definition| Some(definition) != alias);
    own.clone().find(|definition| definition.kind != Kind::Export).or_else(|| own.next())
}

/// A name that comes with a structure type, in whichever file defines that.
pub fn find_member(name: &str) -> Option<&'static Definition> {
    let mut definitions = (0..FILES.len()).flat_map(|file| named(file, name));
    definitions.find(|definition| definition.kind == Kind::Member)
}
