//! Puts a failed check into words: both values, and where they first differ.

use super::checks::Mismatch;
use super::explain::Explainer;
use super::record::{CheckStatus, Verdict};
use crate::Value;
use crate::data::diagnostic::{Diagnostic, Phase, Severity};
use crate::data::difference::{QUOTED, literal};
use crate::data::equality::Difference;
use crate::data::print::Style;
use crate::data::tables::Check;
use crate::data::terminal::printable;

/// The most characters of a value that a record keeps.
const RECORDED: usize = 10_000;
/// The most that are laid out for people.
const LAID_OUT: usize = 2000;
/// The columns before a value, which hold its label.
const MARGIN: usize = "  expected: ".len();

/// What was found or what was wanted, as words and values.
type Phrase<'a> = Vec<Piece<'a>>;

enum Piece<'a> {
    Words(&'a str),
    Value(Value),
    /// An error's message, which is shown as a string.
    Message(String),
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
                if let Some(sentence) = self.runtime.locate(difference) {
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

    /// What the differing parts have to say, if they are objects such as images.
    fn contrast(self, check: &Check, difference: &Difference) -> Vec<String> {
        let objects = difference.left.as_any_foreign().zip(difference.right.as_any_foreign());
        objects.map_or(Vec::new(), |(actual, expected)| {
            let label = format!("line-{}", self.renderer.place(check.span).line);
            actual.contrast(&*expected, &self.runtime.gallery, &label)
        })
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
            let expected = expected.clone().map_or(vec![Words("an error")], error);
            ("there was no error", vec![Value(actual)], expected)
        }
        Mismatch::WrongError { ref actual, ref expected } => (
            "the error has a different message",
            vec![Words("the error "), Message(actual.error.whole_message())],
            vec![Words("the error "), Message(expected.clone())],
        ),
    }
}

/// Writes a phrase out. `print` cuts a value off with dots at `cap` characters.
fn spell(phrase: &Phrase, cap: usize, print: impl Fn(Value) -> String) -> String {
    let piece = |piece: &Piece| match *piece {
        Piece::Words(words) => words.to_owned(),
        Piece::Message(ref message) => literal(message.chars(), cap),
        Piece::Value(value) => match print(value) {
            text if cap > QUOTED && text.len() >= cap && text.ends_with("...") => {
                format!("{text} [truncated after {cap} characters]")
            }
            text => text,
        },
    };
    phrase.iter().map(piece).collect()
}
