//! Grading the students' own checks: `--correct`, `--faulty` and `--mutants`.

use serde_json::{Value as Json, json};

use crate::support::{Finished, Folder};

const CORRECT: &str = "#lang htdp/isl+
(define-struct ball (x y))
(define SAMPLE \"secret\")
(define (helper a b) (* a b))
(define (size b) (if (ball? b) (helper (ball-x b) (ball-y b)) (error \"secret\")))
(check-expect SAMPLE 1)
SAMPLE";

fn grade(submission: &str, options: &[&str]) -> Finished {
    let folder = Folder::empty()
        .with("correct.rkt", CORRECT)
        .with("faulty/adds.rkt", CORRECT.replace("(* a b)", "(+ a b)"))
        .with("faulty/loops.rkt", CORRECT.replace("(* a b)", "(if (zero? a) (helper a b) (* a b))"))
        .with(
            "suite.rkt",
            "#lang htdp/bsl\n;; @visibility hidden\n(check-expect (size (make-ball 7 1)) 7)",
        )
        .with("hw.rkt", submission);
    let usual =
        "grade --correct correct.rkt --faulty faulty/adds.rkt --faulty faulty/loops.rkt hw.rkt";
    let arguments =
        usual.split(' ').chain(["--check-timeout", "0.2"]).chain(options.iter().copied());
    let finished = folder.on_both_engines(&Vec::from_iter(arguments)).exits(0);
    assert!(!finished.stdout.contains("secret"), "{finished:?}");
    finished
}

fn record(body: &str, options: &[&str]) -> Json {
    grade(&format!("#lang htdp/bsl\n{body}"), &[&["--format", "json"], options].concat()).record()
}

#[test]
fn checks_run_on_the_solutions_definitions_and_the_students_data() {
    let body = "(require 2htdp/abstraction) (define-struct ball (x y))
(define SAMPLE (make-ball 2 3))
(define (size b) (helper b)) (define (helper b) (match b [(ball x y) 0]))
(check-expect (size SAMPLE) 6)
(check-expect (helper SAMPLE) 99)
(/ 1 0)";
    let record = record(body, &[]);
    assert_eq!(
        record["examples"],
        json!({"valid": true, "caught": ["adds.rkt"], "missed": ["loops.rkt"]})
    );
    assert_eq!([&record["score"], &record["max_score"]], [1.0, 2.0]);
}

#[test]
fn a_file_of_checks_alone_is_enough_and_a_limit_catches() {
    let record = record("(check-expect (size (make-ball 0 1)) 0)", &["--points-per-fault", "2.5"]);
    assert_eq!([&record["score"], &record["status"]], [&json!(5.0), &json!("passed")]);
}

#[test]
fn a_wrong_check_earns_nothing_and_learns_nothing() {
    let submission =
        "#lang htdp/bsl\n(check-expect (size (make-ball 2 3)) 6)\n(check-expect (size 1) SAMPLE)";
    for format in ["human", "json", "gradescope", "junit", "tap"] {
        assert!(
            grade(submission, &["--format", format])
                .stdout
                .contains("does not pass the check at hw.rkt:3:1")
        );
    }
    assert!(
        grade(submission, &["--format", "csv"])
            .stdout
            .ends_with(",false,0,\"adds.rkt loops.rkt\"\r\n")
    );
}

#[test]
fn a_solution_can_be_neither_read_nor_required() {
    for body in [
        "(require 2htdp/batch-io) (check-expect (size (read-file \"correct.rkt\")) 1)",
        "(require \"correct.rkt\") (check-expect (size (make-ball 2 3)) 6)",
    ] {
        assert_eq!(record(body, &[])["examples"]["valid"], false);
    }
}

#[test]
fn the_names_under_test_can_be_listed() {
    let body = "(define (helper a b) (- a b)) (check-expect (helper 1 1) 0) (check-expect (size (make-ball 2 3)) 6)";
    let valid = |options| record(body, options)["examples"]["valid"].clone();
    assert_eq!([valid(&[]), valid(&["--under-test", "size"])], [false, true]);
}

#[test]
fn gradescope_shows_the_own_checks_that_fail_and_adds_both_scores() {
    let submission = "#lang htdp/asl
(define-struct ball (x y)) (define seen 0)
(define (size b) (begin (set! seen (+ seen (ball-x b))) (ball-x b)))
(check-expect seen 0)
(check-expect (size (make-ball 2 3)) 6)";
    let results = grade(submission, &["--suite", "suite.rkt", "--format", "gradescope"]).record();
    assert_eq!(
        [&results["score"], &results["max_score"], &results["tests"][1]["score"]],
        [2.0, 3.0, 1.0]
    );
    let output = results["output"].as_str().unwrap();
    // The first check would have seen the hidden check's input.
    assert!(
        output.starts_with("1 of your own checks") && output.contains("hw.rkt:5:1"),
        "{output}"
    );
}

fn mutants(program: &str) -> Vec<String> {
    let finished = Folder::with_main(program).on_both_engines(&[
        "test",
        "--mutants",
        "--format",
        "json",
        "main.rkt",
    ]);
    let show = |it: &Json| {
        format!("{}:{} {} {}", it["line"], it["column"], it["status"], it["change"])
            .replace('"', "")
    };
    finished.record()["mutants"].as_array().unwrap().iter().map(show).collect()
}

#[test]
fn each_kind_of_mutant_is_shown_at_its_place() {
    let program = "#lang htdp/bsl
(define-struct span (low high))
(define LIMIT 18)
(define (adult? s) (if (>= (span-low s) LIMIT) 'yes 'no))
(define (total n)
  (cond [(zero? n) n] [else (+ n (total (sub1 n)))]))
(define (template n) (... (+ n 1)))
(define SAMPLE (make-span 30 40))
(check-expect (adult? SAMPLE) 'yes)
(check-expect (total 1) 1)
(check-expect (total 2) 99)";
    assert_eq!(
        mutants(program),
        [
            "3:15 missed 18 becomes 19",
            "4:20 caught the answers are swapped",
            "4:25 missed >= becomes >",
            "4:29 missed span-low becomes span-high",
            "6:9 missed this answer and the next are swapped",
            "6:30 missed + becomes -",
            "6:34 caught the recursive call becomes the base case",
            "6:42 caught sub1 becomes add1",
        ]
    );
}

#[test]
fn a_person_sees_what_was_missed_and_no_mutant_writes_a_file() {
    let folder = Folder::with_main(
        "#lang htdp/bsl\n(require 2htdp/batch-io)\n(define (save n) (write-file \"out\" \"a\"))\n(check-expect (save 1) \"out\")",
    );
    let shown = folder.htdpc(&["test", "--mutants", "main.rkt"]).exits(0).stdout;
    assert!(
        shown.contains("main.rkt:3:36") && shown.ends_with("The checks catch 1 of 2 mutants.\n"),
        "{shown}"
    );
    assert_eq!((folder.read("out"), folder.path("out?").exists()), ("a".to_owned(), false));
}
