//! The values that name files. A program writes them with `/`, and nothing here touches a file.

use std::any::Any;
use std::hash::BuildHasher;
use std::path::Path;

use rustc_hash::FxBuildHasher;

use crate::memory::value::Foreign;
use crate::{Result, platform};

/// The name is not empty, and has no NUL.
pub struct FilePath(pub String);

impl FilePath {
    pub(crate) fn of(path: &Path) -> FilePath {
        FilePath(platform::plain_spelling(path).to_string_lossy().into_owned())
    }
}

impl Foreign for FilePath {
    fn printed(&self) -> String {
        format!("#<path:{}>", self.0)
    }

    fn displayed(&self) -> String {
        self.0.clone()
    }

    fn bytes(&self) -> usize {
        size_of::<FilePath>() + self.0.len()
    }

    fn equals(&self, other: &dyn Foreign) -> Result<bool> {
        Ok((other as &dyn Any).downcast_ref().is_some_and(|FilePath(name)| *name == self.0))
    }

    fn hash_code(&self) -> u64 {
        FxBuildHasher.hash_one(&self.0)
    }
}
