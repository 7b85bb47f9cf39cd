//! Inline code for the primitives that build objects and look inside them.

use htdpc_runtime::Value;
use htdpc_runtime::data::primitive::{Intrinsic, Primitive, Returns};
use htdpc_runtime::library::primitives::{lists, support};
use htdpc_runtime::memory::value::{Header, Kind};

use super::Emitter;
use super::predicates::structure;
use crate::flow::{Barrier, Field, Operand, Operation, Test, Type};

/// The first code that is not a character's.
const SURROGATES: usize = 0xd800;
/// A longer list is cheaper to compile as one call.
const MAX_INLINE_LIST: usize = 12;
/// How many items `list-ref` reaches with no call.
const NEAR_ITEMS: usize = 10;

/// Whether the primitive reads or assigns a variable, whose cell needs no check.
pub fn is_on_cell(primitive: &Primitive) -> bool {
    [&support::cell_ref::PRIMITIVE, &support::cell_set::PRIMITIVE].contains(&primitive)
}

impl Emitter<'_> {
    /// The call's value, unless it should stay a call.
    pub fn data(
        &mut self,
        primitive: &Primitive,
        intrinsic: Intrinsic,
        operands: &[Operand],
    ) -> Option<Operand> {
        use Intrinsic::*;
        Some(match (intrinsic, operands) {
            (Identity, &[value]) => value,
            (Unbox, [_]) if is_on_cell(primitive) => {
                self.emit(Operation::Load(Field::At(0)), operands)
            }
            (SetBox, [_, _]) if is_on_cell(primitive) => self.store(Field::At(0), operands),
            // These come here only as demands, whose results are not used.
            (Question | Not, &[value, ..]) => self.expect(value, Type::BOOLEAN),
            (Defined, &[value, _]) => {
                self.check(Test::Same, false, &[value, Operand::Immediate(Value::UNDEFINED)]);
                value
            }

            (Cons, &[_, rest]) => {
                if primitive.returns != Returns::List && !Type::LIST.contains(self.guesses.of(rest))
                {
                    self.expect_failures();
                }
                self.expect(rest, Type::LIST);
                self.emit(Operation::Allocate(None), operands)
            }
            (List, _) if operands.len() <= MAX_INLINE_LIST => {
                operands.iter().rfold(Operand::EMPTY, |rest, &first| {
                    self.emit(Operation::Allocate(None), &[first, rest])
                })
            }
            (Select(path), &[list]) => {
                if self.guesses.of(list).contains(Type::DOTTED) {
                    self.expect_failures();
                }
                path.chars().fold(list, |list, step| {
                    self.expect(list, Type::PAIR);
                    self.emit(
                        Operation::Load(if step == 'a' { Field::First } else { Field::Rest }),
                        &[list],
                    )
                })
            }
            (SetRest, _) => self.store(Field::Rest, operands),
            (SetField, _) => self.store(Field::Element, operands),

            (MakeStructure, [id, fields @ ..]) => {
                self.allocate(Kind::Structure, structure(*id)?.0, fields)
            }
            (StructureRef, &[id, index, instance]) => {
                let field = self.field(id, index, instance)?;
                self.emit(Operation::Load(field), &[instance])
            }
            (StructureSet, &[id, index, instance, value]) => {
                let field = self.field(id, index, instance)?;
                self.store(field, &[instance, value])
            }

            (Box, [_]) => self.allocate(Kind::Box, 0, operands),
            (Unbox, &[cell]) => {
                self.expect(cell, Type::BOX);
                self.emit(Operation::Load(Field::At(0)), operands)
            }
            (SetBox, &[cell, _]) => {
                self.check_mutable(cell, Kind::Box);
                self.store(Field::At(0), operands)
            }

            (Vector, [_, ..]) => self.allocate(Kind::Vector, 0, operands),
            (VectorLength, &[vector]) => self.length(vector, Type::VECTOR),
            (VectorRef, &[vector, index]) => {
                self.check_index(vector, Type::VECTOR, index);
                self.emit(Operation::Load(Field::Element), operands)
            }
            (VectorSet, &[vector, index, _]) => {
                self.check_mutable(vector, Kind::Vector);
                self.check_index(vector, Type::VECTOR, index);
                self.store(Field::Element, operands)
            }

            (StringLength, &[text]) => self.length(text, Type::STRING),
            (StringRef, &[text, index]) => {
                self.check_index(text, Type::STRING, index);
                self.emit(Operation::CharacterAt, operands)
            }
            (CharacterToInteger, &[character]) => {
                self.expect(character, Type::CHARACTER);
                self.emit(Operation::CharacterToCode, operands)
            }
            (IntegerToCharacter, &[code]) => {
                self.expect(code, Type::FIXNUM);
                self.check(Test::Below, true, &[code, Operand::count(SURROGATES)]);
                self.emit(Operation::CodeToCharacter, operands)
            }
            _ => return None,
        })
    }

    /// The call's value, if it is one of `list-ref`.
    pub fn near_item(&mut self, primitive: &Primitive, operands: &[Operand]) -> Option<Operand> {
        let &[mut list, index] = operands else { return None };
        let is_far = index.as_fixnum().is_some_and(|index| index >= NEAR_ITEMS as i64);
        if *primitive != lists::list_ref::PRIMITIVE || is_far || self.exits.is_none() {
            return None;
        }
        self.slow = Some(self.next_block());
        self.expect(index, Type::FIXNUM);
        self.check(Test::Below, true, &[index, Operand::count(NEAR_ITEMS)]);
        let pair = self.function.var();
        let found = self.function.block_with(vec![pair]);
        for position in 0..NEAR_ITEMS - 1 {
            self.expect(list, Type::PAIR);
            let further = self.next_block();
            self.continue_if(Test::Same, true, &[index, Operand::count(position)], further);
            self.jump(found, list);
            self.block = further;
            list = self.emit(Operation::Load(Field::Rest), &[list]);
        }
        self.expect(list, Type::PAIR);
        self.jump(found, list);
        self.block = found;
        Some(self.emit(Operation::Load(Field::First), &[Operand::Var(pair)]))
    }

    fn allocate(&mut self, kind: Kind, variant: u32, fields: &[Operand]) -> Operand {
        self.emit(Operation::Allocate(Some(Header::new(kind, variant, fields.len()))), fields)
    }

    fn store(&mut self, field: Field, operands: &[Operand]) -> Operand {
        self.perform(Operation::Store(field, Barrier::ForAnyValue), operands, None);
        Operand::VOID
    }

    fn field(&mut self, id: Operand, index: Operand, instance: Operand) -> Option<Field> {
        let (id, index) = (structure(id)?, index.as_fixnum()?);
        self.check(Test::HasShape(Kind::Structure, id.0), true, &[instance]);
        Some(Field::At(index as usize))
    }

    /// A literal vector or box has another variant, and cannot be changed.
    fn check_mutable(&mut self, object: Operand, kind: Kind) {
        self.check(Test::HasShape(kind, 0), true, &[object]);
    }

    fn length(&mut self, sequence: Operand, expected: Type) -> Operand {
        self.expect(sequence, expected);
        self.emit(Operation::Length, &[sequence])
    }

    fn check_index(&mut self, sequence: Operand, expected: Type, index: Operand) {
        let length = self.length(sequence, expected);
        self.expect(index, Type::FIXNUM);
        self.check(Test::Below, true, &[index, length]);
    }
}
