//! What each `check-` form means. As in Racket, a check evaluates and vets its other operands, from
//! left to right, before the expression that it tests.

use std::cmp::Ordering;

use super::property::{Counterexample, Search};
use crate::data::equality::Difference;
use crate::data::expectation::{exact_difference, is_inexact};
use crate::data::number::{Random, Real};
use crate::data::print::{ERROR_WIDTH, Style};
use crate::data::tables::{Check, CheckForm, EntryId};
use crate::execution::engine::{Engine, Stop};
use crate::memory::error::ErrorKind;
use crate::memory::heap::Root;
use crate::{Error, Result, Runtime, Value};

/// Why a check did not pass. Its values are good until the program runs again.
pub enum Failure {
    Stopped(Stop),
    Mismatch(Mismatch),
    Counterexample(Box<Counterexample>),
}

/// An answer that is not the one that a check asked for.
pub enum Mismatch {
    Unequal { actual: Value, expected: Value, tolerance: Option<Value>, difference: Difference },
    NotAMember { actual: Value, choices: Vec<Value> },
    OutOfRange { actual: Value, low: Value, high: Value },
    Unsatisfied { actual: Value, predicate: Value },
    NoError { actual: Value, expected: Option<String> },
    WrongError { actual: Box<Stop>, expected: String },
}

type Outcome<T = ()> = std::result::Result<T, Failure>;

pub fn judge(runtime: &mut Runtime, engine: &mut dyn Engine, check: &Check) -> Outcome {
    let mark = runtime.heap.root(Value::VOID);
    let mut judge = Judge { runtime, engine };
    let outcome = match (check.form, &check.operands[..]) {
        (CheckForm::Expect, &[test, expected]) => judge.expect(test, expected),
        (CheckForm::Random, &[test, expected]) => judge.random(test, expected),
        (CheckForm::Within, &[test, expected, tolerance]) => {
            judge.within(test, expected, tolerance)
        }
        (CheckForm::Error, &[test]) => judge.error(test, None),
        (CheckForm::Error, &[test, message]) => judge.error(test, Some(message)),
        (CheckForm::MemberOf, [test, choices @ ..]) => judge.member_of(*test, choices),
        (CheckForm::Range, &[test, low, high]) => judge.range(test, low, high),
        (CheckForm::Satisfied, &[test, predicate]) => judge.satisfied(test, predicate),
        (CheckForm::Property, &[property, try_once]) => judge.property(property, try_once),
        (form, operands) => unreachable!("{} with {} operands", form.name(), operands.len()),
    };
    runtime.heap.release_roots(mark);
    outcome
}

struct Judge<'a> {
    runtime: &'a mut Runtime,
    engine: &'a mut dyn Engine,
}

impl Judge<'_> {
    fn expect(&mut self, test: EntryId, expected: EntryId) -> Outcome {
        let expected = self.keep(expected)?;
        self.refuse_function(expected, "check-expect cannot compare functions.")?;
        self.compare_exactly(test, expected)
    }

    /// Both expressions draw the same random numbers.
    fn random(&mut self, test: EntryId, expected: EntryId) -> Outcome {
        let source = Random::from_seed(self.runtime.random.generator().u64(..));
        self.runtime.random = source.clone();
        let expected = self.keep(expected)?;
        self.runtime.random = source;
        self.compare_exactly(test, expected)
    }

    fn compare_exactly(&mut self, test: EntryId, expected: Root) -> Outcome {
        if is_inexact(self.kept(expected)) {
            let number = self.display(self.kept(expected));
            return refuse(format!(
                "check-expect cannot compare inexact numbers. Try (check-within test {number} range)."
            ));
        }
        let (actual, expected) = (self.evaluate(test)?, self.kept(expected));
        match exact_difference(self.runtime, actual, expected)? {
            None => Ok(()),
            Some(difference) => {
                fail(Mismatch::Unequal { actual, expected, tolerance: None, difference })
            }
        }
    }

    fn within(&mut self, test: EntryId, expected: EntryId, tolerance: EntryId) -> Outcome {
        let (expected, tolerance) = (self.keep(expected)?, self.keep(tolerance)?);
        if !self.kept(tolerance).is_number() {
            let given = self.display(self.kept(tolerance));
            return refuse(format!(
                "check-within: expects an inexact number for the range. {given} is not inexact."
            ));
        }
        self.refuse_function(expected, "check-within cannot compare functions.")?;
        let actual = self.evaluate(test)?;
        let (expected, tolerance) = (self.kept(expected), self.kept(tolerance));
        match difference_beyond(self.runtime, actual, expected, tolerance)? {
            None => Ok(()),
            Some(difference) => {
                fail(Mismatch::Unequal { actual, expected, tolerance: Some(tolerance), difference })
            }
        }
    }

    fn error(&mut self, test: EntryId, message: Option<EntryId>) -> Outcome {
        let expected = message.map(|message| self.expected_message(message)).transpose()?;
        match (self.engine.evaluate(self.runtime, test), expected) {
            (Ok(actual), expected) => fail(Mismatch::NoError { actual, expected }),
            (Err(stop), _) if stop.error.kind() != ErrorKind::Program => Err(stop.into()),
            (Err(stop), Some(expected)) if stop.error.whole_message() != expected => {
                fail(Mismatch::WrongError { actual: Box::new(stop), expected })
            }
            (Err(_), _) => Ok(()),
        }
    }

    fn expected_message(&mut self, entry: EntryId) -> Outcome<String> {
        let message = self.evaluate(entry)?;
        match message.as_text() {
            Some(text) => Ok(text.to_string()),
            None => refuse(format!(
                "check-error: expects a string (the expected error message) for the second \
                 argument. Given {}",
                self.runtime.show(message, Style::Write, ERROR_WIDTH)
            )),
        }
    }

    fn member_of(&mut self, test: EntryId, choices: &[EntryId]) -> Outcome {
        let choices =
            choices.iter().map(|&choice| self.keep(choice)).collect::<Outcome<Vec<_>>>()?;
        for &choice in &choices {
            self.refuse_function(choice, "check-member-of: cannot compare functions.")?;
        }
        let actual = self.evaluate(test)?;
        let choices: Vec<Value> = choices.into_iter().map(|choice| self.kept(choice)).collect();
        for &choice in &choices {
            if exact_difference(self.runtime, actual, choice)?.is_none() {
                return Ok(());
            }
        }
        fail(Mismatch::NotAMember { actual, choices })
    }

    fn range(&mut self, test: EntryId, low: EntryId, high: EntryId) -> Outcome {
        let (low, high) = (self.keep(low)?, self.keep(high)?);
        for (bound, name) in [(self.kept(low), "minimum"), (self.kept(high), "maximum")] {
            if !bound.is_number() {
                let given = self.display(bound);
                return refuse(format!(
                    "check-range: expects a number for the {name} value. Given {given}"
                ));
            }
        }
        let (actual, low, high) = (self.evaluate(test)?, self.kept(low), self.kept(high));
        if is_at_most(low, actual) && is_at_most(actual, high) {
            Ok(())
        } else {
            fail(Mismatch::OutOfRange { actual, low, high })
        }
    }

    fn satisfied(&mut self, test: EntryId, predicate: EntryId) -> Outcome {
        let (predicate, actual) = (self.keep(predicate)?, self.keep(test)?);
        if self.runtime.resolve_call(self.kept(predicate), 1).is_err() {
            let given = self.runtime.describe(self.kept(predicate));
            return refuse(format!(
                "check-satisfied: expects function of one argument in second position. Given {given}"
            ));
        }
        let (function, argument) = (self.kept(predicate), self.kept(actual));
        let answer = self.engine.call(self.runtime, function, &[argument])?;
        let (predicate, actual) = (self.kept(predicate), self.kept(actual));
        match answer.as_boolean() {
            Some(true) => Ok(()),
            Some(false) => fail(Mismatch::Unsatisfied { actual, predicate }),
            None => refuse(format!(
                "{} [as predicate in check-satisfied]: is expected to return a boolean, but it \
                 returned {}",
                self.runtime.describe(predicate),
                self.runtime.describe(answer)
            )),
        }
    }

    fn property(&mut self, property: EntryId, try_once: EntryId) -> Outcome {
        let (property, try_once) = (self.keep(property)?, self.keep(try_once)?);
        let search = Search { runtime: self.runtime, engine: self.engine, property, try_once };
        search.run()?.map_or(Ok(()), |found| Err(Failure::Counterexample(Box::new(found))))
    }

    fn evaluate(&mut self, entry: EntryId) -> Outcome<Value> {
        Ok(self.engine.evaluate(self.runtime, entry)?)
    }

    /// Evaluates an operand whose value must outlast the evaluation of another.
    fn keep(&mut self, entry: EntryId) -> Outcome<Root> {
        let value = self.evaluate(entry)?;
        Ok(self.runtime.heap.root(value))
    }

    fn kept(&self, root: Root) -> Value {
        self.runtime.heap.rooted(root)
    }

    fn refuse_function(&self, operand: Root, complaint: &str) -> Outcome {
        if self.kept(operand).as_closure().is_some() { refuse(complaint) } else { Ok(()) }
    }

    fn display(&self, value: Value) -> String {
        self.runtime.show(value, Style::Display, ERROR_WIDTH)
    }
}

/// Compares as `check-within` does.
fn difference_beyond(
    runtime: &Runtime,
    actual: Value,
    expected: Value,
    tolerance: Value,
) -> Result<Option<Difference>> {
    let wrong = || runtime.expects("check-within", "a non-negative real for the range", tolerance);
    let limit = Real::from_value(tolerance).filter(Real::is_non_negative).ok_or_else(wrong)?;
    runtime.difference_beyond(actual, expected, &limit)
}

fn is_at_most(left: Value, right: Value) -> bool {
    let reals = Real::from_value(left).zip(Real::from_value(right));
    reals.and_then(|(left, right)| left.compare(&right)).is_some_and(Ordering::is_le)
}

fn fail(mismatch: Mismatch) -> Outcome {
    Err(Failure::Mismatch(mismatch))
}

/// Fails a check that is wrongly written.
fn refuse<T>(complaint: impl Into<String>) -> Outcome<T> {
    Err(Error::new(complaint).into())
}

impl From<Stop> for Failure {
    fn from(stop: Stop) -> Failure {
        Failure::Stopped(stop)
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        Failure::Stopped(error.into())
    }
}
