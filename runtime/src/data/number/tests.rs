//! The laws of arithmetic, on numbers at the edges of every representation.

use num_bigint::BigInt;
use proptest::prelude::{Just, ProptestConfig, Strategy, any, prop_oneof, proptest};
use proptest::test_runner::RngSeed;

use super::{Decimals, Integer, Number, ParseError, Rational, Real, Rounding, Style};
use crate::data::primitive::Primitive;
use crate::data::tables::{Language, Tables};
use crate::library::primitives::numbers::{
    arithmetic, comparison, conversion, elementary, integers,
};
use crate::{Runtime, Settings};

fn integer() -> impl Strategy<Value = Integer> {
    let edges =
        proptest::sample::select(&[0, 31, 32, 53, 62, 63, 64, 127, 128, 192, 1024, 2048, 4096][..]);
    let near_edge =
        (edges, -3..=3i64).prop_map(|(bits, step)| &(&Integer::ONE << bits) + &step.into());
    let long = proptest::collection::vec(prop_oneof![any::<u8>(), Just(0), Just(255)], 0..80)
        .prop_map(|bytes| BigInt::from_signed_bytes_le(&bytes).into());
    let magnitude = prop_oneof![(0..1000i64).prop_map(Integer::from), near_edge, long];
    (magnitude, any::<bool>()).prop_map(|(n, negate)| if negate { -&n } else { n })
}

fn nonzero() -> impl Strategy<Value = Integer> {
    integer().prop_filter("zero", |n| !n.is_zero())
}

fn rational() -> impl Strategy<Value = Rational> {
    let denominator =
        prop_oneof![Just(Integer::ONE), (1..1000i64).prop_map(Integer::from), nonzero()];
    (integer(), denominator).prop_map(|(n, d)| Rational::new(n, d))
}

fn double() -> impl Strategy<Value = f64> {
    let special = proptest::sample::select(&[0.0, -0.0, f64::INFINITY, f64::NAN, 5e-324][..]);
    // A double needs a box beyond about 2^-63 and 2^65.
    let near_box = (prop_oneof![-66..=-61, 62..=66], -2..=2i64, any::<bool>()).prop_map(
        |(power, step, negate)| {
            let x = f64::from_bits(2f64.powi(power).to_bits().wrapping_add_signed(step));
            if negate { -x } else { x }
        },
    );
    let any_bits = any::<u64>().prop_map(f64::from_bits);
    prop_oneof![any_bits, rational().prop_map(|q| q.to_f64()), near_box, special]
}

fn real() -> impl Strategy<Value = Real> {
    prop_oneof![2 => rational().prop_map(Real::from), 1 => double().prop_map(Real::from)]
}

/// Ties for rounding, and the integers between them.
fn half() -> impl Strategy<Value = Real> {
    (-9..=9i64).prop_map(|n| Rational::new(n.into(), 2.into()).into())
}

fn exact() -> impl Strategy<Value = Number> {
    let imaginary = prop_oneof![Just(Rational::ZERO), rational()];
    (rational(), imaginary).prop_map(|(re, im)| Number::rectangular(re.into(), im.into()))
}

fn number() -> impl Strategy<Value = Number> {
    let imaginary = prop_oneof![3 => Just(Real::ZERO), 1 => real()];
    (real(), imaginary).prop_map(|(re, im)| Number::rectangular(re, im))
}

/// Calls a primitive on values in the heap, which is where the fast paths are.
fn call<T>(
    primitive: &Primitive,
    a: &Number,
    b: &Number,
    read: fn(crate::Value) -> Option<T>,
) -> T {
    call_on(primitive, &[a, b], read)
}

fn call_on<T>(
    primitive: &Primitive,
    numbers: &[&Number],
    read: fn(crate::Value) -> Option<T>,
) -> T {
    let runtime = &mut Runtime::new(Tables::new(Language::Scheme), &Settings::default()).unwrap();
    let arguments: Vec<_> = numbers.iter().map(|n| n.to_value(&mut runtime.heap)).collect();
    read(primitive.call(runtime, &arguments).unwrap()).unwrap()
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 600,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn integers_agree_with_num_bigint(a in integer(), b in nonzero(), common in nonzero()) {
        let (a, b) = (&a * &common, &b * &common);
        let (x, y) = (a.big().into_owned(), b.big().into_owned());
        assert_eq!(&a + &b, (&x + &y).into());
        assert_eq!(&a - &b, (&x - &y).into());
        assert_eq!(&a * &b, (&x * &y).into());
        assert_eq!(a.cmp(&b), x.cmp(&y));
        assert_eq!(a.gcd(&b), num_integer::gcd(x, y).into());
    }

    #[test]
    fn division_leaves_a_smaller_remainder(a in integer(), b in nonzero()) {
        let (quotient, remainder) = a.div_rem(&b);
        assert_eq!(&(&quotient * &b) + &remainder, a);
        assert!(remainder.abs() < b.abs() && (remainder.is_zero() || remainder.sign() == a.sign()));
        assert_eq!(&a % &b, remainder);
        let (x, y) = (Number::from(a.clone()), Number::from(b.clone()));
        let result = |primitive| call(primitive, &x, &y, Integer::from_value);
        assert_eq!(result(&integers::gcd::PRIMITIVE), a.gcd(&b));
        assert_eq!(result(&integers::quotient::PRIMITIVE), quotient);
        assert_eq!(result(&integers::remainder::PRIMITIVE), remainder);
        let floor = Rational::new(a.clone(), b.clone()).round(Rounding::Floor);
        assert_eq!(&(&floor * &b) + &result(&integers::modulo::PRIMITIVE), a);
    }

    #[test]
    fn exact_numbers_form_a_field(a in exact(), b in exact(), c in exact()) {
        assert_eq!(&(&a + &b) + &c, &a + &(&b + &c));
        assert_eq!(&(&a * &b) * &c, &a * &(&c * &b));
        assert_eq!(&a * &(&b + &c), &(&a * &b) + &(&a * &c));
        assert_eq!(&(&a - &b) + &b, a);
        assert!(b.is_zero() || &(&a / &b) * &b == a);
        let root = (&a * &a).sqrt();
        assert!(root == a || root == -&a);
    }

    #[test]
    fn fast_paths_agree_with_the_tower(a in real(), b in real()) {
        let less = a.compare(&b).is_some_and(|order| order.is_lt());
        let (a, b) = (Number::from(a), Number::from(b));
        let result = |primitive| call(primitive, &a, &b, Number::from_value);
        assert_eq!(result(&arithmetic::add::PRIMITIVE), &a + &b);
        assert_eq!(result(&arithmetic::subtract::PRIMITIVE), &a - &b);
        assert_eq!(result(&arithmetic::multiply::PRIMITIVE), &a * &b);
        assert!(b.is_exact_zero() || result(&arithmetic::divide::PRIMITIVE) == &a / &b);
        let holds = |primitive| call(primitive, &a, &b, crate::Value::as_boolean);
        assert_eq!(holds(&comparison::less::PRIMITIVE), less);
        assert_eq!(holds(&comparison::equal::PRIMITIVE), a.equals(&b));
    }

    #[test]
    fn integers_in_the_heap_agree_with_the_tower(a in integer(), b in integer(), c in nonzero()) {
        let (x, y) = (Number::from(a.clone()), Number::from(b.clone()));
        let result = |primitive| call(primitive, &x, &y, Integer::from_value);
        assert_eq!(result(&arithmetic::add::PRIMITIVE), &a + &b);
        assert_eq!(result(&arithmetic::subtract::PRIMITIVE), &a - &b);
        assert_eq!(result(&arithmetic::multiply::PRIMITIVE), &a * &b);
        assert_eq!(call(&comparison::less::PRIMITIVE, &x, &y, crate::Value::as_boolean), a < b);
        let (product, factor) = (Number::from(&a * &c), Number::from(c));
        assert_eq!(call(&arithmetic::divide::PRIMITIVE, &product, &factor, Integer::from_value), a);
    }

    #[test]
    fn one_operand_agrees_with_the_tower(x in prop_oneof![real(), half()], power in -3..=3i64) {
        let number = Number::from(x.clone());
        let result = |primitive| call_on(primitive, &[&number], Number::from_value);
        assert_eq!(result(&conversion::floor::PRIMITIVE), x.round(Rounding::Floor).into());
        assert_eq!(result(&conversion::ceiling::PRIMITIVE), x.round(Rounding::Ceiling).into());
        assert_eq!(result(&conversion::truncate::PRIMITIVE), x.round(Rounding::Truncate).into());
        assert_eq!(result(&conversion::round::PRIMITIVE), x.round(Rounding::Nearest).into());
        assert_eq!(result(&conversion::to_inexact::PRIMITIVE), number.to_inexact());
        assert!(number.to_exact().is_none_or(|it| it == result(&conversion::to_exact::PRIMITIVE)));
        assert_eq!(result(&arithmetic::abs::PRIMITIVE), x.abs().into());
        assert_eq!(result(&elementary::sqrt::PRIMITIVE), number.sqrt());
        assert_eq!(result(&elementary::cos::PRIMITIVE), number.cos());
        let power = Number::from(power);
        let raised = || call(&elementary::expt::PRIMITIVE, &number, &power, Number::from_value);
        assert!(number.pow(&power).is_none_or(|expected| expected == raised()));
    }

    #[test]
    fn conversion_finds_the_nearest_double(q in rational(), x in double(), scale in 0..1200u64) {
        let q = &q / &(&Integer::ONE << scale).into();
        let nearest = q.to_f64();
        let distance = |x: f64| Rational::from_f64(x).map(|exact| (&exact - &q).abs());
        for neighbour in [nearest.next_up(), nearest.next_down()].into_iter().filter_map(distance) {
            assert!(distance(nearest) <= Some(neighbour));
        }
        assert!(Rational::from_f64(x).is_none_or(|exact| exact.to_f64() == x));
    }

    #[test]
    fn what_is_written_reads_back(n in number(), q in exact()) {
        let read = |n: &Number, style, radix, decimals| {
            Number::parse(&n.printed(style).unwrap(), radix, decimals).unwrap().unwrap()
        };
        assert_eq!(read(&n, Style::Plain, 10, Decimals::Inexact), n);
        assert_eq!(read(&n, Style::Teaching, 10, Decimals::Exact), n);
        assert_eq!(read(&q, Style::Radix(16), 16, Decimals::Inexact), q);
    }
}

#[test]
fn absurd_literals_are_settled_at_once() {
    let parse = |text, decimals| Number::parse(text, 10, decimals);
    assert_eq!(parse("1e999999999", Decimals::Exact), Err(ParseError::TooLarge));
    assert_eq!(parse("1e-99999999999999999999", Decimals::Exact), Err(ParseError::TooLarge));
    assert_eq!(parse("1e999999999", Decimals::Inexact), Ok(Some(f64::INFINITY.into())));
    assert_eq!(parse("-1e-999999999", Decimals::Inexact), Ok(Some((-0.0).into())));
}

#[test]
fn huge_operands_give_the_same_results_on_the_worker() {
    let huge = Number::from(Integer::Small(7).pow(100_000));
    let square = call(&arithmetic::multiply::PRIMITIVE, &huge, &huge, Number::from_value);
    assert_eq!(square, &huge * &huge);
    let text = huge.printed(Style::Plain).unwrap();
    assert_eq!(Number::parse(&text, 10, Decimals::Exact), Ok(Some(huge)));
}

#[test]
fn a_square_by_multiplication_is_what_pow_gives() {
    let mut random = fastrand::Rng::with_seed(1);
    let samples = (0..200_000).map(|_| (random.f64() - 0.5) * 10f64.powi(random.i32(-120..120)));
    let squares = Vec::from_iter(samples.filter_map(|x| Some((x, super::square_as_pow(x)?))));
    assert!(squares.len() > 100_000);
    for (x, square) in squares {
        assert_eq!(square, x.powf(std::hint::black_box(2.0)), "{x:e}");
    }
}

#[test]
fn the_divisor_of_two_words_is_euclids() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..100_000 {
        let [common, a, b] = [(); 3].map(|()| random.u64(..1 << 31) >> random.u32(..32));
        let (mut x, mut y) = (a * common, b * common);
        while y != 0 {
            (x, y) = (y, x % y);
        }
        assert_eq!(super::word_gcd(a * common, b * common), x, "{a} {b} {common}");
    }
}
