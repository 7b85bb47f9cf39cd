//! What each primitive's result is likely to be.

use htdpc_runtime::data::primitive::{Effect, Intrinsic, Primitive, Returns};
use htdpc_runtime::library::primitives::{catching, promises, support, vectors};

use super::calls::CATCH;
use super::lattice::{Guess, Origins};
use super::{Analysis, Cell, Definition, numbers};
use crate::flow::{Operand, Type};

const VOID: Type = Type::OTHER_IMMEDIATE;

impl Analysis<'_> {
    /// The result, if the primitive is one that names a structure type in its operands.
    pub fn structure_operation(
        &mut self,
        primitive: &Primitive,
        operands: &[Operand],
        guesses: &[Guess],
    ) -> Option<Guess> {
        Some(match (primitive.intrinsic?, guesses) {
            (Intrinsic::StructureSet, [.., value]) => {
                self.put(Cell::Field(operands[0], operands[1]), *value);
                Guess::just(VOID)
            }
            (Intrinsic::StructureRef, _) => self.get(Cell::Field(operands[0], operands[1])),
            (Intrinsic::MakeStructure, [_, fields @ ..]) => {
                for (index, &field) in fields.iter().enumerate() {
                    self.put(Cell::Field(operands[0], Operand::count(index)), field);
                }
                Guess::just(Type::STRUCTURE)
            }
            _ => return None,
        })
    }

    pub fn primitive(&mut self, here: Definition, primitive: &Primitive, given: &[Guess]) -> Guess {
        use Intrinsic::*;
        let Some(intrinsic) = primitive.intrinsic else {
            return self.opaque(here, primitive, given);
        };
        match (intrinsic, given) {
            (Identity | Defined, [value, ..]) => *value,
            (Cons, [first, rest]) => {
                let may_dot = primitive.returns != Returns::List && !Type::LIST.contains(rest.own);
                let own = if may_dot { Type::PAIR | Type::DOTTED } else { Type::PAIR };
                let tail = Guess { own: rest.own - Type::LIST, ..*rest };
                Guess::holding(own, &[*first, tail])
            }
            (List, _) => Guess::holding(Type::LIST, given),
            (Vector, _) => self.container(here, Guess::holding(Type::VECTOR, given)),
            (Box, _) => self.container(here, Guess::holding(Type::BOX, given)),
            (Select(path), [list]) => path.chars().fold(*list, |list, step| match step {
                'a' => list.item(),
                _ if list.own.contains(Type::DOTTED) => list.or(list.item()),
                _ if *primitive == support::rest::PRIMITIVE => {
                    self.get(Cell::Filled(here.0)).or(Guess::just(Type::LIST))
                }
                _ => Guess { own: Type::LIST, ..list },
            }),
            (VectorRef | Unbox, [container, ..]) => container.item().or(self.stored_in(*container)),
            (VectorSet | SetBox | SetField, [container, .., value]) => {
                self.store(*container, *value)
            }
            (SetRest, [_, rest]) => {
                self.put(Cell::Filled(here.0), *rest);
                Guess::just(VOID)
            }
            _ if primitive.returns == Returns::Number => numbers::result(primitive, given),
            _ => {
                let operands: Vec<Type> = given.iter().map(|guess| guess.own).collect();
                numbers::arithmetic(intrinsic, &operands)
                    .map_or_else(|| self.opaque(here, primitive, given), Guess::just)
            }
        }
    }

    /// Adds `here` to the guess's origins.
    fn container(&mut self, here: Definition, guess: Guess) -> Guess {
        let next = self.container_origins.len() % Origins::COUNT;
        let origin = *self.container_origins.entry(here).or_insert(next);
        guess.or(Guess { containers: Origins::only(origin), ..Guess::default() })
    }

    fn stored_in(&self, container: Guess) -> Guess {
        container.containers.iter().fold(Guess::default(), |all, at| all.or(self.stored[at]))
    }

    fn store(&mut self, container: Guess, value: Guess) -> Guess {
        for origin in container.containers.iter() {
            self.changed |= self.stored[origin].widen(value);
        }
        Guess::just(VOID)
    }

    /// Supposes that a primitive's result is made from its arguments and from what they hold.
    fn opaque(&mut self, here: Definition, primitive: &Primitive, given: &[Guess]) -> Guess {
        if *primitive == promises::keep_promise::PRIMITIVE {
            return self.store(given[1], given[0]);
        }
        if let [container, values @ ..] = given
            && primitive.name.ends_with('!')
        {
            // It may store the values, or copy their items.
            let value = Guess::any_of(values);
            self.store(*container, value.or(value.item()).or(self.stored_in(value)));
        }
        let all = Guess::any_of(given);
        let (numbers, stored) = (all.own & Type::NUMBER, self.stored_in(all));
        let parsed =
            if parses_numbers(primitive) { Type::MIXED | Type::LIST } else { Type::empty() };
        let inside = all.inside | numbers | parsed | stored.own | stored.inside;
        let parts = Guess { own: Type::empty(), inside, ..all.or(stored) };
        match (primitive.returns, given) {
            (_, [_, fill @ ..]) if *primitive == vectors::make_vector::PRIMITIVE => {
                self.container(here, Guess::holding(Type::VECTOR, fill))
            }
            (_, []) if *primitive == catching::catch_function::PRIMITIVE => {
                Guess { functions: Origins::only(CATCH), ..Guess::just(Type::CLOSURE) }
            }
            (_, [_, body]) if *primitive == catching::catch::PRIMITIVE => {
                self.call_value(here, *body, &[])
            }
            _ if primitive.effect == Effect::Raises => Guess::default(),
            (Returns::Number, _) => numbers::result(primitive, given),
            (Returns::List, _) => Guess { own: Type::LIST, ..parts },
            (Returns::Anything, _) if primitive.effect == Effect::Impure || !parsed.is_empty() => {
                // It may be a new container, an item of an old one, or an argument.
                let own = inside | all.own & Type::CLOSURE | Type::OTHER_OBJECT;
                self.container(here, Guess { own, ..parts })
            }
            (Returns::Anything, _) => Guess { own: inside | Type::OTHER_OBJECT, ..parts },
            (returns, _) => Guess::just(Type::returned(returns)),
        }
    }
}

/// Whether the primitive makes numbers out of text.
fn parses_numbers(primitive: &Primitive) -> bool {
    let name = primitive.name.trim_start_matches('%');
    name == "string->number" || name.starts_with("read")
}
