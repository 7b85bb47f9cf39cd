//! `spd/tags`: annotations that a course's own grader reads from the text of a file.

use crate::expand::{Body, Expander, Use, forms};
use crate::syntax::Result;

forms!(
    /// A tag for the Systematic Program Design course's grader. It does nothing, and its parts are
    /// not checked.
    #[form(
        "@assignment" | "@cwl" | "@problem" | "@htdw" | "@htdd" | "@htdf" | "@signature"
            | "@dd-template-rules" | "@template-origin" | "@template" | "@Problem" | "@HtDW"
            | "@HtDD" | "@HtDF",
        COURSE,
        Definition
    )]
    #[usage("(@tag part ...)")]
    #[example("(@htdf half) (@signature Number -> Number) (define (half n) (/ n 2)) (half 8)", "4")]
    fn tag(_: &mut Expander, _: Use, _: &mut Body) -> Result<()> {
        Ok(())
    }
);
