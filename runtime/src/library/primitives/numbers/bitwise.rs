//! Exact integers as bits, in two's complement.

use crate::data::number::{Integer, Natural};
use crate::library::declare::Rest;
use crate::{Error, Result, Runtime, primitives};

primitives!(
    /// The integer whose bits are those set in all of the integers.
    #[primitive("bitwise-and", SCHEME, Pure)]
    #[example("(bitwise-and 12 10)", "8")]
    fn and(_: &mut Runtime, integers: Rest<Integer>) -> Integer {
        integers.iter().fold(Integer::Small(-1), |a, b| a.bitwise(&b, |a, b| a & b, |a, b| a & b))
    }

    /// The integer whose bits are those set in any of the integers.
    #[primitive("bitwise-ior", SCHEME, Pure)]
    #[example("(bitwise-ior 12 10)", "14")]
    fn or(_: &mut Runtime, integers: Rest<Integer>) -> Integer {
        integers.iter().fold(Integer::Small(0), |a, b| a.bitwise(&b, |a, b| a | b, |a, b| a | b))
    }

    /// The integer whose bits are those set in an odd number of the integers.
    #[primitive("bitwise-xor", SCHEME, Pure)]
    #[example("(bitwise-xor 12 10)", "6")]
    fn xor(_: &mut Runtime, integers: Rest<Integer>) -> Integer {
        integers.iter().fold(Integer::Small(0), |a, b| a.bitwise(&b, |a, b| a ^ b, |a, b| a ^ b))
    }

    /// The integer with every bit flipped.
    #[primitive("bitwise-not", SCHEME, Pure)]
    #[example("(bitwise-not 5)", "-6")]
    fn not(_: &mut Runtime, integer: Integer) -> Integer {
        complement(&integer)
    }

    /// Whether one bit of an integer is set, counting from 0 at the lowest.
    #[primitive("bitwise-bit-set?", SCHEME, Pure)]
    #[example("(bitwise-bit-set? 5 2)", "#t")]
    fn is_bit_set(_: &mut Runtime, integer: Integer, index: Natural) -> bool {
        !(&integer >> index.0 as u64).is_even()
    }

    /// The bits of an integer from one position up to but not including another.
    #[primitive("bitwise-bit-field", SCHEME, Impure)]
    #[example("(bitwise-bit-field 13 1 3)", "2")]
    fn field(
        runtime: &mut Runtime,
        integer: Integer,
        start: Natural,
        end: Natural,
    ) -> Result<Integer> {
        let Some(width) = end.0.checked_sub(start.0) else {
            return Err(Error::new(
                "bitwise-bit-field: the ending index is before the starting index",
            ));
        };
        runtime.heap.ensure_room(width / 64, 8)?;
        let shifted = &integer >> start.0 as u64;
        Ok(&shifted - &(&(&shifted >> width as u64) << width as u64))
    }

    /// Shifts the bits of an integer to the left, or to the right by a negative count.
    #[primitive("arithmetic-shift", SCHEME, Impure)]
    #[example("(arithmetic-shift 5 2)", "20")]
    #[example("(arithmetic-shift 5 -1)", "2")]
    fn shift(runtime: &mut Runtime, integer: Integer, count: Integer) -> Result<Integer> {
        let bits = count.as_i64().map_or(u64::MAX, i64::unsigned_abs);
        if count.sign().is_lt() || integer.is_zero() {
            return Ok(&integer >> bits);
        }
        runtime.heap.ensure_room(bits as usize / 64, 8)?;
        Ok(&integer << bits)
    }

    /// How many bits an integer takes in two's complement, apart from the sign.
    #[primitive("integer-length", SCHEME, Pure)]
    #[example("(integer-length 8)", "4")]
    fn length(_: &mut Runtime, integer: Integer) -> usize {
        (if integer.sign().is_lt() { complement(&integer) } else { integer }).size() as usize
    }
);

fn complement(integer: &Integer) -> Integer {
    &Integer::Small(-1) - integer
}
