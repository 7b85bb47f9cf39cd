//! Structure types, and the functions that come with them.

use std::cell::Cell;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use htdpc_runtime::data::source::Span;
use htdpc_runtime::data::tables::StructureId;

use super::variable::{Extent, Variable};
use crate::syntax::Name;

/// Like a variable, it is equal only to itself and its copies.
#[derive(Clone, Debug)]
pub struct Structure {
    pub name: Name,
    /// Those that it inherits, and then its own.
    pub fields: Vec<Field>,
    /// Whether it or an ancestor lets printing look inside.
    pub transparent: bool,
    /// The type's number, if it is one that primitives know.
    pub built_in: Option<StructureId>,
    /// For a local definition, holds what marks the instances of one evaluation of it.
    pub stamp: Option<Variable>,
    /// The constructor, the predicate, the selectors and the mutators.
    pub functions: Vec<(Variable, Operation)>,
    pub options: Options,
    /// Whether its own fields can be seen, whatever its ancestors say of theirs.
    pub shows_own_fields: bool,
    constructors: Constructors,
    /// The copies share it, which is how they are known.
    is_extended: Rc<Cell<bool>>,
}

/// What only the Scheme level can say about a structure type.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub parent: Option<Rc<Structure>>,
    pub is_prefab: bool,
    /// Takes the place of `make-name`.
    pub constructor: Option<Name>,
    /// Holds a function from the constructor's arguments and the type's name to the fields.
    pub guard: Option<Variable>,
    /// Holds a vector with a contract for each of its own fields.
    pub contracts: Option<Variable>,
    /// How many of its last fields the constructor does not take, and what holds their first value.
    pub automatic: Option<(usize, Variable)>,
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
        self.build_with(Options::default(), extent)
    }

    pub fn build_with(self, mut options: Options, extent: Extent) -> Rc<Structure> {
        let Blueprint { name, span, fields, constructors, transparent, built_in } = self;
        let maker = options.constructor.get_or_insert_with(|| format!("make-{name}").into());
        let constructor = match constructors {
            Constructors::Make => maker.to_string(),
            Constructors::Own | Constructors::Both => name.to_string(),
        };
        let parent = options.parent.as_ref().inspect(|parent| parent.is_extended.set(true));
        let inherited = parent.map_or(&[][..], |parent| &parent.fields);
        let shows_own_fields = transparent;
        let transparent = transparent || parent.is_some_and(|parent| parent.transparent);
        let fields = [inherited, &fields].concat();
        let numbered = fields.iter().enumerate().skip(inherited.len());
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
        let is_extended = Rc::default();
        Rc::new(Structure {
            name,
            fields,
            transparent,
            built_in,
            stamp,
            functions,
            options,
            shows_own_fields,
            constructors,
            is_extended,
        })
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
                (Operation::Make, Constructors::Both) => self.options.constructor.clone()?,
                _ => function.name().clone(),
            };
            Some((name, function, *operation))
        })
    }

    pub fn parameters(&self, operation: Operation) -> Vec<&str> {
        match operation {
            Operation::Make => self.initialised().map(|at| &*self.fields[at].name).collect(),
            Operation::Test => vec!["value"],
            Operation::Get(_) => vec![&self.name],
            Operation::Set(at) => vec![&self.name, &self.fields[at].name],
        }
    }

    /// The same type, as a module exports it with a contract on its constructor.
    pub fn with_constructor(&self, constructor: Variable) -> Rc<Structure> {
        let mut copy = self.clone();
        copy.functions[0].0 = constructor;
        Rc::new(copy)
    }

    /// This type, its parent, and so on.
    pub fn lineage(&self) -> impl Iterator<Item = &Structure> {
        std::iter::successors(Some(self), |it| it.options.parent.as_deref())
    }

    /// Whether some of its levels are transparent and others are not.
    pub fn is_partly_opaque(&self) -> bool {
        self.transparent && self.lineage().any(|it| !it.shows_own_fields)
    }

    /// Whether a type that extends it has been defined so far.
    pub fn is_extended(&self) -> bool {
        self.is_extended.get()
    }

    /// How many of its fields are its ancestors'.
    pub fn inherited(&self) -> usize {
        self.options.parent.as_ref().map_or(0, |parent| parent.fields.len())
    }

    /// What holds the first value of a field, if the constructor does not take it.
    pub fn automatic_value(&self, at: usize) -> Option<&Variable> {
        let owner = self.lineage().find(|it| it.inherited() <= at)?;
        let (count, value) = owner.options.automatic.as_ref()?;
        (at + count >= owner.fields.len()).then_some(value)
    }

    /// The positions of the fields that the constructor takes.
    pub fn initialised(&self) -> impl Iterator<Item = usize> {
        (0..self.fields.len()).filter(|&at| self.automatic_value(at).is_none())
    }

    pub fn is_posn(&self) -> bool {
        self.built_in == Some(StructureId::POSN)
    }
}

impl PartialEq for Structure {
    fn eq(&self, other: &Structure) -> bool {
        Rc::ptr_eq(&self.is_extended, &other.is_extended)
    }
}

impl Eq for Structure {}

impl Hash for Structure {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::ptr::hash(Rc::as_ptr(&self.is_extended), state);
    }
}
