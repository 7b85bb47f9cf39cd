//! Inline code for the primitives that answer a question.

use htdpc_runtime::data::primitive::{Intrinsic, Primitive};
use htdpc_runtime::data::tables::{Id, StructureId};
use htdpc_runtime::library::primitives::numbers::kinds;
use htdpc_runtime::library::primitives::support;
use htdpc_runtime::memory::value::Kind;
use htdpc_runtime::memory::value::layout::WORD;

use super::{Emitter, characters};
use crate::flow::{BlockId, Comparison, Operand, Operation, Terminator, Test, Type};

/// The test that a call comes to, if it works on any values.
pub fn certain<'a>(
    primitive: &Primitive,
    operands: &'a [Operand],
) -> Option<(Test, &'a [Operand])> {
    let is_immediate = |operand: &Operand| match operand {
        Operand::Immediate(value) => Type::IMMEDIATE.contains(Type::of(*value)),
        _ => false,
    };
    if *primitive == support::is_small_integer::PRIMITIVE {
        return Some((Test::Is(Type::FIXNUM), operands));
    }
    match (primitive.intrinsic?, operands) {
        (Intrinsic::IsStructure, [id, _]) => {
            Some((Test::HasShape(Kind::Structure, structure(*id)?.0), &operands[1..]))
        }
        (Intrinsic::Eq | Intrinsic::Eqv | Intrinsic::Equal, [_, _])
            if operands.iter().any(is_immediate) =>
        {
            Some((Test::Same, operands))
        }
        (intrinsic, [_]) => Some((Test::Is(Type::recognised_by(intrinsic)?), operands)),
        _ => None,
    }
}

pub fn structure(id: Operand) -> Option<StructureId> {
    Some(StructureId::new(id.as_fixnum()? as usize))
}

impl Emitter<'_> {
    /// Ends the block with branches, or does nothing and returns `None`.
    pub fn predicate(
        &mut self,
        primitive: &Primitive,
        operands: &[Operand],
        yes: BlockId,
        no: BlockId,
    ) -> Option<()> {
        use Intrinsic::*;
        const ZERO: Operand = Operand::count(0);
        if let Some((test, operands)) = certain(primitive, operands) {
            if matches!(test, Test::HasShape(..)) {
                // In a chain of structure tests, only the first will need this.
                self.continue_if(Test::IsObject, true, operands, no);
            }
            self.branch(test, operands, yes, no);
            return Some(());
        }
        if let Some(runs) = characters::class(primitive) {
            self.classify(runs, operands[0], yes, no);
            return Some(());
        }
        let reversed: Vec<Operand> = operands.iter().rev().copied().collect();
        match (primitive.intrinsic?, operands) {
            (NumberEqual, _) => self.compare_all(Comparison::Equal, operands, yes, no)?,
            (Less, _) => self.compare_all(Comparison::Less, operands, yes, no)?,
            (LessOrEqual, _) => self.compare_all(Comparison::LessOrEqual, operands, yes, no)?,
            (Greater, _) => self.compare_all(Comparison::Less, &reversed, yes, no)?,
            (GreaterOrEqual, _) => self.compare_all(Comparison::LessOrEqual, &reversed, yes, no)?,
            (IsZero, &[x]) => self.compare_all(Comparison::Equal, &[x, ZERO], yes, no)?,
            (IsPositive, &[x]) => self.compare_all(Comparison::Less, &[ZERO, x], yes, no)?,
            (IsNegative, &[x]) => self.compare_all(Comparison::Less, &[x, ZERO], yes, no)?,
            (intrinsic @ (IsEven | IsOdd), &[x]) => {
                self.integers(&[self.number(x)])?;
                let (even, odd) = if intrinsic == IsEven { (yes, no) } else { (no, yes) };
                self.branch(Test::IsEven, operands, even, odd);
            }
            (IsKindOfNumber, &[x]) => {
                self.continue_if(Test::Is(Type::FIXNUM), false, operands, yes);
                if *primitive == kinds::is_real::PRIMITIVE
                    && self.guesses.of(x).contains(Type::FLONUM)
                {
                    self.continue_if(Test::Is(Type::FLONUM), false, operands, yes);
                }
                self.continue_if(Test::Is(Type::NUMBER), true, operands, no);
                self.leave_to_primitive();
            }
            (BooleanEqual, [_, _]) => self.compare_as(Type::BOOLEAN, Test::Same, operands, yes, no),
            (SymbolEqual, [_, _]) => self.compare_as(Type::SYMBOL, Test::Same, operands, yes, no),
            (CharacterEqual, [_, _]) => {
                self.compare_as(Type::CHARACTER, Test::Same, operands, yes, no)
            }
            (
                intrinsic @ (CharacterLess
                | CharacterGreaterOrEqual
                | CharacterGreater
                | CharacterLessOrEqual),
                [_, _],
            ) => {
                let operands = if matches!(intrinsic, CharacterLess | CharacterGreaterOrEqual) {
                    operands
                } else {
                    &reversed
                };
                let (yes, no) = if matches!(intrinsic, CharacterLess | CharacterGreater) {
                    (yes, no)
                } else {
                    (no, yes)
                };
                self.compare_as(
                    Type::CHARACTER,
                    Test::Compare(Comparison::Less),
                    operands,
                    yes,
                    no,
                );
            }
            (Eq, [_, _]) => {
                self.continue_if(Test::Same, false, operands, yes);
                for &operand in operands {
                    self.continue_if(Test::HasShape(Kind::Flonum, 0), true, &[operand], no);
                    self.function.blocks[self.block].cold = true;
                }
                self.leave_to_primitive();
            }
            (Eqv | Equal, [_, _]) => {
                self.continue_if(Test::Same, false, operands, yes);
                for &operand in operands {
                    self.continue_if(Test::Is(Type::IMMEDIATE), false, &[operand], no);
                }
                self.leave_to_primitive();
            }
            (Accepts, &[function, count]) => {
                let shape = Test::HasShape(Kind::Closure, count.as_fixnum()?.try_into().ok()?);
                self.continue_if(shape, false, &[function], yes);
                self.leave_to_primitive();
            }
            (StringEqual, &[x, y]) => {
                let operands = [x, y].map(|text| self.expect(text, Type::STRING));
                self.continue_if(Test::Same, false, &operands, yes);
                self.continue_if(Test::SamePrefix, true, &operands, no);
                // The prefix is the whole of a short, narrow string.
                let call = self.slow.unwrap_or_else(|| self.function.block());
                self.continue_if(Test::HasShape(Kind::String, 0), true, &[x], call);
                let length = self.emit(Operation::Length, &[x]);
                self.branch(
                    Test::Compare(Comparison::LessOrEqual),
                    &[length, Operand::count(WORD)],
                    yes,
                    call,
                );
                self.slow = Some(call);
            }
            _ => return None,
        }
        Some(())
    }

    fn compare_as(
        &mut self,
        expected: Type,
        test: Test,
        operands: &[Operand],
        yes: BlockId,
        no: BlockId,
    ) {
        for &operand in operands {
            self.expect(operand, expected);
        }
        self.branch(test, operands, yes, no);
    }

    /// Lets the primitive decide what the inline tests have left open.
    fn leave_to_primitive(&mut self) {
        let call = self.next_block();
        self.finish(Terminator::jump(call));
        self.slow = Some(call);
    }
}
