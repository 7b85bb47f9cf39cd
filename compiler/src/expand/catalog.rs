//! The built-in names: special forms, primitives and the prelude's definitions.

use std::sync::LazyLock;

use htdpc_runtime::primitive::{Libraries, Primitive};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::form::Form;
use super::levels::is_listed;
use super::{forms, prelude};

#[derive(Clone, Copy, PartialEq)]
pub enum Builtin {
    Form(&'static Form),
    Primitive(&'static Primitive),
    Prelude(&'static prelude::Definition),
}

impl Builtin {
    /// Its own name, whatever it was imported as.
    pub fn name(self) -> &'static str {
        match self {
            Builtin::Form(form) => form.names[0],
            Builtin::Primitive(primitive) => primitive.name,
            Builtin::Prelude(definition) => &definition.name,
        }
    }

    /// Whether `name` is its own name, or another spelling of that, as `λ` is.
    pub fn is_named(self, name: &str) -> bool {
        match self {
            Builtin::Form(form) => form.names.contains(&name),
            _ => self.name() == name,
        }
    }

    pub fn libraries(self) -> Libraries {
        match self {
            Builtin::Form(form) => form.libraries,
            Builtin::Primitive(primitive) => primitive.libraries,
            Builtin::Prelude(definition) => definition.libraries,
        }
    }
}

/// The special forms and the primitives, under each of their names.
fn written_in_rust() -> impl Iterator<Item = (&'static str, Builtin)> {
    let forms = forms::GROUPS.iter().copied().flatten();
    let groups = htdpc_runtime::primitives::GROUPS.iter().chain(htdpc_graphics::GROUPS);
    let primitives = groups.copied().flatten();
    forms
        .flat_map(|form| form.names.iter().map(move |&name| (name, Builtin::Form(form))))
        .chain(primitives.map(|&primitive| (primitive.name, Builtin::Primitive(primitive))))
}

static BY_NAME: LazyLock<FxHashMap<&str, SmallVec<[Builtin; 2]>>> = LazyLock::new(|| {
    let mut table: FxHashMap<_, SmallVec<_>> = FxHashMap::default();
    table.reserve(written_in_rust().count());
    for (name, builtin) in written_in_rust() {
        table.entry(name).or_default().push(builtin);
    }
    table
});

/// What one of `libraries` exports as `name`.
pub fn find(name: &str, libraries: Libraries) -> Option<Builtin> {
    let mut candidates = BY_NAME.get(name).into_iter().flatten().copied();
    candidates
        .find(|builtin| builtin.libraries().intersects(libraries))
        .or_else(|| prelude::find(name, libraries).map(Builtin::Prelude))
}

/// What a primitive's name means when it is not being called. The teaching levels' `<` and its kin
/// need two arguments only in a call: handed to `map` or `apply`, they take one, as Racket's do.
pub fn as_value(primitive: &'static Primitive) -> &'static Primitive {
    let is_ordering = is_listed("< <= > >=", primitive.name);
    match is_ordering.then(|| find(primitive.name, Libraries::SCHEME)).flatten() {
        Some(Builtin::Primitive(lenient)) => lenient,
        _ => primitive,
    }
}

/// What `name` means to the prelude and to the code that special forms generate.
pub fn find_internal(name: &str) -> Option<Builtin> {
    if name.starts_with('%') {
        return find(name, Libraries::INTERNAL);
    }
    if let Some((prefix, name)) = name.split_once(':')
        && let Some(library) = Libraries::from_name(prefix)
    {
        return find(name, library);
    }
    [Libraries::SCHEME, Libraries::ASL, Libraries::all()].into_iter().find_map(|it| find(name, it))
}

/// Everything that one of `libraries` exports.
pub fn exports(libraries: Libraries) -> impl Iterator<Item = (&'static str, Builtin)> {
    let definitions = prelude::exports(libraries).map(Builtin::Prelude);
    written_in_rust()
        .filter(move |(_, builtin)| builtin.libraries().intersects(libraries))
        .chain(definitions.map(|builtin| (builtin.name(), builtin)))
}
