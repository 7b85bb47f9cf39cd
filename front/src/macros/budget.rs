//! The limits on what macros may do, so that expansion ends soon on any file.

use std::time::Duration;

use htdpc_runtime::data::diagnostic::Diagnostic;
use htdpc_runtime::data::reader::MAX_NESTING;
use htdpc_runtime::data::source::Span;

use crate::syntax::{Result, Syntax, blame};

/// How many parts macros may match and copy.
const MAX_WORK: usize = 5_000_000;
/// How many parts they may add to a program.
const MAX_GROWTH: usize = 1_000_000;
/// How many calls their code may make.
const MAX_CALLS: usize = 10_000_000;
/// How much of a processor's time that may take.
const MAX_TIME: Duration = Duration::from_secs(5);

#[derive(Default)]
pub struct Budget {
    work: usize,
    growth: usize,
    calls: usize,
    time: Duration,
    /// Once a limit is passed, every later use fails with the same error.
    exhausted: Option<Diagnostic>,
}

impl Budget {
    pub fn is_exhausted(&self) -> bool {
        self.exhausted.is_some()
    }

    fn check(&self) -> Result<()> {
        self.exhausted.clone().map_or(Ok(()), Err)
    }

    /// Counts the work of the macro `name`, which is used at `span`.
    pub fn spend(&mut self, name: &str, span: Span, work: usize) -> Result<()> {
        self.work += work + 1;
        if self.work > MAX_WORK {
            return Err(self.exhaust(name, span, &format!("takes more than {MAX_WORK} steps")));
        }
        Ok(())
    }

    /// Counts what the code of the macro `name`, which is used at `span`, has done.
    pub fn run(&mut self, name: &str, span: Span, calls: usize, time: Duration) -> Result<()> {
        self.check()?;
        (self.calls, self.time) = (self.calls + calls, self.time + time);
        if self.calls > MAX_CALLS {
            return Err(self.exhaust(name, span, &format!("takes more than {MAX_CALLS} steps")));
        } else if self.time > MAX_TIME {
            return Err(self.exhaust(
                name,
                span,
                &format!("takes more than {MAX_TIME:?} for its steps"),
            ));
        }
        Ok(())
    }

    /// Counts what `result` adds to the `form` that it replaces.
    pub fn admit(&mut self, name: &str, form: &Syntax, result: &Syntax) -> Result<()> {
        self.grow(name, form.span, result.size().saturating_sub(form.size()))?;
        self.nest(name, form.span, result.depth())
    }

    pub fn grow(&mut self, name: &str, span: Span, parts: usize) -> Result<()> {
        self.growth += parts;
        if self.growth > MAX_GROWTH {
            return Err(self.exhaust(name, span, &format!("adds more than {MAX_GROWTH} parts")));
        }
        Ok(())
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

    /// The error for passing a limit, which every later use of a macro gets too.
    pub fn exhaust(&mut self, name: &str, span: Span, excess: &str) -> Diagnostic {
        let error = blame(name, span, format!("the expansion of this macro {excess}"));
        self.exhausted
            .insert(error.with_hint("a macro that uses itself needs a case that ends"))
            .clone()
    }
}
