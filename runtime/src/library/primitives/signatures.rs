//! What the prelude's signatures and properties need of the runtime.

use super::kernel::Count;
use crate::data::expectation::exact_difference;
use crate::data::print::Style;
use crate::data::signatures::Violation;
use crate::data::tables::{Id, SiteId, StructureId};
use crate::memory::heap::Property;
use crate::memory::value::{Kind, Text};
use crate::{Result, Runtime, Value, primitives};

/// The most characters of a value in a counterexample.
const SHOWN: usize = 2000;

/// What a mutable structure has when some certificate relies on its fields.
const WATCHED: Property = Property(1);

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

    /// Records that an object has passed the signature with this key, and says whether that was on
    /// record already. A record with an odd key lasts until a watched structure changes.
    #[primitive("%certify!", INTERNAL, Impure)]
    fn certify(runtime: &mut Runtime, object: Value, key: Count) -> bool {
        runtime.heap.certify(object, Property(key.0))
    }

    #[primitive("%certified?", INTERNAL, Impure)]
    fn is_certified(runtime: &mut Runtime, object: Value, key: Count) -> bool {
        runtime.heap.is_certified(object, Property(key.0))
    }

    /// Promises that every setter of a structure type calls `%before-change!`.
    #[primitive("%report-changes!", INTERNAL, Impure)]
    fn report_changes(runtime: &mut Runtime, id: StructureId) {
        runtime.precedents.reporting.insert(id);
    }

    /// Watches a structure for changes, and says whether its setters make that possible.
    #[primitive("%watch!", INTERNAL, Impure)]
    fn watch(runtime: &mut Runtime, structure: Value) -> bool {
        let id = structure.as_object(Kind::Structure).map(|it| StructureId(it.variant()));
        runtime.heap.certify(structure, WATCHED);
        id.is_some_and(|id| runtime.precedents.reporting.contains(&id))
    }

    #[primitive("%before-change!", INTERNAL, Impure)]
    fn before_change(runtime: &mut Runtime, structure: Value) {
        if runtime.heap.is_certified(structure, WATCHED) {
            runtime.heap.revoke_certificates();
        }
    }

    /// Records that `wrapper` adds to `function` the checks of the signature with this key.
    #[primitive("%note-wrapper!", INTERNAL, Impure)]
    fn note_wrapper(runtime: &mut Runtime, wrapper: Value, function: Value, key: Count) -> Value {
        let mark = runtime.precedents.layered(key.0, runtime.heap.mark(function));
        runtime.heap.exchange_mark(wrapper, mark);
        wrapper
    }

    /// Whether a function already makes the checks of the signature with this key.
    #[primitive("%wrapped-by?", INTERNAL, Impure)]
    fn is_wrapped_by(runtime: &mut Runtime, function: Value, key: Count) -> bool {
        runtime.precedents.has_layer(runtime.heap.mark(function), key.0)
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
