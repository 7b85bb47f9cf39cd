//! What each level has, where its forms differ from Racket's, and what its errors advise.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;

use htdpc::expand::{self, library_name};
use htdpc_runtime::data::primitive::Libraries;

use crate::support::{Folder, assert_all, repository};

const LEVELS: [(&str, Libraries); 5] = [
    ("bsl", Libraries::BSL),
    ("bsl+", Libraries::BSL_PLUS),
    ("isl", Libraries::ISL),
    ("isl+", Libraries::ISL_PLUS),
    ("asl", Libraries::ASL),
];

/// What every level has here, and in Racket 8.7 only Advanced Student or no level at all.
const ADDITIONS: &str = "pair? : -> ==> ===> Any Boolean Char ConsOf EmptyList False Integer ListOf \
    Natural Number Property Rational Real String Symbol True check-property combined enum expect \
    expect-member-of expect-range expect-within for-all mixed predicate signature";

fn racket_names() -> BTreeMap<String, BTreeSet<String>> {
    let text = fs::read_to_string(repository("tests/conformance/names.json")).unwrap();
    serde_json::from_str(&text).unwrap()
}

fn exports(library: Libraries) -> BTreeSet<String> {
    expand::documentation(library).into_iter().map(|entry| entry.name).collect()
}

fn program(level: &str, forms: &str) -> Folder {
    Folder::with_main(format!("#lang {level}\n{forms}\n"))
}

fn printed(level: &str, forms: &str) -> String {
    program(level, forms).on_both_engines(&["run", "main.rkt"]).exits(0).stdout
}

/// Each program is refused with a report that contains the text.
fn assert_refusals(cases: &[(&str, &str, &str)]) {
    assert_all(cases, |(level, forms, text)| {
        let finished = program(level, forms).htdpc(&["check", "main.rkt"]);
        let report = finished.stdout + &finished.stderr;
        let is_right = finished.code == Some(1) && report.contains(text);
        is_right.then_some(()).ok_or(format!("{forms} lacks `{text}`:\n{report}"))
    });
}

#[test]
fn each_level_has_rackets_names_and_the_stated_additions() {
    let mut racket = racket_names();
    for (level, library) in LEVELS {
        let mut expected = racket.remove(level).unwrap();
        expected.extend(ADDITIONS.split(' ').map(str::to_owned));
        if Libraries::FROM_ISL_PLUS.contains(library) {
            expected.extend(["Posn", "PosnOf"].map(str::to_owned));
        }
        let actual = exports(library);
        let differences: Vec<_> = expected.symmetric_difference(&actual).collect();
        assert!(differences.is_empty(), "{level}: {differences:?}");
    }
}

#[test]
fn each_library_has_rackets_names() {
    let mut racket = racket_names();
    racket.retain(|name, _| LEVELS.iter().all(|(level, _)| level != name));
    for (name, expected) in racket {
        let is_it = |&library: &Libraries| library_name(library) == Some(&name);
        let library = Libraries::all().iter().find(is_it).unwrap_or_else(|| panic!("no {name}"));
        let actual = exports(library);
        let missing: Vec<_> = expected.difference(&actual).collect();
        assert!(missing.is_empty(), "{name} lacks {missing:?}");
    }
}

#[test]
fn set_changes_the_variables_of_let_and_let_star() {
    let forms = "(let ([a 1]) (begin (set! a 2) a)) (let* ([a 1] [b a]) (begin (set! b 3) b))";
    assert_eq!(printed("htdp/asl", forms), "2\n3\n");
}

#[test]
fn shared_ties_cycles_through_backquotes_and_posns() {
    let forms = "(shared ([p (make-posn 1 p)]) (eq? p (posn-y p)))
                 (shared ([l `(1 ,l)]) (eq? l (second l)))
                 (shared ([l `(1 (2 ,l))]) (eq? l (second (second l))))
                 (shared ([l `(1 2 ,@l)]) (eq? l (rest (rest l))))";
    assert_eq!(printed("htdp/asl", forms), "#true\n".repeat(4));
}

#[test]
fn a_definition_wins_over_a_later_import() {
    let forms = "(define (square x) (* x x)) (require 2htdp/image) (square 3)";
    assert_eq!(printed("htdp/isl+", forms), "9\n");
}

#[test]
fn an_unknown_name_gets_a_hint() {
    assert_refusals(&[
        ("htdp/bsl", "(define (area r) r) (aera 1)", "did you mean area?"),
        ("htdp/bsl", "(define WIDTH 1) width", "did you mean WIDTH?"),
        ("htdp/bsl", "(define (f speed) sped)", "did you mean speed?"),
        ("htdp/bsl", "(string-lenght \"a\")", "did you mean string-length?"),
        ("htdp/bsl", "(define (f n) (f n-1))", "write (- n 1)"),
        ("htdp/bsl", "(map add1 '())", "Intermediate Student (#lang htdp/isl)"),
        ("htdp/isl", "(set! x 1)", "Advanced Student (#lang htdp/asl)"),
        ("htdp/bsl", "(circle 1 \"solid\" \"red\")", "add (require 2htdp/image)"),
        ("htdp/isl", "(for/list ([i 1]) i)", "add (require 2htdp/abstraction)"),
        ("racket/base", "(first '(1))", "add (require racket/list)"),
    ]);
}

#[test]
fn a_slip_gets_advice() {
    assert_refusals(&[
        ("htdp/bsl", "(1 + 2)", "the function comes before its arguments"),
        ("htdp/bsl", "((+ 1 2))", "one pair too many"),
        ("htdp/bsl", "(if #true 1)", "write (if question answer answer)"),
        ("htdp/bsl", "(define-struct pt (x)) (pt 1)", "use make-pt"),
        ("htdp/bsl", "(define x 1)\n(define x 2)", "the first definition"),
        ("htdp/bsl", "(require 2htdp/image) (define text 1)", "belongs to 2htdp/image"),
        ("htdp/isl", "(define (f x) (define y 1))", "put it in a local"),
    ]);
}

#[test]
fn what_lies_outside_the_scheme_level_is_named() {
    assert_refusals(&[
        ("racket", "(shift k 1)", "has no composable continuations"),
        ("racket", "(class object% (super-new))", "has no classes"),
        ("racket", "(define/contract x (object/c) 1)", "has no contracts"),
        ("racket", "(thread void)", "has no threads"),
        ("racket", "(uncaught-exception-handler void)", "has no handlers other than"),
        (
            "racket",
            "(struct a () #:property prop:evt 0)",
            "has no structure option #:property prop:evt",
        ),
    ]);
}

#[test]
fn a_program_may_define_a_name_from_outside_the_scheme_level() {
    assert_eq!(printed("racket", "(define (f) (send 1)) (define (send x) x) (f)"), "1\n");
}

#[test]
fn only_a_use_that_may_come_too_early_is_guarded() {
    let guards = |forms| {
        let folder = program("htdp/isl+", forms);
        let core = folder.htdpc(&["build", "--emit", "core", "main.rkt"]).exits(0).stdout;
        core.matches("%defined").count()
    };
    assert_eq!(guards("(define (f x) (g K)) (define (g x) (f x)) (define K 1) (f 1)"), 0);
    assert_eq!(guards("(check-expect (f 1) K) (define (f x) K) (define K 1)"), 0);
    assert_eq!(guards("(local [(define (f x) (g x)) (define (g x) (f x))] (f 1))"), 0);
    assert_eq!(guards("(define (f x) (g K)) (define (g x) x) (f 1) (define K 1)"), 1);
    assert_eq!(guards("(local [(define (f x) k) (define a (f 1)) (define k 1)] a)"), 1);
}
