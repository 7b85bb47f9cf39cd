//! Keeps a comparison from going round a cycle, or down a shared part again and again.
//!
//! Two objects that are met a second time may be assumed equal, since any difference between them
//! will show on the first visit. Recording every visit would be slow, so long unrecorded stretches
//! alternate with short recorded ones, and a recorded one goes on while it keeps finding repeats.
//! (Adams and Dybvig, "Efficient nondestructive equality checking for trees and graphs".)

use rustc_hash::FxHashMap;

use crate::data::interrupt;
use crate::{Result, Value};

const UNRECORDED_VISITS: u32 = 2000;
const RECORDED_VISITS: u32 = 40;

pub struct Assumptions {
    /// Counts down through an unrecorded stretch and then a recorded one.
    countdown: u32,
    /// A union-find forest of the objects that are assumed equal.
    parents: FxHashMap<Value, Value>,
}

impl Assumptions {
    #[inline]
    pub fn new() -> Assumptions {
        let countdown = UNRECORDED_VISITS + RECORDED_VISITS;
        Assumptions { countdown, parents: FxHashMap::default() }
    }

    /// Notes a visit, and says whether the two objects need no further look.
    #[inline]
    pub fn already_equal(&mut self, left: Value, right: Value) -> Result<bool> {
        self.countdown -= 1;
        if self.countdown >= RECORDED_VISITS { Ok(false) } else { self.record(left, right) }
    }

    #[cold]
    fn record(&mut self, left: Value, right: Value) -> Result<bool> {
        interrupt::check()?;
        let (left, right) = (self.representative(left), self.representative(right));
        if left == right {
            self.countdown = RECORDED_VISITS;
            return Ok(true);
        }
        self.parents.insert(left, right);
        if self.countdown == 0 {
            // An uneven length keeps the stretches from falling in step with a cycle.
            self.countdown = UNRECORDED_VISITS + self.parents.len() as u32 % 61;
        }
        Ok(false)
    }

    fn representative(&mut self, mut value: Value) -> Value {
        while let Some(&parent) = self.parents.get(&value) {
            let Some(&grandparent) = self.parents.get(&parent) else { return parent };
            self.parents.insert(value, grandparent);
            value = grandparent;
        }
        value
    }
}
