//! Comparing values whose numbers only have to be close.

use super::Difference;
use crate::data::number::{Number, Real};
use crate::{Error, Result, Runtime, Value};

impl Runtime {
    /// Compares as `equal~?` and `check-within` do. Functions cannot be compared.
    pub fn difference_beyond(
        &self,
        left: Value,
        right: Value,
        tolerance: &Real,
    ) -> Result<Option<Difference>> {
        self.first_difference(left, right, |x, y| {
            if let Some(x) = Number::from_value(x) {
                return Ok(Some(Number::from_value(y).is_some_and(|y| x.is_within(&y, tolerance))));
            }
            let mut parts = [("first", x), ("second", y)].into_iter();
            let Some((side, function)) = parts.find(|(_, part)| part.as_closure().is_some()) else {
                return Ok(None);
            };
            let given = self.describe(function);
            let mut message =
                format!("{side} argument of equality cannot be a function, given {given}");
            if function != left && function != right {
                let (left, right) = (self.describe(left), self.describe(right));
                message += &format!(" (originally comparing {left} and {right})");
            }
            Err(Error::new(message))
        })
    }
}
