//! What the testing libraries tell the harness.

use std::rc::Rc;

use crate::data::control::Caught;
use crate::data::number::{Number, Real};
use crate::data::print::Style;
use crate::data::tables::{Id, SiteId};
use crate::data::unit_tests::{Complaint, TestOutcome, TestResult};
use crate::memory::symbols::Symbol;
use crate::memory::value::List;
use crate::{Result, Runtime, Value, primitives};

/// The most characters of a value that a result keeps.
const KEPT: usize = 10_000;
/// About what a result takes, with its record and its explanation, apart from the values.
const RESULT_BYTES: usize = 512;

primitives!(
    /// Prints how many of the file's check-expect forms and their kin passed, once they have run.
    #[primitive("test", COURSE, Impure)]
    #[example("(void? (test))", "#t")]
    fn test(runtime: &mut Runtime) {
        runtime.unit_tests.wants_summary = true;
    }

    /// Where the program began the innermost test.
    #[primitive("%test-site", INTERNAL, Impure)]
    fn test_site(runtime: &mut Runtime) -> Option<usize> {
        runtime.control.innermost().map(|catcher| catcher.site.index())
    }

    #[primitive("%begin-test!", INTERNAL, Impure)]
    fn begin_test(runtime: &mut Runtime) -> Result<()> {
        if runtime.control.tests == 1 { runtime.unit_tests.pass_milestone() } else { Ok(()) }
    }

    #[primitive("%end-test!", INTERNAL, Impure)]
    fn end_test(runtime: &mut Runtime) -> Result<()> {
        if runtime.control.tests > 0 {
            return Ok(());
        }
        let hint = "this happened after the test that is shown, and before the next";
        runtime.unit_tests.pass_milestone().map_err(|error| error.with_hint(hint))
    }

    /// Records a test. It passed unless something was `caught`, which is a check's failure if
    /// `details` is a list: the exception's message, and then each `(label value is-text)`.
    #[primitive("%record-test!", INTERNAL, Impure)]
    fn record_test(
        runtime: &mut Runtime,
        form: Symbol,
        name: Value,
        site: Value,
        caught: Value,
        details: Value,
    ) -> Result<()> {
        let mut bytes = RESULT_BYTES;
        let outcome = match (caught.as_foreign::<Caught>(), details.as_list()) {
            (None, _) => TestOutcome::Passed,
            (Some(caught), None) => TestOutcome::Stopped(caught),
            (Some(caught), Some(details)) => {
                TestOutcome::Failed(caught, Box::new(complaint(runtime, details, &mut bytes)?))
            }
        };
        let name = name.as_text().map(|_| runtime.show(name, Style::Display, KEPT));
        runtime.unit_tests.bytes += bytes + name.as_ref().map_or(0, String::len);
        runtime.heap.ensure_room(runtime.unit_tests.bytes.div_ceil(RESULT_BYTES), RESULT_BYTES)?;
        let form = runtime.symbols.name(form).to_owned();
        let site = site.as_count().map_or(SiteId::LIBRARY, SiteId::new);
        runtime.unit_tests.results.push(TestResult { form, name, site, outcome });
        Ok(())
    }

    #[primitive("%graded?", INTERNAL, Impure)]
    fn is_graded(runtime: &mut Runtime) -> bool {
        runtime.files.confinement.is_some()
    }

    /// Whether it is an exception, and not a limit or the like.
    #[primitive("%caught-exception?", INTERNAL, Impure)]
    fn is_exception(_: &mut Runtime, caught: Rc<Caught>) -> bool {
        caught.is_exception()
    }

    /// Like `equal?`, except that numbers need only be close.
    #[primitive("%equal-within?", INTERNAL, Impure)]
    fn is_within(
        runtime: &mut Runtime,
        left: Value,
        right: Value,
        tolerance: Value,
    ) -> Result<bool> {
        let wrong = || runtime.expects("check-within", "a real", tolerance);
        let tolerance = Real::from_value(tolerance).ok_or_else(wrong)?;
        let difference = runtime.first_difference(left, right, |x, y| {
            let numbers = Number::from_value(x).zip(Number::from_value(y));
            Ok(numbers.map(|(x, y)| x.is_within(&y, &tolerance)))
        });
        Ok(difference?.is_none())
    }
);

fn complaint(runtime: &Runtime, mut details: List, bytes: &mut usize) -> Result<Complaint> {
    let reason = details.next().map(|it| runtime.show(it, Style::Display, KEPT));
    let mut has_operands = true;
    let (mut complaint, mut actual, mut expected) = (Complaint::default(), None, None);
    for detail in details.filter_map(Value::as_list) {
        let [label, value, is_text] = detail.collect::<Vec<_>>()[..] else { continue };
        let label = runtime.show(label, Style::Display, KEPT);
        let is_text = is_text != Value::FALSE || matches!(&*label, "name" | "message");
        let text = runtime.show(value, if is_text { Style::Display } else { Style::Print }, KEPT);
        *bytes += 3 * text.len();
        has_operands &= label != "params" || value != Value::EMPTY;
        match &*label {
            "name" => complaint.check = Some(text),
            "message" => complaint.message = Some(text),
            "actual" => (complaint.actual, actual) = (Some(text), Some(value)),
            "expected" => (complaint.expected, expected) = (Some(text), Some(value)),
            label => complaint.others.push((label.to_owned(), text)),
        }
    }
    // The operands would say nothing new.
    if !has_operands || actual.is_some() || complaint.others.iter().any(|it| it.0 == "exn-message")
    {
        complaint.others.retain(|(label, _)| label != "params");
    }
    match reason.filter(|it| !it.is_empty()).inspect(|it| *bytes += 3 * it.len()) {
        Some(reason) if complaint.message.is_some() => {
            complaint.others.insert(0, ("reason".to_owned(), reason))
        }
        reason => complaint.message = complaint.message.or(reason),
    }
    if let (Some("check-equal?"), Some(actual), Some(expected)) =
        (complaint.check.as_deref(), actual, expected)
    {
        let difference = runtime.first_difference(actual, expected, |_, _| Ok(None))?;
        complaint.difference = difference.and_then(|it| runtime.locate(&it));
    }
    Ok(complaint)
}
