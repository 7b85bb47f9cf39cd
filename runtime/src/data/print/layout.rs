//! Breaks a printed line so that it fits a width.
//!
//! A group that fits in what is left of the line stays on it. In any other, the gaps between the
//! items become line breaks, except for the first few:
//!
//! ```text
//! (make-node 1                    (define (f x)
//!            (make-leaf 2)          (g x))
//!            (make-leaf 3))
//! ```

use super::page::{Mark, Page};

pub const PRETTY_WIDTH: usize = 79;

const FORMS_WITH_A_BODY: &[&str] = &[
    "case", "define", "do", "if", "lambda", "let", "let*", "letrec", "set!", "shared", "unless",
    "when", "λ",
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Manner {
    /// For constructor calls: arguments line up, and runs of atoms fill their lines.
    Compact,
    /// For `pretty-print`: one item on each line, unless the list looks like a special form.
    Pretty,
}

/// A group that is being broken.
struct Broken {
    /// How many more gaps stay spaces.
    kept: usize,
    /// Where each of its further lines begins.
    column: usize,
}

pub fn break_lines(page: &Page, width: usize, manner: Manner) -> String {
    let (text, marks) = (page.text.as_str(), page.marks());
    let closers = matching_closers(marks);
    let mut lines = Lines::default();
    let mut groups: Vec<Broken> = Vec::new();
    let (mut copied, mut index) = (0, 0);
    while let Some(&(offset, mark)) = marks.get(index) {
        lines.push(&text[copied..offset]);
        copied = offset;
        let room = width.saturating_sub(lines.column);
        // The text from here to the first gap after mark `last`, if it fits on the line.
        let fitting = |last: usize| {
            let gap = marks.iter().skip(last).take(room + 1).find(|(_, it)| *it == Mark::Gap);
            let run = &text[offset..gap.map_or(text.len(), |&(end, _)| end)];
            run.chars().nth(room).is_none().then_some(run)
        };
        match (mark, groups.last_mut()) {
            (Mark::Open, _) if fitting(closers[index]).is_some() => index = closers[index],
            (Mark::Open, _) => {
                let head = &text[offset..marks.get(index + 1).map_or(offset, |&(end, _)| end)];
                groups.push(manner.broken(head, lines.column, width));
            }
            (Mark::Gap, Some(group)) if group.kept > 0 => group.kept -= 1,
            (Mark::Gap, Some(group)) => {
                let between_atoms = marks[index - 1].1 == Mark::Gap
                    && marks.get(index + 1).is_none_or(|&(_, next)| next != Mark::Open);
                if manner == Manner::Pretty || !between_atoms || fitting(index + 1).is_none() {
                    lines.start(group.column);
                    copied += 1;
                }
            }
            (Mark::Gap | Mark::Close, _) => _ = groups.pop(),
        }
        index += 1;
    }
    lines.push(&text[copied..]);
    lines.text
}

/// For each `Open`, the index of its `Close`, or the end if the text was cut before that.
fn matching_closers(marks: &[(usize, Mark)]) -> Vec<usize> {
    let (mut closers, mut open) = (vec![marks.len(); marks.len()], Vec::new());
    for (index, (_, mark)) in marks.iter().enumerate() {
        match mark {
            Mark::Open => open.push(index),
            Mark::Close => closers[open.pop().unwrap_or(index)] = index,
            Mark::Gap => {}
        }
    }
    closers
}

impl Manner {
    /// How to break a group whose first item is `head` and begins at `column`.
    fn broken(self, head: &str, column: usize, width: usize) -> Broken {
        let second_item = column + head.chars().count() + 1;
        let (kept, column) = match (self, head) {
            (Manner::Pretty, "begin") => (0, column + 1),
            (Manner::Pretty, "and" | "or" | "require" | "provide") => (1, second_item),
            (Manner::Pretty, _) if FORMS_WITH_A_BODY.contains(&head) => (1, column + 1),
            (Manner::Pretty, _) => (0, column),
            // A long list would otherwise march off to the right.
            (Manner::Compact, "cons") => (1, column - 1),
            (Manner::Compact, "shared") => (1, column + 1),
            (Manner::Compact, _) if head.ends_with('(') || second_item > width / 2 => (0, column),
            (Manner::Compact, _) => (1, second_item),
        };
        let deepest = if self == Manner::Pretty { 4 * width } else { width / 2 };
        Broken { kept, column: column.min(deepest) }
    }
}

#[derive(Default)]
struct Lines {
    text: String,
    column: usize,
}

impl Lines {
    fn push(&mut self, text: &str) {
        self.text.push_str(text);
        self.column += text.chars().count();
    }

    fn start(&mut self, column: usize) {
        self.text.push('\n');
        self.text.extend(std::iter::repeat_n(' ', column));
        self.column = column;
    }
}
