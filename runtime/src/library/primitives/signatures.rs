//! What the prelude's signatures and properties need of the runtime.

use super::kernel::Count;
use crate::data::expectation::exact_difference;
use crate::data::print::Style;
use crate::data::signatures::Violation;
use crate::data::tables::{Id, SiteId};
use crate::memory::value::Text;
use crate::{Result, Runtime, Value, primitives};

/// The most characters of a value in a counterexample.
const SHOWN: usize = 2000;

primitives!(
    /// Records that `value` violates the signature at `site`. The subject is a string, or a string
    /// consed onto a subject.
    #[primitive("%record-violation", INTERNAL, Impure)]
    fn record_violation(runtime: &mut Runtime, site: Value, subject: Value, value: Value) {
        if runtime.violations.is_full() {
            return;
        }
        let links = std::iter::successors(Some(subject), |link| Some(link.as_pair()?.rest()));
        let words = links.filter_map(|link| link.as_pair().map_or(link, |it| it.first()).as_text());
        let subject = words.map(|text| text.to_string()).collect::<Vec<_>>().join(" ");
        let site = site.as_count().map_or(SiteId::LIBRARY, SiteId::new);
        runtime.violations.push(Violation { site, subject, value: runtime.describe(value) });
    }

    /// Gives an object a mark, and returns the one that it had, or 0.
    #[primitive("%exchange-mark!", INTERNAL, Impure)]
    fn exchange_mark(runtime: &mut Runtime, object: Value, mark: Count) -> usize {
        runtime.heap.exchange_mark(object, mark.0)
    }

    /// The current trial's next choice, from 0 to `most`.
    #[primitive("%draw", INTERNAL, Impure)]
    fn draw(runtime: &mut Runtime, most: Count) -> usize {
        runtime.trial.draw(most.0)
    }

    /// Adds a line to what is shown if the current trial fails.
    #[primitive("%show-in-counterexample", INTERNAL, Impure)]
    fn show_in_counterexample(runtime: &mut Runtime, label: Text, value: Value) {
        let value = runtime.show(value, Style::Print, SHOWN);
        runtime.trial.shown.push((label.to_string(), value));
    }

    /// Compares as `check-expect` does.
    #[primitive("%exactly-equal?", INTERNAL, Impure)]
    fn exactly_equal(runtime: &mut Runtime, actual: Value, expected: Value) -> Result<bool> {
        Ok(exact_difference(runtime, actual, expected)?.is_none())
    }
);
