//! Keeps doubles out of their boxes.
//!
//! A join whose every argument is a boxed number takes it unboxed. Where only some are, as after
//! `(+ x y)` on numbers that may be exact or not, it takes the value split in two:
//!
//! ```text
//! exact:    jump join(n)                    exact:    jump join(n, 0.0)
//! inexact:  jump join(Box d)          ⟹     inexact:  jump join(INEXACT, d)
//! join(z):  if Is(FIXNUM) z then …          join(word, double):  if Is(FIXNUM) word then …
//!           else e = Unbox z                          else e = Unbox word, double
//! ```
//!
//! `z` is merged from the two again, unless arithmetic was its only use.

use htdpc_runtime::Value;

use super::Sweep;
use crate::flow::{
    BlockId, Function, Instruction, Operand, Operands, Operation, Representation, Terminator, Test,
    Type,
};

/// The word of a value that is certain to be inexact.
const INEXACT: Operand = Operand::Immediate(Value::immediate_flonum(0.0).unwrap());
const JUNK: Operand = Operand::Float(0);

/// See [`Operation::Unbox`].
#[derive(Clone, Copy)]
pub struct Split {
    pub word: Operand,
    pub double: Operand,
}

impl Split {
    /// From the operands of a `Box`.
    pub fn boxed(operands: &[Operand]) -> Split {
        Split { word: operands.get(1).copied().unwrap_or(INEXACT), double: operands[0] }
    }
}

pub fn loop_words(function: &Function) -> Vec<usize> {
    let header = &function.blocks[function.header];
    let boxes = header.instructions.iter().filter(|it| it.operation == Operation::Box);
    let words = boxes.filter_map(|it| it.operands.get(1)?.as_var());
    words.filter_map(|word| header.parameters.iter().position(|&it| it == word)).collect()
}

impl Sweep<'_> {
    /// The value's halves, if they take no work to get.
    pub fn split(&self, value: Operand) -> Option<Split> {
        match value {
            Operand::Var(var) => self.splits.get(&var).copied(),
            _ if self.slots.type_of(value) != Type::FLONUM => None,
            _ => {
                Some(Split::boxed(&[Operand::Float(self.slots.inexact(value)?.nearest.to_bits())]))
            }
        }
    }

    /// The word of a merged value, which has the same type.
    fn word_of(&self, value: Operand) -> Option<Operand> {
        Some(self.splits.get(&value.as_var()?)?.word)
    }

    pub fn type_of_word(&self, value: Operand) -> Type {
        self.word_of(value).map_or(Type::ANY, |word| self.type_of(word))
    }

    /// Where a merged value is known not to be inexact, its word will do.
    pub fn without_merging(&self, value: Operand) -> Operand {
        self.word_of(value).filter(|_| !self.type_of(value).contains(Type::FLONUM)).unwrap_or(value)
    }

    /// What to make a test on, in place of its operands.
    pub fn subjects(&self, test: Test, operands: &[Operand]) -> Operands {
        match (test, operands) {
            (Test::Is(_), &[value]) => [self.word_of(value).unwrap_or(value)][..].into(),
            (Test::Same, &[value, other]) if other.as_fixnum().is_some() => {
                [self.word_of(value).unwrap_or(value), other][..].into()
            }
            _ => operands.into(),
        }
    }

    /// The result of an `Unbox` with no exit, if it is known.
    pub fn double_of(&self, value: Operand) -> Option<Operand> {
        (self.split(value).map(|split| split.double))
            .or_else(|| (!self.type_of(value).contains(Type::FLONUM)).then_some(JUNK))
            .or_else(|| self.facts.double_of(value))
    }

    /// Simplifies a conversion to a double, and gives its result if that is known. Fails with the
    /// exit if that is certain to be taken.
    pub fn convert(&self, conversion: &mut Instruction) -> Result<Option<Operand>, BlockId> {
        let Instruction { operation, operands, exit, .. } = conversion;
        let known = self.type_of(operands[0]);
        match self.split(operands[0]) {
            Some(Split { word: INEXACT, double }) => return Ok(Some(double)),
            Some(Split { word, double }) => *operands = [word, double][..].into(),
            None => {}
        }
        match *operation {
            Operation::Unbox if !known.contains(Type::FLONUM) => return exit.map_or(Ok(None), Err),
            Operation::ToFloat { .. } if known == Type::FIXNUM => operands.truncate(1),
            _ => {}
        }
        Ok(self.facts.result(*operation, operands))
    }

    /// Gives a slow path boxes of its own, so that the path beside it need not make them.
    pub fn box_again(&mut self, operands: &mut [Operand]) {
        for operand in operands.iter_mut().filter(|operand| operand.as_var().is_some()) {
            if let Some(Split { word, double }) = self.split(*operand) {
                let halves = if word == INEXACT { &[double][..] } else { &[double, word] };
                self.types.push(Type::ANY);
                *operand = self.function.append(self.block, Operation::Box, halves, None);
            }
        }
    }

    /// Unboxes or splits a parameter of the current block, which is a join, if that saves boxing.
    pub fn unbox_parameter(&mut self, index: usize, known: Type, sources: &[BlockId]) {
        let argument =
            |&source: &BlockId| self.function.blocks[source].terminator.operands()[index];
        let arguments: Vec<Operand> = sources.iter().map(argument).collect();
        let splits: Vec<Option<Split>> = arguments.iter().map(|&value| self.split(value)).collect();
        let is_inexact = splits.iter().all(|split| split.is_some_and(|it| it.word == INEXACT));
        if !is_inexact && !arguments.iter().any(|&value| self.word_of(value).is_some()) {
            return;
        }
        let double = self.function.variables.push(Representation::Float);
        self.types.push(Type::ANY);
        let word = (!is_inexact).then(|| {
            self.types.push(known);
            self.function.var()
        });
        for ((&source, value), split) in sources.iter().zip(arguments).zip(splits) {
            let Split { word, double } = split.unwrap_or_else(|| self.split_at_end(source, value));
            let Terminator::Jump(_, passed) = &mut self.function.blocks[source].terminator else {
                unreachable!("only a jump passes arguments")
            };
            passed[index] = if is_inexact { double } else { word };
            passed.extend((!is_inexact).then_some(double));
        }
        let parameters = &mut self.function.blocks[self.block].parameters;
        let original = std::mem::replace(&mut parameters[index], word.unwrap_or(double));
        parameters.extend(word.map(|_| double));
        self.keep(match word {
            Some(word) => Instruction::merge(original, word, double),
            None => Instruction::new(Some(original), Operation::Box, &[Operand::Var(double)]),
        });
    }

    /// Splits a value at the end of a block that has already been rewritten.
    fn split_at_end(&mut self, block: BlockId, value: Operand) -> Split {
        let known = value.as_var().map_or_else(|| self.slots.type_of(value), |var| self.types[var]);
        if !known.contains(Type::FLONUM) {
            return Split { word: value, double: JUNK };
        }
        self.types.push(Type::ANY);
        Split { word: value, double: self.function.append(block, Operation::Unbox, &[value], None) }
    }
}
