//! What signatures and properties leave for the harness. The checking itself calls the program's
//! functions, so it is in the prelude.

use crate::data::tables::SiteId;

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
