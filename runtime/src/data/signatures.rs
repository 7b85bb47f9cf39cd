//! What signatures and properties leave for the harness. The checking itself calls the program's
//! functions, so it is in the prelude.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::data::tables::{SiteId, StructureId};

/// A value that did not match its signature.
#[derive(Clone, Debug)]
pub struct Violation {
    /// Where the signature is written.
    pub site: SiteId,
    /// Such as `the 1st argument of area`.
    pub subject: String,
    pub value: String,
}

/// The violations that the harness has yet to report.
#[derive(Default)]
pub struct Violations {
    pending: Vec<Violation>,
    recorded: usize,
}

impl Violations {
    /// A loop can violate a signature without end, so later ones are dropped.
    const MOST: usize = 1000;

    pub fn is_full(&self) -> bool {
        self.recorded == Violations::MOST
    }

    pub fn push(&mut self, violation: Violation) {
        self.recorded += 1;
        self.pending.push(violation);
    }

    pub fn take(&mut self) -> Vec<Violation> {
        std::mem::take(&mut self.pending)
    }
}

/// What lets a signature pass a value without checking it again.
#[derive(Default)]
pub(crate) struct Precedents {
    /// The structure types whose setters say when they are about to change an instance.
    pub reporting: FxHashSet<StructureId>,
    /// A function's mark is 0, or else 1 more than the index here of the key of the signature that
    /// wrapped it last, and of the mark that it had before.
    layers: Vec<(usize, usize)>,
    marks: FxHashMap<(usize, usize), usize>,
}

impl Precedents {
    /// The mark for a wrapper with this `key` around a function that has the mark `inner`.
    pub fn layered(&mut self, key: usize, inner: usize) -> usize {
        *self.marks.entry((key, inner)).or_insert_with(|| {
            self.layers.push((key, inner));
            self.layers.len()
        })
    }

    pub fn has_layer(&self, mark: usize, key: usize) -> bool {
        let layer = |mark: usize| self.layers.get(mark.checked_sub(1)?);
        std::iter::successors(layer(mark), |outer| layer(outer.1)).any(|layer| layer.0 == key)
    }
}

/// One try of a property. Its values are made from a sequence of draws, which can be replayed.
#[derive(Default)]
pub struct Trial {
    /// The source of fresh draws. A replay has none, and draws zeros once its script has run out.
    random: Option<fastrand::Rng>,
    script: Vec<usize>,
    pub draws: Vec<usize>,
    /// A label and a printed value for each line of a counterexample.
    pub shown: Vec<(String, String)>,
}

impl Trial {
    pub fn fresh(seed: u64) -> Trial {
        Trial { random: Some(fastrand::Rng::with_seed(seed)), ..Trial::default() }
    }

    pub fn replay(script: Vec<usize>) -> Trial {
        Trial { script, ..Trial::default() }
    }

    /// A number from 0 to `most`.
    pub fn draw(&mut self, most: usize) -> usize {
        let draw = match &mut self.random {
            Some(random) => random.usize(..=most),
            None => self.script.get(self.draws.len()).map_or(0, |&draw| draw.min(most)),
        };
        self.draws.push(draw);
        draw
    }
}
