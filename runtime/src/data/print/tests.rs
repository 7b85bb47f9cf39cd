use fastrand::Rng;

use super::Style;
use crate::Value;
use crate::data::tables::Language;
use crate::memory::error::{ErrorKind, Limit};
use crate::testing::{VERY_DEEP, datum, nest, random_datum, ring, runtime};

#[test]
fn what_is_written_reads_back_equal() {
    let (runtime, mut rng) = (&mut runtime(Language::Scheme), Rng::with_seed(1));
    for _ in 0..5000 {
        let value = random_datum(runtime, &mut rng, 3);
        let written = runtime.render(value, Style::Write).unwrap();
        for text in [runtime.render_pretty(value, Style::Write).unwrap(), written] {
            let read = datum(runtime, &text);
            assert!(runtime.equal(value, read).unwrap(), "{text}");
        }
    }
}

#[test]
fn deep_data_prints_in_every_notation() {
    for (language, style, bytes_per_four_levels) in [
        (Language::Scheme, Style::Write, "#(struct:posn #&#(( #t)) #f)".len()),
        (Language::Scheme, Style::Print, "(posn (box (vector (list  #t))) #f)".len()),
        (Language::Advanced, Style::Print, "(make-posn (box (vector (list  #true))) #false)".len()),
    ] {
        let runtime = &mut runtime(language);
        let value = nest(runtime, VERY_DEEP, Value::count(7));
        let length = runtime.render(value, style).unwrap().len();
        // The innermost containers may be quoted, which is shorter.
        assert!((VERY_DEEP / 4 * bytes_per_four_levels).abs_diff(length) < 20, "{length}");
    }
}

#[test]
fn a_cycle_is_labelled_in_every_notation() {
    for (language, style, expected) in [
        (Language::Advanced, Style::Display, "#0=(1 2 . #0#)"),
        (Language::Scheme, Style::Print, "#0='(1 2 . #0#)"),
        (Language::Beginning, Style::Print, "(shared ((-0- (cons 1 (cons 2 -0-)))) -0-)"),
    ] {
        let runtime = &mut runtime(language);
        let ring = ring(runtime, [1, 2]);
        assert_eq!(runtime.render(ring, style).unwrap(), expected);
    }
}

#[test]
fn a_value_that_unfolds_without_bound_meets_the_caps() {
    let runtime = &mut runtime(Language::Intermediate);
    let huge = (0..200).fold(Value::EMPTY, |half, _| runtime.heap.list([half, half]).value());
    assert_eq!(runtime.show(huge, Style::Print, 15), "(list (list ...");
    runtime.ports.capture(100);
    let error = runtime.print_result(huge).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit(Limit::Output));
    assert_eq!(runtime.ports.take_captured().len(), 100);
}

#[test]
fn a_layout_aligns_arguments_and_fills_lines_with_atoms() {
    let runtime = &mut runtime(Language::Intermediate);
    let value = datum(runtime, r#"((10 20 30 40 50 60 70 80 90) #("north" (1 2) "south") a)"#);
    let expected = r#"(list (list 10 20 30 40 50 60
            70 80 90)
      (vector "north"
              (list 1 2)
              "south")
      'a)"#;
    assert_eq!(runtime.lay_out(value, 30, 1000), expected);
    assert_eq!(runtime.lay_out(value, 100, 1000), runtime.describe(value));
    assert_eq!(runtime.lay_out(value, 30, 36), "(list (list 10 20 30 40 50 60\n            70 ...");
}

#[test]
fn a_layout_keeps_nested_cons_from_drifting() {
    let runtime = &mut runtime(Language::Beginning);
    let value = datum(runtime, r#"("one" "two" "three" "four")"#);
    let expected = "(cons \"one\"\n(cons \"two\"\n(cons \"three\" (cons \"four\" '()))))";
    assert_eq!(runtime.lay_out(value, 36, 1000), expected);
}
