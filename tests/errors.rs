//! Several errors in one file: each slip is shown, and nothing that merely follows from one.

use serde_json::Value;

use crate::support::Folder;

fn record(folder: &Folder) -> Value {
    folder.htdpc(&["check", "--format", "json", "main.rkt"]).exits(1).record()
}

/// Each error as its line and the name that it blames.
fn blamed(record: &Value) -> Vec<String> {
    let show = |error: &Value| {
        format!(
            "{} {}",
            error["line"],
            error["message"].as_str().unwrap().split(": ").next().unwrap()
        )
    };
    record["errors"].as_array().unwrap().iter().map(show).collect()
}

#[track_caller]
fn has_errors(level: &str, body: &str, expected: &[&str]) {
    let folder = Folder::with_main(format!("#lang {level}\n{body}\n"));
    assert_eq!(blamed(&record(&folder)), expected, "{body}");
}

const FOUR: &str = "\
#lang htdp/bsl
(define (area r) (* pie r r))
(define (sign n)
  (cond [(< n 0) -1]
        [else 1])
(define (zero) 0)
(area 1 2)
";

#[test]
fn four_mistakes_show_four_errors() {
    let folder = Folder::with_main(FOUR);
    let record = record(&folder);
    assert_eq!(blamed(&record), ["2 pie", "3 read", "6 define", "7 area"]);
    assert_eq!(record["error"], record["errors"][1]);
    for command in ["check", "run", "test"] {
        let finished = folder.htdpc(&[command, "main.rkt"]).exits(1);
        assert_eq!(
            (finished.stdout + &finished.stderr).matches("--> main.rkt").count(),
            4,
            "{command}"
        );
    }
}

#[test]
fn the_error_is_the_one_that_racket_reports() {
    let record = record(&Folder::with_main("#lang htdp/bsl\n(define (f x) y)\n(define (g) 1)\n"));
    assert_eq!(blamed(&record), ["2 y", "3 define"]);
    assert_eq!(record["error"]["line"], 3);
}

#[test]
fn mistakes_within_one_definition_are_all_shown() {
    has_errors("htdp/bsl", "(define (f x)\n(+ (g x)\n(if x)\nz))", &["3 g", "4 if", "5 z"]);
    has_errors(
        "htdp/isl",
        "(define (f x) (local [(define (g) 1)\n(define y w)]\n(g y)))",
        &["2 define", "3 w"],
    );
    has_errors("htdp/bsl", "(frist\n(lsit 1))", &["2 frist", "3 lsit"]);
}

#[test]
fn reading_goes_on_after_each_kind_of_slip() {
    let slips = [
        "(define (f x)\n  (+ x 1)",
        "(define (f x)\n  (+ x 1)))",
        "(define (f x))\n  (+ x 1))",
        "(define (f x)\n  (cond [(zero? x) 1) [else 2]))",
        "(define (f x)\n  (+ x #oops))",
        "(define (f x)\n(+ x\n(+ 1 #oops)))",
        "(define (f x)\n  (string-append \"a x))",
        "(define (f x)\n  (+ x, 1))",
    ];
    for slip in slips {
        let source =
            format!("#lang htdp/bsl\n{slip}\n\n(define (g y) (list (f \"y\") z))\n(g 1)\n");
        let errors = blamed(&record(&Folder::with_main(source)));
        let mut names: Vec<_> = errors.iter().map(|it| it.split_once(' ').unwrap().1).collect();
        names.sort_unstable();
        assert_eq!(names, ["read", "z"], "{slip}");
    }
}

#[test]
fn two_slips_in_reading_are_both_shown() {
    has_errors(
        "htdp/bsl",
        "(define (f x) (+ x 1)\n(define (g x) (+ x 1)\n(f (g 1))",
        &["2 read", "3 read"],
    );
    has_errors("htdp/bsl", "(define (f x) (+ x 1)\n(define (g x) [+ x 1))", &["2 read", "3 read"]);
}

#[test]
fn a_broken_definition_still_defines() {
    has_errors("htdp/bsl", "(define (f x) x x)\n(f 1)\n(f 1 2)", &["2 define"]);
    has_errors("htdp/bsl", "((f x) x)\n(f 1)", &["2 function call"]);
    has_errors("htdp/bsl", "(defin (f x) x)\n(f 1)", &["2 defin"]);
    has_errors("htdp/bsl", "(define-struct p x)\n(p-x (make-p 1))\n(p? q)", &["2 define-struct"]);
    has_errors("htdp/bsl", "(define (first l) 1)\n(first 1 2)\nx", &["2 first", "4 x"]);
}

#[test]
fn one_cause_is_one_error() {
    has_errors("htdp/bsl", "(define WIDHT 1)\n(+ WIDTH 1)\n(* WIDTH 2)", &["3 WIDTH"]);
    has_errors("htdp/bsl", "(circle 1 'solid 'red)\n(square 1 'solid 'red)", &["2 circle"]);
    has_errors("htdp/bsl", "(require \"absent.rkt\")\n(f 1)\n(if 1)", &["2 require", "4 if"]);
    has_errors("htdp/bsl", "(string-length “two words”)", &["2 “two"]);
    has_errors("htdp/bsl", "(define (f x) (cnod [(zero? x) 1] [else 2]))", &["2 cnod"]);
}

#[test]
fn a_helper_and_its_user_both_have_their_errors_shown() {
    let folder = Folder::with_main("#lang htdp/bsl\n(require \"h.rkt\")\n(f (g 1))\n(h 1)\n")
        .with("h.rkt", "#lang racket\n(provide f g)\n(define (f x) y)\n(define (g x x) 1)\n");
    let record = record(&folder);
    assert_eq!(blamed(&record), ["4 h", "3 y", "4 define"]);
    assert_eq!(record["errors"][1]["file"], "h.rkt");
}

#[test]
fn a_flood_of_errors_is_cut_short_and_says_so() {
    let lines = |count| (0..count).map(|n| format!("(if {n})\n")).collect::<String>();
    let folder = Folder::with_main(format!("#lang htdp/bsl\n{}", lines(30)));
    assert_eq!(blamed(&record(&folder)).len(), 30);
    let shown = folder.htdpc(&["run", "main.rkt"]).exits(1).stderr;
    assert_eq!(shown.matches("--> main.rkt").count(), 20);
    assert!(shown.contains("and 10 more errors"), "{shown}");

    let record = record(&Folder::with_main(format!("#lang htdp/bsl\n{}", lines(1000))));
    assert!(record["errors"][199]["message"].as_str().unwrap().ends_with("(and 800 later errors)"));
}

#[test]
fn nine_in_ten_slips_show_exactly_one_error() {
    let cases = include_str!("conformance/slips.jsonl").lines();
    let folder = Folder::empty();
    for (number, case) in cases.enumerate() {
        let case: Value = serde_json::from_str(case).unwrap();
        folder.write(&format!("{number}.rkt"), case["source"].as_str().unwrap());
    }
    let report = folder.htdpc(&["check", "--format", "json", "."]).exits(1).stdout;
    let records = report.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    let counts: Vec<_> =
        records.map(|it| it["errors"].as_array().unwrap().len()).filter(|&n| n > 0).collect();
    let single = counts.iter().filter(|&&count| count == 1).count();
    assert!(counts.len() > 500 && single * 10 >= counts.len() * 9, "{single} of {}", counts.len());
}
