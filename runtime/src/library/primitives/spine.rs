//! Walking along a list that may turn out to be dotted or cyclic.

use crate::{Error, Result, Runtime, Value};

/// An iterator over a list's items that always ends. In a cycle, it ends after it has given every
/// item at least once. This is Brent's method, whose cost hides behind the load of the next pair.
#[derive(Clone)]
pub struct Spine {
    list: Value,
    rest: Value,
    /// The pair that was passed when the count was last a power of two.
    milestone: Value,
    count: usize,
}

impl Spine {
    #[inline]
    pub fn of(list: Value) -> Spine {
        Spine { list, rest: list, milestone: Value::EMPTY, count: 0 }
    }

    /// What has not been passed yet.
    #[inline]
    pub fn rest(&self) -> Value {
        self.rest
    }

    /// Once the items have run out, their number, or why `name` cannot take the list.
    #[inline]
    pub fn finish(&self, runtime: &Runtime, name: &str) -> Result<usize> {
        if self.rest == Value::EMPTY { Ok(self.count) } else { Err(self.complaint(runtime, name)) }
    }

    /// The length of a list for the primitive `name`.
    #[inline]
    pub fn measure(runtime: &Runtime, name: &str, list: Value) -> Result<usize> {
        match runtime.heap.finite_list(list) {
            Some(items) => Ok(items.count()),
            None => Spine::measure_warily(runtime, name, list),
        }
    }

    #[cold]
    fn measure_warily(runtime: &Runtime, name: &str, list: Value) -> Result<usize> {
        let mut spine = Spine::of(list);
        spine.by_ref().for_each(drop);
        spine.finish(runtime, name)
    }

    #[cold]
    fn complaint(&self, runtime: &Runtime, name: &str) -> Error {
        match self.rest.as_pair() {
            Some(_) => Error::new(format!("{name}: {} is circular", runtime.describe(self.list))),
            None => runtime.expects(name, "a list", self.list),
        }
    }
}

impl Iterator for Spine {
    type Item = Value;

    #[inline]
    fn next(&mut self) -> Option<Value> {
        let pair = self.rest.as_pair().filter(|_| self.rest != self.milestone)?;
        self.count += 1;
        if self.count.is_power_of_two() {
            self.milestone = self.rest;
        }
        self.rest = pair.rest();
        Some(pair.first())
    }
}

/// Whether the value is a list with an end.
pub fn is_proper_list(value: Value) -> bool {
    let mut spine = Spine::of(value);
    value.as_list().is_some() && {
        spine.by_ref().for_each(drop);
        spine.rest == Value::EMPTY
    }
}
