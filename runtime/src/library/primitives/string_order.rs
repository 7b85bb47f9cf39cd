//! Comparing strings. Beginning Student compares exactly two, and later levels any number.

use std::cmp::Ordering;

use super::text::folded_text;
use crate::data::arity::Arity;
use crate::library::declare::{Argument, Arguments, Parameter};
use crate::memory::value::{Characters, Text};
use crate::{Result, Runtime, Value, primitives};

/// One or more strings, each to be compared with the next.
pub struct Chain<'a>(&'a [Value]);

impl<'a> Parameter<'a> for Chain<'a> {
    const ARITY: Arity = Arity::at_least(1);
    const ACCEPTS: &'static str = Text::EXPECTED;

    /// Racket checks the last two first, and then works toward the front.
    #[inline]
    fn take(runtime: &Runtime, arguments: &mut Arguments<'a>) -> Result<Chain<'a>> {
        let strings = std::mem::take(&mut arguments.values);
        let (front, last_two) = strings.split_at(strings.len().saturating_sub(2));
        for &string in last_two.iter().chain(front.iter().rev()) {
            Text::convert(runtime, arguments.name, string)?;
        }
        Ok(Chain(strings))
    }
}

impl Chain<'_> {
    #[inline]
    fn holds(&self, relation: impl Fn(Text, Text) -> bool) -> bool {
        if let [Some(left), Some(right)] =
            self.0.as_array().map_or([None; 2], |it| it.map(Value::as_text))
        {
            return relation(left, right);
        }
        let strings = self.0.iter().filter_map(|string| string.as_text());
        strings.is_sorted_by(|&left, &right| relation(left, right))
    }
}

primitives!(
    /// Whether two strings are the same.
    #[primitive("string=?", BEGINNING, Pure, StringEqual)]
    #[example(r#"(string=? "a" "a")"#, "#true")]
    fn two_equal(_: &mut Runtime, left: Text, right: Text) -> bool {
        left == right
    }

    /// Whether the strings are all the same.
    #[primitive("string=?", FROM_ISL | SCHEME, Pure, StringEqual)]
    #[example(r#"(string=? "a" "a")"#, "#true")]
    fn equal(_: &mut Runtime, strings: Chain) -> bool {
        strings.holds(|left, right| left == right)
    }

    /// Whether the first string comes before the second in dictionary order.
    #[primitive("string<?", BEGINNING, Pure)]
    #[example(r#"(string<? "a" "b")"#, "#true")]
    fn two_less(_: &mut Runtime, left: Text, right: Text) -> bool {
        order(left, right).is_lt()
    }

    /// Whether the strings are in increasing dictionary order.
    #[primitive("string<?", FROM_ISL | SCHEME, Pure)]
    #[example(r#"(string<? "a" "b")"#, "#true")]
    fn less(_: &mut Runtime, strings: Chain) -> bool {
        strings.holds(|left, right| order(left, right).is_lt())
    }

    /// Whether the first string comes before the second or is the same.
    #[primitive("string<=?", BEGINNING, Pure)]
    #[example(r#"(string<=? "a" "a")"#, "#true")]
    fn two_less_or_equal(_: &mut Runtime, left: Text, right: Text) -> bool {
        order(left, right).is_le()
    }

    /// Whether the strings never decrease in dictionary order.
    #[primitive("string<=?", FROM_ISL | SCHEME, Pure)]
    #[example(r#"(string<=? "a" "a")"#, "#true")]
    fn less_or_equal(_: &mut Runtime, strings: Chain) -> bool {
        strings.holds(|left, right| order(left, right).is_le())
    }

    /// Whether the first string comes after the second in dictionary order.
    #[primitive("string>?", BEGINNING, Pure)]
    #[example(r#"(string>? "b" "a")"#, "#true")]
    fn two_greater(_: &mut Runtime, left: Text, right: Text) -> bool {
        order(left, right).is_gt()
    }

    /// Whether the strings are in decreasing dictionary order.
    #[primitive("string>?", FROM_ISL | SCHEME, Pure)]
    #[example(r#"(string>? "b" "a")"#, "#true")]
    fn greater(_: &mut Runtime, strings: Chain) -> bool {
        strings.holds(|left, right| order(left, right).is_gt())
    }

    /// Whether the first string comes after the second or is the same.
    #[primitive("string>=?", BEGINNING, Pure)]
    #[example(r#"(string>=? "b" "a")"#, "#true")]
    fn two_greater_or_equal(_: &mut Runtime, left: Text, right: Text) -> bool {
        order(left, right).is_ge()
    }

    /// Whether the strings never increase in dictionary order.
    #[primitive("string>=?", FROM_ISL | SCHEME, Pure)]
    #[example(r#"(string>=? "b" "a")"#, "#true")]
    fn greater_or_equal(_: &mut Runtime, strings: Chain) -> bool {
        strings.holds(|left, right| order(left, right).is_ge())
    }

    /// Whether two strings are the same, ignoring case.
    #[primitive("string-ci=?", BEGINNING, Pure)]
    #[example(r#"(string-ci=? "a" "A")"#, "#true")]
    fn two_folded_equal(_: &mut Runtime, left: Text, right: Text) -> bool {
        folded_order(left, right).is_eq()
    }

    /// Whether the strings are all the same, ignoring case.
    #[primitive("string-ci=?", FROM_ISL | SCHEME, Pure)]
    #[example(r#"(string-ci=? "a" "A")"#, "#true")]
    fn folded_equal(_: &mut Runtime, strings: Chain) -> bool {
        strings.holds(|left, right| folded_order(left, right).is_eq())
    }

    /// Whether the first string comes before the second in dictionary order, ignoring case.
    #[primitive("string-ci<?", BEGINNING, Pure)]
    #[example(r#"(string-ci<? "a" "B")"#, "#true")]
    fn two_folded_less(_: &mut Runtime, left: Text, right: Text) -> bool {
        folded_order(left, right).is_lt()
    }

    /// Whether the strings are in increasing dictionary order, ignoring case.
    #[primitive("string-ci<?", FROM_ISL | SCHEME, Pure)]
    #[example(r#"(string-ci<? "a" "B")"#, "#true")]
    fn folded_less(_: &mut Runtime, strings: Chain) -> bool {
        strings.holds(|left, right| folded_order(left, right).is_lt())
    }

    /// Whether the first string comes before the second or is the same, ignoring case.
    #[primitive("string-ci<=?", BEGINNING, Pure)]
    #[example(r#"(string-ci<=? "a" "A")"#, "#true")]
    fn two_folded_less_or_equal(_: &mut Runtime, left: Text, right: Text) -> bool {
        folded_order(left, right).is_le()
    }

    /// Whether the strings never decrease in dictionary order, ignoring case.
    #[primitive("string-ci<=?", FROM_ISL | SCHEME, Pure)]
    #[example(r#"(string-ci<=? "a" "A")"#, "#true")]
    fn folded_less_or_equal(_: &mut Runtime, strings: Chain) -> bool {
        strings.holds(|left, right| folded_order(left, right).is_le())
    }

    /// Whether the first string comes after the second in dictionary order, ignoring case.
    #[primitive("string-ci>?", BEGINNING, Pure)]
    #[example(r#"(string-ci>? "b" "A")"#, "#true")]
    fn two_folded_greater(_: &mut Runtime, left: Text, right: Text) -> bool {
        folded_order(left, right).is_gt()
    }

    /// Whether the strings are in decreasing dictionary order, ignoring case.
    #[primitive("string-ci>?", FROM_ISL | SCHEME, Pure)]
    #[example(r#"(string-ci>? "b" "A")"#, "#true")]
    fn folded_greater(_: &mut Runtime, strings: Chain) -> bool {
        strings.holds(|left, right| folded_order(left, right).is_gt())
    }

    /// Whether the first string comes after the second or is the same, ignoring case.
    #[primitive("string-ci>=?", BEGINNING, Pure)]
    #[example(r#"(string-ci>=? "b" "A")"#, "#true")]
    fn two_folded_greater_or_equal(_: &mut Runtime, left: Text, right: Text) -> bool {
        folded_order(left, right).is_ge()
    }

    /// Whether the strings never increase in dictionary order, ignoring case.
    #[primitive("string-ci>=?", FROM_ISL | SCHEME, Pure)]
    #[example(r#"(string-ci>=? "b" "A")"#, "#true")]
    fn folded_greater_or_equal(_: &mut Runtime, strings: Chain) -> bool {
        strings.holds(|left, right| folded_order(left, right).is_ge())
    }
);

#[inline]
pub fn order(left: Text, right: Text) -> Ordering {
    // Most strings differ early, and are told apart before a call of `memcmp` could begin.
    match left.prefix().zip(right.prefix()) {
        Some((left, right)) if left != right => left.cmp(&right),
        _ => full_order(left, right),
    }
}

#[inline(never)]
fn full_order(left: Text, right: Text) -> Ordering {
    match (left.characters(), right.characters()) {
        (Characters::Narrow(left), Characters::Narrow(right)) => left.cmp(right),
        _ => left.chars().cmp(right.chars()),
    }
}

fn folded_order(left: Text, right: Text) -> Ordering {
    match (left.characters(), right.characters()) {
        (Characters::Narrow(left), Characters::Narrow(right))
            if left.is_ascii() && right.is_ascii() =>
        {
            left.iter().map(u8::to_ascii_lowercase).cmp(right.iter().map(u8::to_ascii_lowercase))
        }
        _ => folded_text(left).cmp(folded_text(right)),
    }
}
