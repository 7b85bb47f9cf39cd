//! Sets of values, which describe both signatures and what is known of expressions. They form a
//! graph, with a cycle for each recursive data definition.

use bitflags::bitflags;
use htdpc_runtime::data::tables::{ConstantId, StructureId, Table};
use rustc_hash::{FxHashMap, FxHashSet};

htdpc_runtime::ids! {
    /// A set of values.
    Type;
    /// A function that a `predicate` signature names.
    PredicateId;
}

bitflags! {
    /// Kinds of value that have no parts.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub struct Atoms: u16 {
        /// Exact integers. An inexact one passes `Integer` too, but only by the slow way.
        const NATURAL = 1;
        const NEGATIVE = 1 << 1;
        const OTHER_RATIONAL = 1 << 2;
        const NOT_FINITE = 1 << 3;
        const NOT_REAL = 1 << 4;
        const TRUE = 1 << 5;
        const FALSE = 1 << 6;
        const EMPTY = 1 << 7;
        const STRING = 1 << 8;
        const SYMBOL = 1 << 9;
        const CHARACTER = 1 << 10;

        const INTEGER = Self::NATURAL.bits() | Self::NEGATIVE.bits();
        const RATIONAL = Self::INTEGER.bits() | Self::OTHER_RATIONAL.bits();
        const REAL = Self::RATIONAL.bits() | Self::NOT_FINITE.bits();
        const NUMBER = Self::REAL.bits() | Self::NOT_REAL.bits();
        const BOOLEAN = Self::TRUE.bits() | Self::FALSE.bits();
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Any,
    Atoms(Atoms),
    /// The exact integers from this one up.
    AtLeast(i64),
    /// What is `equal?` to a constant, with its kind, and its value if it is a small integer.
    Literal(ConstantId, Atoms, Option<i64>),
    /// A missing part may be anything.
    Compound(Constructor, Vec<Type>),
    List(Type),
    Union(Vec<Type>),
    Intersection(Vec<Type>),
    Predicate(PredicateId),
    /// A function that has been wrapped in the checks of these parameters and this result.
    Function(Vec<Type>, Type),
    /// A signature that is known only when the program runs.
    Opaque,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Constructor {
    Pair,
    Structure(StructureId),
}

impl Type {
    pub const ANY: Type = Type(0);
    pub const NEVER: Type = Type(1);
    pub const OPAQUE: Type = Type(2);
}

impl Node {
    /// The kinds that the values have, if they have no parts.
    pub fn atoms(&self) -> Option<Atoms> {
        match *self {
            Node::Atoms(atoms) | Node::Literal(_, atoms, _) => Some(atoms),
            Node::AtLeast(least) => Some(if least < 0 { Atoms::INTEGER } else { Atoms::NATURAL }),
            _ => None,
        }
    }

    fn parts(&self) -> impl Iterator<Item = Type> {
        let (many, one) = match self {
            Node::Compound(_, all) | Node::Union(all) | Node::Intersection(all) => (&all[..], None),
            Node::Function(parameters, result) => (&parameters[..], Some(*result)),
            Node::List(item) => (&[][..], Some(*item)),
            _ => (&[][..], None),
        };
        many.iter().copied().chain(one)
    }
}

pub struct Types {
    nodes: Table<Type, Node>,
    interned: FxHashMap<Node, Type>,
    /// The fields that keep what they were made with. Nothing is believed of any other.
    stable_fields: FxHashSet<(StructureId, usize)>,
}

impl Types {
    /// A union with more members than this is taken for any value.
    const WIDEST: usize = 64;

    pub fn new(stable_fields: FxHashSet<(StructureId, usize)>) -> Types {
        let mut types =
            Types { nodes: Table::default(), interned: FxHashMap::default(), stable_fields };
        for node in [Node::Any, Node::Union(Vec::new()), Node::Opaque] {
            types.intern(node);
        }
        types
    }

    pub fn node(&self, set: Type) -> &Node {
        &self.nodes[set]
    }

    pub fn intern(&mut self, node: Node) -> Type {
        *self.interned.entry(node).or_insert_with_key(|node| self.nodes.push(node.clone()))
    }

    /// A type that is like no other, and that can be [defined](Types::define) later.
    pub fn fresh(&mut self, node: Node) -> Type {
        self.nodes.push(node)
    }

    pub fn define(&mut self, name: Type, meaning: Type) {
        self.nodes[name] = Node::Union(vec![meaning]);
    }

    pub fn atoms(&mut self, atoms: Atoms) -> Type {
        if atoms.is_empty() { Type::NEVER } else { self.intern(Node::Atoms(atoms)) }
    }

    pub fn pair(&mut self, first: Type, rest: Type) -> Type {
        self.intern(Node::Compound(Constructor::Pair, vec![first, rest]))
    }

    pub fn list(&mut self, item: Type) -> Type {
        self.intern(Node::List(item))
    }

    /// A type that includes each of these.
    pub fn join(&mut self, sets: impl IntoIterator<Item = Type>) -> Type {
        let mut all = Vec::from_iter(sets.into_iter().flat_map(|set| self.members(set)));
        all.sort_unstable_by_key(|set| set.0);
        all.dedup();
        if all.len() > Types::WIDEST {
            let coarser = |&set: &Type| self.node(set).atoms().map_or(set, |it| self.atoms(it));
            all = Vec::from_iter(FxHashSet::from_iter(all.iter().map(coarser)));
            all.sort_unstable_by_key(|set| set.0);
        }
        match all[..] {
            [only] => only,
            [Type::ANY, ..] => Type::ANY,
            _ if all.len() > Types::WIDEST => Type::ANY,
            _ => self.intern(Node::Union(all)),
        }
    }

    /// The members of a union, in order, none of which is a union.
    pub fn members(&self, set: Type) -> Vec<Type> {
        if !matches!(self.node(set), Node::Union(_)) {
            return vec![set];
        }
        let (mut members, mut seen, mut pending) = (Vec::new(), FxHashSet::default(), vec![set]);
        while let Some(set) = pending.pop() {
            match self.node(set) {
                _ if !seen.insert(set) => {}
                Node::Union(all) => pending.extend(all.iter().rev()),
                _ => members.push(set),
            }
        }
        members
    }

    /// The same, with each list as the empty one or a pair.
    pub fn alternatives(&mut self, set: Type) -> Vec<Type> {
        let mut alternatives = Vec::new();
        for member in self.members(set) {
            match *self.node(member) {
                Node::List(item) => {
                    alternatives.extend([self.atoms(Atoms::EMPTY), self.pair(item, member)])
                }
                _ => alternatives.push(member),
            }
        }
        alternatives
    }

    /// Alternatives that include the type, and that are atoms, compounds or any value.
    pub fn shapes(&mut self, set: Type) -> Vec<Node> {
        let mut shapes = Vec::new();
        for alternative in self.alternatives(set) {
            match self.node(alternative).clone() {
                Node::Intersection(parts) => {
                    let is_plain = |part: &Type| {
                        let mut members = self.members(*part).into_iter().map(|it| self.node(it));
                        !members.any(|it| matches!(it, Node::Predicate(_) | Node::Intersection(_)))
                    };
                    let plain = parts.into_iter().find(is_plain);
                    shapes.extend(self.shapes(plain.unwrap_or(Type::ANY)));
                }
                Node::Predicate(_) | Node::Function(..) | Node::Opaque => shapes.push(Node::Any),
                shape => shapes.push(shape),
            }
        }
        shapes
    }

    fn is_stable(&self, constructor: Constructor, at: usize) -> bool {
        match constructor {
            Constructor::Pair => true,
            Constructor::Structure(id) => self.stable_fields.contains(&(id, at)),
        }
    }

    /// What a part of a value of this type holds, if the value has that constructor.
    pub fn select(&mut self, set: Type, constructor: Constructor, at: usize) -> Type {
        if !self.is_stable(constructor, at) {
            return Type::ANY;
        }
        let part = |shape| match shape {
            Node::Any => Some(Type::ANY),
            Node::Compound(own, parts) if own == constructor => {
                Some(*parts.get(at).unwrap_or(&Type::ANY))
            }
            _ => None,
        };
        match Vec::from_iter(self.shapes(set).into_iter().filter_map(part))[..] {
            [only] => only,
            ref several => self.join(several.iter().copied()),
        }
    }

    /// What the items are, if a value of this type is a list.
    pub fn items(&mut self, list: Type) -> Type {
        let (mut items, mut seen, mut tail) = (Vec::new(), FxHashSet::default(), list);
        while seen.insert(tail) {
            items.push(self.select(tail, Constructor::Pair, 0));
            tail = self.select(tail, Constructor::Pair, 1);
            if seen.len() > 4 * Types::WIDEST {
                return Type::ANY;
            }
        }
        self.join(items)
    }

    /// What remains of a type when its values are known to be of a `kind`, or not to be. That is
    /// some atoms, or a compound with any parts.
    pub fn narrow(&mut self, set: Type, kind: &Node, belongs: bool) -> Type {
        let (alternatives, tested) =
            (self.alternatives(set), kind.atoms().unwrap_or(Atoms::empty()));
        let kept = Vec::from_iter(alternatives.into_iter().map(|alternative| {
            let is_of_kind = match self.node(alternative) {
                Node::Any if belongs => return self.intern(kind.clone()),
                &Node::Atoms(own) => {
                    return self.atoms(if belongs { own & tested } else { own - tested });
                }
                Node::Compound(own, _) => matches!(kind, Node::Compound(it, _) if it == own),
                node => match node.atoms() {
                    Some(own) if tested.contains(own) => true,
                    Some(own) if !tested.intersects(own) => false,
                    _ => return alternative,
                },
            };
            if is_of_kind == belongs { alternative } else { Type::NEVER }
        }));
        self.join(kept)
    }

    /// A wider type, which does not say how large a number or how long a list is.
    pub fn widen(&mut self, set: Type) -> Type {
        let members = Vec::from_iter(self.members(set).into_iter().map(|member| {
            match (self.node(member), self.node(member).atoms()) {
                (_, Some(atoms)) => self.atoms(atoms),
                (Node::Compound(Constructor::Pair, _), _) => {
                    let item = self.items(member);
                    let list = self.list(item);
                    if self.includes(list, member) { list } else { member }
                }
                _ => member,
            }
        }));
        self.join(members)
    }

    /// The types that the parts of `set` have, at any depth. It is among them only in a cycle.
    pub fn below(&self, set: Type) -> FxHashSet<Type> {
        let (mut found, mut pending) = (FxHashSet::default(), vec![set]);
        while let Some(set) = pending.pop() {
            pending.extend(self.node(set).parts().filter(|&part| found.insert(part)));
        }
        found
    }

    /// Whether `set`, or any type below it, is `wanted`.
    pub fn reaches(&self, set: Type, wanted: impl Fn(Type) -> bool) -> bool {
        wanted(set) || self.below(set).into_iter().any(wanted)
    }

    /// Whether the type says something of a field that may change.
    pub fn is_volatile(&self, set: Type) -> bool {
        let Node::Compound(constructor, parts) = self.node(set) else { return false };
        (0..parts.len()).any(|at| parts[at] != Type::ANY && !self.is_stable(*constructor, at))
    }

    /// Whether a test takes a few steps at most.
    pub fn is_plain(&self, set: Type) -> bool {
        !self.is_deep(set) && !self.reaches(set, |it| matches!(self.node(it), Node::Predicate(_)))
    }

    /// Whether a test can take more time than the size of the signature suggests.
    pub fn is_deep(&self, set: Type) -> bool {
        self.reaches(set, |it| match *self.node(it) {
            Node::List(item) => item != Type::ANY,
            Node::Union(_) => self.below(it).contains(&it),
            _ => false,
        })
    }
}
