//! A check that exceeds a limit fails alone, and a file that stops keeps its results so far.

use serde_json::Value as Json;

use crate::support::{ENGINES, Folder, HTDPC, can_build, finish, statuses};

/// The records of an Advanced Student program: on each engine, and as a built suite.
fn records(program: &str, options: &[&str]) -> Vec<Json> {
    let folder = Folder::with_main(format!("#lang htdp/asl\n{program}"));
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

/// Asserts that `(culprit 0)` hits a limit that `check-error` cannot catch, and harms no other check.
#[track_caller]
fn fails_alone(definition: &str, options: &[&str], message: &str) -> Vec<Json> {
    let checks = "(check-expect 1 1) (check-error (culprit 0)) (check-expect (length (range 0 9999 1)) 9999)";
    let records = records(&format!("{definition}\n{checks}"), options);
    for record in &records {
        assert_eq!(statuses(record), ["passed", "limit", "passed"], "{:#}", record["checks"]);
        assert_eq!((&record["status"], &record["error"]), (&"failed".into(), &Json::Null));
        let said = record["checks"][1]["message"].as_str().unwrap();
        assert!(said.starts_with(message), "{said}");
    }
    records
}

const SHORT_CHECKS: &[&str] = &["--check-timeout", "0.5"];
const LITTLE_MEMORY: &[&str] = &["--memory", "16"];

#[test]
fn endless_loop() {
    let message = "culprit: ran out of time (the limit is 0.5 s for a check)";
    fails_alone("(define (culprit n) (culprit n))", SHORT_CHECKS, message);
}

#[test]
fn huge_arithmetic() {
    fails_alone(
        "(define (culprit n) (expt 7 (+ n 500000000)))",
        SHORT_CHECKS,
        "culprit: ran out of time",
    );
}

#[test]
fn a_regular_expression_that_backtracks() {
    let program = r#"(require racket/base)
        (define (culprit n) (regexp-match #px"^(a|a)+\\1b" (make-string 60 #\a)))"#;
    fails_alone(program, SHORT_CHECKS, "culprit: ran out of time");
}

#[test]
fn endless_recursion() {
    let definition = "(define (culprit n) (+ (helper n) (culprit n))) (define (helper n) n)";
    fails_alone(definition, LITTLE_MEMORY, "culprit: recursion ran out of memory");
}

/// On Windows, such a frame could step over the stack's guard page.
#[test]
fn endless_recursion_in_frames_larger_than_a_page() {
    let elements = "(unbox cell) ".repeat(600);
    let definition =
        format!("(define cell (box 1)) (define (culprit n) (vector {elements} (culprit n) n))");
    fails_alone(&definition, LITTLE_MEMORY, "culprit: ");
}

#[test]
fn endless_allocation() {
    let definition = "(define (culprit n) (culprit (list n n)))";
    fails_alone(definition, LITTLE_MEMORY, "culprit: ran out of memory (the limit is 16 MiB)");
}

#[test]
fn endless_printing() {
    let definition = "(define (culprit n) (begin (display (make-string 9999 #\\é)) (culprit n)))";
    for record in fails_alone(definition, &[], "culprit: printed too much") {
        let stdout = record["stdout"].as_str().unwrap();
        assert!(
            stdout.len() < (1 << 20) + 100 && stdout.ends_with("[output truncated after 1 MiB]\n")
        );
        assert_eq!(record["stdout_truncated"], true);
    }
}

#[test]
fn a_file_out_of_time_keeps_its_results() {
    let program =
        "(define (spin) (spin)) 7 (check-expect 1 1) (check-expect (spin) 1) (check-expect 2 2)";
    for record in records(program, &["--timeout", "1"]) {
        assert_eq!(statuses(&record), ["passed", "limit", "not-run"]);
        assert_eq!(
            (&record["error"]["phase"], &record["stdout"]),
            (&"limit".into(), &"7\n".into())
        );
    }
}

#[test]
fn a_failed_top_level_lists_the_checks_that_never_ran() {
    for (ending, phase) in
        [("(/ 1 0)", "run"), ("(exit)", "run"), ("(recur spin () (spin))", "limit")]
    {
        for record in records(&format!("(check-expect 1 1) 7\n{ending} 8"), &["--timeout", "0.5"]) {
            assert_eq!(statuses(&record), ["not-run"]);
            assert_eq!(
                (&record["error"]["phase"], &record["stdout"]),
                (&phase.into(), &"7\n".into())
            );
        }
    }
}

#[test]
fn a_huge_value_is_capped_and_says_so() {
    let program =
        "(check-expect (range 0 99999 1) 0) (check-expect (error (make-string 99999 #\\a)) 0)";
    for record in records(program, &[]) {
        assert_eq!(record["checks"][1]["message"], "a".repeat(4000) + "…");
        let actual = record["checks"][0]["actual"].as_str().unwrap();
        assert!(actual.len() < 11_000 && actual.ends_with("[truncated after 10000 characters]"));
    }
}

#[test]
fn an_error_undoes_a_redirection() {
    let program = "(check-expect (with-output-to-string (lambda () (/ 1 0))) 1) (check-expect (display 7) (void))";
    for record in records(program, &[]) {
        assert_eq!(statuses(&record), ["error", "passed"]);
        assert_eq!(record["stdout"], "7");
    }
}

#[test]
fn too_little_address_space_is_explained() {
    let folder = Folder::with_main("#lang htdp/bsl\n1");
    let script = "ulimit -v 8000000; \"$0\" run --memory 4096 main.rkt";
    let refused = finish(folder.command("sh").args(["-c", script, HTDPC]), "").exits(2);
    assert!(refused.stderr.contains("lower --memory"), "{}", refused.stderr);
}
