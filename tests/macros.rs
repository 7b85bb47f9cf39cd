//! What the recorded cases cannot say of macros: limits, places and the tools.

use crate::support::{Folder, HTDPC, finish, repository, statuses};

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

/// The first error that `check` finds in a use of the macro with this body, in 2 GB of address space.
fn refusal_of(body: &str) -> (Folder, String) {
    let folder = Folder::with_main(format!("#lang racket\n(define-syntax (m stx) {body})\n(m)\n"));
    let script = "ulimit -v 2000000; \"$0\" check --format json main.rkt";
    let mut command = folder.command("sh");
    let record = finish(command.args(["-c", script, HTDPC]), "").exits(1).record();
    assert_eq!(record["error"]["phase"], "syntax");
    let message = record["error"]["message"].as_str().unwrap().to_owned();
    assert!(message.starts_with("m: "), "{body}: {message}");
    (folder, message)
}

#[test]
fn a_macro_whose_code_passes_a_limit_is_refused_by_name() {
    let doubled = "(let loop ([l 0] [n 80]) (if (= n 0) l (loop (cons l l) (- n 1))))";
    for (body, cause) in [
        ("(let loop () (loop))", "steps"),
        ("(let loop ([l 0]) (loop (cons l l)))", "memory"),
        ("(let loop () (+ 1 (loop)))", "memory"),
        ("(let loop ([s \"a\"]) (loop (string-append s s)))", "memory"),
        ("(make-vector 10000000000 0)", "memory"),
        ("(expt 7 (expt 10 9))", "bits"),
        ("(let loop ([n 3]) (loop (* n n)))", "bits"),
        ("#'(list (m) (m))", "nested more than"),
        (&format!("(format \"~a\" {doubled})"), "memory"),
        (&format!("(datum->syntax stx {doubled})"), "too large"),
    ] {
        let (_, message) = refusal_of(body);
        assert!(message.contains(cause), "{body}: {message}");
    }
}

#[test]
fn a_macros_code_reaches_nothing_outside() {
    for body in [
        "(open-input-file \"main.rkt\")",
        "(with-output-to-file \"out.txt\" void)",
        "(file-exists? \"main.rkt\")",
        "(displayln 1)",
        "(read)",
        "(current-seconds)",
        "(sleep 100)",
        "(random 5)",
    ] {
        let (folder, message) = refusal_of(body);
        assert!(message.contains("is not allowed"), "{body}: {message}");
        assert!(!folder.path("out.txt").exists());
    }
}

#[test]
fn a_helper_may_use_what_htdpc_lacks_where_the_program_does_not_reach() {
    let helper = "#lang racket\n(provide double start)\n(define (double n) (* 2 n))\n\
                  (define (spawn f) (thread f))\n(define (start) (spawn void))\n";
    let run = |body| using_helper(body).with("h.rkt", helper).htdpc(&["run", "main.rkt"]);
    assert_eq!(run("(double 2)").exits(0).stdout, "4\n");
    let report = run("(start)").exits(1).stderr;
    assert!(report.contains("has no threads") && report.contains("h.rkt:4"), "{report}");
}

#[test]
fn the_command_chooses_the_submodule() {
    let folder = Folder::with_main(
        "#lang racket\n(define x 1)\n(module+ test (displayln \"test\"))\n\
         (module+ main (displayln \"main\"))\n(module+ test (displayln x))\n",
    );
    assert_eq!(folder.on_both_engines(&["run", "main.rkt"]).exits(0).stdout, "main\n");
    let record = folder.on_both_engines(&["test", "--format", "json", "main.rkt"]).record();
    assert_eq!(record["stdout"], "test\n1\n");
    let broken = Folder::with_main("#lang racket\n(module+ test nowhere)\n");
    broken.htdpc(&["run", "main.rkt"]).exits(0);
    broken.htdpc(&["check", "main.rkt"]).exits(1);
}

#[test]
fn the_example_assignment_passes() {
    let path = repository("examples/assignment/orders.rkt");
    let arguments = ["test", "--format", "json", path.to_str().unwrap()];
    let record = Folder::empty().on_both_engines(&arguments).exits(0).record();
    assert_eq!(statuses(&record), ["passed"; 8]);
}

#[test]
fn a_search_at_compile_time_has_limits() {
    for (length, complaint) in [(60, "passes a limit"), (100_000, "more than 16384 characters")] {
        let program = format!(
            r#"#lang racket
               (define-syntax (search stx) (regexp-match #px"^(a|a)+\\1b" (make-string {length} #\a)))
               (search)"#
        );
        let finished = Folder::with_main(program).htdpc(&["check", "main.rkt"]).exits(1);
        // A fast machine runs out of backtracks before it runs out of time.
        let says = |text| finished.stdout.contains(text);
        assert!(says(complaint) || says("backtracks too much"), "{finished:?}");
    }
}
