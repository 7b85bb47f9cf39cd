//! Handlers and rackunit, where Racket's answers do not reach: limits, places and reports.

use serde_json::{Value as Json, json};

use crate::support::{ENGINES, Folder, can_build, finish, statuses};

/// The records of a `#lang racket` program: on each engine, and as a built suite.
fn records(program: &str, options: &[&str]) -> Vec<Json> {
    let folder = Folder::with_main(format!("#lang racket\n{program}"));
    let options = [&["--format", "json"], options].concat();
    let test =
        |engine| folder.htdpc(&[&["test", "main.rkt", "--engine", engine], &options[..]].concat());
    let mut runs = Vec::from(ENGINES.map(test));
    if can_build() {
        folder.htdpc(&["build", "--tests", "main.rkt", "-o", "suite"]).exits(0);
        runs.push(finish(folder.command(folder.path("suite")).args(&options), ""));
    }
    runs.into_iter().map(|run| run.exits(1).record()).collect()
}

fn message(json: &Json) -> &str {
    json["message"].as_str().unwrap()
}

#[test]
fn no_handler_sees_a_limit() {
    let program = r#"(define (deep) (+ 1 (deep)))
        (with-handlers ([void display]) (dynamic-wind void deep (lambda () (display "after"))))"#;
    for record in records(program, &["--memory", "16"]) {
        assert_eq!((&record["error"]["phase"], &record["stdout"]), (&json!("limit"), &json!("")));
    }
}

#[test]
fn a_loop_through_handlers_runs_out_of_time() {
    let program = "(let loop () (with-handlers ([void void]) (car 1)) (loop))";
    for record in records(program, &["--timeout", "0.3"]) {
        assert!(message(&record["error"]).contains("ran out of time"), "{record}");
    }
}

#[test]
fn an_error_that_no_handler_takes_keeps_its_place_and_its_pending_calls() {
    let folder = Folder::with_main(
        "#lang racket\n(define (inner x) (+ 1 (car x)))\n\
         (define (outer) (+ 1 (with-handlers ([string? void]) (+ 1 (inner 5)))))\n\
         (with-handlers ([number? void]) (+ 1 (outer)))",
    );
    let report = folder.on_both_engines(&["run", "main.rkt"]).exits(1).stderr;
    for part in ["car: expects a pair", "main.rkt:2:24", "(inner 5) in outer", "(outer) at"] {
        assert!(report.contains(part), "{part} is not in {report}");
    }
}

#[test]
fn re_entering_a_continuation_is_an_error_that_no_handler_hides() {
    let program = "(define k (let/cc k k))\n(with-handlers ([void void]) (k 1))";
    for record in records(program, &[]) {
        assert!(message(&record["error"]).contains("re-entrant continuations"), "{record}");
        assert_eq!(record["error"]["line"], 3);
    }
}

#[test]
fn a_unit_test_that_meets_a_limit_fails_alone() {
    let program = r#"(require rackunit)
        (define p (make-parameter 'outer))
        (define (spin) (spin))
        (define (deep) (+ 1 (deep)))
        (test-case "spin" (parameterize ([p 'inner]) (spin)))
        (check-exn void deep)
        (check-equal? (deep) 1)
        (check-equal? (list (p) (length (range 9999))) '(outer 9999))"#;
    for record in records(program, &["--memory", "16", "--check-timeout", "0.5"]) {
        assert_eq!(statuses(&record), ["limit", "limit", "limit", "passed"], "{record}");
        let wanted = "spin: ran out of time (the limit is 0.5 s for a check)";
        assert_eq!((message(&record["checks"][0]), &record["error"]), (wanted, &Json::Null));
    }
}

#[test]
fn unit_tests_keep_their_results_when_memory_costs_the_process() {
    let program = "(require rackunit)
        (define (hoard l) (hoard (cons (make-vector 1900000 0) l)))
        (check-equal? 1 1)
        (check-equal? (hoard '()) 1)
        (test-begin (hoard '()))
        (check-equal? 2 2)
        (hoard '())";
    for record in records(program, &["--memory", "16"]) {
        assert_eq!(statuses(&record), ["passed", "limit", "limit", "passed"], "{record}");
        assert!(message(&record["error"]).contains("ran out of memory"), "{record}");
    }
}

#[test]
fn unit_tests_cannot_outlast_the_file() {
    let program = "(require rackunit) (let loop () (test-begin (let spin () (spin))) (loop))";
    for record in records(program, &["--timeout", "0.4", "--check-timeout", "0.1"]) {
        assert!(message(&record["error"]).contains("ran out of time"), "{record}");
    }
}

const UNIT_TESTS: &str = r#"(require rackunit rackunit/text-ui)
(check-true #t)
(define v (vector 1 2))
(define-test-suite all
  (test-case "vectors"
    (check-equal? v (vector 1 3) "the second"))
  (check-pred even? (car 1)))
(run-tests all)
(vector-set! v 0 'later)
"#;

#[test]
fn a_unit_test_has_its_form_name_place_and_values() {
    for record in records(UNIT_TESTS, &[]) {
        assert_eq!(statuses(&record), ["passed", "failed", "error"]);
        let field =
            |name: &str| Json::from_iter((0..3).map(|at| record["checks"][at][name].clone()));
        assert_eq!(field("form"), json!(["check-true", "test-case", "check-pred"]));
        assert_eq!(field("line"), json!([3, 6, 8]));
        assert_eq!(field("name")[1], r#"test-case "vectors" at 6:3"#);
        assert_eq!(field("actual")[1], "'#(1 2)");
        assert_eq!(field("error_at")[1]["line"], 7);
        let wanted = "check-equal?: the second; expected '#(1 3), but got '#(1 2); \
                      first difference, at index 1: 2 instead of 3";
        assert_eq!(field("message")[1], wanted);
    }
}

#[test]
fn unit_tests_are_in_every_report() {
    let folder = Folder::with_main(format!("#lang racket\n{UNIT_TESTS}"));
    for (format, wanted) in [
        ("human", "expected: '#(1 3)"),
        ("tap", "not ok 2 - main.rkt: test-case \"vectors\" at 6:3"),
        ("junit", "name=\"check-true at 3:1\""),
    ] {
        let report = folder.htdpc(&["test", "main.rkt", "--format", format]).exits(1).stdout;
        assert!(report.contains(wanted), "{report}");
    }
}

fn grade(suite: &str, submission: &str) -> Json {
    let folder = Folder::empty().with("suite.rkt", suite).with("class/hw.rkt", submission);
    let command = ["grade", "--suite", "suite.rkt", "class", "--format", "json"];
    folder.on_both_engines(&[&command[..], &["--check-timeout", "0.3"]].concat()).exits(0).record()
}

const SUITE: &str = r#"#lang racket
(require rackunit rackunit/text-ui (only-in test-engine/racket-tests check-expect))
(define (check-doubles n) (check-equal? (double n) (* 2 n)))
;; @points 3
(check-equal? (double 1) 2)
(check-expect (double 4) 8)
(run-tests
 (test-suite "all"
   (test-case "spins" (check-doubles 0))
   (check-exn exn:fail? (lambda () (absent)))
   (test-case "handled" (with-handlers ([void void]) (absent)))
   ;; @points 5
   (test-case "doubles" (check-doubles 2) (check-doubles 3))))
(for ([n '(1 9 2)]) (check-equal? (double n) (* 2 n)))
"#;

#[test]
fn a_suite_may_use_rackunit_and_no_handler_hides_a_missing_function() {
    let submission = "#lang htdp/bsl
        (require rackunit)
        ; With one call in the loop, a time limit has only one place to strike.
        (define (spin n) (spin n))
        (define (double n) (cond [(= n 0) (spin n)] [(= n 9) 0] [else (* 2 n)]))
        (check-equal? (double 1) 3)";
    let record = grade(SUITE, submission);
    let wanted = ["passed", "passed", "limit", "error", "error", "passed", "failed"];
    assert_eq!(statuses(&record), wanted, "{record}");
    assert_eq!((record["score"].as_f64(), record["max_score"].as_f64()), (Some(9.0), Some(13.0)));
    assert_eq!(record["own_checks"], json!({"total": 1, "passed": 0, "not_run": 0}));
}

#[test]
fn a_submission_cannot_change_how_the_suite_runs() {
    let submission = "#lang htdp/asl
        (require rackunit)
        (let ([around (current-check-around)]) (current-check-around (lambda (x) (around void))))";
    let record = grade(SUITE, submission);
    assert!(message(&record["error"]).contains("cannot be changed"), "{record}");
    assert_eq!((record["score"].as_f64(), record["max_score"].as_f64()), (Some(0.0), Some(13.0)));
    assert_eq!(record["checks"][2]["form"], "test-case");
}
