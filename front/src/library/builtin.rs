//! The built-in values, by name.

use std::fmt;
use std::rc::Rc;
use std::sync::LazyLock;

use htdpc_runtime::data::primitive::{Libraries, Primitive};
use htdpc_runtime::data::tables::StructureId;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::levels::is_listed;
use super::prelude::{self, Content, Definition, Entry};
use crate::entity::Structure;

#[derive(Clone, Copy, PartialEq)]
pub enum Builtin {
    Primitive(&'static Primitive),
    Prelude(&'static Definition),
}

/// A value, as far as a user can tell.
pub enum Interface {
    /// The parameters of each clause, as the manual shows them.
    Function(Vec<Vec<String>>),
    Constant,
    /// The shapes of its uses.
    Macro(Vec<String>),
}

impl Builtin {
    /// Its own name, whatever it was imported as.
    pub fn name(self) -> &'static str {
        match self {
            Builtin::Primitive(primitive) => primitive.name,
            Builtin::Prelude(definition) => &definition.name,
        }
    }

    pub fn libraries(self) -> Libraries {
        match self {
            Builtin::Primitive(primitive) => primitive.libraries,
            Builtin::Prelude(definition) => definition.libraries,
        }
    }

    pub(crate) fn entry(self) -> Option<Rc<Entry>> {
        match self {
            Builtin::Primitive(_) => None,
            Builtin::Prelude(definition) => Some(definition.entry()),
        }
    }

    /// Follows aliases, to a value that is not just another name for something.
    pub(crate) fn original(self) -> Builtin {
        let Builtin::Prelude(definition) = self else { return self };
        let Content::Alias(name) = &definition.entry().content else { return self };
        let own = prelude::find_in_file(definition.file, name, Some(definition));
        let target = own.map(Builtin::Prelude).or_else(|| find_internal(name));
        let target = target.filter(|&target| target != self);
        target.unwrap_or_else(|| panic!("the prelude defines {name}")).original()
    }

    /// What the name means when it is not being called. The teaching levels' `<` and its kin need
    /// two arguments only in a call: handed to `map` or `apply`, they take one, as Racket's do.
    pub(crate) fn as_value(self) -> Builtin {
        match self.original() {
            Builtin::Primitive(ordering) if is_listed("< <= > >=", ordering.name) => {
                find(ordering.name, Libraries::SCHEME).unwrap_or(self)
            }
            _ => self,
        }
    }

    /// The structure type that this is the name of.
    pub(crate) fn structure(self) -> Option<Rc<Structure>> {
        let Builtin::Prelude(definition) = self.original() else { return None };
        match &definition.entry().content {
            Content::Structure(structure) if *structure.name == definition.name => {
                Some(structure.clone())
            }
            _ => None,
        }
    }

    /// The type whose instances this makes, if it is a primitive such as `color` that checks their
    /// fields and has the type's name.
    pub(crate) fn checked_structure(self) -> Option<Rc<Structure>> {
        let Builtin::Primitive(constructor) = self.original() else { return None };
        StructureId::built_in(constructor.name)?;
        Builtin::Prelude(prelude::find_member(constructor.name)?).structure()
    }

    pub(crate) fn is_check(self) -> bool {
        let is_check = |it: Rc<Entry>| matches!(&it.content, Content::Function(it) if it.is_check);
        self.libraries().contains(Libraries::RACKUNIT) && self.entry().is_some_and(is_check)
    }

    pub(crate) fn is_function(self) -> bool {
        let Builtin::Prelude(definition) = self.original() else { return true };
        match &definition.entry().content {
            Content::Function(_) => true,
            Content::Structure(structure) => definition.member_of(structure).is_some(),
            Content::Alias(_) | Content::Constant(_) | Content::Macro { .. } => false,
        }
    }

    pub(crate) fn interface(self) -> Interface {
        let definition = match self.original() {
            Builtin::Primitive(primitive) => return Interface::Function(vec![usage(primitive)]),
            Builtin::Prelude(definition) => definition,
        };
        match &definition.entry().content {
            Content::Function(function) => {
                Interface::Function(function.clauses.iter().map(|it| it.formals.usage()).collect())
            }
            Content::Structure(structure) if let Some(member) = definition.member_of(structure) => {
                let parameters = structure.parameters(member.1).into_iter().map(str::to_owned);
                Interface::Function(vec![parameters.collect()])
            }
            Content::Macro { usage, .. } => Interface::Macro(usage.clone()),
            _ => Interface::Constant,
        }
    }
}

impl fmt::Debug for Builtin {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.name())
    }
}

fn usage(primitive: &Primitive) -> Vec<String> {
    let count = primitive.parameters.len();
    let show = |(position, (name, _)): (usize, &(&str, &str))| {
        let name = name.trim_start_matches('_').replace('_', "-");
        match primitive.arity.max {
            None if position + 1 == count => format!("{name} ..."),
            _ if position >= primitive.arity.min => format!("[{name}]"),
            _ => name,
        }
    };
    primitive.parameters.iter().enumerate().map(show).collect()
}

fn primitives() -> impl Iterator<Item = &'static Primitive> {
    let groups = htdpc_runtime::library::GROUPS.iter().chain(htdpc_graphics::GROUPS);
    groups.copied().flatten().copied()
}

static PRIMITIVES: LazyLock<FxHashMap<&str, SmallVec<[&Primitive; 2]>>> = LazyLock::new(|| {
    let mut table: FxHashMap<_, SmallVec<_>> = FxHashMap::default();
    table.reserve(primitives().count());
    primitives().for_each(|primitive| table.entry(primitive.name).or_default().push(primitive));
    table
});

/// Indexes every built-in name now and not on demand, for a process that will fork many times.
pub fn index_library() {
    exports(Libraries::all()).for_each(drop);
    LazyLock::force(&PRIMITIVES);
}

/// The value that one of `libraries` exports as `name`.
pub fn find(name: &str, libraries: Libraries) -> Option<Builtin> {
    let mut candidates = PRIMITIVES.get(name).into_iter().flatten();
    match candidates.find(|primitive| primitive.libraries.intersects(libraries)) {
        Some(primitive) => Some(Builtin::Primitive(primitive)),
        None => prelude::find(name, libraries).map(Builtin::Prelude),
    }
}

/// The value that `name` means to the prelude and to the code that special forms imply.
pub fn find_internal(name: &str) -> Option<Builtin> {
    Unqualified::new(name).search(find)
}

/// A name in the prelude without its prefix, and the libraries to look for it in, in order.
pub struct Unqualified<'a>(&'a str, SmallVec<[Libraries; 3]>);

impl<'a> Unqualified<'a> {
    pub fn new(name: &'a str) -> Unqualified<'a> {
        let qualified = name.split_once(':');
        match qualified.and_then(|(prefix, name)| Some((name, Libraries::from_name(prefix)?))) {
            _ if name.starts_with('%') => Unqualified(name, [Libraries::INTERNAL][..].into()),
            Some((name, library)) => Unqualified(name, [library][..].into()),
            None => Unqualified(name, [Libraries::SCHEME, Libraries::ASL, Libraries::all()].into()),
        }
    }

    pub fn search<T>(&self, find: impl Fn(&str, Libraries) -> Option<T>) -> Option<T> {
        self.1.iter().find_map(|&libraries| find(self.0, libraries))
    }
}

/// Every value that one of `libraries` exports.
pub fn exports(libraries: Libraries) -> impl Iterator<Item = Builtin> {
    let primitives = primitives().filter(move |it| it.libraries.intersects(libraries));
    primitives.map(Builtin::Primitive).chain(prelude::exports(libraries).map(Builtin::Prelude))
}
