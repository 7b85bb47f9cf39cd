//! What is guessed about one value.

use crate::types::{Complexes, Type};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Guess {
    pub own: Type,
    /// What it holds, at any depth of lists, vectors, boxes and tables.
    pub inside: Type,
    /// The complex numbers that it is or holds.
    pub complexes: Complexes,
    /// The functions that it is or holds.
    pub functions: Origins,
    /// The vectors, boxes and tables that it is or holds.
    pub containers: Origins,
}

/// A set of the places that make values. In a program with more than [`Origins::COUNT`] of them,
/// several share a number, which keeps the analysis linear and costs only precision.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Origins(u64);

impl Origins {
    pub const COUNT: usize = u64::BITS as usize;

    pub fn only(origin: usize) -> Origins {
        Origins(1 << origin)
    }

    fn or(self, other: Origins) -> Origins {
        Origins(self.0 | other.0)
    }

    pub fn iter(self) -> impl Iterator<Item = usize> {
        let remainders =
            std::iter::successors(Some(self.0), |bits| Some(bits & bits.checked_sub(1)?));
        remainders.take_while(|&bits| bits != 0).map(|bits| bits.trailing_zeros() as usize)
    }
}

impl Guess {
    pub fn just(own: Type) -> Guess {
        Guess { own, ..Guess::default() }
    }

    pub fn or(self, other: Guess) -> Guess {
        Guess {
            own: self.own | other.own,
            inside: self.inside | other.inside,
            complexes: self.complexes | other.complexes,
            functions: self.functions.or(other.functions),
            containers: self.containers.or(other.containers),
        }
    }

    pub fn any_of(guesses: &[Guess]) -> Guess {
        guesses.iter().copied().fold(Guess::default(), Guess::or)
    }

    pub fn holding(own: Type, items: &[Guess]) -> Guess {
        let item = Guess::any_of(items);
        Guess { own, inside: item.own | item.inside, ..item }
    }

    pub fn item(self) -> Guess {
        const NESTS: Type = Type::PAIR
            .union(Type::DOTTED)
            .union(Type::VECTOR)
            .union(Type::BOX)
            .union(Type::OTHER_OBJECT);
        if self.inside.intersects(NESTS) {
            return Guess { own: self.inside, ..self };
        }
        Guess { functions: self.functions, complexes: self.complexes, ..Guess::just(self.inside) }
    }

    /// Joins `more` into this guess, and tells whether that changed it.
    pub fn widen(&mut self, more: Guess) -> bool {
        std::mem::replace(self, self.or(more)) != *self
    }
}
