//! Keywords such as `#:name`, which exist only as quoted data.

use std::any::Any;

use super::Foreign;
use crate::Result;

pub struct Keyword(pub String);

impl Foreign for Keyword {
    fn printed(&self) -> String {
        format!("#:{}", self.0)
    }

    fn bytes(&self) -> usize {
        self.0.len()
    }

    fn equals(&self, other: &dyn Foreign) -> Result<bool> {
        Ok((other as &dyn Any).downcast_ref().is_some_and(|Keyword(name)| *name == self.0))
    }
}
