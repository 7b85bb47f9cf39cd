//! The program's source of random numbers.

use std::hash::{BuildHasher, RandomState};

/// Seeds itself on first use, unless it was made from a seed. A clone repeats what the original
/// draws, once that has been seeded.
#[derive(Clone, Debug, Default)]
pub struct Random(Option<fastrand::Rng>);

impl Random {
    pub fn from_seed(seed: u64) -> Random {
        Random(Some(fastrand::Rng::with_seed(seed)))
    }

    #[inline]
    pub fn generator(&mut self) -> &mut fastrand::Rng {
        // The process id keeps forked workers apart, as they inherit the hasher's keys.
        let fresh = || fastrand::Rng::with_seed(RandomState::new().hash_one(std::process::id()));
        self.0.get_or_insert_with(fresh)
    }
}
