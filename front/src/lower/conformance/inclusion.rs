//! Whether every value of one type has another.

use rustc_hash::FxHashSet;

use super::types::{Atoms, Node, Type, Types};

/// How many pairs of types one question may look at, before the answer is "perhaps not".
const PATIENCE: usize = 2000;

impl Types {
    pub fn includes(&mut self, whole: Type, part: Type) -> bool {
        let (assumed, trail) = Default::default();
        Proof { types: self, assumed, trail, patience: PATIENCE }.includes(whole, part)
    }

    /// What is left to test, to learn whether a value of the type `known` is one of `wanted`.
    pub fn remainder(&mut self, wanted: Type, known: Type) -> Type {
        if self.includes(wanted, known) {
            return Type::ANY;
        }
        let (mut alternatives, mut is_simpler) = (self.alternatives(wanted), false);
        for alternative in &mut alternatives {
            let Node::Compound(constructor, mut parts) = self.node(*alternative).clone() else {
                continue;
            };
            for (at, part) in parts.iter_mut().enumerate().filter(|it| *it.1 != Type::ANY) {
                let contents = self.select(known, constructor, at);
                if self.includes(*part, contents) {
                    (*part, is_simpler) = (Type::ANY, true);
                }
            }
            *alternative = self.intern(Node::Compound(constructor, parts));
        }
        if is_simpler { self.intern(Node::Union(alternatives)) } else { wanted }
    }
}

/// A question that comes up again within its own proof may be assumed, since any counterexample
/// shows on the first visit.
struct Proof<'a> {
    types: &'a mut Types,
    assumed: FxHashSet<(Type, Type)>,
    /// The assumptions in order, so that those of a failed attempt can be withdrawn.
    trail: Vec<(Type, Type)>,
    patience: usize,
}

impl Proof<'_> {
    fn includes(&mut self, whole: Type, part: Type) -> bool {
        if whole == Type::ANY || self.assumed.contains(&(whole, part)) {
            return true;
        }
        let Some(patience) = self.patience.checked_sub(1) else { return false };
        let start = self.trail.len();
        self.patience = patience;
        self.assumed.insert((whole, part));
        self.trail.push((whole, part));
        let (candidates, cases) = (self.types.alternatives(whole), self.types.alternatives(part));
        let holds = cases.into_iter().all(|case| self.covers(whole, &candidates, case));
        if !holds {
            self.trail.drain(start..).for_each(|question| _ = self.assumed.remove(&question));
        }
        holds
    }

    /// `candidates` are the alternatives of `whole`.
    fn covers(&mut self, whole: Type, candidates: &[Type], case: Type) -> bool {
        let node = self.types.node(case).clone();
        let atoms = candidates.iter().map(|&it| match *self.types.node(it) {
            Node::Atoms(atoms) => atoms,
            _ => Atoms::empty(),
        });
        let atoms = Atoms::from_iter(atoms);
        if node.atoms().is_some_and(|own| atoms.contains(own)) {
            return true;
        }
        let is_covered = candidates.iter().any(|&it| match (self.types.node(it).clone(), &node) {
            (Node::Any, _) => true,
            (Node::Intersection(all), _) => all.iter().all(|&it| self.includes(it, case)),
            (Node::Compound(wanted, parts), Node::Compound(constructor, _)) => {
                wanted == *constructor
                    && parts.iter().enumerate().all(|(at, &part)| {
                        let contents = self.types.select(case, wanted, at);
                        self.includes(part, contents)
                    })
            }
            _ => it == case,
        });
        is_covered
            || matches!(node, Node::Intersection(all) if all.iter().any(|&it| self.includes(whole, it)))
    }
}
