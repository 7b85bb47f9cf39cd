//! Structure types, and the functions that come with them.

use std::hash::{Hash, Hasher};
use std::rc::Rc;

use htdpc_runtime::data::source::Span;
use htdpc_runtime::data::tables::StructureId;

use super::variable::{Extent, Variable};
use crate::syntax::Name;

/// Like a variable, it is equal only to itself.
#[derive(Debug)]
pub struct Structure {
    pub name: Name,
    pub fields: Vec<Field>,
    pub transparent: bool,
    /// The type's number, if it is one that primitives know.
    pub built_in: Option<StructureId>,
    /// For a local definition, holds what marks the instances of one evaluation of it.
    pub stamp: Option<Variable>,
    /// The constructor, the predicate, the selectors and the mutators.
    pub functions: Vec<(Variable, Operation)>,
    constructors: Constructors,
}

#[derive(Clone, Debug)]
pub struct Field {
    pub name: Name,
    pub mutable: bool,
}

/// One function of a structure type. The numbers are positions of fields.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Make,
    Test,
    Get(usize),
    Set(usize),
}

/// Whether `make-name`, `name` itself or both make an instance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Constructors {
    Make,
    Own,
    Both,
}

/// What the definition of a structure type says.
pub struct Blueprint {
    pub name: Name,
    /// The place of the names that are derived from it.
    pub span: Span,
    pub fields: Vec<Field>,
    pub constructors: Constructors,
    pub transparent: bool,
    pub built_in: Option<StructureId>,
}

impl Blueprint {
    pub fn build(self, extent: Extent) -> Rc<Structure> {
        let Blueprint { name, span, fields, constructors, transparent, built_in } = self;
        let constructor = match constructors {
            Constructors::Make => format!("make-{name}"),
            Constructors::Own | Constructors::Both => name.to_string(),
        };
        let numbered = fields.iter().enumerate();
        let get = |(at, field): (_, &Field)| (format!("{name}-{}", field.name), Operation::Get(at));
        let set =
            |(at, field): (_, &Field)| (format!("set-{name}-{}!", field.name), Operation::Set(at));
        let functions = [(constructor, Operation::Make), (format!("{name}?"), Operation::Test)]
            .into_iter()
            .chain(numbered.clone().map(get))
            .chain(numbered.filter(|(_, field)| field.mutable).map(set))
            .map(|(name, operation)| (Variable::derived(name, span, extent), operation))
            .collect();
        let stamp = (extent == Extent::Local).then(|| Variable::new(name.clone(), span, extent));
        Rc::new(Structure { name, fields, transparent, built_in, stamp, functions, constructors })
    }
}

impl Structure {
    /// The function that the type's own name stands for, if there is one.
    pub fn own_constructor(&self) -> Option<&Variable> {
        (self.constructors != Constructors::Make).then(|| &self.functions[0].0)
    }

    /// Each name that is derived from the type's, with its function.
    pub fn derived_names(&self) -> impl Iterator<Item = (Name, &Variable, Operation)> {
        self.functions.iter().filter_map(|(function, operation)| {
            let name = match (operation, self.constructors) {
                (Operation::Make, Constructors::Own) => return None,
                (Operation::Make, Constructors::Both) => format!("make-{}", self.name).into(),
                _ => function.name().clone(),
            };
            Some((name, function, *operation))
        })
    }

    pub fn parameters(&self, operation: Operation) -> Vec<&str> {
        match operation {
            Operation::Make => self.fields.iter().map(|field| &*field.name).collect(),
            Operation::Test => vec!["value"],
            Operation::Get(_) => vec![&self.name],
            Operation::Set(at) => vec![&self.name, &self.fields[at].name],
        }
    }

    pub fn is_posn(&self) -> bool {
        self.built_in == Some(StructureId::POSN)
    }
}

impl PartialEq for Structure {
    fn eq(&self, other: &Structure) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Eq for Structure {}

impl Hash for Structure {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::ptr::hash(self, state);
    }
}
