//! A keyword as a foreign object, for users of the released interface. A program's own keywords are
//! [`Value::keyword`](super::Value::keyword)s.
#![allow(deprecated)]

use std::any::Any;

use super::Foreign;
use crate::Result;

#[deprecated = "a program's keywords are made by `Value::keyword`"]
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
