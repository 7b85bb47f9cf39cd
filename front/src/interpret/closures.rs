//! Where a function finds each variable: in its frame, in its closure, or in an outer closure.
//!
//! A closure holds a copy of each outer variable that its code needs. In a deep nest whose innermost
//! function uses every parameter, that would cost the square of the depth. So beyond [`FLAT_LEVELS`]
//! a closure copies only from the function directly around it, and holds two links for the rest: to
//! that function's closure, and to one further out. The second skips as a Fenwick tree does, which
//! keeps every closure within a few links.

use rustc_hash::FxHashMap;

use super::code::Instruction;
use crate::core::Variable;

const FLAT_LEVELS: usize = 64;

/// The positions of the links in a closure that has them.
const NEAR: usize = 0;
const FAR: usize = 1;
const LINKS: usize = 2;

/// The functions around the expression that is being translated. Level 0 is outside them all.
#[derive(Default)]
pub struct Nest {
    /// Each variable's level, and its slot in that level's frame.
    homes: FxHashMap<Variable, (usize, usize)>,
    /// From level 1 on.
    closures: Vec<Closure>,
}

#[derive(Default)]
struct Closure {
    variables: Vec<Variable>,
    positions: FxHashMap<Variable, usize>,
}

impl Nest {
    pub fn bind(&mut self, variable: Variable, slot: usize) {
        self.homes.insert(variable, (self.closures.len(), slot));
    }

    pub fn enter(&mut self) {
        self.closures.push(Closure::default());
    }

    /// Ends the innermost function. Adds the code that pushes what its closure holds, and counts that.
    pub fn leave(&mut self, code: &mut Vec<Instruction>) -> usize {
        let level = self.closures.len();
        let Closure { variables, .. } = self.closures.pop().expect("a function was entered");
        if level > FLAT_LEVELS {
            self.push_closure(level - 1, code);
            self.push_closure(far_link(level), code);
        }
        variables.iter().for_each(|&variable| self.push(variable, code));
        first_copy(level) + variables.len()
    }

    /// Adds the code that pushes a variable, or its cell.
    pub fn push(&mut self, variable: Variable, code: &mut Vec<Instruction>) {
        let (level, (home, slot)) = (self.closures.len(), self.homes[&variable]);
        if home == level {
            return code.push(Instruction::Local(slot));
        }
        let holder = level.min(FLAT_LEVELS).max(home + 1);
        let Closure { variables, positions } = &mut self.closures[holder - 1];
        let position = *positions.entry(variable).or_insert_with(|| {
            variables.push(variable);
            first_copy(holder) + variables.len() - 1
        });
        if holder == level {
            return code.push(Instruction::Captured(position));
        }
        self.push_closure(holder, code);
        code.push(Instruction::CapturedBy(position));
    }

    fn push_closure(&self, target: usize, code: &mut Vec<Instruction>) {
        code.push(Instruction::Local(0));
        let mut level = self.closures.len();
        while level > target {
            let link;
            (link, level) =
                if far_link(level) >= target { (FAR, far_link(level)) } else { (NEAR, level - 1) };
            code.push(Instruction::CapturedBy(link));
        }
    }
}

fn far_link(level: usize) -> usize {
    (level & (level - 1)).max(FLAT_LEVELS)
}

fn first_copy(level: usize) -> usize {
    if level > FLAT_LEVELS { LINKS } else { 0 }
}
