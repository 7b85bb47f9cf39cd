//! The calls that were pending when a program stopped.
//!
//! There may be millions, so they are folded as they arrive, in two steps. Equal neighbours become
//! a [`Run`], and a few runs that come round again become a [`Cycle`]:
//!
//! ```text
//! e  a a b  a a b  a a b  m    →    e  [a×2 b]×3  m
//! ```

use crate::data::tables::SiteId;

/// Sites from the place of the error outward, without those in library code.
#[derive(Clone, Debug, Default)]
pub struct Trace {
    cycles: Vec<Cycle>,
    /// How many runs of the last cycle have been seen again since it last came round.
    matched: usize,
    open: Option<Run>,
    omitted: u64,
}

/// One site, several times in a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Run {
    pub site: SiteId,
    pub times: u64,
}

/// Either a single run, once, or several runs that repeat.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cycle {
    pub runs: Vec<Run>,
    pub times: u64,
}

impl Trace {
    const MAX_CYCLES: usize = 256;
    const LONGEST_CYCLE: usize = 8;

    /// Adds the next site outward. The caller adds the calls that were inlined, too.
    #[inline]
    pub fn push(&mut self, site: SiteId) {
        match &mut self.open {
            _ if site == SiteId::LIBRARY => {}
            Some(run) if run.site == site => run.times += 1,
            open => {
                if let Some(run) = open.replace(Run { site, times: 1 }) {
                    self.close(run);
                }
            }
        }
    }

    /// The folded calls, and how many further ones did not fit.
    pub fn folded(&self) -> (Vec<Cycle>, u64) {
        let mut trace = self.clone();
        if let Some(run) = trace.open.take() {
            trace.close(run);
        }
        trace.leave_cycle();
        (trace.cycles, trace.omitted)
    }

    /// Each site that was kept, innermost first, without its repeats.
    pub fn sites(&self) -> impl Iterator<Item = SiteId> + use<> {
        self.folded().0.into_iter().flat_map(|cycle| cycle.runs).map(|run| run.site)
    }

    fn close(&mut self, run: Run) {
        match self.cycles.last_mut() {
            _ if self.omitted > 0 => self.omitted += run.times,
            Some(cycle) if cycle.times > 1 && cycle.runs[self.matched] == run => {
                self.matched += 1;
                if self.matched == cycle.runs.len() {
                    self.matched = 0;
                    cycle.times += 1;
                }
            }
            _ => {
                self.leave_cycle();
                self.append(run);
                self.find_cycle();
            }
        }
    }

    /// Writes out a round of the last cycle that was not completed.
    fn leave_cycle(&mut self) {
        let matched = std::mem::take(&mut self.matched);
        let runs = self.cycles.last().map_or(Vec::new(), |cycle| cycle.runs[..matched].to_vec());
        runs.into_iter().for_each(|run| self.append(run));
    }

    fn append(&mut self, run: Run) {
        if self.cycles.len() < Trace::MAX_CYCLES {
            self.cycles.push(Cycle { runs: vec![run], times: 1 });
        } else {
            self.omitted += run.times;
        }
    }

    /// Folds the latest runs if they are the same as those just before them.
    fn find_cycle(&mut self) {
        let end = self.cycles.len();
        let single = self.cycles.iter().rev().take_while(|cycle| cycle.times == 1).count();
        let repeats = |&length: &usize| {
            self.cycles[end - length..] == self.cycles[end - 2 * length..end - length]
        };
        if let Some(length) = (2..=Trace::LONGEST_CYCLE.min(single / 2)).find(repeats) {
            let rounds = self.cycles.drain(end - 2 * length..);
            let runs = rounds.take(length).flat_map(|cycle| cycle.runs).collect();
            self.cycles.push(Cycle { runs, times: 2 });
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::{prop_assert_eq, proptest};

    use super::*;

    fn trace(sites: impl IntoIterator<Item = u32>) -> Trace {
        let mut trace = Trace::default();
        sites.into_iter().for_each(|site| trace.push(SiteId(site)));
        trace
    }

    fn unfold(cycles: &[Cycle]) -> Vec<u32> {
        let rounds = cycles.iter().flat_map(|cycle| (0..cycle.times).flat_map(|_| &cycle.runs));
        rounds.flat_map(|run| (0..run.times).map(|_| run.site.0)).collect()
    }

    #[test]
    fn mutual_recursion_folds_to_one_cycle() {
        let sites = [9].into_iter().chain([1, 1, 0, 2].repeat(100_000)).chain([7]);
        let (cycles, omitted) = trace(sites).folded();
        let shape: Vec<_> = cycles.iter().map(|cycle| (cycle.runs.len(), cycle.times)).collect();
        assert_eq!((shape, omitted), (vec![(1, 1), (2, 100_000), (1, 1)], 0));
    }

    proptest! {
        #[test]
        fn folding_loses_no_call(sites in proptest::collection::vec(1..4u32, 0..1500)) {
            let (cycles, omitted) = trace(sites.iter().copied()).folded();
            prop_assert_eq!(&unfold(&cycles), &sites[..sites.len() - omitted as usize]);
        }
    }
}
