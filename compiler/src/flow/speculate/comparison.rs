//! Inline comparison of numbers.

use std::cmp::Ordering;

use super::Emitter;
use super::arithmetic::{Number, Paths, Zero};
use crate::flow::{BlockId, Comparison, Operand, Terminator, Test, Type};

impl Emitter<'_> {
    /// Branches on `(< a b c …)` and the like.
    pub fn compare_all(
        &mut self,
        comparison: Comparison,
        operands: &[Operand],
        yes: BlockId,
        no: BlockId,
    ) -> Option<()> {
        let numbers: Vec<Number> = operands.iter().map(|&value| self.number(value)).collect();
        let pairs = numbers.windows(2).map(|pair| Some((self.paths(pair[0], pair[1])?, pair)));
        let pairs = pairs.collect::<Option<Vec<_>>>()?;
        let (&(last_paths, last), earlier) = pairs.split_last()?;
        pairs.iter().for_each(|(_, pair)| self.allow_for_fractions(pair[0], pair[1]));
        // An operand must be a real number even if the answer is settled before its turn.
        for number in &numbers[2..] {
            if self.slots.inexact(number.value).is_none() {
                let likely = number.kinds & Type::MIXED;
                self.expect(number.value, likely);
            }
        }
        for &(paths, pair) in earlier {
            let next = self.function.block();
            self.compare(comparison, paths, [pair[0], pair[1]], next, no);
            self.block = next;
        }
        self.compare(comparison, last_paths, [last[0], last[1]], yes, no);
        Some(())
    }

    fn compare(
        &mut self,
        comparison: Comparison,
        paths: Paths,
        [x, y]: [Number; 2],
        yes: BlockId,
        no: BlockId,
    ) {
        let inexact = (paths == Paths::Both).then(|| self.continue_if_integers(x, y));
        if paths != Paths::Float {
            let operands = [x, y].map(|number| self.expect(number.value, Type::FIXNUM));
            self.branch(Test::Compare(comparison), &operands, yes, no);
        }
        let (x, y) = match inexact {
            Some(block) => {
                self.block = block;
                (x, y)
            }
            None if paths == Paths::Float => (x, y),
            None => return,
        };
        let operands = [self.float(x, Zero::Positive), self.float(y, Zero::Positive)];
        // No double lies between an exact constant and its rounding, so only a tie needs care.
        let rounding =
            |n: Number| self.slots.inexact(n.value).map_or(Ordering::Equal, |c| c.rounding);
        let comparison = match (comparison, rounding(x).reverse().then(rounding(y))) {
            (_, Ordering::Equal) => comparison,
            (Comparison::Equal, _) => return self.finish(Terminator::jump(no)),
            (_, Ordering::Less) => Comparison::LessOrEqual,
            (_, Ordering::Greater) => Comparison::Less,
        };
        self.branch(Test::FloatCompare(comparison), &operands, yes, no);
    }
}
