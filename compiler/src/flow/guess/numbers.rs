//! What each numeric primitive's result is likely to be.

use htdpc_runtime::data::primitive::{Intrinsic, Primitive};
use htdpc_runtime::library::primitives::numbers::complex;

use super::lattice::Guess;
use crate::flow::Type;

const EXACT: Type = Type::FIXNUM.union(Type::OTHER_NUMBER);

/// The result of a primitive that returns a number.
pub fn result(primitive: &Primitive, given: &[Guess]) -> Guess {
    let is_among = |group: &[&Primitive]| group.contains(&primitive);
    let all = Guess::any_of(given);
    let kinds = all.own & Type::NUMBER;
    let parts = kinds & Type::FLONUM | all.imaginary;
    if is_among(&[&complex::from_parts::PRIMITIVE, &complex::from_polar::PRIMITIVE]) {
        let is_inexact = !parts.is_empty() || *primitive == complex::from_polar::PRIMITIVE;
        let imaginary = if is_inexact { Type::FLONUM } else { Type::FIXNUM };
        return Guess { imaginary, ..Guess::just(Type::OTHER_NUMBER) };
    }
    let projections = [
        &complex::real_part::PRIMITIVE,
        &complex::imaginary_part::PRIMITIVE,
        &complex::distance::PRIMITIVE,
    ];
    if is_among(&projections) && kinds.contains(Type::OTHER_NUMBER) {
        let is_inexact = all.imaginary == Type::FLONUM;
        return Guess::just(if is_inexact { kinds & Type::FIXNUM | parts } else { Type::NUMBER });
    }
    let operands: Vec<Type> = given.iter().map(|guess| guess.own).collect();
    let own = (primitive.intrinsic.and_then(|intrinsic| arithmetic(intrinsic, &operands)))
        .unwrap_or_else(|| opaque(primitive, given.len(), kinds));
    if all.imaginary.is_empty() || !kinds.contains(Type::OTHER_NUMBER) || primitive.name == "angle"
    {
        return Guess::just(own);
    }
    let is_inexact = parts.contains(Type::FLONUM) || own.contains(Type::FLONUM);
    let imaginary = if is_inexact { Type::FLONUM } else { Type::FIXNUM };
    Guess { imaginary, ..Guess::just(own | Type::OTHER_NUMBER) }
}

/// For a primitive that is not inline, given its arguments' kinds of number.
fn opaque(primitive: &Primitive, count: usize, kinds: Type) -> Type {
    match primitive.name {
        "angle" | "degrees->radians" | "radians->degrees" => Type::MIXED,
        "numerator" | "denominator" => Type::FIXNUM | kinds & Type::FLONUM,
        name if name.starts_with("exact-") => Type::FIXNUM,
        _ if count == 0 => Type::MIXED,
        _ if kinds.is_empty() => Type::FIXNUM,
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
