use fastrand::Rng;

use super::Step;
use crate::data::equivalence::Equivalence;
use crate::data::hash_table::{Flavor, HashTable};
use crate::data::tables::Language;
use crate::testing::{VERY_DEEP, datum, nest, random_datum, ring, runtime};
use crate::{Runtime, Value};

#[track_caller]
fn assert_equal(runtime: &mut Runtime, left: Value, right: Value) {
    assert!(runtime.equal(left, right).unwrap(), "{}", runtime.describe(left));
    let [left, right] = [left, right].map(|value| runtime.hash_code(Equivalence::Equal, value));
    assert_eq!(left, right);
}

#[test]
fn copies_are_equal_and_hash_alike() {
    let runtime = &mut runtime(Language::Scheme);
    for seed in 0..2000 {
        let [left, right] = [(); 2].map(|()| random_datum(runtime, &mut Rng::with_seed(seed), 3));
        assert_equal(runtime, left, right);
    }
}

#[test]
fn deep_data_is_compared_to_its_core() {
    let runtime = &mut runtime(Language::Scheme);
    let [left, same, other] = [1, 1, 2].map(|core| nest(runtime, VERY_DEEP, Value::count(core)));
    assert_equal(runtime, left, same);
    assert!(!runtime.equal(left, other).unwrap());
}

#[test]
fn cycles_are_equal_if_they_unfold_alike() {
    let runtime = &mut runtime(Language::Advanced);
    let short = ring(runtime, [1, 2]);
    let long = ring(runtime, [1, 2].repeat(10_007));
    let flawed = ring(runtime, [1, 2].repeat(10_007).into_iter().chain([1, 3]));
    assert_equal(runtime, short, long);
    assert!(!runtime.equal(short, flawed).unwrap());
}

#[test]
fn a_shared_part_is_not_compared_again_and_again() {
    let runtime = &mut runtime(Language::Advanced);
    let [left, right] = [(); 2]
        .map(|()| (0..500).fold(Value::EMPTY, |half, _| runtime.heap.list([half, half]).value()));
    assert_equal(runtime, left, right);
}

#[test]
fn tables_nest_deeply_as_keys_and_as_values() {
    let runtime = &mut runtime(Language::Advanced);
    let flavor = Flavor { equivalence: Equivalence::Equal, mutable: false };
    let [left, right] = [(); 2].map(|()| {
        (0..VERY_DEEP / 5).fold(Value::EMPTY, |inner, level| {
            let (key, value) =
                if level % 3 == 0 { (Value::TRUE, inner) } else { (inner, Value::TRUE) };
            HashTable::new(&mut runtime.heap, flavor).insert(runtime, key, value).unwrap().value()
        })
    });
    assert_equal(runtime, left, right);
}

#[test]
fn every_nan_is_the_same_but_the_zeros_differ() {
    let runtime = &mut runtime(Language::Scheme);
    let [nan, negative_nan, zero, negative_zero] =
        [f64::NAN, -f64::NAN, 0.0, -0.0].map(|x| runtime.heap.flonum(x));
    assert_equal(runtime, nan, negative_nan);
    assert!(nan.eqv(negative_nan) && !zero.eqv(negative_zero));
}

#[test]
fn a_difference_has_the_path_to_it() {
    let runtime = &mut runtime(Language::Scheme);
    for (left, right, path, parts) in [
        (
            "(a #(1 #&2) x)",
            "(a #(1 #&3) y)",
            &[Step::Item(1), Step::Element(1), Step::Contents][..],
            "2 3",
        ),
        ("((1 2) 3)", "((1 2 4) 3)", &[Step::Item(0), Step::Rest(2)], "'() '(4)"),
        ("#(1)", "#(1 2)", &[], "'#(1) '#(1 2)"),
    ] {
        let (left, right) = (datum(runtime, left), datum(runtime, right));
        let found = runtime.first_difference(left, right, |_, _| Ok(None)).unwrap().unwrap();
        assert_eq!(found.path, path);
        assert_eq!(
            format!("{} {}", runtime.describe(found.left), runtime.describe(found.right)),
            parts
        );
    }
}

#[test]
fn keys_of_small_integers_are_spread_in_short_runs() {
    const SLOTS: usize = 1 << 14;
    let runtime = &mut runtime(Language::Scheme);
    for step in [1, 8, 1 << 20] {
        let mut crowds = vec![0; SLOTS];
        for index in 0..SLOTS / 2 {
            let parts = [index / 64, index % 64].map(|part| Value::count(part * step));
            let key = runtime.heap.list(parts).value();
            crowds[runtime.hash_code(Equivalence::Equal, key) as usize % SLOTS] += 1;
        }
        let used = crowds.iter().filter(|&&crowd| crowd > 0).count();
        assert!(used > SLOTS / 3 && crowds.iter().all(|&crowd| crowd < 10), "{step}: {used}");
    }
    let [six, seven] = [6, 7].map(|n| runtime.hash_code(Equivalence::Eqv, Value::count(n)));
    assert_eq!(six + 1, seven);
}
