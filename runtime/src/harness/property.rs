//! `check-property`: the search for a counterexample, and then for a smaller one.

use crate::data::signatures::Trial;
use crate::execution::engine::{Engine, Stop};
use crate::memory::error::ErrorKind;
use crate::memory::heap::Root;
use crate::{Runtime, Value};

const TRIALS: usize = 100;
/// How many trials `==>` may rule out before the search gives up.
const MOST_DISCARDS: usize = 1000;
const MOST_SHRINKS: usize = 2000;

pub struct Counterexample {
    pub trial: Trial,
    /// What the property raised, if it did not just come out false.
    pub error: Option<Stop>,
}

enum Finding {
    Holds,
    DoesNotApply,
    Fails(Counterexample),
}

pub struct Search<'a> {
    pub runtime: &'a mut Runtime,
    pub engine: &'a mut dyn Engine,
    pub property: Root,
    /// The prelude's function that tries a property once, on values up to a size.
    pub try_once: Root,
}

impl Search<'_> {
    /// The trials are the same on every run, and their values grow as they go.
    pub fn run(mut self) -> Result<Option<Counterexample>, Stop> {
        let mut passed = 0;
        for count in 0..TRIALS + MOST_DISCARDS {
            let size = 3 + count.min(TRIALS) / 2;
            match self.attempt(Trial::fresh(count as u64), size)? {
                Finding::Fails(found) => return Ok(Some(self.shrink(found, size))),
                Finding::Holds if passed + 1 == TRIALS => break,
                Finding::Holds => passed += 1,
                Finding::DoesNotApply => {}
            }
        }
        Ok(None)
    }

    fn attempt(&mut self, trial: Trial, size: usize) -> Result<Finding, Stop> {
        self.runtime.trial = trial;
        let [function, property] =
            [self.try_once, self.property].map(|it| self.runtime.heap.rooted(it));
        let error = match self.engine.call(self.runtime, function, &[property, Value::count(size)])
        {
            Ok(Value::TRUE) => return Ok(Finding::Holds),
            Ok(Value::FALSE) => None,
            Ok(_) => return Ok(Finding::DoesNotApply),
            Err(stop) if stop.error.kind() == ErrorKind::Program => Some(stop),
            Err(stop) => return Err(stop),
        };
        self.runtime.ports.reset();
        Ok(Finding::Fails(Counterexample { trial: std::mem::take(&mut self.runtime.trial), error }))
    }

    /// Goes round the edits of the best draws so far, until none of them helps. A limit ends the
    /// shrinking but not the counterexample.
    fn shrink(&mut self, mut best: Counterexample, size: usize) -> Counterexample {
        let (mut edit, mut failures) = (0, 0);
        for _ in 0..MOST_SHRINKS {
            let count = best.trial.draws.len() * EDITS_PER_DRAW;
            if failures >= count {
                break;
            }
            edit %= count;
            let Some(script) = edited(&best.trial.draws, edit) else {
                (edit, failures) = (edit + 1, failures + 1);
                continue;
            };
            match self.attempt(Trial::replay(script), size) {
                Ok(Finding::Fails(found)) if found.improves_on(&best) => {
                    (best, failures) = (found, 0)
                }
                Ok(_) => (edit, failures) = (edit + 1, failures + 1),
                Err(_) => break,
            }
        }
        best
    }
}

impl Counterexample {
    /// Whether it fails in the same way, with fewer draws or else with smaller ones.
    fn improves_on(&self, other: &Counterexample) -> bool {
        let (mine, theirs) = (&self.trial.draws, &other.trial.draws);
        self.error.is_some() == other.error.is_some() && (mine.len(), mine) < (theirs.len(), theirs)
    }
}

/// The lengths of the runs of draws that shrinking deletes. An item of a list is such a run.
const DELETIONS: [usize; 7] = [8, 6, 5, 4, 3, 2, 1];
const EDITS_PER_DRAW: usize = DELETIONS.len() + 3;

/// The draws with one run deleted or one draw lowered, if that changes them.
fn edited(draws: &[usize], edit: usize) -> Option<Vec<usize>> {
    let (position, kind) = (edit / EDITS_PER_DRAW, edit % EDITS_PER_DRAW);
    let (before, draw) = (&draws[..position], draws[position]);
    match kind.checked_sub(3) {
        Some(deletion) => Some([before, draws.get(position + DELETIONS[deletion]..)?].concat()),
        None => {
            let lower = [0, draw / 2, draw.checked_sub(1)?][kind];
            Some([before, &[lower], &draws[position + 1..]].concat())
        }
    }
}
