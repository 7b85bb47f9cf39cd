//! What each numeric primitive's result is likely to be.

use htdpc_runtime::data::primitive::{Intrinsic, Primitive};
use htdpc_runtime::library::primitives::numbers::{complex, conversion};

use super::lattice::Guess;
use crate::types::{Complexes, Type};

const EXACT: Type = Type::FIXNUM.union(Type::OTHER_NUMBER);

static PROJECTIONS: [&Primitive; 3] = [
    &complex::real_part::PRIMITIVE,
    &complex::imaginary_part::PRIMITIVE,
    &complex::distance::PRIMITIVE,
];
static ANGLES: [&Primitive; 3] = [
    &complex::angle::PRIMITIVE,
    &conversion::degrees_to_radians::PRIMITIVE,
    &conversion::radians_to_degrees::PRIMITIVE,
];
static TERMS: [&Primitive; 2] =
    [&conversion::numerator::PRIMITIVE, &conversion::denominator::PRIMITIVE];
static EXACT_ROUNDINGS: [&Primitive; 4] = [
    &conversion::exact_floor::PRIMITIVE,
    &conversion::exact_ceiling::PRIMITIVE,
    &conversion::exact_round::PRIMITIVE,
    &conversion::exact_truncate::PRIMITIVE,
];

/// The result of a primitive that returns a number.
pub fn result(primitive: &Primitive, given: &[Guess]) -> Guess {
    let all = Guess::any_of(given);
    let kinds = all.own & Type::NUMBER;
    let is_inexact = kinds.contains(Type::FLONUM) || all.complexes.contains(Complexes::INEXACT);
    if is_among(primitive, &[&complex::from_parts::PRIMITIVE, &complex::from_polar::PRIMITIVE]) {
        let complexes = Complexes::of(is_inexact || *primitive == complex::from_polar::PRIMITIVE);
        return Guess { complexes, ..Guess::just(Type::OTHER_NUMBER) };
    }
    if is_among(primitive, &PROJECTIONS) && kinds.contains(Type::OTHER_NUMBER) {
        let parts = kinds & Type::FIXNUM | Type::FLONUM;
        return Guess::just(if all.complexes == Complexes::INEXACT { parts } else { Type::NUMBER });
    }
    let operands: Vec<Type> = given.iter().map(|guess| guess.own).collect();
    let own = (primitive.intrinsic.and_then(|intrinsic| arithmetic(intrinsic, &operands)))
        .unwrap_or_else(|| opaque(primitive, given.len(), kinds));
    if all.complexes.is_empty()
        || !kinds.contains(Type::OTHER_NUMBER)
        || is_among(primitive, &ANGLES)
    {
        return Guess::just(own);
    }
    let complexes = Complexes::of(is_inexact || own.contains(Type::FLONUM));
    Guess { complexes, ..Guess::just(own | Type::OTHER_NUMBER) }
}

fn is_among(primitive: &Primitive, group: &[&Primitive]) -> bool {
    group.contains(&primitive)
}

/// For a primitive that is not inline, given its arguments' kinds of number.
fn opaque(primitive: &Primitive, count: usize, kinds: Type) -> Type {
    match primitive {
        _ if count == 0 || is_among(primitive, &ANGLES) => Type::MIXED,
        _ if is_among(primitive, &TERMS) => Type::FIXNUM | kinds & Type::FLONUM,
        _ if kinds.is_empty() || is_among(primitive, &EXACT_ROUNDINGS) => Type::FIXNUM,
        _ => kinds,
    }
}

/// The likely type of a numeric operation's result.
pub fn arithmetic(intrinsic: Intrinsic, operands: &[Type]) -> Option<Type> {
    use Intrinsic::*;
    let any: Type = operands.iter().copied().collect();
    let inexact = any & Type::FLONUM;
    let if_all_exact = |result: Type| {
        let may_be = operands.iter().all(|operand| operand.intersects(EXACT));
        if may_be { result } else { Type::empty() }
    };
    // In a variable that holds both kinds, the exact number is often a zero, which stays exact.
    let zero = |factors: &[Type]| {
        if factors.iter().any(|factor| factor.contains(Type::MIXED)) {
            Type::FIXNUM
        } else {
            Type::empty()
        }
    };
    let exact_sum = if_all_exact(Type::FIXNUM | any & Type::OTHER_NUMBER);
    Some(match intrinsic {
        Add | Subtract | Add1 | Sub1 | Square | Abs | Min | Max | Expt => inexact | exact_sum,
        Multiply => inexact | exact_sum | zero(operands),
        Divide => inexact | if_all_exact(EXACT) | zero(operands.get(..1)?),
        // A remainder is as large as its divisor.
        Remainder | Modulo => inexact | if_all_exact(Type::FIXNUM | *operands.get(1)? & EXACT),
        Quotient | Rounding => inexact | if_all_exact(Type::FIXNUM),
        Sqrt => Type::FLONUM | if_all_exact(Type::FIXNUM),
        ToInexact => Type::FLONUM,
        Transcendental => Type::FLONUM | zero(operands),
        ToExact | CharacterToInteger => Type::FIXNUM,
        _ => return None,
    })
}
