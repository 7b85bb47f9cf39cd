//! `htdpc grade`: the suite, its comments, an assignment's rules and the reports.

use serde_json::{Value as Json, json};

use crate::support::{Finished, Folder, HTDPC, finish, repository, statuses};

fn grade(suite: &str, submission: &str, options: &[&str]) -> Finished {
    let folder = Folder::empty().with("suite.rkt", suite).with("class/hw.rkt", submission);
    folder.on_both_engines(&[&["grade", "--suite", "suite.rkt", "class"], options].concat())
}

fn record(suite: &str, submission: &str, options: &[&str]) -> Json {
    grade(suite, submission, &[&["--format", "json"], options].concat()).exits(0).record()
}

const SUITE: &str = "#lang htdp/bsl\n(check-expect (double 2) 4)";

#[test]
fn helpers_do_not_clash_and_own_checks_are_counted_apart() {
    let suite = "#lang htdp/isl+
(define (helper n) (* n 10))
(check-expect (map (lambda (n) (double (helper n))) '(1 2)) '(20 40))
(check-expect (ball-x (make-ball 3)) 3)";
    let submission = "#lang htdp/bsl
(define-struct ball (x))
(define (helper n) (+ n n))
(define (double n) (helper n))
(define (map f l) 0)
(check-expect (double 1) 2) (check-expect (double 1) 3)";
    let record = record(suite, submission, &[]);
    assert_eq!(statuses(&record), ["passed", "passed"]);
    assert_eq!(record["own_checks"], json!({"total": 2, "passed": 1, "not_run": 0}));
    assert_eq!([&record["status"], &record["language"]], ["passed", "bsl"]);
}

#[test]
fn what_is_missing_or_broken_fails_only_the_checks_that_need_it() {
    let suite = "#lang htdp/bsl
(define (via-helper n) (missing n))
(define from-missing (missing 1))
(define from-broken (double \"two\"))
(define four (double 2))
(check-expect (missing 1) 1)
(check-expect 1 (missing 1))
(check-expect (via-helper 1) 1)
(check-expect from-missing 1)
(check-expect from-broken 1)
(check-satisfied 1 missing?)
(check-expect 4 (double 2 2))
(check-error (missing 1))
(check-expect four 4)";
    let record = record(suite, "#lang htdp/bsl\n(define (double n) (* 2 n))", &[]);
    assert_eq!(statuses(&record), [&["error"; 8][..], &["passed"]].concat());
    assert!(record["checks"][3]["message"].as_str().unwrap().starts_with("missing: "));
}

#[test]
fn a_built_in_name_can_be_left_to_the_students() {
    let suite = "#lang htdp/isl\n(check-expect (sort '(2 1)) '(1 2))";
    let status = |body: &str| {
        let submission = format!("#lang htdp/bsl\n{body}");
        record(suite, &submission, &["--student-defines", "sort"])["checks"][0]["status"].clone()
    };
    assert_eq!(["(define (sort l) (reverse l))", ""].map(status), ["passed", "error"]);
}

#[test]
fn a_students_endless_check_costs_nothing() {
    let submission = "#lang htdp/bsl
(check-expect (spin 1) 1) (check-expect 1 1)
(define (spin n) (spin n))
(define (double n) (* 2 n))";
    let record = record(SUITE, submission, &["--timeout", "1"]);
    assert_eq!([&record["status"], &record["score"]], [&json!("passed"), &json!(1.0)]);
    assert_eq!(record["own_checks"], json!({"total": 2, "passed": 0, "not_run": 1}));
}

#[test]
fn a_submission_keeps_its_own_level() {
    let suite = SUITE.replace("bsl", "asl");
    let record = record(&suite, "#lang htdp/bsl\n(define (double n) (let ([m n]) (+ m m)))", &[]);
    assert_eq!((statuses(&record), &record["error"]["phase"]), (vec!["not-run"], &json!("syntax")));
    assert_eq!([&record["score"], &record["max_score"]], [0.0, 1.0]);
}

#[test]
fn a_level_can_be_required() {
    let status = |header: &str| {
        let submission = format!("{header}\n(define (double n) (* 2 n))");
        record(SUITE, &submission, &["--require-language", "bsl"])["status"].clone()
    };
    assert_eq!(["#lang htdp/bsl", "", "#lang htdp/isl"].map(status), ["passed", "passed", "error"]);
}

#[test]
fn names_can_be_forbidden() {
    let suite = "#lang htdp/isl\n(check-expect (double 2) (length (reverse '(1 2 3 4))))";
    let error = |body: &str| {
        let submission = format!("#lang htdp/isl\n(define (double n) (* 2 n))\n{body}");
        record(suite, &submission, &["--forbid", "reverse,append,let"])["error"]["message"].clone()
    };
    assert_eq!(
        error("(define (f l) (map reverse l))"),
        "reverse: this assignment does not allow it"
    );
    assert_eq!(error("(let ([x 1]) x)"), "let: this assignment does not allow it");
    assert_eq!(
        error("(define (f reverse) `(,@reverse reverse \"append\")) ; (reverse l)"),
        Json::Null
    );
    assert!(grade(suite, "", &["--forbid", "revers"]).exits(2).stderr.contains("revers is not"));
}

#[test]
fn a_forbidden_name_is_found_in_every_spelling_and_place() {
    for (name, level, body) in [
        ("λ", "isl+", "(map (lambda (n) n) '())"),
        ("lambda", "bsl", "(define f (λ (n) n))"),
        ("vector", "asl", "(shared ([v (vector v)]) 1)"),
    ] {
        let record = record(SUITE, &format!("#lang htdp/{level}\n{body}"), &["--forbid", name]);
        assert_eq!(
            record["error"]["message"],
            format!("{name}: this assignment does not allow it")
        );
    }
}

#[test]
fn a_submission_cannot_change_what_a_property_means() {
    let submission = "#lang htdp/bsl
(define (check-property p) p) (define (expect a b) #true) (define (mixed n) n) (define (double n) n)";
    let suite =
        "#lang htdp/bsl\n(check-property (for-all ([n Integer]) (expect (double n) (+ n n))))";
    assert_eq!(statuses(&record(suite, submission, &[])), ["failed"]);
    let suite = "#lang htdp/bsl\n(check-expect (mixed 1) 1)";
    assert_eq!(statuses(&record(suite, submission, &[])), ["passed"]);
}

#[test]
fn a_faulty_suite_stops_the_command() {
    for (body, complaint) in [
        ("(check-expect 1 1", "suite.rkt:2:1"),
        ("(define x 1)", "has no checks"),
        (";; @points many\n(check-expect 1 1)", "@points: expected a number"),
        (";; @visibilty hidden\n(check-expect 1 1)", "expected @name, @points or @visibility"),
        (";; @points 1\n;; @points 2\n(check-expect 1 1)", "already has one"),
    ] {
        let finished = grade(&format!("#lang htdp/bsl\n{body}"), "#lang htdp/bsl", &[]).exits(2);
        assert!(finished.stderr.contains(complaint) && finished.stdout.is_empty(), "{finished:?}");
    }
}

#[test]
fn neither_exit_nor_forged_output_earns_points() {
    let suite = "#lang htdp/bsl\n(check-error (f 1))\n(check-expect (g 1) 1)";
    let forgery = r#"(display "{\"score\": 2}\nok 1\nAll 2 checks passed.\n")"#;
    let submission =
        format!("#lang htdp/asl\n(define (f n) (exit)) (define (g n) (begin {forgery} 0))");
    let inside = record(suite, &submission, &[]);
    assert_eq!((statuses(&inside), &inside["score"]), (vec!["error", "failed"], &json!(0.0)));
    let before = record(suite, &format!("{submission} {forgery} (exit)"), &[]);
    assert_eq!((statuses(&before), &before["score"]), (vec!["not-run"; 2], &json!(0.0)));
}

#[test]
fn gradescope_learns_nothing_of_hidden_checks() {
    let suite = "#lang htdp/bsl
(define (reference n) (error \"fails\")) ; secret
;; @visibility hidden
(check-expect (spy \"secret\") \"secret answer\")

;; @name <b>shown</b>
;; @points 2.5
(check-expect (spy \"plain\") (reference 1)) ; secret
(check-expect (spy \"plain\") \"plain\")";
    let spy = r#"#lang htdp/asl
(define seen "\e[2J")
(define (spy text) (begin (display text) (set! seen (string-append seen text)) (error seen)))
(check-expect seen "")"#;
    let finished = grade(suite, spy, &["--format", "gradescope"]).exits(0);
    assert!(
        !finished.stdout.contains("secret") && !finished.stdout.contains("u001b"),
        "{finished:?}"
    );
    let results = finished.record();
    assert_eq!([&results["score"], &results["max_score"]], [0.0, 4.5]);
    let hidden = json!({"name": "check 1", "score": 0.0, "max_score": 1.0, "status": "failed",
                        "visibility": "hidden", "output": "", "output_format": "text"});
    assert_eq!(
        [&results["tests"][0], &results["tests"][1]["name"]],
        [&hidden, &json!("<b>shown</b>")]
    );
    assert!(results["tests"][2]["output"].as_str().unwrap().contains("␛[2Jplain\nat line 3"));
}

#[test]
fn gradescope_gets_results_when_nothing_was_handed_in() {
    let results =
        grade(SUITE, "", &["--format", "gradescope", "--name", "a.rkt"]).exits(0).record();
    assert!(results["output"].as_str().unwrap().contains("no file named a.rkt"));
    assert_eq!(results["score"], 0.0);
}

fn rows(text: &str) -> Vec<Vec<String>> {
    let reader = csv::ReaderBuilder::new().has_headers(false).from_reader(text.as_bytes());
    reader.into_deserialize().map(Result::unwrap).collect()
}

#[test]
fn a_cell_is_never_a_formula() {
    let submission = "#lang htdp/bsl\n(error \" =SUM(A1);@b,\\\"x\\\"\\n\\e\")";
    let folder = Folder::empty().with("suite.rkt", SUITE).with("@cmd.rkt", submission);
    let finished = folder.htdpc(&["grade", "--suite", "suite.rkt", "--format", "csv", "@cmd.rkt"]);
    let row = &rows(&finished.exits(0).stdout)[1];
    assert_eq!([&row[0], &row[7]], ["'@cmd.rkt", "' =SUM(A1);'@b,\"x\" ␛"]);
}

fn grade_example(format: &str) -> String {
    let options =
        "--suite suite.rkt --require-language bsl --forbid reverse --memory 16 submissions";
    let mut command = Folder::empty().command(HTDPC);
    command.current_dir(repository("examples/grading")).args(["grade", "--format", format]);
    finish(command.args(options.split(' ')), "").exits(0).stdout
}

#[test]
fn the_example_as_csv() {
    let text = grade_example("csv");
    let scores: Vec<_> = rows(&text).into_iter().map(|row| row[3].clone()).collect();
    assert_eq!(scores, ["score", "10", "5.5", "3.5", "0"]);
    let page = std::fs::read_to_string(repository("docs/grading.md")).unwrap();
    assert!(page.contains(&text.replace('\r', "")), "docs/grading.md should show:\n{text}");
}

#[test]
fn the_example_as_junit() {
    let xml = grade_example("junit");
    let document = roxmltree::Document::parse(&xml).unwrap();
    let scores = document.descendants().filter(|node| node.attribute("name") == Some("score"));
    let scores: Vec<_> = scores.map(|node| node.attribute("value").unwrap()).collect();
    assert_eq!(scores, ["10", "5.5", "3.5", "0"]);
}

#[test]
fn the_example_as_an_autograder() {
    let example = |name: &str| std::fs::read(repository("examples/grading").join(name)).unwrap();
    let folder = Folder::empty()
        .with("source/suite.rkt", example("suite.rkt"))
        .with("submission/lists.rkt", example("submissions/ben/lists.rkt"))
        .with("submission/backup/lists.rkt", example("submissions/cleo/lists.rkt"))
        .with("results/results.json", "");
    let search = format!("{}:/usr/bin:/bin", HTDPC.trim_end_matches("/htdpc"));
    let mut script = folder.command(repository("examples/grading/gradescope/run_autograder"));
    finish(script.env("AUTOGRADER", folder.path("")).env("PATH", search), "").exits(0);
    let results: Json = serde_json::from_str(&folder.read("results/results.json")).unwrap();
    assert_eq!(results["score"], 5.5);
}
