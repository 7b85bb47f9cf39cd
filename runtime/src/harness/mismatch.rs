//! Puts a failed check into words: both values, and where they first differ.

use super::checks::Mismatch;
use super::explain::Explainer;
use super::record::{CheckStatus, Verdict};
use crate::Value;
use crate::data::diagnostic::{Diagnostic, Phase, Severity};
use crate::data::equality::{Difference, Step};
use crate::data::print::{Style, write_string};
use crate::data::tables::Check;
use crate::data::terminal::{counted, printable, shorten};

/// The most characters of a value that a record keeps.
const RECORDED: usize = 10_000;
/// The most that are laid out for people.
const LAID_OUT: usize = 2000;
/// The most that go into a sentence.
const QUOTED: usize = 60;
/// The columns before a value, which hold its label.
const MARGIN: usize = "  expected: ".len();

/// What was found or what was wanted, as words and values.
type Phrase<'a> = Vec<Piece<'a>>;

enum Piece<'a> {
    Words(&'a str),
    Value(Value),
    /// An error's message, which is shown as a string.
    Message(&'a str),
}

impl Explainer<'_> {
    pub fn mismatch(self, check: &Check, mismatch: &Mismatch) -> Verdict {
        let form = check.form.name();
        let (complaint, actual, expected) = phrases(mismatch);
        let mut diagnostic =
            Diagnostic::new(Phase::Run, check.span, format!("{form}: {complaint}"));
        let mut details = vec![self.row("actual:", &actual), self.row("expected:", &expected)];
        let mut message = format!(
            "{form}: expected {}, but got {}",
            self.line(&expected, QUOTED),
            self.line(&actual, QUOTED)
        );
        let mut error_span = None;
        match mismatch {
            Mismatch::Unequal { difference, .. } => {
                if let Some(sentence) = self.locate(difference) {
                    details.push(printable(&sentence));
                    message += &format!("; {sentence}");
                }
                details.extend(self.contrast(check, difference).iter().map(|line| printable(line)));
            }
            Mismatch::WrongError { actual, .. } => error_span = self.diagnose(actual).span,
            _ => {}
        }
        diagnostic.labels.extend(error_span.map(|span| (span, "the error arose here".to_owned())));
        let recorded = match mismatch {
            Mismatch::Unequal { expected, .. } => vec![Piece::Value(*expected)],
            _ => expected,
        };
        Verdict {
            status: CheckStatus::Failed,
            message: Some(message),
            actual: Some(self.line(&actual, RECORDED)),
            expected: Some(self.line(&recorded, RECORDED)),
            error_place: error_span.map(|span| self.renderer.place(span)),
            explanation: self.renderer.render(Severity::Failure, &diagnostic, &details),
        }
    }

    /// A label, and a phrase that is laid out beside it.
    fn row(self, label: &str, phrase: &Phrase) -> String {
        let width = self.renderer.style().width - MARGIN;
        let text = spell(phrase, LAID_OUT, |value| self.runtime.lay_out(value, width, LAID_OUT));
        let indentation = MARGIN - 2;
        let text = printable(&text).replace('\n', &format!("\n{:indentation$}", ""));
        format!("{label:indentation$}{text}")
    }

    fn line(self, phrase: &Phrase, cap: usize) -> String {
        spell(phrase, cap, |value| self.runtime.show(value, Style::Print, cap))
    }

    /// Says where two values first differ, unless that is plain to see.
    fn locate(self, Difference { path, left, right }: &Difference) -> Option<String> {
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

    /// What the differing parts have to say, if they are objects such as images.
    fn contrast(self, check: &Check, difference: &Difference) -> Vec<String> {
        let objects = difference.left.as_any_foreign().zip(difference.right.as_any_foreign());
        objects.map_or(Vec::new(), |(actual, expected)| {
            let label = format!("line-{}", self.renderer.place(check.span).line);
            actual.contrast(&*expected, &self.runtime.gallery, &label)
        })
    }

    /// `, at posn-x of item 3`
    fn route(self, path: &[Step]) -> String {
        const LONGEST: usize = 6;
        let mut steps: Vec<_> =
            path.iter().rev().take(LONGEST).map(|&step| self.step(step)).collect();
        if path.len() > LONGEST {
            steps.push(format!("a part at depth {}", path.len() - LONGEST));
        }
        if steps.is_empty() { String::new() } else { format!(", at {}", steps.join(" of ")) }
    }

    fn step(self, step: Step) -> String {
        match step {
            Step::Item(index) => format!("item {}", index + 1),
            Step::Rest(count) => format!("what follows item {count}"),
            Step::Element(index) => format!("index {index}"),
            Step::Field(structure, index) => {
                let structure = &self.runtime.tables.structures[structure];
                format!("{}-{}", structure.name, structure.fields[index])
            }
            Step::Contents => "the contents".to_owned(),
            Step::Key(key) => format!("key {}", self.quote(key)),
        }
    }

    fn quote(self, value: Value) -> String {
        self.runtime.show(value, Style::Print, QUOTED)
    }
}

/// The complaint, what was found, and what was wanted.
fn phrases(mismatch: &Mismatch) -> (&'static str, Phrase<'_>, Phrase<'_>) {
    use Piece::{Message, Value, Words};
    match *mismatch {
        Mismatch::Unequal { actual, expected, tolerance: None, .. } => (
            "the actual value differs from the expected one",
            vec![Value(actual)],
            vec![Value(expected)],
        ),
        Mismatch::Unequal { actual, expected, tolerance: Some(tolerance), .. } => (
            "the actual value is not close enough to the expected one",
            vec![Value(actual)],
            vec![Value(expected), Words(" within "), Value(tolerance)],
        ),
        Mismatch::NotAMember { actual, ref choices } => {
            let choices = choices.iter().flat_map(|&choice| [Words(" or "), Value(choice)]);
            (
                "the actual value is none of the choices",
                vec![Value(actual)],
                choices.skip(1).collect(),
            )
        }
        Mismatch::OutOfRange { actual, low, high } => (
            "the actual value is not in the range",
            vec![Value(actual)],
            vec![Words("a number from "), Value(low), Words(" to "), Value(high)],
        ),
        Mismatch::Unsatisfied { actual, predicate } => (
            "the actual value does not satisfy the predicate",
            vec![Value(actual)],
            vec![Words("a value that satisfies "), Value(predicate)],
        ),
        Mismatch::NoError { actual, ref expected } => {
            let error = |message| vec![Words("the error "), Message(message)];
            let expected = expected.as_deref().map_or(vec![Words("an error")], error);
            ("there was no error", vec![Value(actual)], expected)
        }
        Mismatch::WrongError { ref actual, ref expected } => (
            "the error has a different message",
            vec![Words("the error "), Message(actual.error.message())],
            vec![Words("the error "), Message(expected)],
        ),
    }
}

/// Writes a phrase out. `print` cuts a value off with dots at `cap` characters.
fn spell(phrase: &Phrase, cap: usize, print: impl Fn(Value) -> String) -> String {
    let piece = |piece: &Piece| match *piece {
        Piece::Words(words) => words.to_owned(),
        Piece::Message(message) => literal(message.chars(), cap),
        Piece::Value(value) => match print(value) {
            text if cap > QUOTED && text.len() >= cap && text.ends_with("...") => {
                format!("{text} [truncated after {cap} characters]")
            }
            text => text,
        },
    };
    phrase.iter().map(piece).collect()
}

/// A string literal of about `cap` characters at most.
fn literal(characters: impl Iterator<Item = char>, cap: usize) -> String {
    let mut text = String::new();
    write_string(characters.take(cap), &mut text);
    shorten(&text, cap)
}
