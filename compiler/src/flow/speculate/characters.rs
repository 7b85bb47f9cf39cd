//! Inline code for the primitives that classify a character or change its case. It covers ASCII, and
//! leaves the rest of Unicode to the primitive.

use std::ops::RangeInclusive;

use htdpc_runtime::data::primitive::Primitive;
use htdpc_runtime::library::primitives::characters;

use super::Emitter;
use crate::flow::{Arithmetic, BlockId, Operand, Operation, Terminator, Test, Type};

type Run = RangeInclusive<u8>;

const CAPITALS: Run = b'A'..=b'Z';
const SMALL_LETTERS: Run = b'a'..=b'z';

/// The ASCII characters of which the primitive holds, if it is a test of one character.
pub fn class(primitive: &Primitive) -> Option<&'static [Run]> {
    static CLASSES: [(&Primitive, &[Run]); 5] = [
        (&characters::is_alphabetic::PRIMITIVE, &[SMALL_LETTERS, CAPITALS]),
        (&characters::is_numeric::PRIMITIVE, &[b'0'..=b'9']),
        (&characters::is_whitespace::PRIMITIVE, &[b' '..=b' ', b'\t'..=b'\r']),
        (&characters::is_upper_case::PRIMITIVE, &[CAPITALS]),
        (&characters::is_lower_case::PRIMITIVE, &[SMALL_LETTERS]),
    ];
    CLASSES.iter().find(|(test, _)| *test == primitive).map(|&(_, runs)| runs)
}

impl Emitter<'_> {
    pub fn classify(&mut self, runs: &[Run], character: Operand, yes: BlockId, no: BlockId) {
        let code = self.ascii_code(character);
        for run in runs {
            let place = self.place_in(run, code);
            self.continue_if(Test::Below, false, &[place, Operand::count(run.len())], yes);
        }
        self.finish(Terminator::jump(no));
    }

    /// The call's value, if it is one of `char-upcase` or `char-downcase`.
    pub fn change_case(&mut self, primitive: &Primitive, operands: &[Operand]) -> Option<Operand> {
        let (from, to) = match primitive {
            _ if *primitive == characters::upcase::PRIMITIVE => (SMALL_LETTERS, CAPITALS),
            _ if *primitive == characters::downcase::PRIMITIVE => (CAPITALS, SMALL_LETTERS),
            _ => return None,
        };
        let code = self.ascii_code(operands[0]);
        let place = self.place_in(&from, code);
        let (result, other) = (self.function.var(), self.function.block());
        let join = self.function.block_with(vec![result]);
        self.continue_if(Test::Below, true, &[place, Operand::count(from.len())], other);
        let first = Operand::count((*to.start()).into());
        let code = self.emit(Operation::Integer(Arithmetic::Add), &[place, first]);
        let letter = self.emit(Operation::CodeToCharacter, &[code]);
        for (block, value) in [(self.block, letter), (other, operands[0])] {
            self.block = block;
            self.jump(join, value);
        }
        self.block = join;
        Some(Operand::Var(result))
    }

    fn ascii_code(&mut self, character: Operand) -> Operand {
        self.expect_failures();
        self.expect(character, Type::CHARACTER);
        let code = self.emit(Operation::CharacterToCode, &[character]);
        self.check(Test::Below, true, &[code, Operand::count(0x80)]);
        code
    }

    fn place_in(&mut self, run: &Run, code: Operand) -> Operand {
        let first = Operand::count((*run.start()).into());
        self.emit(Operation::Integer(Arithmetic::Subtract), &[code, first])
    }
}
