//! The names of the optional passes, and the one wrapper that runs, skips, verifies or dumps a pass.

use std::fmt::Display;
use std::sync::LazyLock;

/// Declares each pass with its name and its purpose, which the command line shows.
macro_rules! passes {
    ($($pass:ident $name:literal: $purpose:literal,)*) => {
        /// In the order that they run. Switching any of them off changes only speed.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Pass {
            $(#[doc = $purpose] $pass,)*
        }

        impl Pass {
            pub(crate) const EACH: &[Pass] = &[$(Pass::$pass),*];

            pub(crate) fn name(self) -> &'static str {
                [$($name),*][self as usize]
            }

            pub(crate) fn purpose(self) -> &'static str {
                [$($purpose),*][self as usize]
            }
        }
    };
}

passes! {
    TrustLists "trust-lists": "Drop the tests for cyclic lists from a program that cannot make one",
    ExposeLoops "expose-loops": "Turn a recursion that passes a function along unchanged into a wrapper around a loop",
    Inline "inline": "Inline functions, propagate constants and fold them",
    BuildInPlace "build-in-place": "Turn recursion under a constructor into a loop",
    Unroll "unroll": "Inline small recursive functions, and their base cases, into themselves",
    LiftLambdas "lift-lambdas": "Pass a local function its free variables instead of making a closure",
    Speculate "speculate": "Compile primitives inline, for the types that their arguments probably have",
    RemoveChecks "remove-checks": "Drop checks, loads and conversions whose outcome is known",
    SinkAllocations "sink-allocations": "Allocate only where a value escapes",
    All "all": "Every pass",
}

/// Which passes to skip, and after which to record the program.
#[derive(Clone, Debug, Default)]
pub struct Passes {
    pub disabled: Vec<Pass>,
    pub dumped: Vec<Pass>,
}

impl Passes {
    pub fn is_enabled(&self, pass: Pass) -> bool {
        !names(&self.disabled, pass)
    }

    pub(crate) fn record(&self, pass: Pass, subject: &impl Display, dump: &mut String) {
        if names(&self.dumped, pass) {
            *dump += &format!(";;; after {pass}\n{subject}\n", pass = pass.name());
        }
    }
}

fn names(list: &[Pass], pass: Pass) -> bool {
    list.contains(&pass) || list.contains(&Pass::All)
}

/// An intermediate language whose invariants can be checked.
pub(crate) trait Verify {
    /// Says which invariants have been established.
    type Stage: Copy;

    fn verify(&self, stage: Self::Stage) -> Verdict;
}

/// An error describes the first violation.
pub(crate) type Verdict = Result<(), String>;

/// Returns a violation from the enclosing function unless the condition holds.
macro_rules! require {
    ($condition:expr, $($violation:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            return Err(format!($($violation)+));
        }
    };
}
pub(crate) use require;

/// Whether the verifiers run, Cranelift's among them.
pub(crate) fn is_verifying() -> bool {
    static REQUESTED: LazyLock<bool> =
        LazyLock::new(|| std::env::var_os("HTDPC_VERIFY").is_some_and(|value| value == "1"));
    cfg!(debug_assertions) || *REQUESTED
}

/// A violation is a bug in the pass, and never in the user's program.
pub(crate) fn verify_after<T: Verify>(pass: &str, subject: &T, stage: T::Stage) {
    if is_verifying()
        && let Err(violation) = subject.verify(stage)
    {
        panic!("`{pass}` broke an invariant: {violation}");
    }
}

/// Takes a subject through a series of passes, and verifies it after each.
pub(crate) struct Pipeline<'a, T: Verify> {
    subject: &'a mut T,
    stage: T::Stage,
    passes: &'a Passes,
    dump: &'a mut String,
}

impl<'a, T: Verify + Display> Pipeline<'a, T> {
    pub fn new(
        subject: &'a mut T,
        stage: T::Stage,
        passes: &'a Passes,
        dump: &'a mut String,
    ) -> Self {
        Pipeline { subject, stage, passes, dump }
    }

    /// Applies a pass unless it is off, and adds to the dump if that was asked for.
    pub fn optional(&mut self, pass: Pass, apply: impl FnOnce(&mut T)) {
        if self.passes.is_enabled(pass) {
            self.required(pass.name(), apply);
        }
        self.passes.record(pass, self.subject, self.dump);
    }

    pub fn required(&mut self, name: &str, apply: impl FnOnce(&mut T)) {
        apply(self.subject);
        verify_after(name, self.subject, self.stage);
    }

    /// Applies a pass that adds an invariant, which every later pass must keep.
    pub fn establish(&mut self, stage: T::Stage, name: &str, apply: impl FnOnce(&mut T)) {
        self.stage = stage;
        self.required(name, apply);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A number that must not be less than its stage.
    impl Verify for u8 {
        type Stage = u8;

        fn verify(&self, least: u8) -> Verdict {
            require!(*self >= least, "{self} is less than {least}");
            Ok(())
        }
    }

    #[test]
    #[cfg(debug_assertions)]
    #[should_panic = "`unroll` broke an invariant: 3 is less than 5"]
    fn the_pass_that_breaks_an_established_invariant_is_named() {
        let passes = Passes { disabled: vec![Pass::Inline], dumped: Vec::new() };
        let (mut number, mut dump) = (0, String::new());
        let mut pipeline = Pipeline::new(&mut number, 0, &passes, &mut dump);
        pipeline.establish(5, "raise", |number| *number = 5);
        pipeline.optional(Pass::Inline, |number| *number = 4);
        pipeline.optional(Pass::Unroll, |number| *number = 3);
    }
}
