//! What the recorded cases cannot say of macros: limits, places and the tools.

use crate::support::Folder;

const HELPER: &str = "\
#lang racket/base
(provide backwards broken fails)
(define-syntax-rule (backwards l) (reverse l))
(define-syntax-rule (broken e) (list e nowhere))
(define-syntax-rule (fails e) (car e))
";

fn using_helper(body: &str) -> Folder {
    Folder::with_main(format!("#lang htdp/bsl\n(require \"h.rkt\")\n{body}\n"))
        .with("h.rkt", HELPER)
}

#[test]
fn a_macro_that_never_ends_is_refused_by_name() {
    let rules = [
        ("[(_ x) (m x)]", "steps"),
        ("[(_ x) (m (x x))]", "adds more than"),
        ("[(_ x) (m (x))]", "nested more than"),
        ("[(_ x) (list (m x))]", "nested more than"),
        ("[(_ x) (begin (m x) (m x))]", "nested more than"),
        ("[(_ x ...) (m 1 x ...)]", "steps"),
    ];
    for (rule, cause) in rules {
        let source =
            format!("#lang racket\n(define-syntax m (syntax-rules () {rule}))\n(m 1)\n(m 2)\n");
        let record = Folder::with_main(source)
            .htdpc(&["check", "--format", "json", "main.rkt"])
            .exits(1)
            .record();
        let message = record["error"]["message"].as_str().unwrap();
        assert!(message.starts_with("m: ") && message.contains(cause), "{rule}: {message}");
        assert_eq!(record["errors"].as_array().unwrap().len(), 1, "{rule}");
    }
}

#[test]
fn an_error_in_another_files_template_is_shown_at_the_use() {
    for (body, phase) in [("(define (f x)\n  (broken x))", "syntax"), ("(+ 1\n  (fails 1))", "run")]
    {
        let record = using_helper(body)
            .on_both_engines(&["test", "--format", "json", "main.rkt"])
            .exits(1)
            .record();
        let error = &record["error"];
        assert_eq!(
            (&error["phase"], &error["line"], &error["column"]),
            (&phase.into(), &4.into(), &3.into())
        );
        assert!(error.get("file").is_none(), "{error}");
    }
}

#[test]
fn what_a_courses_macro_writes_is_not_held_against_the_student() {
    let suite = "#lang htdp/bsl\n(check-expect (f (list 1 2)) (list 2 1))\n";
    let grade = |body| {
        let arguments = ["grade", "--suite", "suite.rkt", "--data", "h.rkt", "--forbid", "reverse"];
        let folder = using_helper(body).with("suite.rkt", suite);
        folder.htdpc(&[&arguments[..], &["--format", "json", "main.rkt"]].concat()).record()["score"].clone()
    };
    assert_eq!(grade("(define (f l) (backwards l))"), 1.0);
    assert_eq!(grade("(define (f l) (backwards (reverse (reverse l))))"), 0.0);
}

#[test]
fn coverage_counts_a_macros_operands() {
    let folder = using_helper("(define (f l) (backwards (if (empty? l) l (rest l))))\n(f '())");
    let report = folder.on_both_engines(&["test", "--coverage", "main.rkt"]).exits(0).stdout;
    assert!(report.contains("main.rkt: 7 of 9 expressions"), "{report}");
}
