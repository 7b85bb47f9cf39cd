//! The built-in names: special forms, and the library's values.

use htdpc_runtime::data::primitive::Libraries;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::binding::Binding;
use super::form::{Form, FormEntry};
use crate::library::{self, Builtin, Library, Unqualified, prelude};

pub struct Catalog {
    forms: Vec<Form>,
    by_name: FxHashMap<&'static str, SmallVec<[Form; 2]>>,
}

impl Catalog {
    pub fn new(entries: impl Iterator<Item = &'static FormEntry>) -> Catalog {
        let forms: Vec<_> =
            entries.enumerate().map(|(index, entry)| Form { entry, index }).collect();
        let mut by_name: FxHashMap<_, SmallVec<_>> = FxHashMap::default();
        by_name.reserve(forms.len());
        for &form in &forms {
            form.entry.names.iter().for_each(|&name| by_name.entry(name).or_default().push(form));
        }
        Catalog { forms, by_name }
    }

    /// What one of `libraries` exports as `name`.
    pub fn find(&self, name: &str, libraries: Libraries) -> Option<Binding> {
        let mut forms = self.by_name.get(name).into_iter().flatten();
        match forms.find(|form| form.entry.libraries.intersects(libraries)) {
            Some(&form) => Some(Binding::Form(form)),
            None => library::find(name, libraries).map(Binding::of),
        }
    }

    /// What `name` means in a file of the prelude.
    pub fn find_in_prelude(&self, file: usize, name: &str) -> Option<Binding> {
        match prelude::find_in_file(file, name, None) {
            Some(definition) => Some(Binding::of(Builtin::Prelude(definition))),
            None => Unqualified::new(name).search(|name, libraries| self.find(name, libraries)),
        }
    }

    pub fn form_names(&self) -> impl Iterator<Item = &'static str> {
        self.by_name.keys().copied()
    }

    pub fn exports_of(&self, library: Library) -> impl Iterator<Item = (&'static str, Binding)> {
        self.exports(library.flags).filter(move |(name, _)| library.admits(name))
    }

    /// Everything that one of `libraries` exports.
    pub fn exports(&self, libraries: Libraries) -> impl Iterator<Item = (&'static str, Binding)> {
        let forms =
            self.forms.iter().filter(move |form| form.entry.libraries.intersects(libraries));
        forms
            .flat_map(|&form| form.entry.names.iter().map(move |&name| (name, Binding::Form(form))))
            .chain(library::exports(libraries).map(|it| (it.name(), Binding::of(it))))
    }
}
