//! The limits on what macros may do, so that expansion ends soon on any file.

use htdpc_runtime::data::diagnostic::Diagnostic;
use htdpc_runtime::data::reader::MAX_NESTING;
use htdpc_runtime::data::source::Span;

use crate::syntax::{Result, Syntax, blame};

/// How many parts macros may match and copy.
const MAX_WORK: usize = 5_000_000;
/// How many parts they may add to a program.
const MAX_GROWTH: usize = 1_000_000;

#[derive(Default)]
pub struct Budget {
    work: usize,
    growth: usize,
    /// Once a limit is passed, every later use fails with the same error.
    exhausted: Option<Diagnostic>,
}

impl Budget {
    fn check(&self) -> Result<()> {
        self.exhausted.clone().map_or(Ok(()), Err)
    }

    /// Counts the work of the macro `name`, which is used at `span`.
    pub(super) fn spend(&mut self, name: &str, span: Span, work: usize) -> Result<()> {
        self.work += work + 1;
        if self.work > MAX_WORK {
            return Err(self.exhaust(name, span, &format!("takes more than {MAX_WORK} steps")));
        }
        Ok(())
    }

    /// Counts what `result` adds to the `form` that it replaces.
    pub(super) fn admit(&mut self, name: &str, form: &Syntax, result: &Syntax) -> Result<()> {
        self.growth += result.size().saturating_sub(form.size());
        if self.growth > MAX_GROWTH {
            return Err(self.exhaust(
                name,
                form.span,
                &format!("adds more than {MAX_GROWTH} parts"),
            ));
        }
        self.nest(name, form.span, result.depth())
    }

    /// Refuses code that is nested more deeply than text can be.
    pub fn nest(&mut self, name: &str, span: Span, depth: usize) -> Result<()> {
        self.check()?;
        if depth > MAX_NESTING {
            return Err(self.exhaust(
                name,
                span,
                &format!("is nested more than {MAX_NESTING} deep"),
            ));
        }
        Ok(())
    }

    fn exhaust(&mut self, name: &str, span: Span, excess: &str) -> Diagnostic {
        let error = blame(name, span, format!("the expansion of this macro {excess}"));
        self.exhausted
            .insert(error.with_hint("a macro that uses itself needs a case that ends"))
            .clone()
    }
}
