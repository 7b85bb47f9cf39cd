//! Puts the first difference between two values into words.

use crate::data::equality::{Difference, Step};
use crate::data::print::{Style, write_string};
use crate::data::terminal::{counted, shorten};
use crate::{Runtime, Value};

/// The most characters of a value that go into a sentence.
pub const QUOTED: usize = 60;

impl Runtime {
    /// Says where two values first differ, unless that is plain to see.
    pub(crate) fn locate(&self, Difference { path, left, right }: &Difference) -> Option<String> {
        let (path, parts) = match (&path[..], left.as_text().zip(right.as_text())) {
            ([outer @ .., Step::Rest(count)], _) if [left, right].contains(&&Value::EMPTY) => {
                let (list, other) =
                    if *left == Value::EMPTY { ("actual", right) } else { ("expected", left) };
                let next = self.quote(other.as_pair().map_or(*other, |pair| pair.first()));
                let items = counted(*count, "item");
                (
                    outer,
                    format!(
                        "the {list} list ends after {items}, but the other goes on with {next}"
                    ),
                )
            }
            (_, Some((left, right))) if left.len().max(right.len()) > QUOTED / 4 => {
                let same = left.chars().zip(right.chars()).take_while(|(x, y)| x == y).count();
                let [left, right] =
                    [left, right].map(|text| literal(text.chars().skip(same), QUOTED / 2));
                (&path[..], format!("from character {}, {left} instead of {right}", same + 1))
            }
            ([], _) => return None,
            _ => (&path[..], format!("{} instead of {}", self.quote(*left), self.quote(*right))),
        };
        Some(format!("first difference{}: {parts}", self.route(path)))
    }

    /// `, at posn-x of item 3`
    fn route(&self, path: &[Step]) -> String {
        const LONGEST: usize = 6;
        let mut steps: Vec<_> =
            path.iter().rev().take(LONGEST).map(|&step| self.step(step)).collect();
        if path.len() > LONGEST {
            steps.push(format!("a part at depth {}", path.len() - LONGEST));
        }
        if steps.is_empty() { String::new() } else { format!(", at {}", steps.join(" of ")) }
    }

    fn step(&self, step: Step) -> String {
        match step {
            Step::Item(index) => format!("item {}", index + 1),
            Step::Rest(count) => format!("what follows item {count}"),
            Step::Element(index) => format!("index {index}"),
            Step::Field(structure, index) => {
                let structure = &self.tables.structures[structure];
                format!("{}-{}", structure.name, structure.fields[index])
            }
            Step::Contents => "the contents".to_owned(),
            Step::Key(key) => format!("key {}", self.quote(key)),
        }
    }

    fn quote(&self, value: Value) -> String {
        self.show(value, Style::Print, QUOTED)
    }
}

/// A string literal of about `cap` characters at most.
pub fn literal(characters: impl Iterator<Item = char>, cap: usize) -> String {
    let mut text = String::new();
    write_string(characters.take(cap), &mut text);
    shorten(&text, cap)
}
