//! Remembering the coverage of small figures, since a scene draws the same sprite or letter at many
//! places. Moving a figure by whole pixels does not change its coverage, so this is exact.

use std::collections::VecDeque;
use std::ops::Range;

use htdpc_runtime::Result;

use crate::geometry::Path;
use crate::image::Pen;

/// A path to fill, or with a pen to stroke.
#[derive(PartialEq)]
pub struct Mark {
    pub path: Path,
    pub pen: Option<Pen>,
}

/// Rows, runs of pixels and their coverage, counted from the mark's origin.
pub type Stencil = Vec<(usize, Range<usize>, u8)>;

#[derive(Default)]
pub struct Stencils(VecDeque<(Mark, Stencil)>);

impl Stencils {
    /// The width and height of the largest mark that is worth remembering.
    pub const MAX_SIDE: f64 = 256.0;
    const KEPT: usize = 128;

    /// The stencil of a recent mark like this one, or else the one that `cut` makes.
    pub fn get(
        &mut self,
        mark: Mark,
        cut: impl FnOnce(&Mark) -> Result<Stencil>,
    ) -> Result<&Stencil> {
        if let Some(index) = self.0.iter().position(|(known, _)| *known == mark) {
            return Ok(&self.0[index].1);
        }
        let stencil = cut(&mark)?;
        self.0.truncate(Stencils::KEPT - 1);
        self.0.push_front((mark, stencil));
        Ok(&self.0[0].1)
    }
}
