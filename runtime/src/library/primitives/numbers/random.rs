//! Random numbers.

use super::IntegerOperand;
use crate::data::number::{Integer, Number, Random};
use crate::library::declare::Argument;
use crate::{Error, Result, Runtime, Value, argument, primitives};

/// How many numbers there are to choose from.
pub struct Limit(usize);

const MAX_LIMIT: usize = 4_294_967_087;

argument!(Limit, "an integer from 1 to 4294967087", |value| {
    value.as_count().filter(|count| (1..=MAX_LIMIT).contains(count)).map(Limit)
});

pub struct Seed(u64);

argument!(Seed, "(integer-in 0 (sub1 (expt 2 31)))", |value| {
    value.as_count().filter(|&seed| seed < 1 << 31).map(|seed| Seed(seed as u64))
});

primitives!(
    /// A natural number less than the limit, chosen at random.
    #[primitive("random", BEGINNING | ISL | ISL_PLUS, Impure)]
    #[example("(< (random 6) 6)", "#true")]
    fn below(runtime: &mut Runtime, limit: Limit) -> usize {
        runtime.random.generator().usize(..limit.0)
    }

    /// A random number: with no argument, an inexact one between 0 and 1; with one, a natural
    /// number less than it; with two, an integer from the first up to but not the second.
    #[primitive("random", ASL | SCHEME, Impure)]
    #[example("(< 0 (random) 1)", "#true")]
    #[example("(random 4 5)", "4")]
    fn random(
        runtime: &mut Runtime,
        first: Option<IntegerOperand>,
        second: Option<IntegerOperand>,
    ) -> Result<Number> {
        Ok(match (first, second) {
            (None, _) => {
                let step = runtime.random.generator().u64(1..1 << 53);
                (step as f64 / (1u64 << 53) as f64).into()
            }
            (Some(limit), None) => {
                let limit = Limit::convert(runtime, "random", limit.0)?;
                (below(runtime, limit) as i64).into()
            }
            (Some(low), Some(high)) => between(runtime, low.0, high.0)?.into(),
        })
    }

    /// Restarts the random numbers, so that the same seed gives the same ones again.
    #[primitive("random-seed", SCHEME, Impure)]
    #[example("(let* ([draw (lambda () (random-seed 7) (random))]) (= (draw) (draw)))", "#t")]
    fn seed(runtime: &mut Runtime, seed: Seed) {
        runtime.random = Random::from_seed(seed.0);
    }
);

fn between(runtime: &mut Runtime, low: Value, high: Value) -> Result<Integer> {
    let complain =
        |expected: &str, position, given| runtime.expects_at("random", expected, position, given);
    let start = Integer::from_value(low).ok_or_else(|| complain("an exact-integer", 1, low))?;
    let end = Integer::from_value(high)
        .ok_or_else(|| complain("an exact-integer or a pseudo-random-generator", 2, high))?;
    if end <= start {
        return Err(complain(&format!("an integer greater than {start}"), 2, high));
    }
    let Some(count) = (&end - &start).as_i64().filter(|&count| count <= MAX_LIMIT as i64) else {
        let message = format!("random: difference between arguments is greater than {MAX_LIMIT}");
        return Err(Error::new(message));
    };
    Ok(&start + &Integer::Small(runtime.random.generator().i64(0..count)))
}
